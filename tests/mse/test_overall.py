import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq, minimize_scalar

import mse_rel
from mse_rel.analysis.checks import check
from mse_rel.analysis.indices import assess
from mse_rel.analysis.mechanics import wall_of, with_values
from mse_rel.mse.overall import COMPOUND, GLOBAL
from mse_rel.project import load
from mse_rel.walls import slip_circle

WALL = """
format: 1
units: SI
design: {code: fhwa-gec11}
soils:
  fill: {unit_weight: 20, friction_angle: 36}
  behind: {unit_weight: 19, friction_angle: 30, cohesion: 1}
  under: {unit_weight: 18, friction_angle: 27, cohesion: 4}
products:
  grid: {type: geogrid, ultimate_strength: 60, reduction_factor: 2.5, pullout_factor: 0.5}
sections:
  - name: A
    type: mse
    height: 6
    length: 5
    embedment: 0.6
    surcharge: {dead: 5, live: 12}
    reinforced_soil: fill
    retained_soil: behind
    foundation_soil: under
    layers:
      - {depth: 0.4, spacing: 0.75, count: 8, product: grid, coverage: 0.9}
"""
FOOTING = {"width": 1.5, "offset": 3.5, "vertical": 40, "live": 20, "horizontal": 5}
EVERYTHING = {
    "sections.A.batter": 4,
    "sections.A.backslope": {"angle": 15, "rise": 2},
    "sections.A.toe_slope": {"angle": 15, "bench": 1, "drop": 2},
    "sections.A.strip_loads": [FOOTING],
    "sections.A.water": {"behind": 2, "front": 1.5},
    "sections.A.seismic": {"kh": 0.1},
}


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    path = tmp_path_factory.mktemp("overall") / "wall.yaml"
    path.write_text(WALL, encoding="utf-8")
    return load(path)


def outcome(project, state, case="static"):
    wall = wall_of(project, "A")
    return state.evaluate(wall, wall.code, case)


def factor(project, state, case="static"):
    return float(outcome(project, state, case).sheet["FS"])


def by_hand(xc, yc, radius, kh=0.0, traffic=1.0, water=-99.0, connection=math.inf, traffic_from=0.0):
    """Bishop's method on the wall above, with 20,000 slices and no code of the product's."""
    x = np.linspace(max(xc - radius, -15), min(xc + radius, 20), 20_001)
    x, width = (x[1:] + x[:-1]) / 2, x[1] - x[0]
    base, top = yc - np.sqrt(radius**2 - (x - xc) ** 2), np.where(x > 0, 6.0, 0.6)
    inside = base < top
    if yc - math.sqrt(max(radius**2 - xc**2, 0)) > 0.6 - 1e-3:
        inside &= x > 0
    x, base, top = x[inside], base[inside], top[inside]
    boundary = np.clip(np.where(x > 0, 0.0, 0.6), base, top)
    upper, lower = np.where(x < 5, 20, 19) * (top - boundary) * width, 18 * (boundary - base) * width
    dead, live = 5 * width * (x > 0), 12 * traffic * width * (x > traffic_from)
    in_foundation = boundary > base
    tan_phi = np.tan(np.radians(np.where(in_foundation, 27, np.where(x < 5, 36, 30))))
    cohesion = np.where(in_foundation, 4, np.where(x < 5, 0, 1))
    pore = 9.81 * np.maximum(np.where(x > 0, water, min(water, 0.0)) - base, 0)
    weight, sin, cos = upper + lower + dead + live, (x - xc) / radius, (yc - base) / radius
    inertia = upper * (yc - (top + boundary) / 2) + lower * (yc - (boundary + base) / 2) + dead * (yc - top)
    driving = (weight * (x - xc)).sum() + kh * inertia.sum()
    layers = 0.0
    for depth in 0.4 + 0.75 * np.arange(8):
        arm = yc - (6 - depth)
        cut = xc + math.sqrt(max(radius**2 - arm**2, 0))
        if 0 < cut < 5:
            grip = 2 * 0.5 * (0.8 if kh else 1) * 0.8 * 0.9 * (20 * depth + 5 - 9.81 * max(water - 6 + depth, 0))
            layers += arm * min(0.9 * 60 / 2.5, grip * (5 - cut), 0.9 * connection + grip * cut)

    def excess(safety):
        strength = (cohesion * width + (weight - pore * width) * tan_phi) / (cos + sin * tan_phi / safety)
        return (radius * strength.sum() + layers) / driving - safety

    return brentq(excess, 0.6, 20)


