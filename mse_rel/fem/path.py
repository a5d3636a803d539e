"""Raises a demand step by step, until it reaches its target or the body can take no more."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from mse_rel.fem.body import Body, State
from mse_rel.fem.equilibrium import Problem, fixed_step, steered_step

MAX_STEPS = 150
MAX_FAILURES = 30
LAST_TRY = 10  # times the usual iterations
GREATEST_FACTOR = 20.0
LEVEL = 0.003  # a limit is a demand that gains less than this share while the movement doubles
STEP_GROWTH = 1.5
STEP_SHARE = 0.25  # the most that a steered step adds to the movement so far
YIELDING, LABOURING = 5, 15  # the iterations of a step that mark each


class End(Enum):
    TARGET = auto()
    LIMIT = auto()
    STALLED = auto()


@dataclass(frozen=True, eq=False)
class Path:
    """`curve` has a row for each point of equilibrium: the largest movement so far, and the demand."""

    end: End
    state: State
    movement: np.ndarray
    last_step: np.ndarray
    curve: np.ndarray

    @property
    def peak(self) -> float:
        return float(self.curve[:, 1].max())


def apply_load(body: Body, state: State, load: np.ndarray, tolerance: float) -> Path:
    """Go from the forces that the state balances to `load`. The demand is the share of the way gone."""
    carried = body.resistance(state)
    problem = Problem(body, carried, tolerance, load - carried)
    path = _follow(problem, state, 0.0, 1.0, 0.25)
    if path.end is End.TARGET:
        return path
    # A snap far from the new load defeats steering, and a dip can look like a limit. The body may yet come to rest.
    step = fixed_step(problem, path.state, np.zeros_like(load), 1.0, LAST_TRY)
    if step is None:
        return path
    movement = path.movement + step.movement
    return Path(End.TARGET, step.state, movement, step.movement, np.vstack([path.curve, [body.largest(movement), 1]]))


def reduce_strength(body: Body, state: State, load: np.ndarray, tolerance: float) -> Path:
    """Weaken a body that is in equilibrium. If the path ends at a limit, its peak is the factor of safety."""
    return _follow(Problem(body, load, tolerance), state, 1.0, GREATEST_FACTOR, 0.05)


def _follow(problem: Problem, state: State, demand: float, target: float, rise: float) -> Path:
    """Fix the demand of each step while that is easy, and steer by the movement from then on."""
    body, reducing = problem.body, problem.added is None
    movement = last_step = np.zeros(len(body.free))
    curve = [(0.0, demand)]
    scale, effort, failures, steering, steered, end = 1.0, 0, 0, False, False, End.STALLED
    for _ in range(MAX_STEPS):
        landing = demand + scale * rise >= target - 1e-9
        if landing:
            scale = min(scale, (target - demand) / rise)
        take = steered_step if steering and not landing else fixed_step
        step = take(problem, state, scale * last_step, target if landing else demand + scale * rise)
        if step is None or (not landing and step.demand >= target - 1e-9):
            failures += 1
            if failures > MAX_FAILURES:
                break
            scale /= 2
            steering = steering or effort >= YIELDING
            continue
        rise, demand = step.demand - demand, step.demand
        state, last_step, movement, effort = step.state, step.movement, movement + step.movement, step.iterations
        if take is steered_step and not steered:
            # A fixed step can pass the limit by as much as its tolerance, and must not set the peak.
            curve, steered = [point for point in curve if point[1] <= demand], True
        curve.append((body.largest(movement), demand))
        if landing or (steered and _levelled(np.array(curve))):
            end = End.TARGET if landing else End.LIMIT
            break
        steering = steering or (reducing and effort > LABOURING)
        scale = STEP_GROWTH if reducing or steering else 1.0
        if steering and last_step.any():
            scale = min(scale, STEP_SHARE * curve[-1][0] / body.largest(last_step))
    return Path(end, state, movement, last_step, np.array(curve))


def _levelled(curve: np.ndarray) -> bool:
    movement, demand = curve.T
    earlier = demand[movement < movement[-1] / 2]
    return len(earlier) > 2 and demand.max() - earlier.max() < LEVEL * abs(demand.max())
