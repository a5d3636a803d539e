import csv
import json
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy.stats import norm

import mse_rel
from mse_rel import fem
from mse_rel.analysis import finite_element
from mse_rel.analysis.experiments import run_experiment, runs_to_make_csv
from mse_rel.analysis.mechanics import wall_of
from mse_rel.analysis.results import Analysis
from mse_rel.fem import study
from mse_rel.project import ProjectError, load
from mse_rel.report.context import context_of

CUT = """
format: 1
units: SI
design: {code: fhwa-gec7}
soils:
  sand:
    unit_weight: 19
    cohesion: {mean: 10, sd: 2}
    friction_angle: {mean: 32, sd: 2}
    bond_strength: 120
    modulus: 40 MPa
products:
  bar: {type: nail, bar_diameter: 25 mm, hole_diameter: 130 mm, yield_strength: 420 MPa}
sections:
  - name: Cut
    type: nail
    height: 4
    length: 3.5
    soil: sand
    inclination: 15
    horizontal_spacing: 1.5
    facing: {type: shotcrete, thickness: 100 mm}
    layers:
      - {depth: 1, spacing: 2, count: 2, product: bar}
    minimum_factor_of_safety: 1.5
    allowable_displacement: [14 mm, 8 mm]
    experiments:
      factors: [soils.sand.cohesion, soils.sand.friction_angle]
"""
OWN = "sections.Cut.experiments"
HEADER = "run,cohesion,friction_angle,factor_of_safety,displacement (mm)"
# FS = 2 + 0.1 xA + 0.2 xB and y = 10 - xA - 2 xB, with the levels two standard deviations from the means.
ROWS = ["(1),6,28,1.7,13", "a,14,28,1.9,11", "b,6,36,2.1,9", "ab,14,36,2.3,7"]
FS_BETA, SD_OF_Y = 0.5 / (0.05**2 + 0.1**2) ** 0.5, (0.5**2 + 1) ** 0.5


@pytest.fixture
def project(tmp_path):
    (tmp_path / "cut.yaml").write_text(CUT, encoding="utf-8")
    return load(tmp_path / "cut.yaml")


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MSE_REL_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("MSE_REL_WORKERS", "1")


@pytest.fixture
def modelled(project):
    return project.replace({f"{OWN}.runs": "finite-element", f"{OWN}.mesh_size": 1})


def with_table(project, rows, header=HEADER, **changes):
    (project.folder / "runs.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    (project.folder / "table.yaml").write_text(CUT + "      runs: runs.csv\n", encoding="utf-8")
    return load(project.folder / "table.yaml").replace(changes)


def experiment(project):
    return run_experiment(wall_of(project, "Cut"))


def test_a_linear_model_of_normal_inputs_has_its_exact_signed_indices(project):
    rows = experiment(with_table(project, ROWS)).rows
    assert [(row.limit_state, row.method, row.model, row.limit) for row in rows] == [
        ("global", "form", "regression", 1.5),
        ("displacement", "form", "regression", pytest.approx(0.014)),
        ("displacement", "form", "regression", pytest.approx(0.008)),
    ]
    assert [row.beta for row in rows] == pytest.approx([FS_BETA, 4 / SD_OF_Y, -2 / SD_OF_Y], abs=1e-3)
    assert (rows[0].target, rows[0].met) == (3.0, True)


def test_each_method_that_is_asked_for_gives_rows(project):
    rows = experiment(with_table(project, ROWS, **{"reliability.methods": ["taylor", "monte-carlo"]})).rows
    taylor, sampled = rows[0], rows[-1]
    assert {row.method for row in rows} == {"taylor", "monte-carlo"}
    assert sampled.pf == pytest.approx(norm.cdf(2 / SD_OF_Y), abs=0.0018)  # three standard errors
    # By hand: F = 2/1.5 and V = 0.1118/2, so ln(1.3333/1.00156)/0.05586.
    assert taylor.beta == pytest.approx(5.122, abs=0.002)


def test_extrapolation_is_named_in_the_row_and_in_a_warning(project):
    found = experiment(with_table(project, ROWS))
    assert "soils.sand.friction_angle is 24°, and the runs cover 28° to 36°" in found.rows[0].note
    assert found.rows[2].note is None
    assert any("displacement is extrapolated" in text and text.endswith("at 14 mm") for text in found.warnings)


def test_a_centre_point_far_from_the_model_is_a_warning(project):
    found = experiment(with_table(project, [*ROWS, "centre,10,32,2.01,8"]))
    curved = [text for text in found.warnings if "curved" in text]
    assert curved == ["the displacement is curved: the regression gives 10 mm at the centre, and the centre run 8 mm"]


@settings(max_examples=10, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.permutations([*ROWS, *ROWS[:2]]))
def test_neither_the_order_of_the_rows_nor_a_repeat_changes_the_index(project, rows):
    found = experiment(with_table(project, rows))
    assert [run.label for run in found.runs] == [row.partition(",")[0] for row in rows]
    assert found.rows[0].beta == pytest.approx(FS_BETA, abs=1e-3)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (ROWS[:3], r"runs\.csv: .*'ab'.* is missing"),
        ([*ROWS, "extra,14,33,2.2,8"], r"runs\.csv:6: run 'extra'.*third level"),
        ([*ROWS[:2], "b,6,36,,9", ROWS[3]], r"runs\.csv:4: .*factor_of_safety"),
        ([",-".join(row.rsplit(",", 1)) for row in ROWS], r"runs\.csv: .*out of the face as positive"),
    ],
)
def test_a_faulty_table_is_refused_with_its_file_and_row(project, rows, message):
    with pytest.raises(ProjectError, match=message):
        Analysis(with_table(project, rows))


