"""What must hold of any nail wall."""

import json
import math
import pickle

import cloudpickle
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mse_rel
from mse_rel.analysis.indices import assess
from mse_rel.analysis.mechanics import limit_states, with_values
from mse_rel.analysis.results import Analysis
from mse_rel.formula.units import FOOT, PSF
from mse_rel.nail import surfaces
from mse_rel.project import load

CUT = "sections.Cut."


@pytest.fixture(scope="module")
def analysed(cut):
    return Analysis(cut)


@pytest.fixture(scope="module")
def unchanged(analysed):
    return analysed.sections[0].wall


def ratios(nailed, checked, name):
    return np.array([row.cdr for row in checked(nailed, name).rows])


@pytest.mark.parametrize(
    ("path", "value", "state", "rises"),
    [
        ("soils.till.friction_angle", 37, "wedge", True),
        ("soils.till.cohesion", 15, "wedge", True),
        ("soils.till.unit_weight", 22, "wedge", False),
        ("soils.till.bond_strength", 170, "wedge", True),
        ("soils.clay.cohesion", 60, "global", False),
        ("soils.clay.cohesion", 140, "basal_heave", True),
        ("soils.fill.cohesion", 7, "stage", False),
        ("products.light.bar_diameter", "20 mm", "wedge", False),
        ("products.light.yield_strength", "420 MPa", "tendon", False),
        ("products.heavy.hole_diameter", "180 mm", "wedge", True),
        (CUT + "height", 9.5, "wedge", False),
        (CUT + "length", 8, "global", False),
        (CUT + "length", 8, "sliding", False),
        (CUT + "batter", 12, "wedge", True),
        (CUT + "backslope.rise", 2.5, "wedge", False),
        (CUT + "backslope.angle", 20, "wedge", False),
        (CUT + "surcharge.dead", 15, "wedge", False),
        (CUT + "surcharge.live", 20, "sliding", False),
        (CUT + "surcharge.live", 20, "basal_heave", False),
        (CUT + "surcharge.offset", 5, "wedge", True),
        (CUT + "strip_loads.0.vertical", 120, "wedge", False),
        (CUT + "strip_loads.0.live", 60, "sliding", False),
        (CUT + "strip_loads.0.horizontal", 25, "wedge", False),
        (CUT + "strip_loads.0.offset", 2, "basal_heave", False),
        (CUT + "water.behind", 4, "wedge", False),
        (CUT + "water.behind", 4, "sliding", False),
        (CUT + "water.front", 1.5, "wedge", True),
        (CUT + "seismic.pga", 0.25, "wedge", False),
        (CUT + "seismic.s1", 0.2, "sliding", False),
        (CUT + "horizontal_spacing", 1.8, "wedge", False),
        (CUT + "horizontal_spacing", 1.8, "tendon", False),
        (CUT + "overdig", 0.9, "stage", False),
        (CUT + "minimum_factor_of_safety", 1.8, "tendon", False),
        (CUT + "maximum_nail_force", 200, "studs", False),
        (CUT + "excavation_width", 5, "basal_heave", True),
        (CUT + "stiff_layer_depth", 8, "basal_heave", False),
        (CUT + "facing.mesh_area", "150 mm^2/m", "facing_flexure", False),
        (CUT + "facing.plate_width", "100 mm", "facing_punching", False),
        (CUT + "facing.studs.length", "100 mm", "facing_punching", False),
        (CUT + "facing.studs.count", 2, "wedge", False),
        (CUT + "facing.studs.grade", "A325", "studs", True),
        ("design.factors", {"asd": {"pullout": 3}}, "wedge", False),
    ],
)
def test_an_input_moves_a_result_the_right_way(cut, unchanged, wall, checked, path, value, state, rises):
    before = ratios(unchanged, checked, state)
    change = (ratios(wall(cut, {path: value}), checked, state) / before - 1) * (1 if rises else -1)
    assert change.max() > 1e-3
    assert change.min() > -1e-3


