"""The thrust of the retained soil and its surcharges on the back of the block (GEC-11, §4.4.6 and §7.1)."""

from collections.abc import Iterator

import numpy as np

from mse_rel.formula import Formula, Sheet, formula
from mse_rel.formula.functions import Value, cos, maximum, minimum, sin, tan
from mse_rel.mse.force import STATICS, Force, LoadType, half, placed, surcharges, third
from mse_rel.mse.wall import MseWall
from mse_rel.walls import earth_pressure
from mse_rel.walls.acceleration import accelerations
from mse_rel.walls.wall import present


@formula("F_1", "GEC-11, Eqs. 4-5 and 4-7")
def soil_thrust(K_ab: Value, gamma_b: Value, h: Value) -> Value:
    return K_ab * gamma_b * h**2 / 2


@formula("F_2", "GEC-11, Eq. 4-6")
def surcharge_thrust(K_ab: Value, q: Value, h: Value) -> Value:
    return K_ab * q * h


@formula("delta_b", "δ is measured from the normal to the battered back; no upward part is taken")
def inclination(delta: Value, omega: Value) -> Value:
    return maximum(0, delta - omega)


@formula("F_x", STATICS)
def horizontal_part(F: Value, delta: Value) -> Value:
    return F * cos(delta)


@formula("F_z", STATICS)
def vertical_part(F: Value, delta: Value) -> Value:
    return F * sin(delta)


@formula("h_E", "GEC-11, Fig. 7-1")
def seismic_height(H_b: Value, beta_s: Value) -> Value:
    return H_b / (1 - 0.5 * tan(beta_s))


@formula("delta", "GEC-11, §7.1")
def seismic_friction(phi_r: Value, phi_b: Value) -> Value:
    return minimum(phi_r, phi_b)


seismic_thrust = Formula("P_AE", "GEC-11, Eq. 7-5", soil_thrust.function)


def static_thrusts(sheet: Sheet, wall: MseWall) -> Iterator[Force]:
    if np.all(np.isfinite(sheet["S"])):
        sheet.apply(earth_pressure.equivalent_slope)
    sheet.add("delta", ["beta_eq" if "beta_eq" in sheet else "beta_s"], "GEC-11, §4.4.6: parallel to the slope")
    if present(sheet["delta"]) or present(wall.batter):
        sheet.require(sheet["delta"] <= sheet["phi_b"], "the backslope is steeper than the retained soil can stand")
        sheet.require(sheet["phi_b"] + sheet["omega"] < 90, "the face is flatter than the retained friction angle")
        if "theta" not in sheet:
            sheet.apply(earth_pressure.face_angle)
        sheet.apply(earth_pressure.coulomb_term, phi="phi_b", beta_s="delta")
        sheet.apply(earth_pressure.coulomb, phi="phi_b")
    else:
        sheet.apply(earth_pressure.rankine, "K_ab", phi="phi_b")
    if present(wall.batter):
        sheet.apply(inclination)
    sheet.apply(soil_thrust)
    sheet.part("soil").apply(third, length="h")
    yield _inclined(sheet.part("soil"), "Thrust of the retained soil", "EH", "F_1")
    for suffix, load, label, type in surcharges(wall):
        part = sheet.part(suffix)
        part.apply(surcharge_thrust, q=load)
        part.apply(half, "y", length="h")
        yield _inclined(part, f"Thrust of the {label}", "EH" if type == "EV" else type, "F_2")


def seismic_thrusts(sheet: Sheet, wall: MseWall) -> Iterator[Force]:
    accelerations(sheet, wall.section.seismic)
    if np.all(np.isfinite(sheet["S"])):
        sheet.remark("Mononobe-Okabe does not cover a broken backslope: the slope is taken as endless, an upper bound.")
    sheet.apply(earth_pressure.inertia_angle)
    sheet.apply(seismic_friction)
    sheet.require(
        (sheet["beta_s"] + sheet["xi"] <= sheet["phi_b"]) & (sheet["delta"] - sheet["omega"] + sheet["xi"] < 90),
        "Mononobe-Okabe has no solution: the backslope and the inertia angle together exceed the friction angle",
    )
    sheet.apply(earth_pressure.mononobe_okabe_term, phi="phi_b")
    sheet.apply(earth_pressure.mononobe_okabe, phi="phi_b")
    sheet.require(sheet.apply(seismic_height) > 0, "the backslope is too steep for GEC-11, Fig. 7-1")
    if present(wall.batter):
        sheet.apply(inclination)
    sheet.apply(seismic_thrust, K_ab="K_AE", h="h_E")
    soil = sheet.part("soil")
    soil.apply(half, "y", length="h_E")
    yield _inclined(soil, "Static and seismic thrust", "EQ", "P_AE")
    for suffix, load, label, type in surcharges(wall):
        part = sheet.part(suffix)
        part.apply(surcharge_thrust, K_ab="K_AE", q=load, h="h_E")
        kind: LoadType = "EH" if type == "EV" else type
        yield placed(part, f"Thrust of the {label}", kind, horizontal="F_2", y=soil.resolve("y"))


def _inclined(part: Sheet, label: str, type: LoadType, thrust: str) -> Force:
    angle = "delta_b" if "delta_b" in part else "delta"
    if not present(part[angle]):
        return placed(part, label, type, horizontal=thrust, y="y")
    part.apply(horizontal_part, F=thrust, delta=angle)
    part.apply(vertical_part, F=thrust, delta=angle)
    return placed(part, label, type, "F_z", x="B", horizontal="F_x", y="y")
