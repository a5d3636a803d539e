import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_walls import (
    BLOCKS,
    MAT,
    STEEL,
    STIFFNESS,
    VARIATIONS,
    full_path,
    project_with,
    variation,
    worked,
)

from mse_rel.analysis.checks import check
from mse_rel.analysis.mechanics import limit_states, own_paths, wall_of, with_values
from mse_rel.analysis.results import Analysis
from mse_rel.project import ProjectError

INTERNAL = "rupture pullout connection"
EXTERNAL = "sliding layer_sliding eccentricity bearing"
POLYMER = BLOCKS | {
    "surcharge": {"dead": 5, "live": 10},
    "backslope": {"angle": 8, "rise": 0.25},
    "water": {"behind": 2, "front": 1},
    "strip_loads": [{"width": 1, "offset": 1, "vertical": 20, "live": 10, "horizontal": 3, "eccentricity": 0.1}],
    "seismic": {"pga": 0.1, "s1": 0.1, "site_class": "C", "f_pga": 1.2, "f_v": 1.5},
    "soils.under.cohesion": 5,
    "layers.0.coverage": 0.8,
    "products.grid.pullout_factor": 0.5,
    "products.grid.scale_factor": 0.7,
    "products.grid.interface_friction": 0.4,
    "products.grid.connection_creep_ratio": 0.7,
}
FACED = STIFFNESS | {"facing": {"type": "block", "thickness": "400 mm", "modulus": "10 GPa", "effective_height": 1}}
WALLS = {
    "polymer": POLYMER,
    "dry": POLYMER | {"water": None},
    "stiffness": FACED,
    "battered": {"batter": 12, "factored_bearing_resistance": 400},
    "strips": STEEL | {"soils.fill.uniformity_coefficient": 4, "design.life": 75},
    "mats": STEEL | {"products.grid": MAT, "layers.0.strips": 1},
}
# The wall, the input, then the limit states that more of it makes safer and less safe. A star marks the seismic case.
DIRECTIONS = [
    # Dry, since a higher wall lifts its layers out of the water.
    ("dry", "height", "", f"{INTERNAL} sliding eccentricity bearing minimum_length"),
    ("polymer", "length", f"pullout {EXTERNAL} minimum_length", ""),
    ("polymer", "soils.fill.friction_angle", INTERNAL, ""),
    ("polymer", "soils.fill.unit_weight", "pullout sliding layer_sliding eccentricity", "rupture connection"),
    ("polymer", "soils.behind.friction_angle", f"{EXTERNAL} sliding*", ""),
    ("polymer", "soils.behind.unit_weight", "", EXTERNAL),
    ("polymer", "soils.under.friction_angle", "sliding bearing", ""),
    ("polymer", "soils.under.unit_weight", "bearing", ""),
    ("polymer", "soils.under.cohesion", "bearing", ""),
    # On a shallow layer the surcharge adds more friction than thrust.
    ("polymer", "surcharge.dead", "", "rupture connection sliding eccentricity bearing"),
    ("polymer", "surcharge.live", "", f"{INTERNAL} {EXTERNAL} sliding*"),
    ("polymer", "backslope.rise", "", "rupture connection sliding bearing"),
    ("polymer", "backslope.angle", "", "sliding*"),
    ("polymer", "water.behind", "", f"{INTERNAL} {EXTERNAL}"),
    ("polymer", "water.front", f"{INTERNAL} {EXTERNAL}", ""),
    ("polymer", "strip_loads.0.vertical", "sliding", "rupture connection bearing"),
    ("polymer", "strip_loads.0.live", "", f"{INTERNAL} bearing"),
    ("polymer", "strip_loads.0.horizontal", "", f"{INTERNAL} {EXTERNAL}"),
    ("polymer", "strip_loads.0.eccentricity", "", "rupture eccentricity"),
    ("polymer", "strip_loads.0.width", "rupture eccentricity", ""),
    ("polymer", "strip_loads.0.offset", "eccentricity bearing", ""),
    ("polymer", "seismic.pga", "", "rupture* pullout* connection* sliding* eccentricity* bearing*"),
    ("polymer", "seismic.f_pga", "", "rupture* sliding*"),
    ("polymer", "seismic.s1", "", "rupture* sliding*"),
    ("polymer", "seismic.f_v", "", "rupture* sliding*"),
    ("polymer", "layers.0.coverage", INTERNAL, "layer_sliding"),
    ("polymer", "facing.thickness", "connection", ""),
    ("polymer", "facing.unit_weight", "connection", ""),
    ("polymer", "products.grid.ultimate_strength", "rupture", ""),
    ("polymer", "products.grid.reduction_factor.installation", "", "rupture rupture*"),
    ("polymer", "products.grid.reduction_factor.creep", "", "rupture rupture*"),
    ("polymer", "products.grid.reduction_factor.durability", "", "rupture rupture*"),
    ("polymer", "products.grid.pullout_factor", "pullout", ""),
    ("polymer", "products.grid.scale_factor", "pullout", ""),
    ("polymer", "products.grid.interface_friction", "layer_sliding", ""),
    ("polymer", "products.grid.connection.intercept", "connection", ""),
    ("polymer", "products.grid.connection.friction_angle", "connection", ""),
    ("polymer", "products.grid.connection.maximum", "connection", ""),
    ("polymer", "products.grid.connection_creep_ratio", "", "connection*"),
    ("stiffness", "products.grid.stiffness", "soil_failure", "rupture pullout"),
    ("stiffness", "facing.thickness", "rupture soil_failure", ""),
    ("stiffness", "facing.modulus", "rupture soil_failure", ""),
    ("stiffness", "facing.effective_height", "rupture soil_failure", ""),
    ("battered", "batter", f"rupture {EXTERNAL}", ""),
    ("battered", "factored_bearing_resistance", "bearing", ""),
    ("strips", "products.grid.width", "rupture pullout", ""),
    ("strips", "products.grid.thickness", "rupture", ""),
    ("strips", "products.grid.zinc", "rupture", ""),
    ("strips", "products.grid.yield_strength", "rupture", ""),
    ("strips", "soils.fill.uniformity_coefficient", "pullout", ""),
    ("strips", "design.life", "", "rupture"),
    ("strips", "facing.panel_width", "", "rupture pullout"),
    ("mats", "products.grid.wire_diameter", "rupture", ""),
    ("mats", "products.grid.wire_spacing", "pullout", ""),
    ("mats", "products.grid.transverse_diameter", "pullout", ""),
    ("mats", "products.grid.transverse_spacing", "", "pullout"),
]


