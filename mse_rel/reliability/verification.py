"""The check of a design point: the limit state must be there, and nowhere nearer."""

import numpy as np

from .smooth_search import search_smooth
from .survey import Survey, unit

_TOLERANCE = 5e-4
_ALONG_RAY = np.array([0.25, 0.5, 0.75, 1])
_ANGLE = 0.1
_RIVALS = 4
_SUSPICIOUS = 0.6


def verify(
    survey: Survey, columns: np.ndarray, directions: np.ndarray, distances: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each point: whether it stands, where to search again if not, and whether a nearer margin is NaN.

    The margin must be past the limit state just beyond the point, and short of it at every probe inside: on the way
    there, beside the point, along the axes and the survey's leads, and where searches from the worst of those end.
    """
    count, n = directions.shape
    ray, inside = directions[:, None], np.maximum(distances - _TOLERANCE, 0)
    first, second = np.triu_indices(n, 1)
    sideways = np.vstack([survey.axes, survey.axes[first] + survey.axes[second]])
    beside = unit(ray + _ANGLE * (sideways - (directions @ sideways.T)[..., None] * ray))
    elsewhere = np.concatenate([np.broadcast_to(survey.axes, (count, 2 * n, n)), survey.leads[columns]], axis=1)
    probes = inside[:, None, None] * np.concatenate([ray * _ALONG_RAY[:, None], beside, elsewhere], axis=1)
    points = np.concatenate([ray * (distances + _TOLERANCE)[:, None, None], probes], axis=1)
    values = survey.evaluate_each(columns, points)

    past = survey.past(columns[:, None], values)
    refuted = past[:, 1:].any(axis=1)
    deepest = 1 + np.where(past[:, 1:], values[:, 1:], np.inf).argmin(axis=1)
    restarts = points[np.arange(count), np.where(refuted, deepest, 0)]
    stands = past[:, 0] & ~refuted

    _, on_ray, at_beside, at_elsewhere = np.split(values, np.cumsum([1, len(_ALONG_RAY), len(sideways)]), axis=1)
    # What a plane through the design point would leave at the origin, by the more cautious of two estimates.
    scale = np.minimum(survey.at_origin[columns], on_ray[:, -2] / (1 - _ALONG_RAY[-2]))[:, None]
    suspects = (
        _saddles(directions, (at_beside - on_ray[:, -1:]) / scale),
        _low(directions, elsewhere, at_elsewhere / scale),
    )
    owners, rivals = map(np.concatenate, zip(*suspects, strict=True))
    owners, rivals = owners[stands[owners]], rivals[stands[owners]]
    if len(owners):
        radii = inside[owners, None]
        ends = radii * search_smooth(survey, columns[owners], radii * rivals, directions[owners])[0]
        nearer = survey.past(columns[owners], survey.evaluate(columns[owners], ends))
        stands[owners[nearer]], restarts[owners[nearer]] = False, ends[nearer]
    return stands, restarts, np.isnan(values).any(axis=1)


def _saddles(directions: np.ndarray, rises: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The points where the margin curves downwards along the sphere, and for each a direction that way."""
    n = directions.shape[1]
    forward, backward, paired = np.split(np.where(np.isfinite(rises), rises, 0), [n, 2 * n], axis=1)
    first, second = np.triu_indices(n, 1)
    curvature = np.eye(n) * (forward + backward)[:, None]
    curvature[:, second, first] = paired - forward[:, first] - forward[:, second]
    # Only the lower triangle is read. The ray's own direction is lifted out of the way.
    sizes, vectors = np.linalg.eigh(curvature / _ANGLE**2 + directions[:, None] * directions[..., None])
    owners = np.flatnonzero(sizes[:, 0] < 0)
    return owners, unit(directions[owners] + 0.5 * vectors[owners, :, 0])


def _low(directions: np.ndarray, probes: np.ndarray, margins: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The probes with much less margin than a plane would leave, which may be near another design point."""
    turn = 1 - np.einsum("kpn,kn->kp", probes, directions)
    left = margins / turn
    left = np.where((turn > 0.05) & (left < _SUSPICIOUS) & probes.any(axis=2), left, np.inf)
    ranks = np.argsort(left, axis=1)[:, :_RIVALS]
    owners, places = np.nonzero(np.isfinite(np.take_along_axis(left, ranks, axis=1)))
    return owners, probes[owners, ranks[owners, places]]
