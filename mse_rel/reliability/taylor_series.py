"""Duncan's (2000) Taylor series method, with correlations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import log, sqrt
from scipy.special import ndtr

from .correlation import Correlations
from .space import Margins, Space, evaluate
from .user_function import batched


@dataclass(frozen=True)
class TaylorRow:
    """One input, or several that move as one, taken a standard deviation either way.

    `plus` and `minus` are the inputs that give `f_plus` and `f_minus`. The shares of the variance sum to 1;
    a correlation can make one negative.
    """

    names: tuple[str, ...]
    plus: dict[str, float]
    minus: dict[str, float]
    f_plus: float
    f_minus: float
    delta: float
    share: float | None


@dataclass(frozen=True)
class TaylorResult:
    """The factor of safety at the means, its scatter and its lognormal index; `message` says why there is none."""

    factor_of_safety: float
    rows: tuple[TaylorRow, ...]
    sigma: float | None
    cov: float | None
    beta: float | None
    pf: float | None
    converged: bool
    message: str


def coefficient_of_variation(sigma_F: Any, F_n: Any) -> Any:
    return sigma_F / F_n


def lognormal_index(F_n: Any, V_F: Any) -> Any:
    return log(F_n / sqrt(1 + V_F**2)) / sqrt(log(1 + V_F**2))


def taylor(
    factor_of_safety: Callable[..., Any], variables: Mapping[str, Any], correlations: Correlations | None = None
) -> TaylorResult:
    """The index of a function that gives a factor of safety: failure is a value below 1."""
    space = Space(variables, correlations)
    return taylor_batch(batched(factor_of_safety, space), space)[0]


def taylor_batch(f: Margins, space: Space) -> list[TaylorResult]:
    """One result for each column of f, a factor of safety, from a single call."""
    for name, marginal in space.marginals.items():
        if not np.isfinite([marginal.mean, marginal.sd]).all():
            raise ValueError(f"the Taylor series needs a finite mean and standard deviation, and {name!r} has none")

    def moved(group: dict[str, int], side: int) -> dict[str, float]:
        return {
            name: space.marginals[name].mean + side * sign * space.marginals[name].sd for name, sign in group.items()
        }

    moves = [(moved(group, 1), moved(group, -1)) for group in space.groups]
    points = [{}, *(point for move in moves for point in move)]
    values = {name: np.array([p.get(name, m.mean) for p in points], dtype=float) for name, m in space.marginals.items()}
    with np.errstate(all="ignore"):
        return [_result(column, moves, space.correlation) for column in evaluate(f, values).T]


def _result(
    factors: np.ndarray, moves: list[tuple[dict[str, float], dict[str, float]]], correlation: np.ndarray
) -> TaylorResult:
    central, above, below = float(factors[0]), factors[1::2], factors[2::2]
    delta = above - below
    parts = delta * (correlation @ delta) / 4
    finite = bool(np.isfinite(factors).all())
    sigma = float(sqrt(max(parts.sum(), 0))) if finite else None
    scattered = sigma is not None and sigma > 1e-7 * abs(central)
    rows = tuple(
        TaylorRow(tuple(plus), plus, minus, float(up), float(down), float(up - down), share if scattered else None)
        for (plus, minus), up, down, share in zip(moves, above, below, (parts / parts.sum()).tolist(), strict=True)
    )
    if not np.isfinite(central):
        message = "The factor of safety is not a finite number at the mean values."
    elif central <= 0:
        message = "The factor of safety is not positive at the mean values, so it has no lognormal index."
    elif not finite:
        names = ", ".join(name for row in rows if not np.isfinite(row.delta) for name in row.names)
        message = f"The factor of safety is not a finite number one standard deviation from the mean of {names}."
    elif not scattered:
        message = "No uncertain input has a net effect on the factor of safety within one standard deviation."
    else:
        cov = coefficient_of_variation(sigma, central)
        beta = float(lognormal_index(central, cov))
        return TaylorResult(central, rows, sigma, cov, beta, float(ndtr(-beta)), True, "")
    return TaylorResult(central, rows, sigma, None, None, None, False, message)
