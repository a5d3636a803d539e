"""One step to equilibrium: the elastic stiffness iterated with Anderson's acceleration.

Newton's method stalls on soil that does not dilate, as its tangent is neither symmetric nor positive. This iteration
needs no tangent, and so only one factorisation for each body.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dposv

from mse_rel.fem.body import Body, State

MAX_ITERATIONS = 80
MEMORY = 20
OVER_RELAXATION = 1.5
DAMPING = 1e-3
WORK_TOLERANCE = 0.003
LEAST_FACTOR = 0.05

# Such soil snaps between neighbouring states, and a step may have no exact equilibrium. So the force tolerance widens
# with the square of the iterations past these counts: sooner in a steered step, which must also balance work.
FIXED_PATIENCE = 50
STEERED_PATIENCE = 15


@dataclass(frozen=True, eq=False)
class Problem:
    """A body under a demand that can be raised.

    With `added`, the load is `load` + demand × `added`. Without, the demand is the factor that divides the strength.
    `tolerance` is on the root sum of squares of the out-of-balance forces.
    """

    body: Body
    load: np.ndarray
    tolerance: float
    added: np.ndarray | None = None

    def unbalance(self, start: State, movement: np.ndarray, demand: float) -> tuple[np.ndarray, State]:
        if self.added is None:
            state = self.body.deform(start, movement, 1 / max(demand, LEAST_FACTOR))
            return self.load - self.body.resistance(state), state
        state = self.body.deform(start, movement)
        return self.load + demand * self.added - self.body.resistance(state), state


@dataclass(frozen=True, eq=False)
class Step:
    state: State
    movement: np.ndarray
    demand: float
    iterations: int


def fixed_step(problem: Problem, start: State, guess: np.ndarray, demand: float, persistence: int = 1) -> Step | None:
    """Equilibrium under a given demand, or None if it is not found. `persistence` multiplies the iterations."""
    movement, settled, mixer = guess, np.zeros_like(guess), _Anderson(len(guess))
    for iteration in range(persistence * MAX_ITERATIONS):
        unbalance, state = problem.unbalance(start, movement, demand)
        error = np.linalg.norm(unbalance) / problem.tolerance
        if error < max(1, (iteration / persistence / FIXED_PATIENCE) ** 2):
            return Step(state, settled + movement, demand, iteration)
        if not error < 1e9:
            return None
        if mixer.full and error < 10 * persistence:
            # Keeping the plastic strain so far lets points unload elastically, which carries the soil through a snap.
            start, settled, movement, mixer = state, settled + movement, np.zeros_like(guess), _Anderson(len(guess))
        movement = mixer.next(movement, problem.body.elastic_movement(unbalance), unbalance)
    return None


def steered_step(problem: Problem, start: State, guess: np.ndarray, demand: float) -> Step | None:
    """Equilibrium with the demand as an unknown, or None if it is not found. This can pass a limit point.

    The guess fixes the step's length: the forces that a rise in demand sets free do the same work on both.
    """
    nudge = 1e-4
    freed = (problem.unbalance(start, guess, demand + nudge)[0] - problem.unbalance(start, guess, demand)[0]) / nudge
    response = problem.body.elastic_movement(freed)
    compliance = freed @ response
    if not compliance > 0:
        return fixed_step(problem, start, guess, demand)
    # Out-of-balance work below this changes the demand by less than WORK_TOLERANCE of itself.
    allowed_work = WORK_TOLERANCE * abs(demand * (freed @ guess))
    trial, mixer = np.append(guess, demand), _Anderson(len(guess) + 1)
    for iteration in range(MAX_ITERATIONS):
        movement, demand = trial[:-1], float(trial[-1])
        unbalance, state = problem.unbalance(start, movement, demand)
        error = np.linalg.norm(unbalance) / problem.tolerance
        if error < max(1, (iteration / STEERED_PATIENCE) ** 2) and abs(unbalance @ movement) < allowed_work:
            return Step(state, movement, demand, iteration)
        if not error < 1e9:
            return None
        correction = problem.body.elastic_movement(unbalance)
        change = -(freed @ correction) / compliance
        trial = mixer.next(
            trial, np.append(correction + change * response, change), np.append(unbalance + change * freed, 0.0)
        )
    return None


class _Anderson:
    """Mixes the latest iterates so as to leave the least elastic energy in the correction; starts afresh when full."""

    def __init__(self, size: int) -> None:
        self._targets, self._corrections = np.empty((2, MEMORY, size))
        self._products = np.zeros((MEMORY, MEMORY))
        self._last: tuple[np.ndarray, np.ndarray, np.ndarray] | None = None
        self._held = 0

    @property
    def full(self) -> bool:
        return self._held == MEMORY

    def next(self, trial: np.ndarray, correction: np.ndarray, force: np.ndarray) -> np.ndarray:
        """The next trial, given the correction that the out-of-balance `force` asks of this one."""
        target = trial + OVER_RELAXATION * correction
        last, self._last = self._last, (target, correction, force)
        if last is None:
            return target
        slot = self._held % MEMORY
        self._held = held = slot + 1
        self._targets[slot], self._corrections[slot] = target - last[0], correction - last[1]
        self._products[:held, slot] = self._corrections[:held] @ (force - last[2])
        self._products[slot, slot] *= 1 + DAMPING
        _, weights, failed = dposv(self._products[:held, :held], self._corrections[:held] @ force)
        if failed:
            self._held = 0
            return target
        return target - weights @ self._targets[:held]
