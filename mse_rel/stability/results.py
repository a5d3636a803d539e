"""What the methods return."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from mse_rel.stability.model import Array
from mse_rel.stability.reinforcement import LIMITS, Cuts
from mse_rel.stability.section import Section


class NoSurfaceError(ValueError):
    """There is no slip surface to report on."""


class Outcome(IntEnum):
    SOLVED = 0
    NO_DRIVING_FORCE = 1
    NOT_CONVERGED = 2
    NO_SURFACE = 3


@dataclass(frozen=True)
class Safety:
    """One entry a sample or surface, or a single entry if nothing is batched.

    `factor` is infinite where the outcome is NO_DRIVING_FORCE. It is NaN where it is NOT_CONVERGED or NO_SURFACE,
    and nowhere else. `driving` is the net moment or force that the factor divides by, and is always finite.
    """

    factor: Array
    driving: Array
    outcome: Array

    @classmethod
    def of(cls, factor: Array, driving: Array, exists: Array, converged: Array | bool = True) -> "Safety":
        outcome = np.where(converged, Outcome.SOLVED.value, Outcome.NOT_CONVERGED.value)
        outcome = np.where(driving > 0, outcome, Outcome.NO_DRIVING_FORCE.value)
        outcome = np.where(exists, outcome, Outcome.NO_SURFACE.value)
        factor = np.where(outcome == 0, factor, np.where(outcome == 1, np.inf, np.nan))
        return cls(*(values[:, 0] for values in np.broadcast_arrays(factor, driving, outcome)))


@dataclass(frozen=True)
class Crossing:
    """An element that a surface cuts, with its force before any division by the factor of safety.

    `governs` is "head", "tensile", "pullout", "grip" if the head lies outside the mass and the bond within it
    governs, or "slack" if slip would shorten the element. `angle` lies between the element and the surface.
    """

    element: int
    distance: float
    point: tuple[float, float]
    angle: float
    force: float
    governs: str


def crossings(section: Section, cuts: Cuts, angle: Array) -> tuple[Crossing, ...]:
    """The cuts of one surface, which meets the elements at `angle`."""
    x, y = section.ties.point(cuts.distance)
    limits = np.concatenate(section.ties.limits(cuts.distance))
    return tuple(
        Crossing(
            element=int(index),
            distance=float(cuts.distance[0, index]),
            point=(float(section.sign * x[0, index]), float(y[0, index])),
            angle=float(angle[0, index]),
            force=float(cuts.force[0, index]),
            governs=_governing(cuts.force[0, index], limits[:, index]),
        )
        for index in np.flatnonzero(cuts.is_cut[0])
    )


def _governing(force: float, limits: Array) -> str:
    if force >= limits.min():
        return LIMITS[limits.argmin()]
    return "grip" if force > 0 else "slack"


def require_one_surface(safety: Safety) -> None:
    if len(safety.factor) > 1:
        raise ValueError("the working is given for one slope and one surface, not for a batch")
    if safety.outcome[0] == Outcome.NO_SURFACE:
        raise NoSurfaceError("the surface does not cut a sliding mass from the ground above the base")
    if safety.outcome[0] == Outcome.NOT_CONVERGED:
        raise NoSurfaceError("the factor of safety did not converge on this surface")
