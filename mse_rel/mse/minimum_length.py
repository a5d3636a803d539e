"""The least length of reinforcement that practice allows."""

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum
from mse_rel.formula.units import FOOT
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome, static_only

SOURCE = "GEC-11, §4.4.3 and Table 2-1"


@formula("L_min", SOURCE)
def least_length(H: Value, L_0: Value) -> Value:
    return maximum(0.7 * H, L_0)


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    sheet = Sheet(H=wall.section.height, L_0=Sourced(8 * FOOT, SOURCE), L_s=wall.length.min(axis=-1, keepdims=True))
    sheet.apply(least_length)
    return Outcome(sheet, "L_min", "L_s")


MINIMUM_LENGTH = LimitState("minimum_length", "Minimum length", evaluate, static_only, statistical=False)
