"""The block as a rigid body: its forces factored and summed, and where their resultant falls."""

from typing import Literal, NamedTuple

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value, maximum
from mse_rel.mse.block_forces import STATICS, Force, block_forces
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case

Purpose = Literal["sliding", "eccentricity", "bearing", "internal"]

_SYMBOLS = {
    "earth_vertical": "gamma_EV",
    "earth_vertical_min": "gamma_EVmin",
    "earth_horizontal": "gamma_EH",
    "dead_surcharge": "gamma_ES",
    "dead_surcharge_min": "gamma_ESmin",
    "traffic": "gamma_LS",
    "traffic_internal": "gamma_LSi",
    "traffic_seismic": "gamma_EQ",
}


class Factored(NamedTuple):
    """A force and the name of its load factor on the sheet; None stands for 1."""

    force: Force
    factor: str | None


@formula("e", "GEC-11, Eqs. 4-14 to 4-20")
def eccentricity(B: Value, M_R: Value, M_O: Value, V_u: Value) -> Value:
    return maximum(0, B / 2 - (M_R - M_O) / V_u)


@formula("B_e", "GEC-11, §4.4.6")
def effective_base(B: Value, e: Value) -> Value:
    return B - 2 * e


@formula("sigma_b", "GEC-11, §4.4.6")
def bearing_stress(V_u: Value, B_e: Value) -> Value:
    return V_u / B_e


def at_base(wall: MseWall) -> Sheet:
    """A sheet for the whole block, which is as wide as its shortest layer."""
    sheet = wall.sheet()
    sheet.give(H_b=wall.section.height, B=wall.length.min(axis=-1, keepdims=True))
    if np.ptp(wall.length, axis=-1).any():
        sheet.remark("The layers differ in length: the block is taken to be as wide as the shortest.")
    return sheet


def above_layers(sheet: Sheet, wall: MseWall) -> None:
    """Make the sheet's block the soil above its depths z."""
    sheet.give(H_b=sheet["z"], B=np.minimum.accumulate(wall.length, axis=-1))


def resultants(sheet: Sheet, wall: MseWall, code: Code, case: Case, purpose: Purpose) -> list[Factored]:
    """Put the factored sums V_u, H_u, M_R and M_O on the sheet."""
    factored = []
    for force in block_forces(sheet, wall, case, with_footings_over=purpose != "internal"):
        on_block = force.horizontal is None
        if force.type == "LS" and on_block and purpose in ("sliding", "eccentricity") and case != "service":
            continue
        key = None if case == "service" else _factor_key(force, case, purpose)
        if key and _SYMBOLS[key] not in sheet:
            sheet.whole().give(
                **{_SYMBOLS[key]: code.value(key) if key == "traffic_seismic" else code.load_factor(key)}
            )
        factored.append(Factored(force, key and _SYMBOLS[key]))

    def terms(*parts: str) -> list[str]:
        return [
            " ".join([factor or "", *(getattr(force, part) for part in parts)]).strip()
            for force, factor in factored
            if getattr(force, parts[0])
        ]

    sheet.add("V_u", terms("vertical"), STATICS)
    sheet.add("F_u", terms("horizontal"), STATICS)
    sheet.add("M_R", terms("vertical", "x"), "about the toe")
    sheet.add("M_O", terms("horizontal", "y"), "about the toe")
    sheet.require(sheet["V_u"] > 0, "the uplift exceeds the weight of the block")
    return factored


def _factor_key(force: Force, case: Case, purpose: Purpose) -> str | None:
    helps = force.horizontal is None and purpose in ("sliding", "eccentricity")
    match force.type:
        case "EV":
            return "earth_vertical_min" if helps else "earth_vertical"
        case "ES":
            return "dead_surcharge_min" if helps else "dead_surcharge"
        case "EH":
            return "earth_horizontal"
        case "LS":
            return (
                "traffic_seismic" if case == "seismic" else "traffic_internal" if purpose == "internal" else "traffic"
            )
        case "IR":
            # As in GEC-11, Example E7: the inertia takes the factor of the weight in the moments, but not in sliding.
            return None if purpose == "sliding" else "earth_vertical"
    return None


def base_stress(sheet: Sheet) -> None:
    sheet.apply(eccentricity)
    sheet.require(sheet.apply(effective_base) > 0, "the resultant falls outside the base")
    sheet.apply(bearing_stress)


def stress_under_block(at: Sheet, wall: MseWall, code: Code) -> str:
    """The Coherent Gravity method's vertical stress at each depth z, by its name on the sheet."""
    above_layers(at, wall)
    resultants(at, wall, code, "static", "internal")
    base_stress(at)
    return "sigma_b"