@pytest.mark.parametrize(("wall", "path", "safer", "less_safe"), DIRECTIONS)
def test_each_input_moves_the_results_as_mechanics_demands(wall, path, safer, less_safe):
    project, path = project_with(WALLS[wall]), full_path(path)
    more = project.with_values({path: 1.04 * project.inputs[path].value})
    for sign, names in ((1, safer), (-1, less_safe)):
        for name in names.split():
            case = "seismic" if "*" in name else "static"
            before, after = (worked(each, name.strip("*"), case).factored.sheet["CDR"] for each in (project, more))
            change = sign * (after - before)
            assert change.min() > -1e-12 and change.max() > 1e-6, name


@pytest.mark.parametrize("name", ["battered blocks", "stiffness", "coherent gravity", "mixed steel"])
def test_the_same_wall_in_us_units_gives_the_same_results(name):
    feet, pounds = 1 / 0.3048, 1 / 4.4482216152605e-3
    scales = {"length": feet, "force": pounds, "line_load": pounds / feet}
    scales |= {"stress": pounds / feet**2, "unit_weight": pounds / feet**3}
    metric = variation(name)
    inputs = {path: each for path, each in metric.inputs.items() if each.given and each.kind in scales}
    us = metric.replace({"units": "US"} | {path: each.value * scales[each.kind] for path, each in inputs.items()})
    first, second = (Analysis(project).as_dict() for project in (metric, us))
    for table in ("checks", "reliability"):
        assert second[table] == [
            {key: pytest.approx(x, rel=1e-9) if isinstance(x, float) else x for key, x in row.items()}
            for row in first[table]
        ]


