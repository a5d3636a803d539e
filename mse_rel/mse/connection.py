"""The connection of each layer to the facing, under the full tension."""

import math
from typing import Any

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, minimum, tan
from mse_rel.mse.active_zone import seismic_tension, total_tension
from mse_rel.mse.reinforcement_load import maximum_tension
from mse_rel.mse.strength import long_term_strength
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, NotApplicable, NotChecked, Outcome
from mse_rel.walls.wall import by_layer, present

SOURCE = "GEC-11, §4.4.7.i"


@formula("H_h", "the height at which the stack's centroid passes the heel of a block", verified=False)
def hinge_height(b_u: Value, omega_f: Value) -> Value:
    return b_u / tan(omega_f)


@formula("N_c0", SOURCE)
def normal_load(gamma_u: Value, b_u: Value, z: Value, H_h: Value) -> Value:
    return gamma_u * b_u * minimum(z, H_h)


@formula("T_alc", "the product's connection tests")
def frictional_strength(a_u: Value, N_c0: Value, lambda_u: Value, T_cmax: Value) -> Value:
    return minimum(a_u + N_c0 * tan(lambda_u), T_cmax)


@formula("T_alc", "for each unit of the element's width")
def element_strength(F_c: Value, b: Value) -> Value:
    return F_c / b


@formula("T_rc", SOURCE)
def connection_resistance(phi_c: Value, f_E: Value, T_alc: Value, T_al: Value, R_c: Value) -> Value:
    return phi_c * f_E * minimum(T_alc, T_al) * R_c


@formula("T_total", "GEC-11, Eqs. 7-17 to 7-19")
def connection_tension(T_max: Value, T_md: Value, r_cr: Value) -> Value:
    return T_max + r_cr * T_md


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    _need_strengths(wall)
    sheet = wall.sheet()
    maximum_tension(sheet, wall, code)
    long_term_strength(sheet, wall)
    connection_strength(sheet, wall)

    seismic = case == "seismic"
    own_factor = ("connection_seismic" if seismic else "connection") in code.overrides
    for product, layers in wall.each_product(sheet):
        layers.give(phi_c=code.resistance_factor("connection" if own_factor else "rupture", case, *wall.tags(product)))
        frictional = seismic and not wall.steel and product.frictional_connection
        layers.give(f_E=Sourced(0.8, "GEC-11, Eqs. 7-17 to 7-19") if frictional else 1.0)
        if seismic and not wall.steel:
            ratio = product.connection_creep_ratio
            layers.give(r_cr=Sourced(1.0, "no credit for short-term strength", "default") if ratio is None else ratio)
    sheet.apply(connection_resistance)
    if not seismic:
        return Outcome(sheet, "T_max", "T_rc", wall.every_layer, ("S_v", "T_alc", "T_al"))
    seismic_tension(sheet, wall)
    sheet.apply(total_tension if wall.steel else connection_tension)
    return Outcome(sheet, "T_total", "T_rc", wall.every_layer, ("T_max", "T_md", "T_alc", "T_al"))


def _of_product(wall: MseWall, product: Any) -> Any:
    return product.connection_strength if wall.steel else product.connection


def _need_strengths(wall: MseWall) -> None:
    missing = [
        str(wall.number(place))
        for place, layer in enumerate(wall.layers)
        if layer.connection_strength is None and _of_product(wall, wall.project.products[layer.product]) is None
    ]
    if len(missing) == len(wall.layers):
        if wall.section.facing and wall.section.facing.type == "wrapped":
            raise NotApplicable("a wrapped face has no connection")
        raise NotChecked("no connection_strength is given")
    if missing:
        raise NotChecked(f"no connection_strength is given for layer {', '.join(reversed(missing))}")


def connection_strength(sheet: Sheet, wall: MseWall) -> None:
    """A layer's own strength takes the place of its product's."""
    own = np.array([layer.connection_strength is not None for layer in wall.layers])
    given = (math.nan if layer.connection_strength is None else layer.connection_strength for layer in wall.layers)
    sheet.only(own).give(T_alc=by_layer(given))
    for product, layers in wall.each_product(sheet.only(~own)):
        if (tests := _of_product(wall, product)) is None:
            continue
        if wall.steel:
            layers.give(F_c=tests)
            layers.apply(element_strength)
            continue
        if "N_c0" not in sheet:
            _normal_load(sheet, wall)
        cap = math.inf if tests.maximum is None else tests.maximum
        layers.give(a_u=tests.intercept, lambda_u=tests.friction_angle, T_cmax=cap)
        layers.apply(frictional_strength)


def _normal_load(sheet: Sheet, wall: MseWall) -> None:
    facing, batter = wall.section.facing, wall.section.batter
    sheet.give(gamma_u=facing.unit_weight, b_u=facing.thickness)
    if present(batter > 8):
        sheet.give(omega_f=batter * (batter > 8))
        sheet.apply(hinge_height)
    else:
        sheet.give(H_h=math.inf)
    sheet.apply(normal_load)


CONNECTION = LimitState("connection", "Connection", evaluate, reinforcement_load=True)
