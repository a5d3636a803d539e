"""Hand calculations for a block 6 m high and 5 m wide, which weighs 600 kN/m and retains a thrust of 114 kN/m."""

import numpy as np
import pytest
from numpy import cos, radians, sin, tan
from sample_walls import STEEL, column, project_with, worked
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

MU = tan(radians(28))
N_Q = np.exp(np.pi * MU) * tan(radians(59)) ** 2


def row(changes, name, case="static"):
    return worked(project_with(changes), name, case).rows[-1]


def test_a_dead_surcharge_helps_at_its_least_and_harms_at_its_most():
    changes = {"surcharge": {"dead": 10, "live": 12, "offset": 1}}
    pushed = (1.5 * 10 + 1.75 * 12) * 6 / 3
    assert row(changes, "sliding").cdr == pytest.approx(MU * (600 + 0.75 * 40) / (171 + pushed))
    assert row(changes, "eccentricity").factored_load == pytest.approx((342 + 3 * pushed - 30 * 0.5) / 630)
    on_block = 1.5 * 40 + 1.75 * 48
    width = 5 - 2 * (342 + 3 * pushed - on_block * 0.5) / (810 + on_block)
    bearing = row(changes, "bearing")
    assert bearing.factored_load == pytest.approx((810 + on_block) / width)
    assert bearing.factored_resistance == pytest.approx(0.65 * 0.5 * width * 18 * 2 * (N_Q + 1) * MU)


def test_water():
    changes = {"water": {"behind": 3, "front": 1}, "soils.under.cohesion": 5}
    uplift, thrust, moment = 9.81 * 3 * 5, 9.81 * (9 - 1) / 2, 9.81 * (27 - 1) / 6
    assert row(changes, "sliding").cdr == pytest.approx(MU * (600 - uplift) / (171 + thrust))
    assert row(changes, "eccentricity").factored_load == pytest.approx((342 + moment) / (600 - uplift))
    width = 5 - 2 * (342 + moment) / (810 - uplift)
    resistance = 5 * (N_Q - 1) / MU + 0.5 * 0.5 * width * 18 * 2 * (N_Q + 1) * MU
    assert row(changes, "bearing").cdr == pytest.approx(0.65 * resistance * width / (810 - uplift))


def test_a_footing_on_the_back_of_the_block_helps():
    changes = {"strip_loads": [{"width": 1, "offset": 3, "vertical": 80, "live": 40, "horizontal": 10}]}
    assert row(changes, "sliding").cdr == pytest.approx(MU * 660 / (171 + 15))
    assert row(changes, "eccentricity").factored_load == pytest.approx((342 + 15 * 6 - 60 * 1) / 660)


def test_a_footing_at_the_face_adds_to_the_eccentricity_with_its_live_load_and_greatest_factor():
    changes = {"strip_loads": [{"width": 0.8, "offset": 0.1, "vertical": 150, "live": 220}]}
    load = 1.5 * 150 + 1.75 * 220
    found = row(changes, "eccentricity")
    assert found.factored_load == pytest.approx((342 + load * 2) / (600 + load))
    assert not found.passed


def test_a_footing_behind_the_block_pushes_where_its_spread_reaches():
    changes = {"strip_loads": [{"width": 2, "offset": 6, "vertical": 100}]}
    thrust = quad(lambda z: 100 / 3 / (2 + 1 + z / 2), 2, 6)[0]
    assert row(changes, "sliding").load == pytest.approx(114 + thrust)
    assert row({"strip_loads": [{"width": 2, "offset": 8, "vertical": 100}]}, "sliding").load == pytest.approx(114)


def test_a_crest_over_the_block():
    sheet = worked(project_with({"backslope": {"angle": "2H:1V", "rise": 1}}), "sliding").factored.sheet
    area, about_toe, above = 1 + 3, 1 * 4 / 3 + 3 * 3.5, 1 / 3 + 3 / 2
    assert np.hstack([sheet[name] for name in ("V_2", "x.slope", "y.slope", "h", "delta")]) == pytest.approx(
        [19 * area, about_toe / area, 6 + above / area, 7, np.degrees(np.arctan(1 / 12))]
    )


@pytest.mark.parametrize(("batter", "slope"), [(0, 0), (0, 10), (15, 0), (20, 10)])
def test_the_seismic_thrust_holds_the_worst_wedge_in_equilibrium(batter, slope):
    omega, beta, phi = radians([batter, slope, 30])
    height = 6 / (1 - tan(beta) / 2)

    def thrust(psi):
        reach = height * (1 - tan(omega) * tan(beta)) / (tan(psi) - tan(beta))
        weight = 19 * height * reach * (1 - tan(omega) * tan(psi)) / 2
        directions = [[cos(phi - omega), -sin(psi - phi)], [sin(phi - omega), cos(psi - phi)]]
        return np.linalg.solve(directions, [0.15 * weight, weight])[0]

    worst = -minimize_scalar(lambda psi: -thrust(psi), bounds=(beta + 0.05, 1.2), options={"xatol": 1e-9}).fun
    weight = 600 + 19 * 12.5 * tan(beta)
    found = row({"batter": batter, "backslope": {"angle": slope}, "seismic": {"kh": 0.15}}, "sliding", "seismic")
    assert found.factored_load == pytest.approx(worst * cos(phi - omega) + 0.075 * weight)
    assert found.factored_resistance == pytest.approx(MU * (weight + worst * sin(phi - omega)))


def test_sliding_on_a_layer_shares_the_friction_by_coverage():
    depth = np.arange(0.5, 6)
    on_soil = 20 * depth * 5 / (1.5 * 19 * depth**2 / 6)
    for changes, friction in (
        ({}, 2 / 3 * tan(radians(34))),
        ({"layers.0.coverage": 0.6, "products.grid.interface_friction": 0.3}, 0.18 + 0.4 * tan(radians(34))),
        (STEEL, tan(radians(34))),
    ):
        assert column(worked(project_with(changes), "layer_sliding").rows, "cdr") == pytest.approx(friction * on_soil)


def test_the_block_is_as_wide_as_its_shortest_layer():
    changes = {"layers.0.count": 5, "layers.1": {"depth": 5.5, "product": "grid", "length": 4}}
    assert row(changes, "sliding").resistance == pytest.approx(MU * 480)
    assert row(changes, "minimum_length").cdr == pytest.approx(4 / 4.2)


def test_the_least_length():
    assert row({"length": 4.2}, "minimum_length").passed
    assert row({"height": 2, "layers.0.count": 2}, "minimum_length").load == pytest.approx(2.4384)


@pytest.mark.parametrize(("cohesion", "squeezed"), [(41, False), (39, True)])
def test_clay(cohesion, squeezed):
    found = row({"soils.under.friction_angle": 0, "soils.under.cohesion": cohesion}, "bearing")
    assert found.resistance == pytest.approx(5.14 * cohesion)
    assert ("squeezes" in (found.note or "")) == squeezed