def either_placing(*circle, **loads):
    return min(by_hand(*circle, traffic_from=start, **loads) for start in (0, 5))


@pytest.mark.parametrize("state", [GLOBAL, COMPOUND], ids=lambda state: state.name)
@pytest.mark.parametrize(
    ("changes", "case", "hand"),
    [
        ({}, "static", {}),
        ({"sections.A.seismic": {"kh": 0.15}}, "seismic", {"kh": 0.15, "traffic": 0.5}),
        ({"sections.A.water": {"behind": 2.5}}, "static", {"water": 2.5}),
        ({"sections.A.layers.0.connection_strength": 2}, "static", {"connection": 2}),
    ],
)
def test_the_critical_circle_agrees_with_an_independent_calculation(project, state, changes, case, hand):
    sheet = outcome(project.replace(changes), state, case).sheet
    expected = either_placing(sheet["x_centre"], sheet["y_centre"], sheet["R_circle"], **hand)
    assert sheet["FS"] == pytest.approx(expected, rel=0.004)


def test_no_circle_through_the_heel_is_worse_than_the_global_one(project):
    trials = [
        either_placing(x, y, math.hypot(5 - x, y) + 1e-3)
        for x in np.arange(-2, 2.1, 0.5)
        for y in np.arange(6, 12, 0.5)
    ]
    assert factor(project, GLOBAL) == pytest.approx(min(trials), abs=0.006)


def test_no_circle_through_the_foot_of_the_face_is_worse_than_the_compound_one(project):
    circles = [(x, y, math.hypot(x, y - 0.6)) for x in np.arange(-30, 0, 2.0) for y in np.arange(7, 40, 2.0)]
    behind = [(x, y, r) for x, y, r in circles if x + math.sqrt(r**2 - (y - 6) ** 2) >= 5]
    assert factor(project, COMPOUND) <= min(by_hand(*circle) for circle in behind) + 0.006


BOTH = (GLOBAL, COMPOUND)


@pytest.mark.parametrize(
    ("path", "value", "states", "safer"),
    [
        ("sections.A.length", 6, BOTH, True),
        ("sections.A.height", 6.6, BOTH, False),
        ("sections.A.embedment", 1.5, BOTH, True),
        ("sections.A.backslope.angle", 22, BOTH, False),
        ("sections.A.backslope.rise", 1, BOTH, True),
        ("sections.A.toe_slope.angle", 22, [GLOBAL], False),
        ("sections.A.toe_slope.bench", 4, [GLOBAL], True),
        ("sections.A.toe_slope.drop", 0.5, [GLOBAL], True),
        ("sections.A.surcharge.dead", 20, BOTH, False),
        ("sections.A.surcharge.live", 30, BOTH, False),
        ("sections.A.surcharge.offset", 20, BOTH, True),
        ("sections.A.strip_loads.0.vertical", 90, BOTH, False),
        ("sections.A.strip_loads.0.live", 70, BOTH, False),
        ("sections.A.strip_loads.0.horizontal", 30, BOTH, False),
        ("sections.A.strip_loads.0.offset", 30, BOTH, True),
        ("sections.A.water.behind", 4, BOTH, False),
        ("sections.A.water.front", 2, [GLOBAL], True),
        ("sections.A.seismic.kh", 0.15, BOTH, False),
        ("soils.fill.friction_angle", 40, [COMPOUND], True),
        ("soils.behind.friction_angle", 34, BOTH, True),
        ("soils.behind.cohesion", 5, BOTH, True),
        ("soils.behind.unit_weight", 21, BOTH, False),
        ("soils.under.friction_angle", 24, BOTH, False),
        ("soils.under.cohesion", 0, BOTH, False),
        ("products.grid.ultimate_strength", 30, [COMPOUND], False),
        ("products.grid.pullout_factor", 0.05, [COMPOUND], False),
        ("sections.A.layers.0.coverage", 0.5, [COMPOUND], False),
    ],
)
def test_each_input_moves_the_factor_the_way_that_mechanics_demands(project, path, value, states, safer):
    before = project.replace(EVERYTHING)
    after = before.replace({path: value})
    for state in states:
        change = factor(after, state, "seismic") - factor(before, state, "seismic")
        assert change > 1e-3 if safer else change < -1e-3, state.name


