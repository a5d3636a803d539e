"""A nail head that punches a cone out of the facing."""

from mse_rel.codes.factors import Code
from mse_rel.nail.facing import punching
from mse_rel.nail.nail_load import head_check
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    sheet = wall.sheet()
    return head_check(sheet, wall, code, case, "facing_punching", punching(sheet, wall))


FACING_PUNCHING = LimitState("facing_punching", "Facing punching shear", evaluate, reinforcement_load=True)
