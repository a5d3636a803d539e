"""The design force of a nail and of its head, and the check of a component against it."""

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum
from mse_rel.formula.units import FOOT, show
from mse_rel.nail.earth_pressure import active_coefficient
from mse_rel.nail.envelope import least_of
from mse_rel.nail.facing import facing_tags
from mse_rel.nail.mobilised import balance_of, loading
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import Case, Outcome

_GIVEN = "maximum_nail_force, in place of the computed force"


@formula("lambda_T", "equilibrium along the slip surface")
def needed_share(D_sl: Value, R_sl: Value, T_sl: Value) -> Value:
    return maximum(0, D_sl - R_sl) / T_sl


@formula("T_nail", "GEC-7, §5.3, scaled to what the surface needs")
def largest_force(lambda_T: Value, T_env: Value) -> Value:
    return lambda_T * T_env


@formula("T_nail", "the given force, unless the earthquake needs more")
def largest_seismic_force(T_given: Value, lambda_T: Value, T_env: Value) -> Value:
    return maximum(T_given, lambda_T * T_env)


@formula("P_n", "GEC-7, §5.2.1")
def reference_force(K_a: Value, gamma_n: Value, H: Value, S_V: Value, S_H: Value) -> Value:
    return K_a * gamma_n * H * S_V * S_H


@formula("T_des", "not under the force measured in service (GEC-7, §5.2.1)")
def design_force(T_nail: Value, P_n: Value) -> Value:
    return maximum(T_nail, 0.75 * P_n)


@formula("r_o", "GEC-7, Eq. 5.1; its bounds are unverified")
def head_share(S_H: Value, S_V: Value, S_ft: Value) -> Value:
    return minimum(1, maximum(0.6, 0.6 + 0.057 * (maximum(S_H, S_V) / S_ft - 3)))


@formula("T_o", "GEC-7, Eq. 5.1")
def head_force(r_o: Value, T_des: Value) -> Value:
    return r_o * T_des


@formula("Q_nail", "GEC-7, Eq. 5.5")
def factored_force(gamma_T: Value, force: Value) -> Value:
    return gamma_T * force


@formula("R_nail", "GEC-7, Eq. 5.5")
def factored_resistance(factor: Value, nominal: Value) -> Value:
    return factor * nominal


def maximum_force(sheet: Sheet, wall: NailWall, case: Case) -> None:
    """Writes T_nail, the largest force of any row."""
    given = wall.section.maximum_nail_force
    if given is not None and case == "static":
        sheet.give(T_nail=Sourced(given, _GIVEN))
        return
    found, balance = loading(wall.nominal, case), balance_of(wall, case)
    sheet.give(T_env=Sourced(float(found.forces.max()), "the largest force on the slip surface, from the envelopes"))
    if balance_of(wall.nominal, case).nails.item() > 0:
        sheet.give(
            D_sl=Sourced(balance.driving, "on the slip surface"),
            R_sl=Sourced(balance.soil, f"the soil's strength there, divided by {found.soil_factor:.3f}"),
            T_sl=Sourced(np.maximum(balance.nails, 1e-12), "their pull along it, and the friction that they add"),
        )
        sheet.apply(needed_share)
    else:
        sheet.give(lambda_T=Sourced(0.0, "no nail helps the critical surfaces"))
    if given is None:
        sheet.apply(largest_force)
    else:
        sheet.give(T_given=Sourced(given, _GIVEN))
        sheet.apply(largest_seismic_force)


def given_force_warnings(wall: NailWall) -> tuple[str, ...]:
    given = wall.section.maximum_nail_force
    if given is None or wall.nominal is not wall:
        return ()
    computed = loading(wall, "static").largest_force(wall)
    if given >= computed:
        return ()
    return (f"maximum_nail_force is under the {show(computed, 'force', wall.project.units)} that is computed",)


def structural_force(sheet: Sheet, wall: NailWall, case: Case) -> str:
    """The name of the force for which the bars and the facing are designed."""
    maximum_force(sheet, wall, case)
    if wall.section.maximum_nail_force is not None:
        return "T_nail"
    active_coefficient(sheet, wall)
    sheet.apply(reference_force)
    sheet.apply(design_force)
    return "T_des"


def apply_factors(sheet: Sheet, code: Code, case: Case, force: str, factor: str, nominal: str) -> None:
    """Writes Q_nail and R_nail."""
    sheet.give(gamma_T=code.load_factor("nail_load_seismic" if case == "seismic" else "nail_load"))
    sheet.apply(factored_force, force=force)
    sheet.apply(factored_resistance, factor=factor, nominal=nominal)


def head_check(sheet: Sheet, wall: NailWall, code: Code, case: Case, key: str, resistances: list[str]) -> Outcome:
    """The weaker facing against the force at the head. `detail` holds the names of each facing's resistance."""
    force = structural_force(sheet, wall, case)
    sheet.give(S_ft=Sourced(FOOT, "GEC-7, Eq. 5.1"), phi_F=code.resistance_factor(key, case, *facing_tags(wall)))
    sheet.apply(head_share)
    sheet.apply(head_force, T_des=force)
    apply_factors(sheet, code, case, "T_o", "phi_F", least_of(sheet, resistances))
    return Outcome(sheet, "Q_nail", "R_nail", wall.every_layer, ("T_o", *resistances), detail=tuple(resistances))
