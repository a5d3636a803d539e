"""Rupture of the reinforcement at the end of the design life."""

from mse_rel.codes.factors import Code
from mse_rel.formula import formula
from mse_rel.formula.functions import Value
from mse_rel.mse.active_zone import seismic_tension, total_tension
from mse_rel.mse.reinforcement_load import maximum_tension
from mse_rel.mse.strength import long_term_strength
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome


@formula("T_r", "GEC-11, Eqs. 4-33 and 4-34")
def rupture_resistance(phi_t: Value, T_al: Value, R_c: Value) -> Value:
    return phi_t * T_al * R_c


@formula("T_total", "GEC-11, Eqs. 7-13 to 7-15: a brief load causes no creep")
def creep_equivalent_tension(T_max: Value, T_md: Value, RF_CR: Value) -> Value:
    return T_max + T_md / RF_CR


@formula("a_req", "for a ratio of 1")
def steel_needed(T_max: Value, phi_t: Value, F_y: Value) -> Value:
    return T_max / (phi_t * F_y)


@formula("A_req", "for a ratio of 1")
def steel_needed_per_panel(a_req: Value, w_p: Value) -> Value:
    return a_req * w_p


@formula("n_req", "before rounding up")
def elements_needed(A_req: Value, A_c: Value) -> Value:
    return A_req / A_c


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    sheet = wall.sheet()
    columns = maximum_tension(sheet, wall, code)
    long_term_strength(sheet, wall)
    load = "T_max"
    if case == "seismic":
        seismic_tension(sheet, wall)
        sheet.apply(total_tension if wall.steel else creep_equivalent_tension)
        load, columns = "T_total", ("T_max", "T_md")
    for product, layers in wall.each_product(sheet):
        layers.give(phi_t=code.resistance_factor("rupture", case, *wall.tags(product)))
    sheet.apply(rupture_resistance)

    needs = {}
    if wall.steel and not code.nominal:
        sheet.apply(steel_needed, T_max=load)
        needs["required_area_per_length"] = "a_req"
        if wall.panel_width is not None:
            sheet.give(w_p=wall.panel_width)
            sheet.apply(steel_needed_per_panel)
            sheet.apply(elements_needed)
            needs = {"required_area": "A_req", "required_elements": "n_req"}
    return Outcome(sheet, load, "T_r", wall.every_layer, (*columns, "T_al"), needs=needs)


RUPTURE = LimitState("rupture", "Rupture", evaluate, reinforcement_load=True)
