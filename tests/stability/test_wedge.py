from dataclasses import replace
from math import cos, inf, radians, sin, sqrt, tan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_rel.stability import (
    Element,
    NoSurfaceError,
    Outcome,
    Plane,
    Slope,
    Soil,
    Strip,
    Water,
    Zone,
    explain_wedge,
    formulas,
    outline,
    search_planes,
    wedge,
)

GROUND = [(-30, 0), (0, 0), (0, 10), (40, 10)]


def test_culmann_critical_height():
    cohesion = 20 * 10 / 4 / tan(radians(45 + 15))
    search = search_planes(Slope(GROUND, Soil(20, cohesion, 30)), 1)
    assert search.critical.factor == pytest.approx(1)
    assert search.critical.terms.theta == pytest.approx(60, abs=0.01)
    assert search.on_edge == ()


@pytest.mark.parametrize("convention", ["active", "passive", "resisting"])
def test_the_mononobe_okabe_thrust_just_holds_the_wedge(convention):
    phi, psi = radians(30), np.arctan(0.2)
    coefficient = cos(phi - psi) ** 2 / cos(psi) ** 2 / (1 + sqrt(sin(phi) * sin(phi - psi) / cos(psi))) ** 2
    tie = Element((0, 3), 40, 0, coefficient * (0.5 * 20 * 100 + 15 * 10))
    strips = [Strip(0, inf, 15, has_mass=True)]
    slope = Slope(GROUND, Soil(20, 0, 30), kh=0.2, strips=strips, elements=[tie], convention=convention)
    assert search_planes(slope, 1).critical.factor == pytest.approx(1)


def test_terms_by_hand():
    zones = [Zone(Soil(22, 10, 20), [(0, 4)])]
    water, strips = Water([(0, 0), (0, 2)], 10), [Strip(5, 20, 10, 2)]
    slope = Slope(GROUND, Soil(18, 0, 20), zones, water=water, kh=0.1, strips=strips, crack_depth=2)
    terms = explain_wedge(slope, Plane(1, 45)).terms
    weight = 22 * 8 + 18 * 40
    expected = {"W": weight, "Q": 30, "P": 6 + 0.1 * weight, "U": 20 * sqrt(2), "L_s": 8 * sqrt(2), "c": 5, "phi": 20}
    assert {name: getattr(terms, name) for name in expected} == pytest.approx(expected)
    assert outline(slope, Plane(1, 45))[0] == pytest.approx(np.array([(0, 0), (8, 8), (8, 10)]))


@given(st.floats(0, 30), st.floats(-200, 900), st.floats(1, 500), st.floats(20, 89), st.floats(0, 45))
def test_passive_is_active_with_the_force_divided_by_the_factor(c, normal, force, beta, phi):
    factor = formulas.wedge_passive(c, 12, normal, 600, force, beta, phi)
    mobilised = force / factor
    strength = c * 12 + max(normal + mobilised * sin(radians(beta)), 0) * tan(radians(phi))
    assert strength / factor + mobilised * cos(radians(beta)) == pytest.approx(600)


def test_a_nail_that_slip_would_shorten_carries_nothing():
    slope = Slope(GROUND, Soil(20, 40, 0), elements=[Element((0, 5), 10, 20, 300)], convention="passive")
    (cut,) = explain_wedge(slope, Plane(1, 80)).crossings
    assert (cut.force, cut.governs) == (0, "slack")


def test_outcomes_without_a_factor_say_why():
    slope = Slope([(-30, 0), (0, 0), (5, 10), (40, 10)], Soil(20, 5, 30), elements=[Element((1, 2), 30, 0, 5000)])
    outcomes = wedge(slope, Plane(1, np.array([5.0, 45, 80]))).outcome
    assert list(outcomes) == [Outcome.NO_SURFACE, Outcome.NO_DRIVING_FORCE, Outcome.NO_SURFACE]
    assert search_planes(replace(slope, ground=[(0, 0), (5, 10), (6, 10)]), 0).critical.factor == inf
    with pytest.raises(NoSurfaceError):
        search_planes(replace(slope, faces="right"), 1)


def test_short_ground_is_an_edge():
    assert search_planes(Slope([(0, 0), (0, 10), (3, 10)], Soil(20, 30, 20)), 0).on_edge


@pytest.mark.parametrize("seed", range(6))
def test_search_matches_a_fine_sweep(random_wall, seed):
    slope = random_wall(seed)
    sweep = np.nanmin(wedge(slope, Plane(3, np.arange(1, 89.9, 0.02))).factor)
    assert search_planes(slope, 3).critical.factor <= sweep + 1e-5
