"""The block as a rigid body: its forces factored and summed, and where their resultant falls."""

from typing import Literal, NamedTuple

import numpy as np

from mse_rel.codes.factors import Code, Factor
from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value, maximum
from mse_rel.mse.block_forces import block_forces
from mse_rel.mse.force import STATICS, Force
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
    """Put the factored sums V_u, F_u, M_R and M_O on the sheet. For eccentricity it must hold e_max."""
    factored = []
    for force in block_forces(sheet, wall, case, with_footings_over=purpose != "internal"):
        if case == "service":
            factored.append(Factored(force, None))
            continue
        helps = _helps(sheet, force, purpose)
        if not np.all(helps) and np.any(helps):
            factored.append(Factored(force, _factor_by_sample(sheet, code, force, case, helps)))
        elif not (force.type == "LS" and np.all(helps)):
            key = _factor_key(force, case, purpose, bool(np.all(helps)))
            if key and _SYMBOLS[key] not in sheet:
                sheet.whole().give(**{_SYMBOLS[key]: _factor(code, key)})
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
    sheet.require(sheet["V_u"] > 0, "nothing holds the block down: the uplift is at least its weight")
    return factored


def _helps(sheet: Sheet, force: Force, purpose: Purpose) -> Value:
    """A weight resists sliding. It lessens the eccentricity only if it stands behind the limit: a footing may not."""
    if force.horizontal or purpose not in ("sliding", "eccentricity"):
        return False
    if purpose == "sliding" or force.type not in ("ES", "LS"):
        return True
    return sheet[f"{force.x}"] >= sheet["B"] / 2 - sheet["e_max"]


def _factor(code: Code, key: str) -> Factor:
    return code.value(key) if key == "traffic_seismic" else code.load_factor(key)


def _factor_by_sample(sheet: Sheet, code: Code, force: Force, case: Case, helps: Value) -> str:
    least, most = (_factor(code, f"{_factor_key(force, case, 'eccentricity', side)}").value for side in (True, False))
    name = f"gamma_{force.type}.{force.vertical}"
    sheet.give(**{name: np.where(helps, 0.0 if force.type == "LS" else least, most)})
    return name


def _factor_key(force: Force, case: Case, purpose: Purpose, helps: bool) -> str | None:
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