def test_a_batter_helps_a_circle_through_the_face(project):
    assert factor(project.replace({"sections.A.batter": 15}), COMPOUND) > factor(project, COMPOUND) + 0.02


def test_the_cohesion_of_the_fill_is_not_counted(project):
    cohesive = outcome(project.replace({"soils.fill.cohesion": 10}), COMPOUND).sheet
    assert cohesive["FS"] == factor(project, COMPOUND)
    assert any("cohesion" in remark for remark in cohesive.remarks)


def test_water_behind_the_wall_does_not_flood_the_toe_slope(project):
    sloping = project.replace({"sections.A.toe_slope": {"angle": 20, "drop": 4}, "sections.A.water": {"behind": 0}})
    flooded = sloping.replace({"sections.A.water.front": 0})
    assert factor(sloping, GLOBAL) < factor(flooded, GLOBAL) - 0.02


def test_a_missing_soil_is_not_checked(project):
    checked = check(wall_of(project.replace({"sections.A.foundation_soil": None}), "A"), GLOBAL)
    assert not checked.complete and checked.gaps[0].reason == "no foundation_soil is given"


def test_the_target_is_the_sections_or_else_the_codes(project):
    shaken = project.replace({"sections.A.seismic": {"kh": 0.1}})
    assert [outcome(shaken, GLOBAL, case).sheet["FS_min"] for case in ("static", "seismic")] == [1.5, 1.1]
    own = shaken.replace({"sections.A.minimum_factor_of_safety": 1.3})
    assert [outcome(own, GLOBAL, case).sheet["FS_min"] for case in ("static", "seismic")] == [1.3, 1.1]


def test_a_minimum_on_the_edge_of_the_search_is_a_warning(project):
    endless = project.replace({"sections.A.backslope": {"angle": 28}, "soils.under.friction_angle": 34})
    assert "back limit of the entry" in outcome(endless, GLOBAL).warnings[0]
    assert not outcome(project, GLOBAL).warnings and not outcome(project, COMPOUND).warnings


def test_one_search_serves_every_code_and_every_sample(project, monkeypatch):
    searches, search = [], slip_circle.search_circles
    monkeypatch.setattr(slip_circle, "search_circles", lambda *given: searches.append(1) or search(*given))
    wall = wall_of(project.replace({"design.compare": ["asd", "aashto-2020"], "sections.A.surcharge.live": 0}), "A")
    checked = check(wall, COMPOUND)
    checked.static.nominal.on_surfaces(with_values(wall, {"soils.fill.friction_angle": np.array([[30.0], [40.0]])}))
    assert len(checked.compared) == 2 and len(searches) == 1


@settings(max_examples=15, deadline=None)
@given(st.data())
def test_a_batch_of_samples_gives_what_each_gives_alone(project, data):
    wall = wall_of(project.replace(EVERYTHING), "A")
    found = data.draw(st.sampled_from(BOTH)).evaluate(wall, wall.code, "seismic")
    inputs = wall.project.inputs
    paths = data.draw(st.lists(st.sampled_from(sorted(inputs)), min_size=1, max_size=5, unique=True))
    scales = np.array([[0.97], [1.0], [1.02]])
    batch = found.on_surfaces(with_values(wall, {path: inputs[path].value * scales for path in paths}))
    alone = [
        found.on_surfaces(with_values(wall, {path: inputs[path].value * scale for path in paths})).item()
        for scale in scales.ravel()
    ]
    assert np.broadcast_to(batch, (3, 1)).ravel() == pytest.approx(alone, rel=1e-3)
    assert alone[1] == pytest.approx(found.sheet["FS"], rel=1e-6)


