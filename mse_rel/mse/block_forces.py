"""The unfactored forces on the reinforced block above a horizontal plane (GEC-11, §4.4.6 and §7.1)."""

from collections.abc import Iterator

import numpy as np

from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value, maximum, minimum, tan
from mse_rel.mse.footing_forces import footing_forces
from mse_rel.mse.force import STATICS, Force, half, placed, surcharges, third
from mse_rel.mse.thrusts import seismic_thrusts, static_thrusts
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case
from mse_rel.walls.wall import present


@formula("h", "GEC-11, §4.4.6")
def back_height(H_b: Value, B: Value, beta_s: Value, S: Value) -> Value:
    return H_b + minimum(B * tan(beta_s), S)


@formula("V_1", "GEC-11, §4.4.6")
def block_weight(gamma_r: Value, H_b: Value, B: Value) -> Value:
    return gamma_r * H_b * B


@formula("B_s", "geometry of the slope")
def sloping_width(B: Value, S: Value, beta_s: Value) -> Value:
    return minimum(B, S / tan(beta_s))


@formula("V_2", "GEC-11, §4.4.6")
def slope_weight(gamma_b: Value, B: Value, B_s: Value, h: Value, H_b: Value) -> Value:
    return gamma_b * (B - B_s / 2) * (h - H_b)


@formula("x", STATICS)
def slope_arm(B: Value, B_s: Value) -> Value:
    return (3 * B**2 - B_s**2) / (6 * B - 3 * B_s)


@formula("y", STATICS)
def slope_centroid(H_b: Value, h: Value, B: Value, B_s: Value) -> Value:
    return H_b + (h - H_b) * (3 * B - 2 * B_s) / (6 * B - 3 * B_s)


@formula("b_q", "geometry of the load")
def loaded_width(B: Value, x_s: Value) -> Value:
    return maximum(0, B - x_s)


@formula("V_s", "GEC-11, §4.4.6")
def surcharge_weight(q: Value, b_q: Value) -> Value:
    return q * b_q


@formula("x", STATICS)
def surcharge_arm(B: Value, b_q: Value) -> Value:
    return B - b_q / 2


@formula("a_w", "hydrostatic")
def head(h_w: Value, H: Value, H_b: Value) -> Value:
    return maximum(0, h_w - (H - H_b))


@formula("U", "hydrostatic")
def uplift(gamma_w: Value, a_w: Value, B: Value) -> Value:
    return -(gamma_w * a_w * B)


@formula("F_w", "hydrostatic")
def water_thrust(gamma_w: Value, a_w: Value) -> Value:
    return gamma_w * a_w**2 / 2


@formula("P_IR", "GEC-11, Eq. 7-7")
def block_inertia(k_av: Value, W: Value) -> Value:
    return 0.5 * k_av * W


@formula("y", STATICS)
def centroid_height(M_W: Value, W: Value) -> Value:
    return M_W / W


def block_forces(sheet: Sheet, wall: MseWall, case: Case, with_footings_over: bool = True) -> list[Force]:
    """The forces on the block of height H_b and width B that the sheet holds."""
    retained, surcharge = wall.soil("retained"), wall.section.surcharge
    sheet.give(gamma_b=retained.unit_weight, phi_b=retained.friction_angle)
    sheet.give(q_d=surcharge.dead, q_l=surcharge.live, x_s=surcharge.offset)
    sheet.apply(back_height)
    thrusts = list(seismic_thrusts(sheet, wall) if case == "seismic" else static_thrusts(sheet, wall))
    coefficient = "K_AE" if case == "seismic" else "K_ab"
    forces = [
        *_weights(sheet, wall),
        *thrusts,
        *_water(sheet, wall),
        *footing_forces(sheet, wall, coefficient, with_footings_over),
    ]
    return [*forces, _inertia(sheet, forces)] if case == "seismic" else forces


def _weights(sheet: Sheet, wall: MseWall) -> Iterator[Force]:
    block = sheet.part("block")
    sheet.apply(block_weight)
    block.apply(half, "x", length="B")
    block.apply(half, "y", length="H_b")
    yield placed(block, "Reinforced block", "EV", "V_1", x="x", y="y", weighs=True)
    if present(sheet["beta_s"]):
        slope = sheet.part("slope")
        broken = np.all(np.isfinite(sheet["S"]))
        if broken:
            sheet.apply(sloping_width)
        width = {"B_s": "B_s" if broken else "B"}
        sheet.apply(slope_weight, **width)
        slope.apply(slope_arm, **width)
        slope.apply(slope_centroid, **width)
        yield placed(slope, "Slope over the block", "EV", "V_2", x="x", y="y", weighs=True)
    if loads := list(surcharges(wall)):
        sheet.apply(loaded_width)
        sheet.part("q").apply(surcharge_arm)
    for suffix, load, label, type in loads:
        part = sheet.part(suffix)
        if present(part.apply(surcharge_weight, q=load)):
            arm = sheet.part("q").resolve("x")
            yield placed(part, f"{label.capitalize()} over the block", type, "V_s", x=arm, y="h", weighs=type != "LS")


def _water(sheet: Sheet, wall: MseWall) -> Iterator[Force]:
    water = wall.section.water
    if not (water and present(water.behind > 0)):
        return
    sheet.remark("The retained soil keeps its full weight under water, which errs on the safe side.")
    for side, level, sign in (("behind", water.behind, ""), ("front", water.front, "-")):
        if not present(level > 0):
            continue
        part = sheet.part(side)
        part.give(h_w=level)
        part.apply(head)
        part.apply(water_thrust)
        part.apply(third, length="a_w")
        if sign:
            part.add("F_x", ["-F_w"], "toward the fill")
        label = "Water in front" if sign else "Water behind"
        yield placed(part, label, "WA", horizontal="F_x" if sign else "F_w", y="y")
    sheet.apply(uplift, a_w=sheet.part("behind").resolve("a_w"))
    yield placed(sheet.part("block"), "Uplift", "WA", "U", x="x")


def _inertia(sheet: Sheet, forces: list[Force]) -> Force:
    masses = [force for force in forces if force.weighs]
    sheet.add("W", [f"{force.vertical}" for force in masses], "the block and the permanent loads on it")
    sheet.add("M_W", [f"{force.vertical} {force.y}" for force in masses], STATICS)
    sheet.apply(block_inertia)
    part = sheet.part("inertia")
    part.apply(centroid_height)
    return placed(part, "Inertia of the block", "IR", horizontal="P_IR", y="y")
