"""Pullout of the reinforcement from the soil behind the active zone."""

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum, tan
from mse_rel.formula.sheet import Condition
from mse_rel.formula.units import FOOT, show
from mse_rel.mse.active_zone import active_width, seismic_tension, total_tension
from mse_rel.mse.anchorage import pullout_factors
from mse_rel.mse.footings import anchorage_loads
from mse_rel.mse.reinforcement_load import maximum_tension, water_pressures
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import ROUNDING, Case, LimitState, Outcome
from mse_rel.walls.wall import present

LEAST_ANCHORAGE = Sourced(3 * FOOT, "GEC-11, Eq. 4-36")


@formula("L_e", "GEC-11, Eq. 4-37")
def anchored_length(L: Value, L_a: Value) -> Value:
    return maximum(0, L - L_a)


@formula("z_p", "GEC-11, Fig. 4-15")
def cover_depth(z: Value, L_a: Value, L: Value, beta_s: Value, S: Value) -> Value:
    return z + minimum((L_a + L) / 2 * tan(beta_s), S)


@formula("z_p", "GEC-11, Fig. 4-15, under a battered face", verified=False)
def battered_cover_depth(z: Value, L_a: Value, L: Value, omega: Value, beta_s: Value, S: Value) -> Value:
    return minimum(z, (L_a + L) / (2 * tan(omega))) + minimum(
        maximum(0, (L_a + L) / 2 - z * tan(omega)) * tan(beta_s), S
    )


@formula("N_q", "on the anchorage that the surcharge covers")
def offset_surcharge_load(q_D: Value, L: Value, L_a: Value, x_q: Value) -> Value:
    return q_D * maximum(0, L - maximum(L_a, x_q))


@formula("q_e", "averaged over the anchorage")
def partial_overburden(N_q: Value, N_fs: Value, L_e: Value) -> Value:
    return (N_q + N_fs) / L_e


@formula("sigma_vp", "GEC-11, §4.4.7.h: unfactored, and without traffic")
def anchorage_stress(gamma_r: Value, z_p: Value, q_D: Value, q_e: Value, u: Value) -> Value:
    return gamma_r * z_p + q_D + q_e - u


@formula("F_E", "GEC-11, Eq. 7-16")
def seismic_pullout_factor(F_star: Value) -> Value:
    return 0.8 * F_star


@formula("p_c", "GEC-11, Eq. 3-2, on both faces")
def grip(F_star: Value, alpha: Value, sigma_vp: Value, R_c: Value) -> Value:
    return 2 * F_star * alpha * sigma_vp * R_c


@formula("P_c", "GEC-11, Eq. 3-2")
def pullout_capacity(p_c: Value, L_e: Value) -> Value:
    return p_c * L_e


@formula("P_c", "AASHTO 2020, in Bathurst and Allen, SR-18, Eq. 3")
def capped_pullout_capacity(p_c: Value, L_e: Value, T_ult: Value, R_c: Value) -> Value:
    return minimum(p_c * L_e, T_ult * R_c)


@formula("P_r", "GEC-11, Eq. 4-35")
def pullout_resistance(phi_p: Value, P_c: Value) -> Value:
    return phi_p * P_c


@formula("L_req", "GEC-11, Eqs. 4-35 to 4-37, at the present overburden")
def length_needed(L_a: Value, T_max: Value, phi_p: Value, p_c: Value, L_emin: Value) -> Value:
    return L_a + maximum(T_max / (phi_p * p_c), L_emin)


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    sheet = wall.sheet()
    maximum_tension(sheet, wall, code)
    load = "T_max"
    if case == "seismic":
        seismic_tension(sheet, wall)
        sheet.apply(total_tension)
        load = "T_total"

    active_width(sheet, wall)
    sheet.require(sheet.apply(anchored_length) > 0, "the layer does not reach past the failure surface")
    _overburden(sheet, wall)
    pullout_factors(sheet, wall)
    if case == "seismic":
        sheet.apply(seismic_pullout_factor)
    sheet.apply(grip, F_star="F_E" if case == "seismic" else "F_star")
    capped = code.caps_pullout and not wall.steel
    for product, layers in wall.each_product(sheet):
        layers.give(phi_p=code.resistance_factor("pullout", case, *wall.tags(product)))
        if capped:
            layers.give(T_ult=product.ultimate_strength)
    sheet.apply(capped_pullout_capacity if capped else pullout_capacity)
    sheet.apply(pullout_resistance)

    columns = ("L_a", "L_e", "sigma_vp", "F_star")
    if code.nominal:
        return Outcome(sheet, load, "P_r", wall.every_layer, columns)
    sheet.give(L_emin=LEAST_ANCHORAGE)
    sheet.apply(length_needed, T_max=load)
    least = show(LEAST_ANCHORAGE.value, "length", wall.project.units)
    rule = Condition(
        sheet["L_e"] >= LEAST_ANCHORAGE.value - ROUNDING,
        f"the anchored length is under the minimum of {least} ({LEAST_ANCHORAGE.source})",
    )
    return Outcome(sheet, load, "P_r", wall.every_layer, columns, (rule,), {"required_length": "L_req"})


def _overburden(sheet: Sheet, wall: MseWall) -> None:
    sheet.apply(battered_cover_depth if present(wall.batter) else cover_depth)
    if "u" not in sheet:
        water_pressures(sheet, wall)
    anchorage_loads(sheet, wall)
    surcharge = wall.section.surcharge
    set_back = present(sheet["q_D"]) and (present(surcharge.offset) or present(wall.batter))
    if set_back:
        sheet.give(x_q=surcharge.offset + wall.depth * tan(wall.batter), q_0=0.0)
        sheet.apply(offset_surcharge_load)
    else:
        sheet.give(N_q=0.0)
    if present(sheet["N_q"] + sheet["N_fs"]):
        anchored = sheet["L_e"] > 0
        sheet.only(anchored).apply(partial_overburden)
        sheet.only(~anchored).give(q_e=0.0)
    else:
        sheet.give(q_e=0.0)
    sheet.apply(anchorage_stress, q_D="q_0" if set_back else "q_D")
    sheet.require(sheet["sigma_vp"] > 0, "nothing presses on the layer: it has no cover, or the water lifts the fill")


PULLOUT = LimitState("pullout", "Pullout", evaluate, reinforcement_load=True)