def test_a_circle_over_a_layer_stays_over_it_when_the_height_is_sampled(project):
    wall = wall_of(project.replace({"soils.under.cohesion": 40, "products.grid.ultimate_strength": 200}), "A")
    found = COMPOUND.evaluate(wall, wall.code, "static")
    assert found.detail[0].search.critical.surface.exit > 1
    factors = found.on_surfaces(with_values(wall, {"sections.A.height": np.linspace(5.9, 6.1, 21)[:, None]}))
    assert np.abs(np.diff(factors.ravel())).max() < 0.02


@pytest.mark.parametrize("state", [GLOBAL, pytest.param(COMPOUND, marks=pytest.mark.slow)], ids=["global", "compound"])
def test_form_agrees_with_a_search_at_every_point(project, state):
    uncertain = project.replace(
        {
            "soils.under.friction_angle": {"mean": 33, "sd": 4},
            "soils.behind.friction_angle": {"mean": 30, "sd": 2},
            "reliability.methods": ["form", "monte-carlo"],
            "reliability.samples": 20_000,
            "sections.A.surcharge.live": 0,
        }
    )
    wall = wall_of(uncertain, "A")
    form, sampling = assess(wall, state, check(wall, state).static).rows

    def distance(bearing):
        def margin(radius):
            under, behind = 33 - 4 * radius * math.cos(bearing), 30 - 2 * radius * math.sin(bearing)
            moved = with_values(wall, {"soils.under.friction_angle": under, "soils.behind.friction_angle": behind})
            return state.evaluate(moved, moved.code, "static").sheet["FS"] - 1

        return brentq(margin, 1, 7, xtol=5e-3)

    expected = minimize_scalar(distance, bounds=(0, 0.6), method="bounded", options={"xatol": 0.1}).fun
    assert form.limit == 1 and form.beta == pytest.approx(expected, abs=0.03)
    assert sampling.pf_low <= form.pf <= sampling.pf_high


def test_the_examples_are_checked():
    example = load(Path(__file__).parents[2] / "parameters" / "gec11-e4.yaml")
    for state in BOTH:
        checked = check(wall_of(example, "E4"), state)
        assert [row.case for row in checked.rows] == ["static", "seismic"]
        for evaluation in checked.evaluations:
            sheet = evaluation.factored.sheet
            assert sheet["FS_Spencer"] == pytest.approx(sheet["FS"], rel=0.03)


@pytest.mark.parametrize("topic", ["mse_global", "mse_compound"])
def test_the_printed_slices_add_up_to_the_factor_of_safety(project, topic):
    wet = project.replace({key: value for key, value in EVERYTHING.items() if "seismic" not in key})
    nodes = mse_rel.chapter(topic, wet, "A").worked()._nodes()
    table = next(node for node in nodes if node["kind"] == "table" and node["headers"][0][0][1] == "Slice")
    printed = np.array([[float(cell[0][1]) for cell in row[1:]] for row in table["rows"][:-1]])
    column = dict(zip((header[0][1] for header in table["headers"][1:]), printed.T, strict=True))
    sheet = outcome(wet, GLOBAL if topic == "mse_global" else COMPOUND).sheet
    alpha, tan_phi = np.radians(column[r"\alpha"]), np.tan(np.radians(column[r"\phi"]))
    effective = column["W"] + column["Q"] - column["B"] - column["u"] * column["b"]
    strength = (column["c"] * column["b"] + effective * tan_phi) / (
        np.cos(alpha) + np.sin(alpha) * tan_phi / sheet["FS"]
    )
    resisting = strength.sum() + sheet["M_ties"] / sheet["R_circle"]
    assert resisting / (column["D"] - column["B"] * np.sin(alpha)).sum() == pytest.approx(sheet["FS"], rel=0.003)
