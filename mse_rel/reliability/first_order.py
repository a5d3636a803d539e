"""The first-order reliability method (Hasofer and Lind 1974), for many margins at once.

A quick search serves smooth margins and a slower one serves the rest. Neither is trusted: a point is reported only
when the margin changes sign there and no probe of the sphere just inside it is past the limit state.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from .corner_search import search_surface
from .correlation import Correlations
from .smooth_search import search_smooth
from .space import Margins, Space
from .survey import FARTHEST, Survey
from .user_function import batched
from .verification import verify

_ATTEMPTS = 6


@dataclass(frozen=True)
class FormResult:
    """The signed index and its design point, which is `u` in standard normal space.

    Unless `converged`, these are None and `message` says why. The `importances` sum to 1.
    """

    beta: float | None = None
    pf: float | None = None
    design_point: dict[str, float] | None = None
    u: np.ndarray | None = None
    importances: dict[str, float] | None = None
    iterations: int = 0
    converged: bool = False
    message: str = ""


def form(g: Callable[..., Any], variables: Mapping[str, Any], correlations: Correlations | None = None) -> FormResult:
    """The index of a margin g, which takes the variables by name and is negative at failure."""
    space = Space(variables, correlations)
    return form_batch(batched(g, space), space)[0]


def form_batch(g: Margins, space: Space) -> list[FormResult]:
    """One result for each column of g. The searches advance together and share their calls of g."""
    with np.errstate(all="ignore"):
        survey = Survey(g, space)
        count = len(survey.at_origin)
        directions, distances = np.zeros((count, space.dimension)), np.zeros(count)
        iterations, verified = np.zeros(count, dtype=int), np.zeros(count, dtype=bool)
        messages = ["The margin is undefined at the median values of the inputs."] * count
        starts = np.zeros_like(directions)
        pending = np.flatnonzero(~np.isnan(survey.at_origin))

        for attempt in range(_ATTEMPTS):
            if not len(pending):
                break
            # The quick search may return to a point that was refuted; the slow one only ever moves nearer.
            found = np.zeros(count, dtype=bool)
            if attempt < 2:
                directions[pending], distances[pending], found[pending], steps = search_smooth(
                    survey, pending, starts[pending]
                )
                iterations[pending] += steps
            hard = pending[~found[pending]]
            for column, outcome in zip(hard, search_surface(survey, hard, starts[hard], directions[hard]), strict=True):
                iterations[column] += outcome.iterations
                if outcome.point is None:
                    messages[column] = _reason(outcome.reached, outcome.varies)
                else:
                    distances[column] = np.linalg.norm(outcome.point)
                    directions[column], found[column] = outcome.point / distances[column], True
            pending = pending[found[pending]]
            if not len(pending):
                break
            verified[pending], starts[pending], undefined = verify(
                survey, pending, directions[pending], distances[pending]
            )
            for column, has_gap in zip(pending, undefined, strict=True):
                note = "The margin is undefined at some points nearer than the design point; check by sampling."
                messages[column] = (note if has_gap else "") if verified[column] else _reason(True, True)
            pending = pending[~verified[pending]]

        u = directions * distances[:, None]
        betas = (survey.side * distances).tolist()
        points, importances = space.to_physical(u), space.importances(directions)
    return [
        FormResult(
            betas[column],
            float(ndtr(-betas[column])),
            {name: float(values[column]) for name, values in points.items()},
            u[column],
            {name: float(shares[column]) for name, shares in importances.items()},
            int(iterations[column]),
            True,
            messages[column],
        )
        if verified[column]
        else FormResult(iterations=int(iterations[column]), message=messages[column])
        for column in range(count)
    ]


def _reason(reached: bool, varies: bool) -> str:
    if not varies:
        return "No uncertain input affects the margin."
    if not reached:
        return f"The search did not converge: it found no change of sign within {FARTHEST:g} standard deviations."
    return "The search did not converge: no point of the limit state could be verified as the nearest."
