import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st
from office import BARE, PROTOTYPE, shown, write
from sample_walls import project_with

import mse_rel
from mse_rel.analysis.results import Analysis
from mse_rel.report import display, spreadsheets
from mse_rel.report.outline import outline
from mse_rel.report.revisions import changed_inputs
from mse_rel.studies import study_of

LONG_WALL = BARE.replace("rupture, pullout, ", "").replace("name: A", "name: A\n    station: 1+020") + (
    "  - {name: B, like: A, station: 1+000, height: 4.2}\n  - {name: C, like: A, station: 1+040, length: 3.5}\n"
)


@given(st.floats(0, 3))
def test_a_ratio_under_1_never_prints_as_1(value):
    assert (float(display.ratio(value)) >= 1) == (value >= 1 - 1e-9)


def test_the_design_basis_marks_defaults_overrides_and_unverified_values(tmp_path):
    project = mse_rel.load(write(tmp_path, PROTOTYPE)).replace({"design.factors": {"rupture": 0.7}})
    basis = mse_rel.chapter("design_basis", project)
    assert "rupture 0.7 Override: design.factors.rupture" in shown(basis.factors())
    assert "pullout 0.7 Unverified" in shown(basis.factors())
    assert "scale factor 0.8 Default" in shown(basis.assumptions())
    assert "75 years (default)" in shown(basis.methods())
    assert "(default)" not in shown(mse_rel.chapter("design_basis", "gec11-e4").methods())


def test_the_checklist_lists_every_limit_state():
    text = shown(mse_rel.chapter("checklist", "gec11-e4").tables())
    assert "Soil failure Not applicable" in text
    assert "Connection By others" in text
    assert "Bearing ✓ Checked: passes Static, seismic, service." in text


def test_steel_has_no_closed_form_and_the_package_says_why():
    assert "no bias statistics are on file for steel" in shown(
        mse_rel.chapter("reliability", "steel-strip").closed_form()
    )


def test_codes_side_by_side_give_the_paper_s_factors():
    text = shown(mse_rel.chapter("codes", "steel-strip").ratios())
    # 1.25/0.9 and 1.25/1.8; 1.25/0.6 and 1.25/1.5.
    assert "1.39 0.69" in text
    assert "2.08 0.83" in text


def test_sampling_shows_its_seed_count_interval_and_any_layer():
    project = mse_rel.load("steel-strip").replace({"reliability.methods": ["monte-carlo"], "reliability.samples": 5000})
    chapter = mse_rel.chapter("reliability", project)
    assert "5,000 samples, seed 1" in shown(chapter.methods())
    # No failure in 5,000: the 97.5% limit of Pf is 1 − 0.025^(1/5000) = 7.4e-4, for which β is 3.18.
    assert "> 3.18" in shown(chapter.methods())
    assert "< 7.4e-04" in shown(chapter.methods())
    assert "not the chance that the wall collapses" in shown(chapter.any_layer())


def test_a_case_study_lasts_only_while_the_wall_is_the_published_one():
    project = mse_rel.load("sr18")
    assert study_of(project.replace({"project.title": "Mine"})).title == "SR-18 geogrid walls"
    assert study_of(project.replace({"soils.backfill.friction_angle": 46})) is None


def test_a_user_s_reference_values_stand_beside_ours(tmp_path):
    rows = "section,limit_state,layer,load (lb/ft),beta\nPrototype,rupture,1,137,3.31\nPrototype,sliding,,,2\n"
    write(tmp_path, rows, "other.csv")
    file = write(tmp_path, PROTOTYPE + "reference: {table: other.csv, source: Another program}\n")
    text = shown(mse_rel.chapter("reference", file).tables())
    assert "from Another program" in text
    assert "(1.9994)" in text
    assert "(3.31)" in text
    assert "The analysis has no such result" in text


def test_a_long_wall_has_an_elevation_and_can_work_only_its_governing_section(tmp_path):
    project = mse_rel.load(write(tmp_path, LONG_WALL)).replace({"project.worked_sections": "governing"})
    entries = list(outline(Analysis(project), False))
    assert "elevation" in [entry.notebook for entry in entries]
    assert [entry.section for entry in entries if entry.notebook == "mse_section"] == ["A", "B", "C"]
    assert [entry.section for entry in entries if entry.notebook == "mse_rupture"] == ["B"]
    chapter = mse_rel.chapter("elevation", project)
    text = shown(chapter.schedule())
    assert text.index("1+000") < text.index("1+020") < text.index("1+040")
    assert "1+020" in chapter.drawing().svg


def test_the_schedule_keeps_the_order_of_a_product_that_returns(tmp_path):
    layers = [{"depth": depth, "product": name} for depth, name in ((1, "light"), (3, "grid"), (5, "light"))]
    light = {"type": "geogrid", "ultimate_strength": 40, "reduction_factor": 3}
    chapter = mse_rel.chapter("elevation", project_with({"products.light": light, "layers": layers}))
    assert "1 × light, 1 × grid, 1 × light" in shown(chapter.schedule())


def test_a_revision_compares_layers_however_their_runs_are_written():
    layers = [{"elevation": 0.5 + n, "product": "grid"} | ({"length": 4} if n == 1 else {}) for n in range(6)]
    before, now = (Analysis(each).as_dict() for each in (project_with(), project_with(layers=layers)))
    assert changed_inputs(before, now) == [("sections.A.layer 2.length", None, 4)]


def test_the_csv_files_are_in_the_project_s_units(tmp_path):
    spreadsheets.write_csv(Analysis(mse_rel.load("gec11-e1")), tmp_path)
    with (tmp_path / "checks.csv").open(encoding="utf-8") as stream:
        top = next(csv.DictReader(stream))
    assert (top["unit"], float(top["depth"])) == ("lb/ft", pytest.approx(0.67))
    assert float(top["factored_load"]) == pytest.approx(346, rel=0.005)
