"""The quick search for design points: Hasofer-Lind steps, with secant acceleration and backtracking."""

import numpy as np

from .survey import FARTHEST, STEP, Survey, differences, length, unit

_CALLS = 30
_SETBACKS = 6
_LONGEST_STEP = 10.0
_SETTLED = 1e-3
_JOINED = 0.98


def search_smooth(
    survey: Survey, columns: np.ndarray, starts: np.ndarray, known: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """For each column: the direction and distance of its last point, whether it settled there, and its steps.

    A point has settled when it is the nearest point of its own tangent plane, so that it is both on the surface and
    in line with the gradient. Each step of all the searches takes one call. A search that joins its `known`
    direction is dropped, having nothing new to find.
    """
    count = len(columns)
    u, residual, step = starts.copy(), np.zeros_like(starts), np.zeros_like(starts)
    normal, distance = np.zeros_like(starts), np.zeros(count)
    value, gap, penalty = np.full(count, np.inf), np.full(count, np.inf), np.ones(count)
    steps, setbacks = np.zeros((2, count), dtype=int)
    settled, active = np.zeros(count, dtype=bool), np.arange(count)

    for call in range(_CALLS):
        trial = u[active] + step[active]
        if call == 0 and not starts.any():
            trial_value, gradient = survey.at_origin[columns], survey.gradient_at_origin[columns]
        else:
            values = survey.evaluate_each(columns[active], trial[:, None] + STEP * survey.stencil)
            trial_value, gradient = values[:, 0], differences(values, STEP)
        steepness = length(gradient)
        trial_normal = -gradient / steepness[:, None]
        trial_distance = (trial_normal * trial).sum(axis=1) + trial_value / steepness
        trial_residual = trial_normal * trial_distance[:, None] - trial
        trial_gap, radius = length(trial_residual), length(trial)

        gain = (length(u[active]) ** 2 - radius**2) / 2 + penalty[active] * (value[active] - np.abs(trial_value))
        better = np.isfinite(trial_gap + steepness) & (radius < FARTHEST) & ((gain > 0) | (trial_gap < gap[active] / 2))

        change = trial_residual - residual[active]
        mixing = np.clip((trial_residual * change).sum(axis=1) / length(change) ** 2, -2, 0.9)
        # The secant model holds only near the surface.
        mixing = np.where((call > 1) & (gap[active] < 1) & np.isfinite(mixing), mixing, 0)
        onward = trial_residual - mixing[:, None] * (step[active] + change)
        onward = np.where(((onward * trial_residual).sum(axis=1) > 0)[:, None], onward, trial_residual)
        onward *= np.minimum(1, _LONGEST_STEP / length(onward))[:, None]

        moved, held = active[better], active[~better]
        u[moved], residual[moved], step[moved] = trial[better], trial_residual[better], onward[better]
        normal[moved], distance[moved] = trial_normal[better], trial_distance[better]
        value[moved], gap[moved] = np.abs(trial_value[better]), trial_gap[better]
        penalty[moved] = (2 * np.maximum(radius, np.abs(trial_distance)) / steepness)[better]
        step[held] *= 0.4
        setbacks[held] += 1 if call else _SETBACKS
        steps[active] += 1
        settled[moved] = (gap[moved] < _SETTLED) & (distance[moved] >= 0)
        active = active[~settled[active] & (setbacks[active] < _SETBACKS)]
        if known is not None:
            active = active[(unit(u[active]) * known[active]).sum(axis=1) < _JOINED]
        if not len(active):
            break
    return np.where(settled[:, None], normal, unit(u + step)), distance, settled, steps
