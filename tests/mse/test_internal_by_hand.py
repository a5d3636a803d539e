"""Hand calculations for what has no published example. The wall is 6 m high with layers 5 m long at 0.5, 1.5, ... m."""

import numpy as np
import pytest
from numpy import cos, radians, sin, tan
from sample_walls import BLOCKS, STEEL, STIFFNESS, column, project_with, worked
from scipy.optimize import minimize_scalar

Z = np.arange(0.5, 6)
TAN_PHI = tan(radians(34))
KA = (1 - sin(radians(34))) / (1 + sin(radians(34)))
ACTIVE = (6 - Z) * tan(radians(28))
GRIP = 2 * 2 / 3 * TAN_PHI * 0.8
T_AL = 90 / (1.2 * 1.6 * 1.25)
FOOTING = {"width": 2.2, "offset": 1.0, "vertical": 80, "live": 20, "horizontal": 9, "eccentricity": 0.1}


def found(changes, name, field, case="static"):
    return np.array(column(worked(project_with(changes), name, case).rows, field))


def tension(changes, case="static"):
    return found(changes, "rupture", "factored_load", case)


def largest_thrust(phi, batter, slope, friction):
    """By trial wedges behind a unit height of wall: the coefficient and the angle of the plane, in degrees."""
    phi, omega, beta, delta = radians([phi, batter, slope, friction])

    def thrust(psi):
        reach = (1 - tan(omega) * tan(beta)) / (tan(psi) - tan(beta))
        weight = (reach - tan(omega) * reach * tan(psi)) / 2
        directions = [[cos(delta - omega), -sin(psi - phi)], [sin(delta - omega), cos(psi - phi)]]
        return np.linalg.solve(directions, [0, weight])[0]

    best = minimize_scalar(lambda psi: -thrust(psi), bounds=(phi, np.pi / 2 - omega), options={"xatol": 1e-10})
    return -2 * best.fun, np.degrees(best.x)


@pytest.mark.parametrize(("is_soil", "factor"), [(False, 1.5), (True, 1.35)])
def test_surcharges_and_a_slope(is_soil, factor):
    changes = {"surcharge": {"dead": 10, "live": 12, "is_soil": is_soil}, "backslope": {"angle": "3H:1V"}}
    assert tension(changes) == pytest.approx(KA * (1.35 * (20 * (Z + 0.7) + 12) + factor * 10))
    cover = Z + (ACTIVE + 5) / 2 / 3
    assert found(changes, "pullout", "resistance") == pytest.approx(GRIP * (20 * cover + 10) * (5 - ACTIVE))


def test_a_low_crest_limits_the_slope():
    changes = {"backslope": {"angle": "3H:1V", "rise": 0.5}}
    assert tension(changes) == pytest.approx(1.35 * KA * 20 * (Z + 0.5))
    assert found(changes, "pullout", "resistance") == pytest.approx(GRIP * 20 * (Z + 0.5) * (5 - ACTIVE))


def test_a_set_back_surcharge_loads_in_full_but_grips_only_where_it_stands():
    changes = {"surcharge": {"dead": 10, "offset": 2}}
    assert tension(changes) == pytest.approx(KA * (27 * Z + 15))
    normal = 20 * Z * (5 - ACTIVE) + 10 * (5 - np.maximum(ACTIVE, 2))
    assert found(changes, "pullout", "resistance") == pytest.approx(GRIP * normal)
    assert tension({"surcharge": {"dead": 10, "live": 5, "offset": 5}}) == pytest.approx(KA * 27 * Z)


@pytest.mark.parametrize(("live", "factored"), [(20, 1.5 * 100), (120, 1.25 * 80 + 1.75 * 120)])
def test_a_footing(live, factored):
    changes = {"strip_loads": [FOOTING | {"live": live}]}
    spread = np.where(Z > 2, 2 + 1 + Z / 2, 2 + Z)
    reach = 3 * tan(radians(62))
    pushed = np.where(reach > Z, 1.5 * 2 * 9 / reach * (1 - Z / reach), 0)
    assert tension(changes) == pytest.approx(KA * (27 * Z + factored / spread) + pushed)
    under = np.minimum(5, 3 + Z / 2) - np.maximum(ACTIVE, 1 - Z / 2)
    normal = 20 * Z * (5 - ACTIVE) + 80 / spread * under
    assert found(changes, "pullout", "resistance") == pytest.approx(GRIP * normal)


