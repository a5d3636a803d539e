from dataclasses import replace
from math import cos, inf, pi, radians, sqrt, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_rel.stability import (
    Arc,
    Circle,
    Element,
    LineLoad,
    NoSurfaceError,
    Outcome,
    Plane,
    Slope,
    Soil,
    Strip,
    Water,
    Zone,
    bishop,
    envelope,
    explain_circle,
    formulas,
    outline,
    spencer,
    wedge,
)

GROUND = [(-30, 0), (0, 0), (0, 10), (40, 10)]
CUT = Slope(GROUND, Soil(20, 30, 0))
# A quarter circle about the crest: its weight has the moment gamma H^3 / 3, and its base resists with c pi H^2 / 2.
QUARTER = Circle(0, 10, 10)
WEIGHT, STRENGTH = 20 * 1000 / 3, 30 * pi * 100 / 2
METHODS = [(bishop, Arc(0.9, 2.3, 0.4)), (spencer, Arc(0.8, 2.4, 0.3)), (wedge, Plane(1, 50))]


def wall(height=10.0, phi=30.0, cohesion=8.0, kh=0.1, load=15.0, bond=20.0, level=2.0, convention="passive", size=1.0):
    """Every feature at once. `size` scales lengths and keeps the unit weights, so stresses scale with it."""
    h = height * size
    ties = [
        Element((0.1 * h * y, h * y), 0.9 * h, 10, 60 * size**2, 30 * size**2, [(0, bond * size), (h, 2 * bond * size)])
        for y in (0.2, 0.5, 0.8)
    ]
    return Slope(
        [(-30 * size, 0), (0, 0), (0.1 * h, h), (40 * size, 1.2 * h)],
        Soil(19, 2 * size, 33, 0.05),
        [Zone(Soil(18, cohesion * size, phi), [(0, 0.3 * h), (20 * size, 0.45 * h)])],
        base=-2 * h,
        water=Water([(0, level * size), (0, (level + 1.5) * size)]),
        kh=kh,
        strips=[Strip(0.3 * h, 0.6 * h, load * size, 0.1 * load * size, has_mass=True)],
        line_loads=[LineLoad(0.4 * h, 2 * load * size**2, 3 * size**2)],
        crack_depth=0.05 * h,
        elements=ties,
        convention=convention,
    )


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, STRENGTH / WEIGHT),
        ({"kh": 0.2}, STRENGTH / (1.2 * WEIGHT)),
        ({"strips": [Strip(2, 6, 50, 20)]}, STRENGTH / (WEIGHT + 200 * 4)),
        ({"line_loads": [LineLoad(3, 100), LineLoad(11, 500)]}, STRENGTH / (WEIGHT + 300)),
        ({"elements": [Element((0, 4), 20, 0, 100)]}, STRENGTH / (WEIGHT - 600)),
        ({"elements": [Element((0, 4), 20, 30, 100)]}, STRENGTH / (WEIGHT - 600 * cos(radians(30)))),
        ({"elements": [Element((0, 4), 20, 0, 100)], "convention": "passive"}, (STRENGTH + 600) / WEIGHT),
        ({"elements": [Element((0, 4), 7.9, 0, 100)]}, STRENGTH / WEIGHT),
        # Water 6 deep pushes on the face with 180, at 8 below the centre.
        ({"water": Water([(0, 6)], 10)}, STRENGTH / (WEIGHT - 180 * 8)),
        ({"water": Water([(0, 6), (0, 9)], 10)}, STRENGTH / (WEIGHT - 180 * 8)),
    ],
)
def test_moments_by_hand(changes, expected):
    assert bishop(replace(CUT, **changes), QUARTER).factor[0] == pytest.approx(expected, rel=1e-3)


def test_horizontal_loads_act_at_the_ground():
    circle = Circle(0, 15, 15)
    loaded = replace(CUT, kh=0.1, strips=[Strip(2, 6, 50, 20, True)], line_loads=[LineLoad(3, 100, 7, True)])
    extra = bishop(loaded, circle).driving - bishop(replace(CUT, kh=0.1), circle).driving
    assert extra[0] == pytest.approx(200 * 4 + 100 * 3 + (80 + 20 + 7 + 10) * 5, rel=1e-3)


