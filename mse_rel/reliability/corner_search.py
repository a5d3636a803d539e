"""The slow search for design points, which needs no gradient at the origin or at the design point.

It finds the limit state along rays and then stays on it. Tangent planes sampled about the current point model every
face of a corner; the search ends when the nearest point behind all of those planes is no nearer than the current one.
Each search is a generator that yields points and is sent their margins, so that all of them share their calls.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from .survey import FARTHEST, Survey, differences, length, scattered_directions, unit

_RADII = np.array([0, 0.5, 1, 2, 3, 4.5, 6, 8, 11, 15, 20, 27, FARTHEST])
_FRACTIONS = np.array([2, 1, 0.6, 0.3, 0.1, 0.03, 0.01, 0.002])
_ITERATIONS = 60
_PRECISION = 1e-7
_RESTARTS = 2
_APART = 0.75


@dataclass(frozen=True)
class Outcome:
    """The point found, if any; whether the limit state was reached at all; and whether the margin ever changed."""

    point: np.ndarray | None
    iterations: int
    reached: bool = True
    varies: bool = True


def search_surface(survey: Survey, columns: np.ndarray, starts: np.ndarray, hints: np.ndarray) -> list[Outcome]:
    """Search for each column, given a point that may be past its limit state and a direction that may lead there."""
    searches = [_search(survey, *task) for task in zip(columns.tolist(), starts, hints, strict=True)]
    requests = {index: next(search) for index, search in enumerate(searches)}
    outcomes: dict[int, Outcome] = {}
    while requests:
        sizes = [len(points) for points in requests.values()]
        values = survey.evaluate(columns[list(requests)].repeat(sizes), np.vstack(list(requests.values())))
        for index, answer in zip(list(requests), np.split(values, np.cumsum(sizes)[:-1]), strict=True):
            try:
                requests[index] = searches[index].send(answer)
            except StopIteration as finished:
                outcomes[index] = finished.value
                del requests[index]
    return [outcomes[index] for index in range(len(searches))]


def _search(
    survey: Survey, column: int, start: np.ndarray, hint: np.ndarray
) -> Generator[np.ndarray, np.ndarray, Outcome]:
    n = survey.dimension
    leads = survey.leads[column]
    rays = np.vstack([start, hint, leads.sum(axis=0), leads, survey.axes, scattered_directions(n, 4 * n)])
    rays = np.unique(unit(rays[length(rays) > 0]), axis=0)
    radii = np.union1d(_RADII, length(start))
    values = yield (rays[:, None] * radii[:, None]).reshape(-1, n)
    u = yield from _nearest_crossing(survey, column, rays, radii, values)
    if u is None:
        same = np.isclose(values, survey.at_origin[column], rtol=1e-12, atol=0) | np.isnan(values)
        return Outcome(None, 1, reached=False, varies=not same.all())
    best, settled, iterations = yield from _descend(survey, column, u)

    # Rays that cross far from that point may lead to a nearer one.
    values, untried = values.reshape(len(rays), len(radii)), np.ones(len(rays), dtype=bool)
    values[:, radii > 2.5 * length(best)] = np.nan
    for _ in range(_RESTARTS):
        untried &= (rays @ unit(np.array([u, best])).T).max(axis=1) < _APART
        u = yield from _nearest_crossing(survey, column, rays[untried], radii, values[untried])
        if u is None:
            break
        rival, rival_settled, steps = yield from _descend(survey, column, u, known=best if settled else None)
        iterations += steps
        if length(rival) < length(best) + (-1e-4 if settled else 1e-4):
            best, settled = rival, rival_settled
    return Outcome(best if settled else None, iterations)


def _descend(
    survey: Survey, column: int, u: np.ndarray, known: np.ndarray | None = None
) -> Generator[np.ndarray, np.ndarray, tuple[np.ndarray, bool, int]]:
    """Move along the limit state towards the origin: the last point, whether it settled, and the steps taken."""
    n = survey.dimension
    generator, spread = np.random.default_rng(0), 0.1
    for iteration in range(1, _ITERATIONS + 1):
        distance = float(length(u))
        basis = np.linalg.qr(generator.standard_normal((n, n)))[0]
        centres, step = u + spread * np.vstack([basis, -basis]), spread / 100
        values = yield (centres[:, None] + step * survey.stencil).reshape(-1, n)
        values = values.reshape(len(centres), n + 1)
        target = _nearest_behind_planes(u, centres, values[:, 0], differences(values, step))
        nearer = None
        if target is not None and distance - length(target) < 1e-5:
            if spread < 0.005:
                return u, True, iteration
        elif target is not None:
            rays = unit(u + _FRACTIONS[:, None] * (target - u))
            radii = distance * np.array([0, 0.5, 0.8, 0.9, 0.97, 0.99, 0.999, 1 - _PRECISION])
            values = yield (rays[:, None] * radii[:, None]).reshape(-1, n)
            nearer = yield from _nearest_crossing(survey, column, rays, radii, values)
        if nearer is not None:
            u, spread = nearer, float(np.clip(length(nearer - u), spread / 5, 0.3))
        else:
            spread /= 5
        if spread < 1e-6 or (known is not None and unit(u) @ unit(known) > 0.995):
            break
    return u, False, iteration


def _nearest_crossing(
    survey: Survey, column: int, rays: np.ndarray, radii: np.ndarray, values: np.ndarray
) -> Generator[np.ndarray, np.ndarray, np.ndarray | None]:
    """The nearest point past the limit state on any ray, narrowed down from the values at the given radii."""
    while True:
        past = survey.past(column, values.reshape(len(rays), len(radii)))
        if not past.any():
            return None
        first = int(past.any(axis=0).argmax())
        rays, inner, outer = rays[past[:, first]], radii[max(first - 1, 0)], radii[first]
        if outer - inner < _PRECISION:
            return rays[0] * outer
        # Once the bracket is this narrow, the rays that remain are equally good.
        rays = rays[:1] if outer - inner < 1e-4 else rays
        radii = np.linspace(inner, outer, max(8, 48 // len(rays)))
        values = yield (rays[:, None] * radii[:, None]).reshape(-1, survey.dimension)


def _nearest_behind_planes(
    u: np.ndarray, centres: np.ndarray, values: np.ndarray, gradients: np.ndarray
) -> np.ndarray | None:
    """The point nearest the origin that every tangent plane puts past the limit state; None if there is no plane."""
    from scipy.optimize import nnls

    steepness = length(gradients)
    usable = np.isfinite(steepness + values) & (steepness > 0)
    if not usable.any():
        return None
    normals = -gradients[usable] / steepness[usable, None]
    miss = values[usable] / steepness[usable] - (normals * (u - centres[usable])).sum(axis=1)
    # Where the margin is concave a plane would cut off u itself, so it is moved to the other side of u.
    offsets = normals @ u - np.abs(miss)
    # Least-distance programming as non-negative least squares (Lawson and Hanson).
    system, last = np.vstack([normals.T, offsets]), np.eye(len(u) + 1)[-1]
    try:
        residual = system @ nnls(system, last, maxiter=100 * len(offsets))[0] - last
    except (RuntimeError, np.linalg.LinAlgError):
        return None
    return -residual[:-1] / residual[-1] if residual[-1] < 0 else None
