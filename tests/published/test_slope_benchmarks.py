"""Published slopes and walls, each also mirrored.

The values come through the verification pages of xslope (N. Jones), which restate the papers and the Rocscience Slide2
Verification Manual; the papers themselves were not seen. "Independent" marks a separate calculation with 400 slices.
"""

from dataclasses import replace
from math import hypot, inf, pi, radians, tan

import numpy as np
import pytest

from mse_rel.stability import (
    Circle,
    Element,
    LineLoad,
    Plane,
    Slope,
    Soil,
    Strip,
    Zone,
    bishop,
    explain_circle,
    search_circles,
    spencer,
    wedge,
)


class Side:
    """Turns a slope and its surfaces round, or leaves them."""

    def __init__(self, is_mirrored):
        self.is_mirrored = is_mirrored

    def line(self, points):
        return [(-x, y) for x, y in reversed(points)]

    def slope(self, slope):
        if not self.is_mirrored:
            return slope
        return replace(
            slope,
            faces="right" if slope.faces == "left" else "left",
            ground=self.line(slope.ground),
            zones=[replace(zone, top=self.line(zone.top)) for zone in slope.zones],
            strips=[replace(strip, start=-strip.end, end=-strip.start) for strip in slope.strips],
            line_loads=[replace(load, x=-load.x) for load in slope.line_loads],
            elements=[replace(tie, head=(-tie.head[0], tie.head[1])) for tie in slope.elements],
        )

    def circle(self, x, y, radius):
        return Circle(-x if self.is_mirrored else x, y, radius)

    def station(self, slope, station):
        return len(slope.ground) - 1 - station if self.is_mirrored else station


@pytest.fixture(params=[False, True], ids=["as published", "mirrored"])
def side(request):
    return Side(request.param)


@pytest.mark.parametrize(
    ("ru", "method", "paper", "independent"),
    [
        (0, bishop, 2.080, 2.076),
        (0, spencer, 2.073, 2.072),
        (0.25, bishop, 1.766, 1.759),
        (0.25, spencer, 1.761, 1.757),
    ],
)
def test_fredlund_and_krahn_1977(side, ru, method, paper, independent):
    """Can. Geotech. J. 14(3), 429-439; Slide 21."""
    slope = Slope([(0, 60), (60, 60), (140, 20), (180, 20)], Soil(120, 600, 20, ru), faces="right", base=0)
    factor = method(side.slope(slope), side.circle(120, 90, 80)).factor[0]
    assert factor == pytest.approx(paper, abs=0.01)
    assert factor == pytest.approx(independent, abs=0.002)


ACADS_A = Slope([(20, 25), (30, 25), (50, 35), (70, 35)], Soil(20, 3, 19.6), base=20)
ACADS_C = replace(
    ACADS_A,
    soil=Soil(19.5, 0, 38),
    zones=[
        Zone(Soil(19.5, 5.3, 23), [(20, 25), (30, 25), (50, 29), (54, 31), (70, 31)]),
        Zone(Soil(19.5, 7.2, 20), [(20, 25), (30, 25), (40, 27), (52, 24), (70, 24)]),
    ],
)


@pytest.mark.parametrize(
    ("slope", "slide", "circle", "independent"),
    [
        (ACADS_A, (0.987, 0.986), (29.6, 53.5, 28.5), (0.985, 0.984)),
        (ACADS_C, (1.405, 1.375), (34.3, 43.1, 18.6), (1.404, 1.374)),
        (replace(ACADS_C, kh=0.15), (1.016, 0.991), (34.3, 43.1, 18.6), (1.015, 0.990)),
    ],
    ids=["1a", "1c", "1d"],
)
def test_acads_problem_1(side, slope, slide, circle, independent):
    """Giam and Donald (1989), ACADS U255; Slide 1, 3 and 4."""
    search = search_circles(side.slope(slope))
    assert (search.critical.factor, search.critical.spencer) == pytest.approx(slide, abs=0.01)
    assert search.on_edge == ()
    given = explain_circle(side.slope(slope), side.circle(*circle))
    assert (given.factor, given.spencer) == pytest.approx(independent, abs=0.003)


@pytest.mark.parametrize(
    ("convention", "expected"),
    [
        pytest.param("resisting", [1.176, 1.070, 0.989, 0.929, 0.893, 0.887], id="paper"),
        pytest.param("passive", [1.154, 1.060, 0.991, 0.944, 0.920, 0.921], id="xslope"),
        pytest.param("active", [1.2066, 1.0819, 0.9869, 0.9190, 0.8796, 0.8760], id="independent"),
    ],
)
def test_clouterre_wall(side, convention, expected):
    """Sheahan and Ho (2003), J. Geotech. Geoenviron. Eng. 129(2), 117-124; Slide 48."""
    lengths = [6, 8, 7.5, 8, 8, 8, 6]
    slope = Slope(
        [(-8, 0), (0, 0), (0, 7), (12, 7)],
        Soil(20, 3, 38),
        line_loads=[LineLoad(0.3, 13.2)],
        elements=[Element((0, 6.5 - row), length, 10, 15 / 1.15) for row, length in enumerate(lengths)],
        convention=convention,
    )
    planes = Plane(side.station(slope, 1), np.arange(45.0, 71, 5))
    assert wedge(side.slope(slope), planes).factor == pytest.approx(expected, abs=0.001)


