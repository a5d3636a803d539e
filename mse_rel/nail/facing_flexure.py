"""Bending of the facing between the nail heads."""

from mse_rel.codes.factors import Code
from mse_rel.nail.facing import flexure
from mse_rel.nail.nail_load import head_check
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    sheet = wall.sheet()
    return head_check(sheet, wall, code, case, "facing_flexure", flexure(sheet, wall))


FACING_FLEXURE = LimitState("facing_flexure", "Facing flexure", evaluate, reinforcement_load=True)
