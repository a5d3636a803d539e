"""Sliding of the nailed block on its base (GEC-7, §5.7.3)."""

from collections.abc import Iterator

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Formula, Sheet, formula
from mse_rel.formula.functions import Value, cos, maximum, minimum, sin, sqrt, tan
from mse_rel.nail.earth_pressure import active_coefficient
from mse_rel.nail.earthquake import seismic_coefficient
from mse_rel.nail.ground import has_live_load
from mse_rel.nail.resistances import part_of
from mse_rel.nail.wall import NailWall
from mse_rel.walls import earth_pressure
from mse_rel.walls.limit_state import ROUNDING, Case, LimitState, NotChecked, Outcome
from mse_rel.walls.wall import present

_CONTACT = 1e-3
_SHALLOW = 0.1
_INERTIA_ANGLE = Formula("xi", "with no vertical acceleration", earth_pressure.inertia_angle.function)


@formula("B_L", "to the end of the nail that reaches least far, or else to the crest")
def base_width(x_tip: Value, H: Value, omega: Value) -> Value:
    return maximum(x_tip, H * tan(omega))


@formula("B_top", "geometry of the block")
def top_width(B_L: Value, H: Value, omega: Value) -> Value:
    return B_L - H * tan(omega)


@formula("H_1", "GEC-7, Eq. 5.20")
def back_height(H: Value, B_top: Value, beta_eq: Value) -> Value:
    return H + B_top * tan(beta_eq)


@formula("W_L", "geometry of the block")
def block_weight(gamma_n: Value, H: Value, B_L: Value, B_top: Value, H_1: Value) -> Value:
    return gamma_n * (H * (B_L + B_top) / 2 + B_top * (H_1 - H) / 2)


@formula("P_a", "GEC-7, Eq. 5.19, on effective stress")
def earth_thrust(K_a: Value, gamma_n: Value, H_1: Value, gamma_w: Value, h_w: Value) -> Value:
    return K_a * (gamma_n * H_1**2 - gamma_w * h_w**2) / 2


@formula("P_ES", "a uniform surcharge, and the active wedge's share of a footing", verified=False)
def load_thrust(K_a: Value, q_d: Value, H_1: Value, V_back: Value) -> Value:
    return K_a * q_d * H_1 + sqrt(K_a) * V_back


@formula("F_w", "hydrostatic")
def water_thrust(gamma_w: Value, h_w: Value, h_wf: Value) -> Value:
    return gamma_w * (h_w**2 - h_wf**2) / 2


@formula("U", "hydrostatic")
def uplift(gamma_w: Value, h_w: Value, B_L: Value) -> Value:
    return gamma_w * h_w * B_L


@formula("P_IR", "the whole block with its permanent loads", verified=False)
def inertia(k_h: Value, W_L: Value, q_d: Value, B_top: Value, V_top: Value) -> Value:
    return k_h * (W_L + q_d * B_top + V_top)


@formula("P_ah", "GEC-7, Eq. 5.17")
def horizontal_thrust(P_a: Value, delta: Value) -> Value:
    return P_a * cos(delta)


@formula("R_LS", "GEC-7, Eq. 5.18, less the uplift")
def base_resistance(
    c_base: Value, B_L: Value, W_L: Value, P_a: Value, delta: Value, U: Value, phi_base: Value
) -> Value:
    return c_base * B_L + maximum(0, W_L + P_a * sin(delta) - U) * tan(phi_base)


@formula("R_LS", "the weaker stratum")
def weaker_side(one: Value, other: Value) -> Value:
    return minimum(one, other)


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    sheet, section = wall.sheet(), wall.section
    active_coefficient(sheet, wall)
    sheet.give(x_tip=wall.tip_reach.min(axis=-1, keepdims=True))
    for step in (base_width, top_width, back_height, block_weight):
        sheet.apply(step)
    coefficient = _coefficient(sheet, wall, case)
    behind, front = (section.water.behind, section.water.front) if section.water else (0.0, 0.0)
    sheet.give(h_w=np.maximum(behind, 0.0), h_wf=np.maximum(np.minimum(front, behind), 0.0))
    for step in (earth_thrust, horizontal_thrust, water_thrust, uplift):
        sheet.apply(step, K_a=coefficient)
    _load_thrusts(sheet, wall, coefficient)

    if case == "seismic":
        sheet.apply(inertia)
        terms = ["P_ah", "P_ES", "P_h", "P_IR"]
        if has_live_load(wall):
            sheet.give(gamma_EQ=wall.live_share(case))
            terms.append("gamma_EQ P_LS")
    else:
        sheet.give(gamma_EH=code.load_factor("earth_horizontal"))
        terms = ["gamma_EH P_ah"]
        if present(sheet["P_ES"] + sheet["P_h"]):
            as_soil = section.surcharge.is_soil and not section.strip_loads
            sheet.give(gamma_ES=code.load_factor("earth_horizontal" if as_soil else "dead_surcharge"))
            terms += ["gamma_ES P_ES", "gamma_ES P_h"]
        if has_live_load(wall):
            sheet.give(gamma_LS=code.load_factor("traffic"))
            terms.append("gamma_LS P_LS")
    sheet.add("F_u", [*terms, "F_w"], "GEC-7, Eq. 5.17")
    _resistance(sheet, wall)
    sheet.give(phi_s=code.resistance_factor("sliding", case, "nail"))
    sheet.add("R_s", ["phi_s R_LS"], "GEC-7, Eq. 5.17")
    return Outcome(sheet, "F_u", "R_s", columns=("B_L", "W_L", "P_a"), warnings=tuple(_deeper_seams(wall.nominal)))