def test_si_equals_us(appendix):
    section = "sections.Appendix C."
    metric = appendix.replace(
        {
            "units": "SI",
            "soils.silty sand.unit_weight": 125 * PSF / FOOT,
            "soils.silty sand.cohesion": 100 * PSF,
            section + "surcharge.live": 150 * PSF,
            section + "layers": [{"depth": 3 * FOOT, "spacing": 5 * FOOT, "count": 5, "product": "No. 7 bar"}],
            **{section + key: feet * FOOT for key, feet in (("height", 25), ("length", 18), ("horizontal_spacing", 5))},
        }
    )
    assert [row.cdr for row in Analysis(metric).checks] == pytest.approx(
        [row.cdr for row in Analysis(appendix).checks], rel=1e-4
    )


def test_a_sample_at_the_nominal_values_is_the_nominal_wall_and_makes_no_search(analysed, monkeypatch):
    (section,) = pickle.loads(cloudpickle.dumps(analysed.sections))
    monkeypatch.delattr(surfaces, "find_circle")
    monkeypatch.delattr(surfaces, "search_planes")
    inputs = section.wall.project.inputs
    sampled = with_values(section.wall, {path: np.full((2, 1), each.value) for path, each in inputs.items()})
    for found in section.checked.values():
        for evaluation in found.evaluations:
            if evaluation.factored.on_surfaces:
                factors = evaluation.factored.on_surfaces(sampled)
            else:
                factors = found.state.evaluate(sampled, evaluation.code.unfactored(), evaluation.case).sheet["CDR"]
            expected = np.array([[row.factor_of_safety for row in evaluation.rows]] * 2)
            assert np.broadcast_to(factors, expected.shape) == pytest.approx(expected, rel=1e-6)


def test_a_weaker_bond_in_a_sample_does_not_ease_the_load(prototype, wall):
    nailed = wall(prototype)
    pullout = next(state for state in limit_states(nailed) if state.name == "pullout")
    values = {"soils.site.bond_strength": [100, 50, 100], "soils.site.friction_angle": [35, 35, 32]}
    sampled = with_values(nailed, {path: np.array(column, dtype=float)[:, None] for path, column in values.items()})
    sheet = pullout.evaluate(sampled, nailed.code.unfactored(), "static").sheet
    load, resistance = sheet["Q_nail"][:, 0], sheet["R_nail"][:, 0]
    assert (load[1], resistance[1]) == pytest.approx((load[0], resistance[0] / 2))
    assert load[2] > 1.1 * load[0]


def test_unused_inputs(prototype, appendix):
    unused = Analysis(prototype.replace({"reliability.methods": ["taylor"]})).unused
    stiffnesses = ["soils.site.modulus", "soils.site.poisson_ratio", "products.Bar 25.modulus"]
    assert unused == [*stiffnesses, "products.Bar 25.grout_strength", "sections.Published runs.facing.thickness"]
    changes = {"sections.Appendix C.nail_force": "active", "design.factors": {"asd": {"pullout": 2.5}}}
    assert Analysis(appendix.replace(changes)).unused == []


@pytest.mark.parametrize("name", ["wedge", "global", "pullout", pytest.param("stage", marks=pytest.mark.slow)])
def test_form_agrees_with_monte_carlo(prototype, wall, checked, name):
    # A lift with one or two rows has a corner in its limit state where the bond takes over from the bar.
    bond = 110 if name == "stage" else {"mean": 110, "cov": 0.15, "distribution": "lognormal"}
    changes = {"reliability.samples": 20000, "soils.site.cohesion.mean": 9, "soils.site.bond_strength": bond}
    nailed = wall(prototype, changes, minimum_factor_of_safety=1.2)
    found = checked(nailed, name)
    result = assess(nailed, found.state, found.static, ("form", "monte-carlo"))
    pairs = [(form.beta, sampled.beta) for form, sampled in zip(result.form, result.sampling, strict=True)]
    near = [pair for pair in pairs if abs(pair[0]) < 2.6]
    assert near
    assert [form for form, _ in near] == pytest.approx([sampled for _, sampled in near], abs=0.1)
    assert result.limit == {"wedge": 1.2, "global": 1.2, "stage": 1.3, "pullout": None}[name]


def test_the_held_plane_agrees_with_a_search_of_every_sample(prototype, wall, checked):
    nailed = wall(prototype)
    on_surfaces = checked(nailed, "wedge").static.factored.on_surfaces
    for angle in (31.0, 39.0):
        moved = with_values(nailed, {"soils.site.friction_angle": angle})
        assert on_surfaces(moved).item() == pytest.approx(checked(moved, "wedge").rows[0].factor_of_safety, rel=0.01)


