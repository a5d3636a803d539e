"""What the searches for design points know of the margins."""

from functools import cache

import numpy as np

from .space import Margins, Space

FARTHEST = 37.0
"""Beyond this distance a probability underflows."""

STEP = 1e-4
_SCOUT_RADII = (3.0, 8.0, 24.0)


class Survey:
    """The margins, with signs turned so that each is positive at the origin and negative past its limit state.

    One call takes the gradients at the origin and at scouts along each axis. The scouts see branches of a min or max
    that are not active at the origin, and their directions of descent become `leads`, of shape (m, scouts, n).
    """

    def __init__(self, g: Margins, space: Space) -> None:
        self._g, self._space = g, space
        self.dimension = n = space.dimension
        self.axes = np.vstack([np.eye(n), -np.eye(n)])
        self.stencil = np.vstack([np.zeros(n), np.eye(n)])
        centres = np.vstack([np.zeros(n), *(radius * self.axes for radius in _SCOUT_RADII)])
        margins = space.evaluate(g, (centres[:, None] + STEP * self.stencil).reshape(-1, n))
        self.side = np.where(margins[0] < 0, -1.0, 1.0)
        values = (margins * self.side).T.reshape(len(self.side), len(centres), n + 1)
        gradients = differences(values, STEP)
        self.at_origin, self.gradient_at_origin = values[:, 0, 0], gradients[:, 0]
        self.leads = unit(-gradients[:, 1:])

    def evaluate(self, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The margin `columns[i]` at `points[i]`, for (N,) columns and (N, n) points."""
        return self._space.evaluate(self._g, points)[np.arange(len(points)), columns] * self.side[columns]

    def evaluate_each(self, columns: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The (k, p) margins for k columns, each at its own p points."""
        return self.evaluate(columns.repeat(points.shape[1]), points.reshape(-1, self.dimension)).reshape(
            points.shape[:2]
        )

    def past(self, columns: np.ndarray | int, values: np.ndarray) -> np.ndarray:
        """Whether values lie across the limit state from the origin. A margin of zero is not a failure."""
        return (values < 0) | ((values == 0) & (self.side[columns] < 0))


def differences(values: np.ndarray, step: float) -> np.ndarray:
    """Forward-difference gradients from values on the stencil; a change that is only rounding counts as none."""
    change = values[..., 1:] - values[..., :1]
    return np.where(np.abs(change) < 1e-14 * np.abs(values[..., :1]), 0.0, change / step)


def length(vectors: np.ndarray) -> np.ndarray:
    return np.sqrt(np.einsum("...i,...i->...", vectors, vectors))


def unit(vectors: np.ndarray) -> np.ndarray:
    """Unit vectors; zero where a vector has no direction."""
    scaled = vectors / length(vectors)[..., None]
    return np.where(np.isfinite(scaled), scaled, 0.0)


@cache
def scattered_directions(dimension: int, count: int) -> np.ndarray:
    """Fixed directions that no symmetry of a margin is likely to share."""
    return unit(np.random.default_rng(0).standard_normal((count, dimension)))
