"""The unfactored forces on the reinforced block above a horizontal plane (GEC-11, §4.4.6 and §7.1)."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from mse_rel.formula import Formula, Sheet, formula
from mse_rel.formula.functions import Value, cos, log, maximum, minimum, sin, tan
from mse_rel.mse.footings import footings
from mse_rel.mse.wall import MseWall
from mse_rel.walls import earth_pressure
from mse_rel.walls.acceleration import accelerations
from mse_rel.walls.limit_state import Case
from mse_rel.walls.wall import present

STATICS = "statics"
LoadType = Literal["EV", "EH", "ES", "LS", "WA", "EQ", "IR"]


class Force(NamedTuple):
    """Names on the sheet. x is measured from the toe and y from the plane; `weighs` marks a load that has mass."""

    label: str
    type: LoadType
    vertical: str | None = None
    x: str | None = None
    horizontal: str | None = None
    y: str | None = None
    weighs: bool = False


@formula("h", "GEC-11, §4.4.6")
def back_height(H_b: Value, B: Value, beta_s: Value, S: Value) -> Value:
    return H_b + minimum(B * tan(beta_s), S)


@formula("V_1", "GEC-11, §4.4.6")
def block_weight(gamma_r: Value, H_b: Value, B: Value) -> Value:
    return gamma_r * H_b * B


@formula("x", STATICS)
def half(length: Value) -> Value:
    return length / 2


@formula("y", STATICS)
def third(length: Value) -> Value:
    return length / 3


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


@formula("F_1", "GEC-11, Eqs. 4-5 and 4-7")
def soil_thrust(K_ab: Value, gamma_b: Value, h: Value) -> Value:
    return K_ab * gamma_b * h**2 / 2


@formula("F_2", "GEC-11, Eq. 4-6")
def surcharge_thrust(K_ab: Value, q: Value, h: Value) -> Value:
    return K_ab * q * h


@formula("F_x", STATICS)
def horizontal_part(F: Value, delta: Value) -> Value:
    return F * cos(delta)


@formula("F_z", STATICS)
def vertical_part(F: Value, delta: Value) -> Value:
    return F * sin(delta)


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


@formula("b_o", "geometry of the load")
def footing_over_block(B: Value, c_f: Value, b_e: Value) -> Value:
    return minimum(b_e, maximum(0, B - c_f))


@formula("x", STATICS)
def footing_arm(c_f: Value, b_o: Value) -> Value:
    return c_f + b_o / 2


@formula("V_f", STATICS)
def footing_weight(P: Value, b_o: Value, b_e: Value) -> Value:
    return P * b_o / b_e


@formula("g_f", "geometry of the load")
def footing_gap(c_f: Value, B: Value) -> Value:
    return maximum(0, c_f - B)


@formula("h_f", "the 2V:1H spread of GEC-11, Fig. 4-12")
def loaded_height(h: Value, g_f: Value) -> Value:
    return maximum(0, h - 2 * g_f)


@formula("F_f0", "the spread of GEC-11, Fig. 4-12, summed down the back of the block", verified=False)
def footing_thrust(K_ab: Value, P: Value, b_o: Value, b_e: Value, h_f: Value, g_f: Value) -> Value:
    return 2 * K_ab * P * (1 - b_o / b_e) * log(1 + h_f / (2 * b_e + 4 * g_f))


@formula("y", "the upper third point", verified=False)
def footing_thrust_arm(h_f: Value) -> Value:
    return 2 * h_f / 3


@formula("h_E", "GEC-11, Fig. 7-1")
def seismic_height(H_b: Value, beta_s: Value) -> Value:
    return H_b / (1 - 0.5 * tan(beta_s))


@formula("delta", "GEC-11, §7.1")
def seismic_friction(phi_r: Value, phi_b: Value) -> Value:
    return minimum(phi_r, phi_b)


@formula("P_IR", "GEC-11, Eq. 7-7")
def block_inertia(k_av: Value, W: Value) -> Value:
    return 0.5 * k_av * W


@formula("y", STATICS)
def centroid_height(M_W: Value, W: Value) -> Value:
    return M_W / W


seismic_thrust = Formula("P_AE", "GEC-11, Eq. 7-5", soil_thrust.function)


def block_forces(sheet: Sheet, wall: MseWall, case: Case, with_footings_over: bool = True) -> list[Force]:
    """The forces on the block of height H_b and width B that the sheet holds."""
    retained, surcharge = wall.soil("retained"), wall.section.surcharge
    sheet.give(gamma_b=retained.unit_weight, phi_b=retained.friction_angle)
    sheet.give(q_d=surcharge.dead, q_l=surcharge.live, x_s=surcharge.offset)
    sheet.apply(back_height)
    thrusts = list(_seismic_thrusts(sheet, wall) if case == "seismic" else _static_thrusts(sheet, wall))
    coefficient = "K_AE" if case == "seismic" else "K_ab"
    forces = [
        *_weights(sheet, wall),
        *thrusts,
        *_water(sheet, wall),
        *_footings(sheet, wall, coefficient, with_footings_over),
    ]
    return [*forces, _inertia(sheet, forces)] if case == "seismic" else forces


def _placed(part: Sheet, label: str, type: LoadType, vertical: str | None = None, **more: str | bool) -> Force:
    names = {key: part.resolve(name) if isinstance(name, str) else name for key, name in more.items()}
    return Force(label, type, vertical and part.resolve(vertical), **names)  # type: ignore[arg-type]


def _surcharges(wall: MseWall) -> Iterator[tuple[str, str, str, LoadType]]:
    surcharge = wall.section.surcharge
    if present(surcharge.dead):
        yield "dead", "q_d", "dead surcharge", "EV" if surcharge.is_soil else "ES"
    if present(surcharge.live):
        yield "live", "q_l", "traffic", "LS"


def _weights(sheet: Sheet, wall: MseWall) -> Iterator[Force]:
    block = sheet.part("block")
    sheet.apply(block_weight)
    block.apply(half, "x", length="B")
    block.apply(half, "y", length="H_b")
    yield _placed(block, "Reinforced block", "EV", "V_1", x="x", y="y", weighs=True)
    if present(sheet["beta_s"]):
        slope = sheet.part("slope")
        broken = np.all(np.isfinite(sheet["S"]))
        if broken:
            sheet.apply(sloping_width)
        width = {"B_s": "B_s" if broken else "B"}
        sheet.apply(slope_weight, **width)
        slope.apply(slope_arm, **width)
        slope.apply(slope_centroid, **width)
        yield _placed(slope, "Slope over the block", "EV", "V_2", x="x", y="y", weighs=True)
    if surcharges := list(_surcharges(wall)):
        sheet.apply(loaded_width)
        sheet.part("q").apply(surcharge_arm)
    for suffix, load, label, type in surcharges:
        part = sheet.part(suffix)
        if present(part.apply(surcharge_weight, q=load)):
            arm = sheet.part("q").resolve("x")
            yield _placed(part, f"{label.capitalize()} over the block", type, "V_s", x=arm, y="h", weighs=type != "LS")


def _inclined(part: Sheet, label: str, type: LoadType, thrust: str) -> Force:
    if not present(part["delta"]):
        return _placed(part, label, type, horizontal=thrust, y="y")
    part.apply(horizontal_part, F=thrust)
    part.apply(vertical_part, F=thrust)
    return _placed(part, label, type, "F_z", x="B", horizontal="F_x", y="y")


def _static_thrusts(sheet: Sheet, wall: MseWall) -> Iterator[Force]:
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
    sheet.apply(soil_thrust)
    sheet.part("soil").apply(third, length="h")
    yield _inclined(sheet.part("soil"), "Thrust of the retained soil", "EH", "F_1")
    for suffix, load, label, type in _surcharges(wall):
        part = sheet.part(suffix)
        part.apply(surcharge_thrust, q=load)
        part.apply(half, "y", length="h")
        yield _inclined(part, f"Thrust of the {label}", "EH" if type == "EV" else type, "F_2")


def _seismic_thrusts(sheet: Sheet, wall: MseWall) -> Iterator[Force]:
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
    sheet.apply(seismic_thrust, K_ab="K_AE", h="h_E")
    soil = sheet.part("soil")
    soil.apply(half, "y", length="h_E")
    yield _inclined(soil, "Static and seismic thrust", "EQ", "P_AE")
    for suffix, load, label, type in _surcharges(wall):
        part = sheet.part(suffix)
        part.apply(surcharge_thrust, K_ab="K_AE", q=load, h="h_E")
        kind: LoadType = "EH" if type == "EV" else type
        yield _placed(part, f"Thrust of the {label}", kind, horizontal="F_2", y=soil.resolve("y"))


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
        yield _placed(part, label, "WA", horizontal="F_x" if sign else "F_w", y="y")
    sheet.apply(uplift, a_w=sheet.part("behind").resolve("a_w"))
    yield _placed(sheet.part("block"), "Uplift", "WA", "U", x="x")


def _footings(sheet: Sheet, wall: MseWall, coefficient: str, with_footings_over: bool) -> Iterator[Force]:
    for number, (suffix, footing) in enumerate(footings(sheet, wall), 1):
        strip = sheet.part(suffix)
        own = {"b_e": f"b_e.{suffix}", "c_f": f"c_f.{suffix}"}
        for step in (footing_over_block, footing_arm, footing_gap, loaded_height, footing_thrust_arm):
            strip.apply(step, **own)
        loads: list[tuple[str, Value, LoadType]] = [("dead", footing.vertical, "ES"), ("live", footing.live, "LS")]
        for nature, load, type in loads:
            part = strip.part(nature)
            part.give(P=load)
            label = f"Footing {number}, {nature} load"
            if with_footings_over and present(part.apply(footing_weight, **own)):
                yield _placed(part, f"{label} on the block", type, "V_f", x="x", y="h", weighs=type == "ES")
            if present(part.apply(footing_thrust, K_ab=coefficient, **own)):
                yield _placed(part, f"{label}, thrust", type, horizontal="F_f0", y="y")
        if present(footing.horizontal):
            strip.give(P_h=footing.horizontal)
            yield _placed(strip, f"Footing {number}, horizontal load", "ES", horizontal="P_h", y="h")


def _inertia(sheet: Sheet, forces: list[Force]) -> Force:
    masses = [force for force in forces if force.weighs]
    sheet.add("W", [f"{force.vertical}" for force in masses], "the block and the permanent loads on it")
    sheet.add("M_W", [f"{force.vertical} {force.y}" for force in masses], STATICS)
    sheet.apply(block_inertia)
    part = sheet.part("inertia")
    part.apply(centroid_height)
    return _placed(part, "Inertia of the block", "IR", horizontal="P_IR", y="y")
