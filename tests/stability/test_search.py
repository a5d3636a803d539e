from dataclasses import replace

import numpy as np
import pytest

from mse_rel.stability import Arc, Circle, NoSurfaceError, Slope, Soil, bishop, outline, search_circles

CLAY = Slope([(-40, 0), (0, 0), (20, 10), (60, 10)], Soil(20, 30, 0))


def lowest_on_a_grid(slope, is_global, points):
    """Exits up to mid-height of the face, and entries well behind it, so that no surface is a sliver."""
    entry, bulge = (axis.ravel() for axis in np.meshgrid(np.linspace(4.5, 5.6, 3 * points), np.linspace(0, 1, points)))
    lowest = np.inf
    for exit in np.linspace(0, 3, 3 * (points // 2) + 1) if is_global else np.linspace(0, 3.5, 7 * (points // 3) + 1):
        arcs = Arc(exit, entry, bulge, is_global)
        factors = bishop(slope, arcs).factor
        if is_global:
            factors = factors[encloses_the_reinforcement(slope, arcs)]
        lowest = min(lowest, np.nanmin(factors, initial=np.inf))
    return lowest


def encloses_the_reinforcement(slope, arcs):
    points = outline(slope, arcs)
    a, b, c = (points[:, index] @ [1, 1j] for index in (0, 20, 40))
    with np.errstate(invalid="ignore"):
        ratio = (c - a) / (b - a)
        centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    ends = [complex(*tie.head) + tie.length * np.exp(-1j * np.radians(tie.inclination)) for tie in slope.elements]
    corners = np.array([*ends, *(complex(*point) for point in slope.block)])
    return (abs(corners - centre[:, None]) <= abs(a - centre)[:, None] + 1e-6).all(axis=1)


def check_against_a_grid(slope, kind, points):
    search = search_circles(slope, exits=(0, 3.5), entries=(4.5, 6), kind=kind)
    assert search.critical.factor <= lowest_on_a_grid(slope, kind == "global", points) + 0.003
    if kind == "global":
        assert search.critical.crossings == ()
        assert encloses_the_reinforcement(slope, search.critical.surface).all()


@pytest.mark.parametrize("kind", ["any", "global"])
@pytest.mark.parametrize("seed", range(3))
def test_search_is_no_worse_than_a_grid(random_wall, kind, seed):
    check_against_a_grid(random_wall(seed), kind, 14)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["any", "global"])
@pytest.mark.parametrize("seed", range(100, 112))
def test_search_is_no_worse_than_a_fine_grid(random_wall, kind, seed):
    check_against_a_grid(random_wall(seed), kind, 28)


def test_a_compound_surface_cuts_an_element(random_wall):
    slope = random_wall(1)
    search = search_circles(slope, kind="compound", min_depth=1)
    assert search.critical.crossings
    assert search.critical.factor == search_circles(slope, kind="compound", min_depth=1).critical.factor
    assert bishop(slope, search.tried).factor[search.factors.argmin()] == pytest.approx(search.factors.min(), rel=3e-3)


def test_the_critical_circle_that_clears_a_heel_touches_it():
    slope = Slope([(-40, 0), (0, 0), (0, 10), (60, 10)], Soil(20, 0, 32), block=[(7, 0)])
    critical = search_circles(slope, kind="global").critical
    assert np.hypot(critical.circle.x - 7, critical.circle.y) == pytest.approx(critical.circle.radius, abs=1e-3)
    x, y = (axis.ravel() for axis in np.meshgrid(np.linspace(-8, 2, 60), np.linspace(10, 20, 60)))
    assert critical.factor == pytest.approx(np.nanmin(bishop(slope, Circle(x, y, np.hypot(x - 7, y))).factor), abs=3e-4)


def test_taylor_stability_number_of_a_vertical_cut():
    search = search_circles(replace(CLAY, ground=[(-40, 0), (0, 0), (0, 10), (60, 10)]))
    assert search.critical.factor == pytest.approx(3.83 * 30 / 200, rel=2e-3)
    assert search.critical.surface.exit == 1
    assert search.critical.circle.x < 0


def test_only_artificial_bounds_are_edges():
    assert search_circles(CLAY, exits=(0.8, 2)).on_edge[0] == "the front limit of the exit"
    assert search_circles(replace(CLAY, base=-5)).on_edge == ()
    assert search_circles(replace(CLAY, base=-5), exits=(1, 2)).on_edge == ()
    assert search_circles(replace(CLAY, base=-5), entries=(2, 2.05)).on_edge == ("the back limit of the entry",)
    assert search_circles(replace(CLAY, soil=Soil(20, 0, 35)), min_depth=2).on_edge == ("the minimum depth",)


def test_a_search_that_cannot_run_says_why():
    with pytest.raises(NoSurfaceError, match="extend the ground"):
        search_circles(replace(CLAY, block=[(70, 0)]), kind="global")
    with pytest.raises(NoSurfaceError, match="has none"):
        search_circles(CLAY, kind="compound")
    with pytest.raises(ValueError, match="batch"):
        search_circles(replace(CLAY, kh=np.array([0.0, 0.1])))
    with pytest.raises(ValueError, match="does not rise"):
        search_circles(replace(CLAY, faces="right"))
