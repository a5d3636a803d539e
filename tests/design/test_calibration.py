import math

import pytest

import mse_rel
from mse_rel import shipped
from mse_rel.analysis.section import analyse_section
from mse_rel.design.calibration import calibrations
from mse_rel.report.notebooks import Finder

SR18 = mse_rel.load("sr18")
FOUND = {each.name: each for each in calibrations(analyse_section(SR18, "Wall D"))}
SET_BY = {
    "rupture": "products.HDPE-1D.ultimate_strength",
    "soil_failure": "products.HDPE-1D.stiffness",
    "pullout": "sections.Wall D.length",
}


def test_the_factor_for_rupture_by_hand():
    w_q, w_r = (1 + 0.2**2) * (1 + 0.36**2), 1 + 0.10**2
    safety = math.exp(2.33 * math.sqrt(math.log(w_q * w_r))) / math.sqrt(w_q / w_r) * 0.96 / 1.10
    assert FOUND["rupture"].factor("typical") == pytest.approx(1.35 / safety)
    assert (FOUND["rupture"].code_safety, FOUND["rupture"].code_factor) == pytest.approx((1.35 / 0.8, 0.8))


@pytest.mark.filterwarnings("ignore:.*anchored length")
@pytest.mark.parametrize("level", ["none", "high", "typical", "low"])
@pytest.mark.parametrize("name", SET_BY)
def test_a_design_that_just_meets_a_calibrated_factor_has_the_target_index(name, level):
    project = SR18.replace({f"design.factors.{name}": FOUND[name].factor(level)})
    value = mse_rel.solve(project, SET_BY[name], section="Wall D", limit_state=name, ratio=1)
    rows = analyse_section(project.replace({SET_BY[name]: value}), "Wall D").reliability[name].rows
    assert min(row.beta for row in rows if row.understanding == level) == pytest.approx(FOUND[name].target, abs=0.01)


def test_a_design_that_just_meets_the_code_has_the_implied_index():
    value = mse_rel.solve(SR18, SET_BY["rupture"], section="Wall D", limit_state="rupture", ratio=1)
    rows = analyse_section(SR18.replace({SET_BY["rupture"]: value}), "Wall D").reliability["rupture"].rows
    implied = FOUND["rupture"].beta(FOUND["rupture"].code_safety, "low")
    assert min(row.beta for row in rows if row.understanding == "low") == pytest.approx(implied)


@pytest.mark.parametrize(("name", "as_given"), [("rupture", True), ("pullout", False)])
def test_sampling_agrees_wherever_the_correlations_can_exist(name, as_given):
    sampled = FOUND[name].sampled("typical", seed=1)
    assert sampled.as_given is as_given
    assert sampled.result.beta == pytest.approx(sampled.closed_form, abs=0.02)
    assert (sampled.closed_form == pytest.approx(2.33)) is as_given


def test_the_chapter_says_what_it_cannot_sample_or_calibrate():
    assert "cannot be sampled" in mse_rel.chapter("calibration", SR18).factors(target=3.09)._html()
    assert "Rupture is not calibrated" in mse_rel.chapter("calibration", "steel-strip").factors()._html()


@pytest.mark.parametrize("name", ["calibration", "calibration.ipynb"])
def test_a_project_adds_the_stock_notebook_by_name(tmp_path, name):
    SR18.replace({"notebooks": [name]}).write(tmp_path / "wall.yaml")
    project = mse_rel.load(tmp_path / "wall.yaml")
    assert f"notebooks: [{name}]" in project.text
    assert Finder(project).own() == [shipped.notebooks()["calibration"]]
