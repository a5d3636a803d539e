"""Sliding of the block on its base."""

from mse_rel.codes.factors import Code
from mse_rel.formula import formula
from mse_rel.formula.functions import Value, minimum, tan
from mse_rel.mse import free_body
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome
from mse_rel.walls.wall import present


@formula("mu", "GEC-11, §4.4.6")
def base_friction(phi_f: Value, phi_r: Value) -> Value:
    return minimum(tan(phi_f), tan(phi_r))


@formula("R_s", "GEC-11, Eqs. 4-4 to 4-13")
def sliding_resistance(phi_s: Value, mu: Value, V_u: Value) -> Value:
    return phi_s * mu * V_u


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    wall.need_soils("retained", "foundation")
    foundation = wall.soil("foundation")
    sheet = free_body.at_base(wall)
    sheet.give(phi_f=foundation.friction_angle, phi_s=code.resistance_factor("sliding", case))
    if present(foundation.cohesion):
        sheet.remark("The cohesion of the foundation is not counted against sliding.")
    forces = free_body.resultants(sheet, wall, code, case, "sliding")
    sheet.apply(base_friction)
    sheet.apply(sliding_resistance)
    return Outcome(sheet, "F_u", "R_s", detail=forces)


SLIDING = LimitState("sliding", "Sliding at the base", evaluate)
