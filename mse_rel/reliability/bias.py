"""Bias statistics from pairs of measured and predicted values."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from .marginals import Lognormal
from .probability_plot import normal_scores

SIGNIFICANCE = 0.05


@dataclass(frozen=True)
class BiasStatistics:
    """The statistics of `values`, each measured over predicted, in the order given.

    `dependency` is Pearson's r of the bias against the predicted value. Where it cannot be found, it and `p_value`
    are None and `message` says why. For a probability plot, `ordered` (the data) and `fitted` (the lognormal of the
    same mean and COV) both go against `normal_scores`.
    """

    count: int
    mean: float
    cov: float
    dependency: float | None
    p_value: float | None
    significant: bool
    message: str
    values: np.ndarray
    ordered: np.ndarray
    fitted: np.ndarray
    normal_scores: np.ndarray


def bias_statistics(measured: ArrayLike, predicted: ArrayLike) -> BiasStatistics:
    """The mean, the COV (with n - 1) and the dependency of the bias, with a two-sided test of the last at 5%."""
    measured, predicted = _positive("measured", measured), _positive("predicted", predicted)
    count = len(measured)
    if len(predicted) != count:
        raise ValueError(f"there are {count} measured values but {len(predicted)} predicted ones")
    if count < 2:
        raise ValueError(f"a COV needs at least 2 pairs of measured and predicted values, not {count}")
    values = measured / predicted
    mean, sd = float(values.mean()), 0.0 if _constant(values) else float(values.std(ddof=1))
    dependency = p_value = None
    if count < 3:
        message = "The dependency needs at least 3 pairs of values."
    elif _constant(predicted):
        message = "Every predicted value is the same, so the dependency cannot be found."
    elif sd == 0:
        message = "Every bias is the same, so the COV is zero and there is no dependency to find."
    else:
        message, dependency = "", float(np.corrcoef(values, predicted)[0, 1])
        p_value = float(betainc((count - 2) / 2, 0.5, 1 - dependency**2))
    significant = p_value is not None and p_value < SIGNIFICANCE
    scores = normal_scores(count)
    fitted = Lognormal(mean, sd).from_normal(scores)
    return BiasStatistics(
        count, mean, sd / mean, dependency, p_value, significant, message, values, np.sort(values), fitted, scores
    )


def _constant(values: np.ndarray) -> bool:
    return bool(np.ptp(values) <= 1e-12 * values.max())


def _positive(name: str, column: ArrayLike) -> np.ndarray:
    values = np.asarray(column, dtype=float)
    if values.ndim != 1:
        raise ValueError(f"{name} must be a list of numbers")
    for row, value in enumerate(values, start=1):
        if not 0 < value < np.inf:
            raise ValueError(f"row {row}: {name} is {'blank' if np.isnan(value) else value}; it must be positive")
    return values