def test_pockoski_and_duncan_slope_7(side):
    """Virginia Tech CGPR (2000); Slide 60. The top nail passes above the foot of the crack."""
    rows = zip([23, 18, 13, 8, 3], [40, 40, 40, 33, 25.5], strict=True)
    slope = Slope(
        [(-14, 0), (0, 0), (0, 25), (50, 25)],
        Soil(120, 800, 0),
        strips=[Strip(0, inf, 250), Strip(0, 7.3, 500)],
        crack_depth=7,
        elements=[Element((0, y), length, 15, 25918 / 5, bond=[(0, 1508 / 5)]) for y, length in rows],
        convention="passive",
    )
    working = explain_circle(side.slope(slope), side.circle(-38.803, 54.156, 66.622))
    assert working.spencer == pytest.approx(1.009, abs=0.01)
    assert working.factor == pytest.approx(1.011, abs=0.002)
    assert [(cut.element, round(cut.force), cut.governs) for cut in working.crossings] == [
        (row, 5184, "tensile") for row in (1, 2, 3, 4)
    ]


def test_duncan_and_wright_geogrid_slope(side):
    """Soil Strength and Slope Stability (2005), Fig. 7.28; Slide 86. Against xslope's 1.617 and the book's 1.61."""
    grids = [Element((1.25 * y, y), 20, tensile_capacity=800) for y in (4, 8, 12, 16, 20)]
    slope = side.slope(Slope([(0, 0), (30, 24), (75, 24)], Soil(130, 0, 37), base=0, elements=grids))
    given = explain_circle(slope, side.circle(-3, 40, 40.1))
    assert (given.factor, given.spencer) == pytest.approx((1.614, 1.608), abs=0.003)
    # Without a minimum depth, a sliver between two grids that just clips a head counts as cutting one.
    critical = search_circles(slope, kind="compound", min_depth=3).critical
    assert (critical.factor, critical.spencer) == pytest.approx((1.617, 1.61), abs=0.02)
    assert search_circles(slope).critical.factor == pytest.approx(tan(radians(37)) / 0.8, abs=0.002)


def tiered_wall():
    faces = [(6, 9), (7.2, 12), (8.4, 15)]
    fill, block = Soil(18, 0, 34), Soil(18, 2.5, 34)
    zones = []
    for x, top in reversed(faces):
        zones.append(Zone(block, [(x, 0), (x, top), (x + 0.3, top), (x + 0.3, 0)]))
        zones.append(Zone(fill, [(x, 0), (x, top - 3), (x + 0.3, top - 3), (x + 0.3, 0)]))
    layers = []
    for row in range(15):
        y, front = 6.3 + 0.6 * row, faces[row // 5][0]
        grip = 2 * 0.8 * 18 * tan(radians(34))
        bond = []
        for tier in range(row // 5, 3):
            end = faces[tier + 1][0] if tier < 2 else front + 6.3
            bond += [(x - front, grip * (faces[tier][1] - y)) for x in (faces[tier][0], end)]
        layers.append(Element((front, y), 6.3, tensile_capacity=10, bond=bond))
    ground = [(0, 6), (6, 6), (6, 9), (7.2, 9), (7.2, 12), (8.4, 12), (8.4, 15), (24, 15)]
    foundation = Zone(Soil(18, 10, 34), [(0, 6)])
    return Slope(ground, fill, [*zones, foundation], base=0, elements=layers, convention="passive")


def test_leshchinsky_and_han_tiered_wall(side):
    """J. Geotech. Geoenviron. Eng. 130(12), 1225-1235 (2004); Slide 87."""
    slope = side.slope(tiered_wall())
    given = explain_circle(slope, side.circle(-5.713, 20.432, 18.547))
    assert given.factor == pytest.approx(1.040, abs=0.015)
    assert given.factor == pytest.approx(1.031, abs=0.003)
    assert [cut.force for cut in given.crossings] == [10] * 15
    assert search_circles(slope, kind="compound").critical.factor == pytest.approx(1.00, abs=0.025)


def appendix_c(convention, surcharge):
    tendon, pullout = (1.8, 2.0) if convention == "active" else (1.0, 1.0)
    bond = [(0, pi * 14.5 * 144 * 0.5 / pullout / 5)]
    nails = [Element((0, 25 - depth), 18, 15, 45000 / tendon / 5, bond=bond) for depth in (3, 8, 13, 18, 23)]
    ground = [(-50, 0), (0, 0), (0, 25), (75, 25)]
    return Slope(ground, Soil(125, 100, 32), strips=[Strip(0, 25, surcharge)], elements=nails, convention=convention)


@pytest.mark.parametrize(
    ("convention", "surcharge", "on_circle", "lowest"),
    [("active", 0, 1.37, 1.32), ("active", 150, 1.29, 1.24), ("passive", 0, 1.58, 1.53), ("passive", 150, 1.52, 1.47)],
)
def test_gec7_appendix_c_against_an_independent_calculation(side, convention, surcharge, on_circle, lowest):
    """FHWA-NHI-14-007. Its own 1.62 and 1.51 cannot be reproduced, since the text omits the ground profile."""
    slope = side.slope(appendix_c(convention, surcharge))
    assert bishop(slope, side.circle(-34.5, 45, hypot(34.5, 45))).factor[0] == pytest.approx(on_circle, abs=0.01)
    toe = side.station(slope, 1)
    assert search_circles(slope, exits=(toe, toe)).critical.factor == pytest.approx(lowest, abs=0.01)


def test_gec7_table_c5_governing_limits(side):
    """The circle is fitted to the table's crossing points, and misses them by up to half a foot."""
    cuts = explain_circle(side.slope(appendix_c("active", 150)), side.circle(-34.5, 45, hypot(34.5, 45))).crossings
    assert [cut.governs for cut in cuts] == ["pullout"] * 4 + ["tensile"]
