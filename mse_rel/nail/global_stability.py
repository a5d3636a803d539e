"""Overall stability on circles that pass through, behind and below the nails."""

from mse_rel.codes.factors import Code
from mse_rel.nail.ground import Situation
from mse_rel.nail.overall import overall_sheet, static_target
from mse_rel.nail.surfaces import critical_circle
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome, SlipSurface
from mse_rel.walls.slip_circle import circle_outcome


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    found = critical_circle(wall, Situation(case))
    return circle_outcome(overall_sheet(wall, code, found.situation), wall, [found.circles])


GLOBAL = LimitState(
    "global",
    "Overall stability on circles",
    evaluate,
    surface=SlipSurface(lambda wall, row: critical_circle(wall, Situation()).factor_of, static_target),
)