@pytest.mark.parametrize("units", ["SI", "US"])
def test_the_runs_to_make_can_be_filled_in_and_read_back(project, units):
    in_units = {"units": units, "soils.sand.unit_weight": {"mean": "19 kN/m^3", "cov": 0.05}}
    in_units |= {"soils.sand.cohesion": {"mean": "10 kPa", "cov": 0.2}, "soils.sand.bond_strength": "120 kPa"}
    in_units[f"{OWN}.factors"] = [f"soils.sand.{key}" for key in ("cohesion", "friction_angle", "unit_weight")]
    planned = project.replace(in_units)
    ((name, text),) = runs_to_make_csv(planned).items()
    header, *rows = csv.reader(text.splitlines())
    assert [row[0] for row in rows] == ["(1)", "a", "b", "ab", "c", "ac", "bc", "abc", "centre"]
    filled = [header, *([*row[:-2], f"{1.5 + place / 10}", ""] for place, row in enumerate(rows))]
    (project.folder / name).write_text("\n".join(map(",".join, filled)), encoding="utf-8")
    found = experiment(planned.replace({f"{OWN}.runs": name}))
    assert list(found.regressions) == ["factor_of_safety"]
    levels = list(found.regressions["factor_of_safety"].model.levels.values())
    assert [x for pair in levels for x in pair] == pytest.approx([6.7, 13.3, 28.7, 35.3, 17.4325, 20.5675], rel=1e-5)


def test_a_level_outside_the_physical_range_is_refused(project):
    with pytest.raises(ProjectError, match=r"levels of soils\.sand\.cohesion, -3\.2 kPa"):
        Analysis(project.replace({"soils.sand.cohesion": {"mean": 10, "sd": 8, "distribution": "lognormal"}}))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sections.Cut.water": {"behind": 1}}, "water: .*dry ground"),
        ({"sections.Cut.strip_loads": [{"width": 1, "offset": 1, "vertical": 20}]}, "no strip loads"),
        ({"soils.sand.modulus": None}, r"soils\.sand\.modulus: .*needs"),
        ({"sections.Cut.facing": None}, "needs a facing"),
        ({f"{OWN}.mesh_size": 3}, "too coarse"),
        (
            {
                "soils.sand.bond_strength": {"mean": 120, "cov": 0.2},
                f"{OWN}.factors": ["soils.sand.cohesion", "soils.sand.bond_strength"],
                f"{OWN}.bond": "full",
            },
            r"does not use soils\.sand\.bond_strength",
        ),
    ],
)
def test_what_the_finite_elements_cannot_model_is_refused_before_any_run(modelled, changes, message):
    with pytest.raises(ProjectError, match=message):
        Analysis(modelled.replace(changes))


def test_the_model_is_built_from_the_section(modelled):
    loaded = modelled.replace({"sections.Cut.surcharge": {"dead": 5, "live": 12, "offset": 1}})
    cut = finite_element.nailed_cut(loaded, "Cut", {"soils.sand.cohesion": 7})
    assert (cut.surcharge, cut.surcharge_offset, cut.strata[0].cohesion, cut.strata[0].modulus) == (17, 1, 7, 40e3)
    assert [(row.depth, row.yield_force) for row in cut.nails] == [(z, pytest.approx(206.2, abs=0.1)) for z in (1, 3)]


