"""Yield of a nail's bar in tension."""

from mse_rel.codes.factors import Code
from mse_rel.formula import formula
from mse_rel.formula.functions import Value
from mse_rel.nail.nail_load import apply_factors, given_force_warnings, structural_force
from mse_rel.nail.resistances import tendon, tendon_grades
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome


@formula("A_treq", "GEC-7, Eqs. 6.4 and 6.5, at the present force")
def area_needed(Q_nail: Value, phi_T: Value, f_y: Value) -> Value:
    return Q_nail / (phi_T * f_y)


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    sheet = wall.sheet()
    force = structural_force(sheet, wall, case)
    tendon(sheet, wall)
    for rows, tags in tendon_grades(wall):
        sheet.only(rows).give(phi_T=code.resistance_factor("tendon", case, *tags))
    apply_factors(sheet, code, case, force, "phi_T", "R_T")
    sheet.apply(area_needed)
    columns = (force, "A_t", "R_T")
    needs, warnings = {"required_area": "A_treq"}, given_force_warnings(wall)
    return Outcome(sheet, "Q_nail", "R_nail", wall.every_layer, columns, needs=needs, warnings=warnings)


TENDON = LimitState("tendon", "Tendon", evaluate, reinforcement_load=True)