def test_water_agrees_with_total_stresses_on_thin_slices():
    x = np.linspace(-sqrt(17**2 - 14**2), sqrt(17**2 - 4**2), 200001)
    width, alpha = x[1] - x[0], np.arcsin(x / 17)
    base, ground, table = 14 - 17 * np.cos(alpha), np.where(x > 0, 10, 0), np.where(x > 0, 6, 3)
    weight = (20 * (ground - base) + 10 * 3 * (x <= 0)) * width
    strength = 5 * width + (weight - 10 * np.maximum(table - base, 0) * width) * tan(radians(35))
    driving, factor = (weight * x).sum() - 45 * 13, 1.0
    for _ in range(60):
        factor = 17 * (strength / (np.cos(alpha) + np.sin(alpha) * tan(radians(35)) / factor)).sum() / driving
    slope = Slope(GROUND, Soil(20, 5, 35), water=Water([(0, 3), (0, 6)], 10))
    assert bishop(slope, Circle(0, 14, 17)).factor[0] == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize(("method", "surface"), METHODS)
@pytest.mark.parametrize("level", [12.0, 500.0])
def test_submerged_equals_buoyant(method, surface, level):
    def slope(lift, water):
        zones = [Zone(Soil(21 - lift, 9, 25), [(0, 2), (20, 5)])]
        return Slope([(-30, 0), (0, 0), (3, 10), (40, 11)], Soil(19 - lift, 4, 33), zones, water=water)

    submerged = method(slope(0, Water([(0, level)])), surface).factor[0]
    assert submerged == pytest.approx(method(slope(9.81, None), surface).factor[0], rel=1e-9)


@pytest.mark.parametrize(("method", "surface"), [*METHODS, (bishop, Circle(-2, 18, 19))])
@pytest.mark.parametrize("convention", ["active", "passive"])
@pytest.mark.parametrize("names", [None, ["height"], ["phi"], ["cohesion"], ["kh"], ["load"], ["bond"], ["level"]])
def test_batch_equals_loop(method, surface, convention, names):
    ranges = {"height": (8, 12), "phi": (22, 36), "cohesion": (2, 20), "kh": (0, 0.2), "load": (0, 30)}
    ranges |= {"bond": (2, 30), "level": (-3, 5)}
    random = np.random.default_rng(3)
    samples = {name: random.uniform(*ranges[name], 4) for name in names or ranges}
    batch = method(wall(convention=convention, **samples), surface)
    loop = [method(wall(convention=convention, **{n: v[k] for n, v in samples.items()}), surface) for k in range(4)]
    assert (batch.outcome == Outcome.SOLVED).all()
    assert batch.factor == pytest.approx([one.factor[0] for one in loop], rel=1e-10)


@pytest.mark.parametrize(("method", "surface"), METHODS)
@pytest.mark.parametrize(("name", "value"), [("height", 10.0), ("phi", 30.0), ("level", 2.0), ("kh", 0.1)])
def test_finite_differences_do_not_depend_on_the_step(method, surface, name, value):
    steps = value * np.array([1e-7, 1e-5, 1e-3])
    up, down = (method(wall(**{name: value + sign * steps}), surface).factor for sign in (1, -1))
    gradient = (up - down) / steps
    assert gradient[0] == pytest.approx(gradient[1], rel=1e-5)
    assert gradient[2] == pytest.approx(gradient[1], rel=1e-2)


@given(st.floats(0.01, 100), st.sampled_from(METHODS))
def test_similar_slopes_have_one_factor(size, case):
    method, surface = case
    assert method(wall(size=size), surface).factor[0] == pytest.approx(method(wall(), surface).factor[0], rel=1e-7)


@given(st.floats(0.8, 1.2), st.floats(2.3, 2.6), st.floats(0, 0.6))
def test_each_input_acts_the_way_it_should(exit, entry, bulge):
    def change(name, *values):
        return np.diff(bishop(wall(**{name: np.array(values)}), Arc(exit, entry, bulge)).factor)[0]

    assert change("phi", 25.0, 30) > 0
    assert change("cohesion", 5.0, 10) > 0
    assert change("kh", 0.0, 0.1) < 0
    assert change("bond", 2.0, 4) >= 0


@given(st.floats(0.8, 1.3), st.floats(2.3, 2.7), st.floats(0, 1), st.sampled_from(["active", "passive"]))
def test_the_table_of_slices_gives_the_factor(exit, entry, bulge, convention):
    working = explain_circle(wall(convention=convention), Arc(exit, entry, bulge))
    rows, moments, radius = working.slices, working.moments, working.circle.radius
    alpha, friction = np.radians(rows.base_angle), np.tan(np.radians(rows.friction_angle))
    m_alpha = np.maximum(np.cos(alpha) + np.sin(alpha) * friction / working.factor, np.minimum(np.cos(alpha), 0.2))
    effective = np.maximum(rows.weight - rows.buoyancy + rows.load - rows.pore_pressure * rows.width, 0)
    resisting = radius * ((rows.cohesion * rows.width + effective * friction) / m_alpha).sum()
    ties = radius * sum(cut.force * cos(radians(cut.angle)) for cut in working.crossings)
    water = -radius * (rows.buoyancy * np.sin(alpha)).sum()
    ratio = formulas.bishop_active if convention == "active" else formulas.bishop_passive
    assert ratio(resisting, ties, radius * rows.driving.sum(), moments.M_E, water) == pytest.approx(working.factor)
    assert working.factor == pytest.approx(bishop(wall(convention=convention), working.surface).factor[0], rel=1e-10)