@pytest.mark.parametrize("name", VARIATIONS)
def test_a_batch_of_samples_gives_what_each_gives_alone(name):
    wall, generator = wall_of(variation(name), "A"), np.random.default_rng(1)
    inputs = wall.project.inputs
    samples = {path: inputs[path].value * generator.uniform(0.7, 1.3, (4, 1)) for path in own_paths(wall, inputs)}
    batch = with_values(wall, samples)
    singles = [with_values(wall, {path: x[i, 0] for path, x in samples.items()}) for i in range(4)]
    for state in limit_states(wall):
        for evaluation in check(wall, state).evaluations:

            def ratio(sampled, state=state, evaluation=evaluation):
                outcome = state.evaluate(sampled, evaluation.code, evaluation.case)
                return np.where(outcome.in_range, outcome.sheet["CDR"], np.nan) * np.ones(outcome.width)

            np.testing.assert_allclose(ratio(batch), [ratio(each) for each in singles], 1e-9, err_msg=state.name)


@pytest.mark.parametrize(
    ("changes", "name", "case", "reason"),
    [
        ({"backslope": {"angle": 35, "rise": 20}, "soils.behind.cohesion": 9}, "sliding", "static", "steeper than"),
        ({"backslope": {"angle": 20}, "seismic": {"kh": 0.2}}, "sliding", "seismic", "Mononobe-Okabe has no solution"),
        ({"seismic": {"kh": 0.6}}, "eccentricity", "seismic", "Mononobe-Okabe has no solution"),
        ({"length": 1.5}, "bearing", "static", "outside the base"),
        (STEEL | {"length": 1.5, "load_method": "coherent-gravity"}, "rupture", "static", "outside the base"),
        ({"length": 2.5}, "pullout", "static", "does not reach past"),
        ({"water": {"behind": 6}, "soils.fill.unit_weight": 7}, "sliding", "static", "uplift"),
        ({"water": {"behind": 6}, "soils.fill.unit_weight": 7}, "eccentricity", "static", "uplift"),
        ({"water": {"behind": 6}, "soils.fill.unit_weight": 7}, "pullout", "static", "water lifts"),
        ({"layers.0.depth": 0}, "pullout", "static", "no cover"),
        ({"batter": 45, "soils.fill.friction_angle": 50}, "pullout", "static", "no active wedge"),
        ({"batter": 45, "soils.fill.friction_angle": 50}, "rupture", "static", "no active wedge"),
    ],
)
def test_outside_a_methods_range_the_check_fails_with_the_reason(changes, name, case, reason):
    evaluation = worked(project_with(changes), name, case)
    row = evaluation.rows[evaluation.governing]
    assert (row.passed, row.cdr) == (False, 0)
    assert reason in row.note


def test_a_resultant_outside_the_base_fails_eccentricity():
    evaluation = worked(project_with({"length": 1.5}), "eccentricity")
    assert not evaluation.rows[0].passed
    assert "overturns" in evaluation.factored.sheet.remarks[-1]


def test_a_short_anchorage_fails_whatever_its_ratio():
    top = worked(project_with({"length": 3.7}), "pullout").rows[0]
    assert top.cdr > 1
    assert not top.passed
    assert "under the minimum of 0.9144 m" in top.note


def test_a_backslope_that_cannot_stand_is_refused():
    with pytest.raises(ProjectError, match="cannot stand"):
        project_with({"backslope": {"angle": 31}})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "spacing of 1 m is over"),
        ({"embedment": 0.5}, "embedment is under"),
        ({"embedment": 0.8, "toe_slope": {"angle": "2H:1V", "bench": 2}}, "embedment is under the 0.8571 m"),
        ({"soils.fill.friction_angle": 41}, "above the 40°"),
        (STEEL | {"load_method": "coherent-gravity"}, "unverified"),
        (STIFFNESS | {"design.code": "fhwa-gec11"}, "not calibrated"),
    ],
)
def test_the_rules_of_layout_give_warnings(changes, words):
    assert any(words in warning for warning in wall_of(project_with(changes), "A").warnings())


def between(low, high):
    return st.integers(0, 20).map(lambda step: low + (high - low) * step / 20)