def _coefficient(sheet: Sheet, wall: NailWall, case: Case) -> str:
    """The name of the coefficient of the thrust, once it is known that an active wedge exists."""
    tilt: Value = 0.0
    if case == "seismic":
        seismic_coefficient(sheet, wall.section.seismic)
        tilt = sheet.apply(_INERTIA_ANGLE, k_max="k_h")
        sheet.apply(earth_pressure.mononobe_okabe_term, phi="phi_n", beta_s="beta_eq")
        sheet.apply(earth_pressure.mononobe_okabe, phi="phi_n")
    stands = sheet["beta_eq"] + tilt <= sheet["phi_n"] + ROUNDING
    reason = "the backslope, with any inertia angle, is steeper than the friction angle, so there is no active wedge"
    if any(present(each.soil.cohesion) for each in wall.retained):
        if wall.nominal is wall and not np.all(stands):
            raise NotChecked(f"{reason}; the method counts no cohesion behind the block")
        sheet.remark("The cohesion of the ground behind the block is not counted.")
    sheet.require(stands, reason)
    return "K_AE" if case == "seismic" else "K_a"


def _load_thrusts(sheet: Sheet, wall: NailWall, coefficient: str) -> None:
    """A footing pushes on the block with the part of its width that lies within H_1 behind it."""
    section, back = wall.section, sheet["B_top"]
    dead = live = on_top = horizontal = 0.0
    for load in section.strip_loads:
        width = np.maximum(load.width - 2 * load.eccentricity, 1e-3)
        on_block, within_reach = (np.clip((x - load.offset) / width, 0, 1) for x in (back, back + sheet["H_1"]))
        dead, live = dead + load.vertical * (within_reach - on_block), live + load.live * (within_reach - on_block)
        on_top, horizontal = on_top + load.vertical * on_block, horizontal + load.horizontal * within_reach
    sheet.give(q_d=section.surcharge.dead, q_l=section.surcharge.live)
    sheet.give(V_back=dead, V_backL=live, V_top=on_top, P_h=horizontal)
    sheet.apply(load_thrust, K_a=coefficient)
    sheet.apply(load_thrust, "P_LS", K_a=coefficient, q_d="q_l", V_back="V_backL")
    if present(section.surcharge.offset):
        sheet.remark("The surcharge pushes on the block in full, whatever its offset.")


def _sliding_strata(wall: NailWall) -> list[int]:
    height = wall.nominal.section.height
    return wall.strata_between(height - _CONTACT, height * (1 + _SHALLOW))


def _resistance(sheet: Sheet, wall: NailWall) -> None:
    places = _sliding_strata(wall)
    sides = {"": places[0]} if len(places) == 1 else {f".s{place + 1}": place for place in places}
    for suffix, place in sides.items():
        part, soil = part_of(sheet, suffix), wall.strata[place].soil
        part.give(c_base=soil.cohesion, phi_base=soil.friction_angle)
        part.apply(base_resistance)
    if len(sides) > 1:
        sheet.remark(
            f"The block may slide in any stratum at its base or within {_SHALLOW:g}H under it, and the soil over that "
            "stratum is not counted. The subscripts number the strata from the top."
        )
        least, *others = (f"R_LS{suffix}" for suffix in sides)
        for other in others:
            name = "R_LS" if other == others[-1] else f"{other}.least"
            sheet.apply(weaker_side, name, one=least, other=other)
            least = name


def _deeper_seams(wall: NailWall) -> Iterator[str]:
    """A weak stratum too deep for this check and too thin for a circle to follow."""
    height = wall.section.height
    stress = wall.mean(lambda soil: soil.unit_weight) * height
    strengths = [each.soil.cohesion + stress * tan(each.soil.friction_angle) for each in wall.strata]
    weakest_checked = min(strengths[place] for place in _sliding_strata(wall))
    for place in wall.strata_between(height, 2 * height):
        stratum = wall.strata[place]
        if strengths[place] < weakest_checked and stratum.bottom - stratum.top < height / 2:
            yield f"sliding: {stratum.name} is a weak seam under the base, and sliding along it is not checked"


SLIDING = LimitState("sliding", "Sliding", evaluate)
