"""Planes, circles and stages. The published walls are cited in tests/published/test_slope_benchmarks.py."""

import math
from dataclasses import replace

import numpy as np
import pytest

from mse_rel.analysis.mechanics import with_values
from mse_rel.formula.units import FOOT, POUND
from mse_rel.nail import factor_on_plane
from mse_rel.nail.ground import Situation, slope_of
from mse_rel.nail.surfaces import critical_circle, critical_plane, factor
from mse_rel.stability import Circle, bishop

SOIL = "soils.silty sand."


def test_the_planes_of_sivakumar_babu_and_singh(prototype, wall, checked):
    """By hand from their Eq. 11, which prints ψ − i for ψ + i. At 45° + φ/2, W + Q is 544 kN/m and T is 250 or 485."""
    nailed = wall(prototype)
    for bond, as_printed, corrected in ((50, 1.108, 0.908), (100, 1.698, 1.310)):
        assert factor_on_plane(nailed, 62.5, bond, as_printed=True) == pytest.approx([as_printed], abs=0.001)
        assert factor_on_plane(nailed, 62.5, bond) == pytest.approx([corrected], abs=0.001)
    assert factor_on_plane(nailed, 62.5) == pytest.approx(factor_on_plane(nailed, 62.5, bond=100))
    (row,) = checked(nailed, "wedge").rows
    assert row.factor_of_safety == pytest.approx(1.20, abs=0.005)
    assert row.cdr == pytest.approx(row.factor_of_safety / 1.35)


def test_a_plane_that_turns_with_each_sample(prototype, wall):
    nailed, angles = wall(prototype), np.array([[31.0], [38.0]])
    sampled = factor_on_plane(with_values(nailed, {"soils.site.friction_angle": angles}), 45 + angles / 2, 50)
    singly = [
        factor_on_plane(with_values(nailed, {"soils.site.friction_angle": angle}), 45 + angle / 2, 50)[0]
        for angle in (31.0, 38.0)
    ]
    assert sampled == pytest.approx(singly)


@pytest.mark.parametrize(
    ("convention", "expected"),
    [
        ("resisting", [1.176, 1.070, 0.989, 0.929, 0.893, 0.887]),
        ("passive", [1.154, 1.060, 0.991, 0.944, 0.920, 0.921]),
        ("active", [1.2066, 1.0819, 0.9869, 0.9190, 0.8796, 0.8760]),
    ],
)
def test_clouterre(prototype, wall, convention, expected):
    """The bar is sized for 15 kN, the bond never governs, and a narrow footing stands for the facing's weight."""
    area = 15 * (1.8 if convention == "active" else 1) / 200e3 * 1e6
    elsewhere = {
        "reliability.correlations": None,
        "soils.site": {"unit_weight": 20, "friction_angle": 38, "cohesion": 3, "bond_strength": 5000},
        "products.Bar 25": {
            "type": "nail",
            "bar_area": f"{area} mm^2",
            "yield_strength": "200 MPa",
            "hole_diameter": "100 mm",
        },
    }
    lengths = [6, 8, 7.5, 8, 8, 8, 6]
    nailed = wall(
        prototype,
        elsewhere,
        height=7,
        surcharge=None,
        strip_loads=[{"width": 0.2, "offset": 0.2, "vertical": 13.2}],
        inclination=10,
        horizontal_spacing=1.15,
        nail_force=convention,
        layers=[{"depth": 0.5 + row, "length": length, "product": "Bar 25"} for row, length in enumerate(lengths)],
    )
    assert factor_on_plane(nailed, np.arange(45.0, 71, 5)) == pytest.approx(expected, abs=0.001)


def test_pockoski_and_duncan(appendix, wall):
    """A project file has no tension crack, so the published one is added to the slope."""
    elsewhere = {
        "soils.clay": {"unit_weight": 120, "friction_angle": 0, "cohesion": 800, "bond_strength": 1508 / (math.pi / 2)},
        "products.No. 7 bar.bar_area": f"{25918 / 75000} in^2",
    }
    rows = zip((2, 7, 12, 17, 22), (40, 40, 40, 33, 25.5), strict=True)
    nailed = wall(
        appendix,
        elsewhere,
        soil="clay",
        facing=None,
        surcharge={"dead": 250},
        strip_loads=[{"width": 7.3, "offset": 0, "vertical": 500 * 7.3}],
        layers=[{"depth": depth, "length": length, "product": "No. 7 bar"} for depth, length in rows],
    )
    slope = replace(slope_of(nailed, Situation()), crack_depth=7 * FOOT)
    assert slope.elements[0].tensile_capacity == pytest.approx(5184 * POUND / FOOT, rel=1e-3)
    circle = Circle(-38.803 * FOOT, 54.156 * FOOT, 66.622 * FOOT)
    assert bishop(slope, circle).factor[0] == pytest.approx(1.009, abs=0.01)