@st.composite
def random_walls(draw):
    height, count = draw(between(1, 20)), draw(st.integers(1, 5))
    kind = draw(st.sampled_from([{}, BLOCKS, STIFFNESS, STEEL, STEEL | {"load_method": "coherent-gravity"}]))
    footing = {"width": between(0.5, 4), "offset": between(0, 15), "vertical": between(0, 300), "live": between(0, 200)}
    options = {
        "design.code": st.sampled_from(["aashto-2020", "fhwa-gec11", "asd", "chbdc-2014"]),
        "batter": between(0, 45),
        "backslope": st.fixed_dictionaries({"angle": between(0, 25)}, optional={"rise": between(0, 8)}),
        "surcharge": st.fixed_dictionaries({"dead": between(0, 80), "live": between(0, 40), "offset": between(0, 9)}),
        "strip_loads": st.lists(st.fixed_dictionaries(footing, optional={"horizontal": between(0, 40)}), max_size=2),
        "water": st.fixed_dictionaries({draw(st.sampled_from(["behind", "front"])): between(-2, height)}),
        "seismic": st.fixed_dictionaries({"kh": between(0, 0.8)}),
        "soils.fill.unit_weight": between(6, 24),
        "soils.fill.friction_angle": between(15, 55),
        "soils.behind.friction_angle": between(25, 55),
        "soils.under": st.fixed_dictionaries(
            {"unit_weight": between(10, 22), "friction_angle": between(0, 45), "cohesion": between(1, 100)}
        ),
    }
    layout = {"height": height, "length": height * draw(between(0.3, 1.5)), "layers.0.count": count}
    layout |= {"layers.0.spacing": height / count, "layers.0.depth": height / count * draw(between(0, 1))}
    return kind | layout | draw(st.fixed_dictionaries({}, optional=options))


def assert_sound(changes):
    analysis = Analysis(project_with(changes))
    json.loads(analysis.as_json(), parse_constant=pytest.fail)
    for row in analysis.checks:
        if not row.passed:
            assert row.note or row.cdr < 1
        elif row.cdr is None:
            assert (row.factored_load, row.note) == (0, "nothing drives this limit state")
        else:
            assert row.factored_load > 0
            assert row.cdr == pytest.approx(row.factored_resistance / row.factored_load)
            assert row.cdr > 1 - 1e-8
        assert row.note != "the method has no solution for these inputs"
    assert all(row.beta is not None or row.note for row in analysis.indices)


@settings(max_examples=20)
@given(random_walls())
def test_random_walls_give_strict_json_and_no_quiet_pass(changes):
    assert_sound(changes)


@pytest.mark.slow
@settings(max_examples=500)
@given(random_walls())
def test_many_random_walls(changes):
    assert_sound(changes)


def test_an_index_that_lacks_its_bias_says_so():
    scatter = {"reliability.methods": ["form"], "soils.fill.friction_angle": {"mean": 34, "sd": 2}}
    with_statistics, without = (Analysis(project_with(each | scatter)) for each in (STIFFNESS, {}))
    assert not any("bias" in warning for warning in with_statistics.warnings)
    assert any("rupture, pullout leave out a model's bias" in warning for warning in without.warnings)
    assert "too high" in next(row.note for row in without.indices if (row.limit_state, row.layer) == ("rupture", 1))


def test_a_load_that_would_need_a_missing_factor_if_moved_is_no_fault():
    assert_sound({"design.code": "chbdc-2014", "surcharge": {"live": 2, "offset": 6}})


def test_a_bearing_factor_above_that_of_level_ground_is_flagged():
    (row,) = worked(project_with(toe_slope={"angle": 18, "bench": 1.5, "bearing_factor": 30}), "bearing").rows
    assert "above the 16.7 of level ground" in row.note


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"design": {"code": "asd", "factors": {"pullout": 1.5}}, "code": "aashto-2020"}, "one number cannot be both"),
        (FACED | {"facing.effective_height": 7}, "higher than the wall"),
    ],
)
def test_what_would_raise_a_margin_by_mistake_is_refused(changes, words):
    with pytest.raises(ProjectError, match=words):
        project_with(changes)
