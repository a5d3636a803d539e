"""The soil in front of the line of maximum tension: its width at each layer, and its inertia in an earthquake."""

import numpy as np

from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value, atan, cot, maximum, minimum, sqrt, tan
from mse_rel.mse.footings import footings_over_block
from mse_rel.mse.wall import MseWall
from mse_rel.walls.acceleration import accelerations
from mse_rel.walls.earth_pressure import equivalent_slope
from mse_rel.walls.wall import present

COULOMB = "Coulomb wedge of largest thrust"


@formula("L_a", "GEC-11, Eq. 4-38")
def rankine_width(H: Value, z: Value, phi_r: Value) -> Value:
    return (H - z) * tan(45 - phi_r / 2)


@formula("t_1", COULOMB, verified=False)
def slope_term(phi_r: Value, beta_s: Value) -> Value:
    return tan(phi_r - beta_s)


@formula("t_2", COULOMB, verified=False)
def face_term(phi_r: Value, omega: Value) -> Value:
    return cot(phi_r + omega)


@formula("t_3", COULOMB, verified=False)
def thrust_term(beta_s: Value, omega: Value) -> Value:
    return tan(beta_s - omega)


@formula("psi", COULOMB, verified=False)
def wedge_angle(phi_r: Value, t_1: Value, t_2: Value, t_3: Value) -> Value:
    return phi_r + atan((sqrt(t_1 * (t_1 + t_2) * (1 + t_3 * t_2)) - t_1) / (1 + t_3 * (t_1 + t_2)))


@formula("L_a", "GEC-11, Fig. 4-9", verified=False)
def battered_width(H: Value, z: Value, psi: Value, omega: Value) -> Value:
    return (H - z) * (cot(psi) - tan(omega))


@formula("B_0", "GEC-11, Eqs. 4-39 and 4-40")
def steel_top_width(H: Value, beta_s: Value) -> Value:
    return 0.3 * H / (1 - 0.3 * tan(beta_s))


@formula("B_f", "GEC-11, Example E5")
def footing_top_width(B_0: Value, x_f: Value) -> Value:
    return maximum(B_0, x_f)


@formula("L_a", "GEC-11, Eqs. 4-39 and 4-40")
def bilinear_width(B_0: Value, H: Value, z: Value) -> Value:
    return minimum(B_0, 0.6 * (H - z))


@formula("A_a", "geometry of the active zone")
def triangular_area(L_a: Value, H: Value) -> Value:
    return L_a * H / 2


@formula("A_a", "geometry of the active zone")
def bilinear_area(L_a: Value, H: Value) -> Value:
    return L_a * (H - L_a / 1.2)


@formula("h_a", "geometry of the active zone")
def slope_over_zone(L_a: Value, beta_s: Value, S: Value) -> Value:
    return minimum(L_a * tan(beta_s) / 2, S)


@formula("W_a", "GEC-11, §7.1, with the permanent loads on the zone")
def active_weight(gamma_r: Value, A_a: Value, L_a: Value, h_a: Value, q_D: Value, P_Ds: Value) -> Value:
    return gamma_r * (A_a + L_a * h_a) + q_D * L_a + P_Ds


@formula("T_md", "GEC-11, Eqs. 7-10 and 7-11")
def inertial_tension(k_av: Value, W_a: Value, n: Value) -> Value:
    return k_av * W_a / n


@formula("T_total", "GEC-11, Eq. 7-12")
def total_tension(T_max: Value, T_md: Value) -> Value:
    return T_max + T_md


def active_width(at: Sheet, wall: MseWall) -> None:
    """Put L_a on this part of a sheet, at its depth z."""
    sheet = at.whole()
    if wall.steel:
        if "B_0" not in sheet:
            _steel_zone(sheet, wall)
        at.apply(bilinear_width, B_0="B_f" if "B_f" in sheet else "B_0")
    elif present(wall.batter):
        if "psi" not in sheet:
            _coulomb_wedge(sheet)
        at.apply(battered_width)
        if not np.all(wall.batter):  # A sampled batter may fall on either side of 10°.
            at.only(wall.batter == 0).apply(rankine_width)
    else:
        at.apply(rankine_width)


def _steel_zone(sheet: Sheet, wall: MseWall) -> None:
    sheet.require(sheet.apply(steel_top_width) > 0, "the backslope is too steep for the bilinear failure surface")
    heel: Value = 0.0
    for _, footing in footings_over_block(sheet, wall):
        back = wall.over_block(footing.offset + footing.width, footing.offset)
        heel = np.maximum(heel, back * (back > sheet["H"] / 3))
    if present(heel):
        sheet.give(x_f=heel)
        sheet.apply(footing_top_width)


def _coulomb_wedge(sheet: Sheet) -> None:
    slope = "beta_s"
    if np.all(np.isfinite(sheet["S"])):
        sheet.apply(equivalent_slope)
        slope = "beta_eq"
    for step in (slope_term, face_term, thrust_term, wedge_angle):
        sheet.apply(step, beta_s=slope)
    sheet.require(
        (sheet[slope] <= sheet["phi_r"]) | (sheet["omega"] == 0),
        "no active wedge forms: the backslope is steeper than the fill's friction angle",
    )


def seismic_tension(sheet: Sheet, wall: MseWall) -> None:
    """Put each layer's share T_md of the active zone's inertia on a sheet that holds T_max."""
    accelerations(sheet, wall.section.seismic)
    crest = sheet.part("crest")
    crest.give(z=0.0)
    active_width(crest, wall)
    width = {"L_a": "L_a.crest"}
    sheet.apply(bilinear_area if wall.steel else triangular_area, **width)
    sheet.apply(slope_over_zone, **width)
    sheet.add("P_Ds", [f"P_D.{suffix}" for suffix, _ in footings_over_block(sheet, wall)], "all footings")
    sheet.apply(active_weight, **width)
    sheet.give(n=len(wall.layers))
    sheet.apply(inertial_tension)
