"""What the reliability methods say of each row of a limit state, taken together."""

import math
from dataclasses import dataclass

from mse_rel.analysis.checks import Evaluation
from mse_rel.analysis.indices import assess
from mse_rel.analysis.rows import Check, Index
from mse_rel.walls.limit_state import LimitState
from mse_rel.walls.wall import Wall


@dataclass(frozen=True)
class LeastIndex:
    """The lowest index that any method gives for a row, or None with the reason why none gives one.

    Where sampling saw no failure, `beta` is only a lower bound.
    """

    beta: float | None
    reason: str = ""
    is_bound: bool = False


def least_indices(
    wall: Wall, state: LimitState, static: Evaluation, understanding: str, methods: tuple[str, ...] | None = None
) -> list[LeastIndex]:
    found = assess(wall, state, static, methods)
    rows = [row for row in found.rows if row.understanding in (None, understanding)]
    width = len(static.rows)
    return [_least(check, rows[place::width], found.statistics.lacking) for place, check in enumerate(static.rows)]


def _least(check: Check, rows: list[Index], lacking: str | None) -> LeastIndex:
    if check.factor_of_safety is None and check.passed:
        return LeastIndex(math.inf)
    if check.factor_of_safety == 0:
        return LeastIndex(-math.inf)
    if betas := [row.beta for row in rows if row.beta is not None]:
        return LeastIndex(min(betas))
    for row in rows:
        if row.beta_bound is not None:
            return LeastIndex(row.beta_bound, is_bound=row.beta_bound > 0)
    reasons = [f"{row.method}: {row.note.rstrip('.')}" for row in rows if row.note]
    return LeastIndex(None, "; ".join(reasons) or lacking or "no method gives one")