@pytest.mark.parametrize("method", [bishop, spencer])
@pytest.mark.parametrize("convention", ["active", "passive"])
def test_a_flat_arc_is_a_wedge(method, convention):
    ties = [Element((0, y), 12, 15, 40) for y in (2, 5, 8)]
    slope = Slope(GROUND, Soil(20, 8, 30), kh=0.0, elements=ties, convention=convention)
    expected = wedge(slope, Plane(1, 45)).factor[0]
    assert method(slope, Arc(1, 2.25, 0)).factor[0] == pytest.approx(expected, rel=5e-3)


def test_a_battered_block_weighs_its_area():
    light = Soil(0, 5, 30)
    zones = [Zone(Soil(20, 5, 30), [(0, 10)]), Zone(light, [(6, 0), (8, 10)]), Zone(light, [(0, 0)])]
    slope = Slope([(-30, 0), (0, 0), (2, 10), (12, 15), (40, 15)], light, zones, block=[(6, 0)])
    assert explain_circle(slope, Arc(0.8, 3.2, 0, True)).slices.weight.sum() == pytest.approx(20 * 60, rel=1e-3)


def test_a_global_arc_follows_a_sampled_heel():
    lengths = np.array([6.0, 7.0, 8.0])
    for length, points in zip(
        lengths, outline(replace(CUT, block=[(lengths, 0)]), Arc(0.7, 2.4, 0, True)), strict=True
    ):
        assert np.interp(length, *points.T) == pytest.approx(0, abs=0.01)


def test_the_envelope_has_three_limits():
    tie = Element((0, 0), 10, 0, 50, 20, [(0, 10), (6, 10), (6, 20), (10, 40)])
    assert envelope(tie, np.array([0, 2, 5, 9, 10])) == pytest.approx([20, 40, 50, 37.5, 0])
    assert envelope(Element((0, 0), 10, head_capacity=20), np.array([1, 9])) == pytest.approx([20, 20])


def test_an_element_whose_head_is_outside_the_mass_holds_it_by_bond_alone():
    slope = replace(CUT, elements=[Element((0, 4), 30, 0, 500, 400, [(0, 10)])])
    (cut,) = explain_circle(slope, Circle(7, 10, sqrt(36 + 25))).crossings
    assert (cut.distance, cut.force, cut.governs) == (pytest.approx(12), pytest.approx(100), "grip")


def test_m_alpha_is_held_under_a_steep_exit():
    slope = Slope([(-30, 0), (0, 0), (0, 3), (40, 3)], Soil(20, 0, 45), strips=[Strip(0, inf, 3000)])
    working = explain_circle(slope, Circle(0, 3, 12))
    assert working.m_alpha_is_held
    assert working.slices.m_alpha[0] == 0.2


def test_outcomes_without_a_factor_say_why():
    slope = replace(CUT, elements=[Element((0, 4), 20, 0, np.array([100.0, 5000, 100]))])
    for method in (bishop, spencer):
        safety = method(slope, Circle(-5, np.array([20.0, 20, 80]), sqrt(425)))
        assert list(safety.outcome[1:]) == [Outcome.NO_DRIVING_FORCE, Outcome.NO_SURFACE]
        assert safety.factor[1] == inf
        assert safety.driving[1] < 0
    assert bishop(replace(CUT, soil=Soil(20, 0, 0)), QUARTER).factor[0] == 0
    assert spencer(CUT, QUARTER).outcome[0] == Outcome.NOT_CONVERGED
    with pytest.raises(NoSurfaceError):
        explain_circle(replace(CUT, base=-1), Circle(0, 14, 17))


def test_a_sampled_strength_is_held_at_zero():
    factors = bishop(replace(CUT, soil=Soil(20, np.array([-3.0, 0.0]), 30)), QUARTER).factor
    assert factors[0] == factors[1] > 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"ground": GROUND[::-1]}, "left to right"),
        ({"soil": Soil(20, -1, 30)}, "cohesion"),
        ({"soil": Soil(20, 1, float("nan"))}, "friction angle"),
        ({"convention": "both"}, "convention"),
        ({"elements": [Element((0, 4), 20)]}, "no limit"),
        ({"elements": [Element((0, 4), 20, bond=[(5, 1), (2, 1)])]}, "must not decrease"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(ValueError, match=message):
        bishop(replace(CUT, **changes), QUARTER)