def test_a_wide_footing_widens_the_active_zone_of_steel():
    sheet = worked(project_with(STEEL | {"strip_loads": [FOOTING]}), "pullout").factored.sheet
    assert sheet["L_a"] == pytest.approx(np.minimum(3.2, 0.6 * (6 - Z)))


def test_water():
    changes = {"water": {"behind": 3, "front": 1}}
    behind, front = 9.81 * np.array([0, 0, 0, 0.5, 1.5, 2.5]), 9.81 * np.array([0, 0, 0, 0, 0, 0.5])
    assert tension(changes) == pytest.approx(KA * (27 * Z - behind) + behind - front)
    assert found(changes, "pullout", "resistance") == pytest.approx(GRIP * (20 * Z - behind) * (5 - ACTIVE))


@pytest.mark.parametrize(("batter", "slope"), [(10, 0), (15, 12), (25, 20), (40, 5)])
def test_a_battered_face_against_trial_wedges(batter, slope):
    changes = {"batter": batter, "backslope": {"angle": slope}}
    soil_above = Z + 0.35 * 6 * tan(radians(slope))
    assert tension(changes) == pytest.approx(27 * soil_above * largest_thrust(34, batter, 0, 0)[0])
    plane = largest_thrust(34, batter, slope, slope)[1]
    sheet = worked(project_with(changes), "pullout").factored.sheet
    assert sheet["L_a"] == pytest.approx((6 - Z) * (1 / tan(radians(plane)) - tan(radians(batter))), rel=1e-5)
    middle, lean = (sheet["L_a"] + 5) / 2 - Z * tan(radians(batter)), tan(radians(batter))
    assert sheet["z_p"] == pytest.approx(Z + np.interp(middle, [-6 * lean, 0, 9], [-6, 0, 9 * tan(radians(slope))]))
    retained = worked(project_with(changes), "sliding").factored.sheet["K_ab"]
    assert retained == pytest.approx(largest_thrust(30, batter, slope, slope)[0])


def test_a_batter_under_ten_degrees_counts_as_vertical():
    assert tension({"batter": 9.9}) == pytest.approx(KA * 27 * Z)


def test_coherent_gravity():
    weight = 1.35 * (20 * Z + 12) * 5
    moment = (1.5 * 19 * Z**3 / 6 + 1.35 * 12 * Z**2 / 2) / 3
    at_rest = 1 - sin(radians(34))
    expected = np.interp(Z, [0, 6.096], [at_rest, KA]) * weight / (5 - 2 * moment / weight)
    assert tension(STEEL | {"load_method": "coherent-gravity", "surcharge": {"live": 12}}) == pytest.approx(expected)


def test_steel_strips_with_the_defaults():
    assert tension(STEEL) == pytest.approx(27 * Z * KA * np.interp(Z, [0, 6.096], [1.7, 1.2]))
    zinc_years = 2 + (86 / 25.4 - 2 * 0.58) / 0.16
    area = 50 * (4 - 2 * 0.47 * 0.0254 * (75 - zinc_years))
    assert found(STEEL, "rupture", "factored_resistance") == pytest.approx(0.75 * 0.450 * area * 4 / 1.5)
    factor = np.interp(Z, [0, 6.096], [1.2 + np.log10(4), TAN_PHI])
    capacity = 2 * factor * 20 * Z * (5 - np.minimum(1.8, 0.6 * (6 - Z))) * 0.2 / 1.5
    assert found(STEEL, "pullout", "factored_resistance") == pytest.approx(0.9 * capacity)


