"""Taylor, El-Sharnouby and Essery, "Simple reliability analysis of mechanically stabilized earth walls".

Erratum: below 6 m its tables let Kr/Ka go on falling under 1.2, against its Equation 13.
"""

import numpy as np
import pytest
from sample_walls import column, example, published, worked

from mse_rel.analysis.comparison import equivalent_factor_of_safety, matching_resistance_factor
from mse_rel.analysis.results import Analysis
from mse_rel.reliability.taylor_series import lognormal_index

SHALLOW, DEEP = slice(8), slice(8, None)


@pytest.fixture(scope="module")
def analysis():
    return Analysis(example("steel-strip").replace({"reliability.methods": ["closed-form", "taylor"]}))


def paper(table, name):
    return np.array([float(row[name]) for row in published(f"steel-table{table}.csv")])


def either_side(results, ending):
    rows = [next(row for row in result.rows if ending in row.names[0]) for result in results]
    return {"plus": column(rows, "f_plus"), "minus": column(rows, "f_minus")}


@pytest.mark.parametrize(
    ("name", "factors", "matching"), [("rupture", (1.8, 1.4), 0.70), ("pullout", (1.5, 2.1), 0.83)]
)
def test_equivalent_factors(analysis, name, factors, matching):
    checked = analysis.section("AASHTO design").checked[name]
    aashto, chbdc = checked.static, checked.compared[0]
    assert [equivalent_factor_of_safety(each) for each in (aashto, chbdc)] == pytest.approx(factors, abs=0.02)
    assert matching_resistance_factor(chbdc, aashto) == pytest.approx(matching, abs=0.01)


@pytest.mark.parametrize(
    ("name", "safety", "soil"),
    [
        ("aashto_mm2", 1 / 0.55, {}),
        ("chbdc_mm2", 1.4, {}),
        ("phi_plus_mm2", 1 / 0.55, {"friction_angle": 36.5}),
        ("phi_minus_mm2", 1 / 0.55, {"friction_angle": 31.5}),
        ("gamma_plus_mm2", 1 / 0.55, {"unit_weight": 20.5}),
        ("gamma_minus_mm2", 1 / 0.55, {"unit_weight": 17.5}),
    ],
)
def test_table_8_areas(name, safety, soil):
    """Erratum: its AASHTO areas take a factor of safety of 1/0.55, not 1.8."""
    changes = {"design.code": "asd", "design.factors.asd.rupture": safety}
    project = example("steel-strip").replace(changes | {f"soils.backfill.{key}": value for key, value in soil.items()})
    areas, printed = 1e6 * np.array(column(worked(project, "rupture").rows, "required_area")), paper("8-area", name)
    assert areas[SHALLOW] == pytest.approx(printed[SHALLOW], rel=0.02)
    unlimited = (1.7 - 0.5 * paper("8-area", "depth_m")[DEEP] / 6.096) / 1.2
    assert areas[DEEP] * unlimited == pytest.approx(printed[DEEP], rel=0.02)


def test_table_9_rupture(analysis):
    """Erratum: it sets the factor of safety of two strips beside the scatter of three."""
    two_strips = column(analysis.section("CHBDC design").checked["rupture"].rows, "factor_of_safety")
    assert two_strips[SHALLOW] == pytest.approx(paper("9-rupture", "fs_chbdc")[SHALLOW], rel=0.02)
    taylor = analysis.section("AASHTO design").reliability["rupture"].taylor
    for symbol, ending in (("phi", "friction_angle"), ("gamma", "unit_weight")):
        for side, found in either_side(taylor, ending).items():
            assert found[SHALLOW] == pytest.approx(paper("9-rupture", f"fs_{symbol}_{side}")[SHALLOW], rel=0.02)


@pytest.mark.parametrize("code", ["aashto", "chbdc"])
def test_table_10_pullout(analysis, code):
    """Errata: its lower six rows do not follow from its method, and both designs take the AASHTO design's scatter."""
    own, aashto = (
        analysis.section(f"{name} design").reliability["pullout"].taylor[:6] for name in (code.upper(), "AASHTO")
    )
    safety = np.array(column(own, "factor_of_safety"))
    assert safety.round(2) == pytest.approx(paper("10-pullout", f"fs_{code}")[:6], abs=0.02 + 1e-9)
    betas = lognormal_index(safety, np.array(column(aashto, "sigma")) / safety)
    assert betas == pytest.approx(paper("10-pullout", f"beta_{code}")[:6], abs=0.07)
    assert (column(own, "beta") == pytest.approx(betas)) == (code == "aashto")


def test_the_two_strip_design_fails_its_own_code_in_the_bottom_two_layers(analysis):
    failed = [row for row in analysis.section("CHBDC design").checked["rupture"].rows if not row.passed]
    assert column(failed, "layer") == [2, 1]
    assert column(failed, "factor_of_safety") == pytest.approx([1.34, 1.22], abs=0.01)


def test_both_designs_are_shorter_than_the_minimum_length(analysis):
    rows = [section.checked["minimum_length"].rows[0] for section in analysis.sections]
    assert [0.7 * row.cdr for row in rows] == pytest.approx([0.53, 0.63], abs=0.005)
    assert not any(column(rows, "passed"))


def test_steel_has_no_closed_form(analysis):
    assert set(column(analysis.indices, "method")) == {"taylor"}
    assert "steel strip reinforcement" in analysis.sections[0].reliability["rupture"].statistics.lacking
