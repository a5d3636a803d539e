"""Tension in the studs that hold the final facing."""

from mse_rel.codes.factors import Code
from mse_rel.nail.facing import studs
from mse_rel.nail.nail_load import head_check
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    sheet = wall.sheet()
    return head_check(sheet, wall, code, case, "studs", studs(sheet, wall))


STUDS = LimitState("studs", "Stud tension", evaluate, reinforcement_load=True)