@pytest.mark.parametrize(("batter", "facing", "strain"), [(0, "block", 0.02), (15, "wrapped", 0.025)])
def test_the_stiffness_method_with_traffic_a_slope_and_coverage(batter, facing, strain):
    changes = STIFFNESS | {"surcharge": {"dead": 5, "live": 12}, "backslope": {"angle": "3H:1V"}, "batter": batter}
    changes |= {"facing": {"type": facing}, "layers.0.count": 3}
    changes["layers.1"] = {"depth": 3.5, "spacing": 1, "count": 3, "product": "grid", "coverage": 0.6}
    coverage = np.repeat([1, 0.6], 3)
    stiffness, coefficient = 600 * coverage, largest_thrust(34, batter, 0, 0)[0]
    influence = 0.16 * (stiffness.sum() / 6 / 101) ** 0.26 * np.sqrt(stiffness / stiffness.mean())
    influence *= (coefficient * cos(radians(batter)) / KA) ** 0.4
    shape = np.minimum(1, 0.12 + 0.88 * Z / (0.4 * 6**1.2))
    load = (6 * 20 * shape + 5 + 20 * 0.7) * KA * influence + coefficient * 12
    assert found(changes, "rupture", "cdr") == pytest.approx(0.8 * T_AL * coverage / (1.35 * load))
    assert found(changes, "soil_failure", "cdr") == pytest.approx(strain * stiffness / (1.2 * load))


def test_under_the_stiffness_method_water_never_lessens_the_load():
    dry = tension(STIFFNESS)
    assert tension(STIFFNESS | {"water": {"behind": 3, "front": 3}}) == pytest.approx(dry)
    added = tension(STIFFNESS | {"water": {"behind": 3}}) - dry
    assert added == pytest.approx((1 - KA) * 9.81 * np.maximum(Z - 3, 0))


def test_allowable_stress_design():
    changes, load = {"design.code": "asd", "surcharge": {"live": 12}}, KA * (20 * Z + 12)
    assert found(changes, "rupture", "cdr") == pytest.approx(T_AL / load / 1.5)
    assert found(changes, "pullout", "cdr") == pytest.approx(GRIP * 20 * Z * (5 - ACTIVE) / load / 1.5)
    assert found(changes, "sliding", "cdr") == pytest.approx(600 * tan(radians(28)) / (114 + 24) / 1.5)
    assert found(changes, "eccentricity", "cdr") == pytest.approx(5 / 6 / ((114 * 2 + 24 * 3) / 600))


@pytest.mark.parametrize(("batter", "stacked"), [(8, Z), (9, np.minimum(Z, 0.3 / tan(radians(9))))])
def test_a_frictional_connection(batter, stacked):
    strength = np.minimum(12 + 22 * 0.3 * stacked * tan(radians(30)), 26)
    assert found(BLOCKS | {"batter": batter}, "connection", "factored_resistance") == pytest.approx(0.9 * strength)


def test_a_steel_connection_is_per_element():
    changes = STEEL | {"products.grid.connection_strength": 30}
    assert found(changes, "connection", "factored_resistance") == pytest.approx(0.75 * 30 * 4 / 1.5)


@pytest.mark.parametrize(("frictional", "share"), [(True, 0.8), (False, 1.0)])
def test_geosynthetics_in_an_earthquake(frictional, share):
    changes = {"seismic": {"kh": 0.2}, "layers.0.connection_strength": 90 * 0.3 / 1.25}
    changes |= {"products.grid.connection_creep_ratio": 0.3 / 0.5, "products.grid.frictional_connection": frictional}
    static, brief = 27 * KA * Z, 0.2 * 20 * 18 * tan(radians(28)) / 6
    assert found(changes, "rupture", "cdr", "seismic") == pytest.approx(1.2 * 90 / (static * 2.4 + brief * 1.5))
    capacity = 0.8 * GRIP * 20 * Z * (5 - ACTIVE)
    assert found(changes, "pullout", "cdr", "seismic") == pytest.approx(1.2 * capacity / (static + brief))
    expected = share * 1.2 * 90 / (1.25 * (static / 0.3 + brief / 0.5))
    assert found(changes, "connection", "cdr", "seismic") == pytest.approx(expected)


def test_the_length_needed_gives_a_ratio_of_one():
    changes = {"surcharge": {"live": 40}}
    needed = found(changes, "pullout", "required_length")[0]
    assert found(changes | {"length": needed}, "pullout", "cdr")[0] == pytest.approx(1)
