"""What a run returns. The origin is the toe; x runs into the ground and y up. Lengths are in m."""

from dataclasses import dataclass

import numpy as np

COMPLETED = "completed"


@dataclass(frozen=True)
class Stage:
    """The end of a lift dug to `depth`. The factor of safety is None if it was not asked for or not found."""

    depth: float
    displacement: float
    factor_of_safety: float | None


@dataclass(frozen=True, eq=False)
class NailForces:
    """Axial `force` in one nail (kN, tension positive) at `points` (n, 2), each a `distance` from the head."""

    depth: float
    distance: np.ndarray
    points: np.ndarray
    force: np.ndarray


@dataclass(frozen=True, eq=False)
class Mechanism:
    """The last step towards failure: `shear_strain` by element and `displacement` (nodes, 2), each scaled to 1."""

    shear_strain: np.ndarray
    displacement: np.ndarray


@dataclass(frozen=True, eq=False)
class Run:
    """One staged excavation and its strength reduction.

    `factor_of_safety` and `displacement` (horizontal, top of the face, positive outward) are None unless the outcome
    is COMPLETED. `stages` holds the lifts that stood, and the face and nails are as the last of those left them.
    The mesh is the ground that remained when the run ended.
    """

    outcome: str
    factor_of_safety: float | None
    displacement: float | None
    stages: tuple[Stage, ...]
    nodes: np.ndarray  # (n, 2)
    elements: np.ndarray  # (m, 8) rows of `nodes`: four corners anticlockwise, then the four mid-sides
    element_strata: np.ndarray  # (m,) index into the cut's strata
    face: np.ndarray  # (k, 2) points from the crest down
    face_displacement: np.ndarray  # (k, 2) along x and y, so outward is negative x
    nails: tuple[NailForces, ...]
    mechanism: Mechanism | None  # of the strength reduction, or of a collapse
    reduction_curve: np.ndarray  # (steps, 2): the largest movement since the last lift, and the reduction factor
    assumptions: tuple[str, ...]

    @property
    def completed(self) -> bool:
        return self.outcome == COMPLETED
