"""Bearing of the block on its foundation, against a computed or a given resistance."""

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, exp, maximum, minimum, pi, tan
from mse_rel.formula.sheet import Condition
from mse_rel.mse import free_body
from mse_rel.mse.eccentricity import with_service
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, NotChecked, Outcome
from mse_rel.walls.wall import present

TABLE = "GEC-11, Table 4-6"


@formula("N_qb", TABLE)
def surcharge_factor(phi_f: Value) -> Value:
    return exp(pi * tan(phi_f)) * tan(45 + phi_f / 2) ** 2


@formula("N_c", TABLE)
def cohesion_factor(N_qb: Value, phi_f: Value) -> Value:
    return (N_qb - 1) / tan(phi_f)


@formula("N_gamma", TABLE)
def weight_factor(N_qb: Value, phi_f: Value) -> Value:
    return 2 * (N_qb + 1) * tan(phi_f)


@formula("C_w", "GEC-11, Example E2")
def water_factor(h_wb: Value, B_e: Value) -> Value:
    return minimum(1, 0.5 + 0.5 * maximum(0, -h_wb) / (1.5 * B_e))


@formula("q_n", "GEC-11, Eq. 4-22")
def nominal_resistance(c_fs: Value, N_c: Value, B_e: Value, gamma_f: Value, N_gamma: Value, C_w: Value) -> Value:
    return c_fs * N_c + 0.5 * B_e * gamma_f * N_gamma * C_w


@formula("q_n", "the given resistance without its factor")
def given_resistance(q_g: Value, phi_g: Value) -> Value:
    return q_g / phi_g


@formula("q_R", "GEC-11, Eqs. 4-17 to 4-23")
def bearing_resistance(phi_q: Value, q_n: Value) -> Value:
    return phi_q * q_n


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    section = wall.section
    computed = section.factored_bearing_resistance is None and case != "service"
    wall.need_soils("retained", *(["foundation"] if computed else []))
    sheet = free_body.at_base(wall)
    forces = free_body.resultants(sheet, wall, code, case, "bearing")
    free_body.base_stress(sheet)
    if case == "service":
        sheet.give(q_R=section.service_bearing_resistance)
        return Outcome(sheet, "sigma_b", "q_R", detail=forces)
    rules: tuple[Condition, ...] = ()
    if computed:
        rules = _from_foundation(sheet, wall)
    else:
        sheet.give(q_g=section.factored_bearing_resistance, phi_g=wall.code.resistance_factor("bearing", "static"))
        sheet.apply(given_resistance)
    sheet.give(phi_q=code.resistance_factor("bearing", case))
    sheet.apply(bearing_resistance)
    caveat = _beyond_level_ground(wall.nominal) if computed else None
    return Outcome(sheet, "sigma_b", "q_R", rules=rules, detail=forces, caveat=caveat)


def _beyond_level_ground(wall: MseWall) -> str | None:
    if (toe := wall.section.toe_slope) is None or toe.bearing_factor is None:
        return None
    angle = wall.soil("foundation").friction_angle
    level = weight_factor(surcharge_factor(angle), angle)
    if np.any(toe.bearing_factor > level):
        return f"toe_slope.bearing_factor is above the {np.min(level):.1f} of level ground: confirm it"
    return None


def _from_foundation(sheet: Sheet, wall: MseWall) -> tuple[Condition, ...]:
    soil, toe, water = wall.soil("foundation"), wall.section.toe_slope, wall.section.water
    undrained = not present(soil.friction_angle)
    sheet.give(c_fs=soil.cohesion, gamma_f=soil.unit_weight)
    if toe:
        if (toe.cohesion_factor if undrained else toe.bearing_factor) is None:
            key = "cohesion_factor" if undrained else "bearing_factor"
            raise NotChecked(f"above a toe slope it needs toe_slope.{key}, or a factored_bearing_resistance")
        if toe.cohesion_factor is None and present(soil.cohesion):
            sheet.remark("No toe_slope.cohesion_factor is given, so the foundation's cohesion is not counted.")
        factors = {"N_c": toe.cohesion_factor, "N_gamma": toe.bearing_factor}
        sheet.give(**{name: 0.0 if factor is None else factor for name, factor in factors.items()})
    elif undrained:
        sheet.give(N_c=Sourced(5.14, TABLE), N_gamma=0.0)
    else:
        # A sample held at zero friction takes the limit of the formula.
        sheet.give(phi_f=np.maximum(soil.friction_angle, 1e-6))
        for step in (surcharge_factor, cohesion_factor, weight_factor):
            sheet.apply(step)
    if water:
        sheet.give(h_wb=water.behind)
        sheet.apply(water_factor)
    else:
        sheet.give(C_w=Sourced(1.0, "no groundwater is given", "default"))
    sheet.apply(nominal_resistance)
    if not undrained:
        return ()
    squeeze = "the block squeezes soft clay: its weight γH is over 3 times the cohesion (GEC-11, Eq. 4-24)"
    return (Condition(sheet["gamma_r"] * sheet["H"] <= 3 * soil.cohesion, squeeze),)


BEARING = LimitState("bearing", "Bearing", evaluate, with_service)