def test_finite_element_runs_feed_the_regression_once_and_then_come_from_the_cache(modelled, capsys):
    first = Analysis(modelled).as_dict()
    assert "Cut: finite-element runs, 5 of 5" in capsys.readouterr().err
    again = json.loads(Analysis(modelled.replace({"project.title": "New"})).as_json())
    assert all(again[key] == first[key] for key in ("runs", "effects", "reliability"))
    assert capsys.readouterr().err == ""
    safety = {run["label"]: run["factor_of_safety"] for run in first["runs"]}
    assert safety["(1)"] < safety["centre"] < safety["ab"]
    effect = next(row for row in first["effects"] if (row["response"], row["term"]) == ("factor_of_safety", "A"))
    assert effect["effect"] == pytest.approx((safety["a"] + safety["ab"] - safety["b"] - safety["(1)"]) / 2)
    stability = next(row for row in first["reliability"] if row["model"] == "regression")
    assert stability["limit_state"] == "global" and stability["beta"] > 0
    assert "soils.sand.modulus" not in first["unused"]


def test_a_run_that_collapsed_leaves_no_model_and_is_named(modelled, monkeypatch):
    stood = fem.run(finite_element.nailed_cut(modelled, "Cut", {}))
    fell = replace(stood, outcome="collapse at lift 2", factor_of_safety=None, displacement=None)
    monkeypatch.setattr(fem, "run_all", lambda cuts, *_, **__: [fell] + [stood] * (len(cuts) - 1))
    found = experiment(modelled)
    assert not found.regressions and not found.effects
    assert all(
        row.beta is None and not row.converged and "run (1): collapse at lift 2" in row.note for row in found.rows
    )
    assert len(found.rows) == 3 and "collapse at lift 2" in found.warnings[0]


def test_settings_that_a_table_has_no_use_for_are_listed(project):
    analysis = Analysis(with_table(project, ROWS, **{f"{OWN}.bond": "full", f"{OWN}.mesh_size": 1}))
    assert {f"{OWN}.bond", f"{OWN}.mesh_size", "soils.sand.modulus"} <= set(analysis.unused)
    assert not any("scatter" in text for text in analysis.unused)


def test_a_package_makes_its_runs_beforehand_and_its_chapters_make_none(modelled, monkeypatch):
    context, steps = context_of(modelled.replace({f"{OWN}.bond": "full"})), []
    finite_element.prepare_for_package(context.analysis, lambda done, total, label: steps.append(done))
    assert steps[0] == 0 and len(steps) == 1 + 5 + 2  # The planned runs, a finer mesh, and nails that slip.
    monkeypatch.setattr(study, "run", None)
    chapter = mse_rel.chapter("finite_element", context.analysis.project)
    assert "errs on the unsafe side" in chapter.refinement()._html()
    assert "slip and yield" in chapter.comparison()._html() and "slip and yield" in chapter.outcome()._html()
    assert "no poisson_ratio" in chapter.assumptions()._html()
    assert "<svg" in chapter.mechanism().svg and "Depth dug" in chapter.excavation()._html()
    assert "centre run" in mse_rel.chapter("experiments", context.analysis.project).models()._html()


def test_a_wall_that_cannot_be_built_is_shown_with_its_outcome(modelled):
    weak = modelled.replace(
        {
            "soils.sand.cohesion": {"mean": 0.5, "sd": 0.1},
            "soils.sand.friction_angle": {"mean": 15, "sd": 1},
            "soils.sand.bond_strength": 2,
        }
    )
    chapter = mse_rel.chapter("finite_element", weak)
    assert "collapse" in chapter.outcome()._html()
    for part in (chapter.assumptions, chapter.mechanism, chapter.excavation, chapter.refinement, chapter.comparison):
        assert part()._nodes()
    experiments = mse_rel.chapter("experiments", weak)
    assert "collapse" in experiments.runs()._html() and "no regression model" in experiments.models()._html()


def test_the_runs_to_make_are_shown_with_their_units(project):
    shown = mse_rel.chapter("experiments", project).runs()._html()
    assert all(text in shown for text in ("runs-to-make-1.csv", "kPa", "13.3", "centre"))