def show_every_chapter(project):
    section = mse_rel.chapter("nail_section", project)
    shown = [section.heading(), section.drawing(), section.schedule(), section.envelopes(), section.movement()]
    for name, found in section._section.checked.items():
        chapter = mse_rel.chapter(f"nail_{name}", project)
        shown += [chapter.verdict(), chapter.worked(), chapter.reliability()]
        if name == "facing_flexure" and found.evaluations:
            shown.append(chapter.steel())
    return " ".join(block._repr_mimebundle_()["text/html"] for block in shown)


def test_the_chapters_show_both_codes_both_facings_and_the_estimate(appendix):
    text = show_every_chapter(appendix.replace({"sections.Appendix C.allowable_displacement": None}))
    assert "Allowable stress design" in text
    assert "1.38 for the initial facing and 2.30 for the final facing" in text
    assert "neither passes nor fails" in text


@st.composite
def projects(draw):
    def number(low, high):
        return round(draw(st.floats(low, high)), 2)

    def sometimes(**keys):
        return {key: value for key, value in keys.items() if draw(st.booleans())}

    def soil():
        friction = draw(st.sampled_from([0, 20, 30, 42]))
        cohesion = draw(st.sampled_from([0, 5, 40, 400] if friction else [15, 150]))
        return {"unit_weight": number(15, 23), "friction_angle": friction, "cohesion": cohesion, "bond_strength": 120}

    height = number(2, 18)
    depths = draw(st.lists(st.integers(0, 10), min_size=1, max_size=3, unique=True))
    behind = number(-2, height - 0.01)
    section = {
        "name": "A",
        "type": "nail",
        "height": height,
        "soil": [{"soil": "upper", "depth": 0}, {"soil": "lower", "depth": height * draw(st.integers(1, 6)) / 4}],
        "inclination": number(0, 45),
        "horizontal_spacing": number(0.8, 3),
        "nail_force": draw(st.sampled_from(["active", "passive", "resisting"])),
        "layers": [{"depth": height * each / 10, "length": number(0.5, 25), "product": "bar"} for each in depths],
        **sometimes(
            batter=number(0, 45),
            backslope={"angle": number(0, 35), **sometimes(rise=number(0.1, 10))},
            surcharge={"dead": number(0, 50), "live": number(0, 20), "offset": number(0, 9)},
            strip_loads=[
                {"width": 1, "offset": number(0, 20), "vertical": number(0, 300), "horizontal": number(0, 40)}
            ],
            water={"behind": behind, "front": behind - number(0, 5)},
            seismic={"kh": number(0, 0.5)},
            overdig=number(0, 2),
            maximum_nail_force=150,
            excavation_width=number(2, 50),
            allowable_displacement=["20 mm"],
        ),
    }
    bar = {"type": "nail", "bar_diameter": "25 mm", "hole_diameter": "120 mm", "yield_strength": "500 MPa"}
    return {
        "format": 1,
        "units": "SI",
        "design": {"code": draw(st.sampled_from(["asd", "fhwa-gec7"]))},
        "soils": {"upper": soil(), "lower": soil()},
        "products": {"bar": bar},
        "sections": [section],
    }


def written(folder, content):
    (folder / "wall.yaml").write_text(json.dumps(content), encoding="utf-8")
    return load(folder / "wall.yaml")


@settings(max_examples=12)
@given(projects())
def test_any_wall_has_a_finite_answer(tmp_path, content):
    analysis = Analysis(written(tmp_path, content))
    analysis.as_json()
    assert {"wedge", "global", "stage", "pullout", "tendon"} <= {row.limit_state for row in analysis.checks}
    for row in analysis.checks:
        assert row.note != "the method has no solution for these inputs"
        assert row.note if row.cdr is None else math.isfinite(row.cdr) and row.cdr >= 0


@pytest.mark.slow
@settings(max_examples=25)
@given(projects())
def test_any_wall_can_be_shown(tmp_path, content):
    assert ">nan<" not in show_every_chapter(written(tmp_path, content))