@pytest.mark.parametrize("convention", ["active", "passive", "resisting"])
@pytest.mark.parametrize("project", ["appendix", "cut"])
def test_the_worked_wedge_is_the_one_searched_for(request, wall, checked, project, convention):
    nailed = wall(request.getfixturevalue(project), nail_force=convention)
    for evaluation in checked(nailed, "wedge").evaluations:
        searched = factor(critical_plane(nailed, Situation(evaluation.case)))
        assert evaluation.rows[0].factor_of_safety == pytest.approx(searched, rel=1e-9)


def test_the_first_lift_is_an_unsupported_cut(appendix, wall, checked):
    """In clay, a vertical cut has F = 4c/γh on a plane and 3.83c/γh on Taylor's circle."""
    nailed = wall(appendix, {SOIL + "friction_angle": 0, SOIL + "cohesion": 1000}, surcharge=None, overdig=2)
    found = checked(nailed, "stage").static
    sheet = found.factored.sheet
    assert sheet["h_cut"] / FOOT == pytest.approx([5, 10, 15, 20, 25])
    assert (sheet["FS_plane"][0], sheet["FS_circle"][0]) == pytest.approx((4 * 1.6, 3.83 * 1.6), rel=0.003)
    assert [row.layer for row in found.rows] == [5, 4, 3, 2, 1]
    assert [len(lift.plane.slope.elements) for lift in found.factored.detail] == [0, 1, 2, 3, 4]
    assert found.rows[0].cdr == pytest.approx(sheet["FS_circle"][0] / 1.3)


def test_a_minimum_factor_replaces_only_the_static_target(cut, wall, checked):
    nailed = wall(cut, minimum_factor_of_safety=1.8)
    targets = [row.factor_of_safety / row.cdr for name in ("wedge", "global") for row in checked(nailed, name).rows]
    assert targets == pytest.approx([1.8, 1.1, 1.8, 1.1])


def test_a_slip_that_leaves_the_face_above_rock(appendix, wall):
    """Ten feet of rock under the Appendix C wall leave its factor as it was."""
    rock = {"soils.rock": {"unit_weight": 150, "friction_angle": 45, "cohesion": 20000, "bond_strength": "14.5 psi"}}
    layers = [{"depth": 3, "spacing": 5, "count": 7, "product": "No. 7 bar"}]
    strata = [{"soil": "silty sand", "depth": 0}, {"soil": "rock", "depth": 25}]
    taller = critical_circle(wall(appendix, rock, height=35, layers=layers, soil=strata), Situation())
    assert factor(taller) == pytest.approx(factor(critical_circle(wall(appendix), Situation())), abs=0.005)


def test_a_live_load_that_helps_is_left_off(appendix, wall, checked):
    """On a plane flatter than its mobilised friction, a load adds more strength than drive."""
    quake = {"seismic": {"kh": 0.45}, "length": 40, "surcharge": None}
    loaded = wall(appendix, strip_loads=[{"width": 5, "offset": 0, "live": 2000}], **quake)
    with_load, without = (checked(each, "wedge").evaluations[1] for each in (loaded, wall(appendix, **quake)))
    assert with_load.rows[0].factor_of_safety == pytest.approx(without.rows[0].factor_of_safety)
    assert any("left off" in remark for remark in with_load.factored.sheet.remarks)


@pytest.mark.parametrize(
    ("height", "site", "kh"), [(25, "C", 0.3 * 0.875), (25, "B", 0.36 * (0.75 + 0.25 * 0.15 / 0.36))]
)
def test_the_seismic_coefficient_of_a_tall_wall(appendix, wall, height, site, kh):
    seismic = {"pga": 0.25, "f_pga": 1.2, "s1": 0.2, "f_v": 1.5, "site_class": site}
    assert slope_of(wall(appendix, height=height, seismic=seismic), Situation("seismic")).kh == pytest.approx(kh)


def test_a_low_wall_takes_the_peak_acceleration(appendix, wall):
    seismic = {"pga": 0.25, "f_pga": 1.2, "s1": 0.2, "f_v": 1.5, "site_class": "C"}
    low = wall(appendix, height=15, layers=[{"depth": 3, "product": "No. 7 bar"}], seismic=seismic)
    assert slope_of(low, Situation("seismic")).kh == pytest.approx(0.3)
