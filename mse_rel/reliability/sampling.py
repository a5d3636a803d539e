"""Monte Carlo sampling, plain and about a design point."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy.special import betaincinv, ndtri

from .correlation import Correlations
from .first_order import FormResult, form_batch
from .space import Margins, Space
from .user_function import batched

CHUNK = 8192
_TAIL = 0.025


@dataclass(frozen=True)
class SamplingResult:
    """A sampled probability of failure, with its 95% `interval` and its coefficient of variation `cov`.

    With no failure `beta` is None and `beta_bound` is a lower bound on it; with nothing but failures, an upper bound.
    `undefined` counts the margins that were NaN, which are among the `failures`. `converged` says that there is a beta.
    """

    samples: int
    seed: int
    failures: int = 0
    undefined: int = 0
    pf: float | None = None
    interval: tuple[float, float] | None = None
    cov: float | None = None
    beta: float | None = None
    beta_bound: float | None = None
    converged: bool = False
    message: str = ""


def monte_carlo(
    g: Callable[..., Any],
    variables: Mapping[str, Any],
    correlations: Correlations | None = None,
    samples: int = 10**6,
    seed: int = 1,
) -> SamplingResult:
    """The share of random samples in which g is negative or NaN."""
    space = Space(variables, correlations)
    return monte_carlo_batch(batched(g, space), space, samples, seed)[0][0]


def importance_sampling(
    g: Callable[..., Any],
    variables: Mapping[str, Any],
    correlations: Correlations | None = None,
    samples: int = 10**4,
    seed: int = 1,
) -> SamplingResult:
    """The probability that g is negative or NaN, from samples about the design point that FORM finds."""
    space = Space(variables, correlations)
    margin = batched(g, space)
    return importance_sampling_batch(margin, space, form_batch(margin, space), samples, seed)[0]


def monte_carlo_batch(g: Margins, space: Space, samples: int, seed: int) -> tuple[list[SamplingResult], SamplingResult]:
    """A result for each column of g, and one for the failure of any of them, all from the same samples."""
    samples, seed = _checked(samples, seed)
    first = space.evaluate(g, np.zeros((1, space.dimension)))[0]
    count = len(first)
    failures, undefined = np.zeros((2, count + 1), dtype=np.int64)
    varies = np.zeros(count, dtype=bool)
    for u in _normals(samples, seed, space.dimension):
        margins = space.evaluate(g, u)
        if not varies.all():
            still = np.flatnonzero(~varies)
            same = np.isclose(margins[:, still], first[still], rtol=1e-12, atol=0, equal_nan=True)
            varies[still] = ~same.all(axis=0)
        failed = ~(margins >= 0)
        if failed.any():
            failures += _tally(failed)
            if (missing := np.isnan(margins)).any():
                undefined += _tally(missing)
    results = [
        _counted(samples, seed, int(failed_count), int(missing_count), bool(varied))
        for failed_count, missing_count, varied in zip(failures, undefined, [*varies, varies.any()], strict=True)
    ]
    return results[:-1], results[-1]


def importance_sampling_batch(
    g: Margins, space: Space, form_results: Sequence[FormResult], samples: int, seed: int
) -> list[SamplingResult]:
    """A result for each column of g, from unit normal samples centred on its own design point."""
    samples, seed = _checked(samples, seed)
    return [_about_design_point(g, space, column, found, samples, seed) for column, found in enumerate(form_results)]


def _about_design_point(
    g: Margins, space: Space, column: int, found: FormResult, samples: int, seed: int
) -> SamplingResult:
    if found.u is None or found.beta is None:
        return SamplingResult(0, seed, message=f"There is no design point to sample about. {found.message}")
    # With a negative index the rare event is survival, so that is what the weights estimate.
    side = 1 if found.beta >= 0 else -1
    total = squares = 0.0
    failures = undefined = 0
    for offsets in _normals(samples, seed, space.dimension):
        margins = space.evaluate(g, found.u + offsets)[:, column]
        failed = ~(margins >= 0)
        # The common factor exp(-β²/2) is applied last, or the squares would underflow.
        weights = np.exp(-offsets[failed if side > 0 else ~failed] @ found.u)
        total, squares = total + weights.sum(), squares + weights @ weights
        failures, undefined = failures + int(failed.sum()), undefined + int(np.isnan(margins).sum())
    rare = float(total / samples * math.exp(-(found.beta**2) / 2))
    if not 0 < rare < 1 or failures in (0, samples):
        message = "Too few samples fell on one side of the limit state to give an estimate."
        return SamplingResult(samples, seed, failures, undefined, message=message + _undefined_note(undefined))
    error = rare * math.sqrt(max(samples * squares / total**2 - 1, 0) / (samples - 1))
    pf = rare if side > 0 else 1 - rare
    reach = -float(ndtri(_TAIL)) * error
    interval = max(pf - reach, 0.0), min(pf + reach, 1.0)
    beta = -side * float(ndtri(rare))
    message = _undefined_note(undefined).strip()
    return SamplingResult(samples, seed, failures, undefined, pf, interval, error / pf, beta, None, True, message)


def _counted(samples: int, seed: int, failures: int, undefined: int, varies: bool) -> SamplingResult:
    """The estimate from a count of failures, with the interval of Clopper and Pearson."""
    pf, survivals = failures / samples, samples - failures
    low = float(betaincinv(failures, survivals + 1, _TAIL)) if failures else 0.0
    high = float(betaincinv(failures + 1, survivals, 1 - _TAIL)) if survivals else 1.0
    cov = beta = bound = None
    if undefined == samples:
        message = "The margin is undefined in every sample."
    elif not varies:
        message = "No uncertain input affects the margin in any sample."
    elif not failures:
        bound = -float(ndtri(high))
        message = f"No failure in {samples:,} samples: β is above {bound:.2f}."
    elif not survivals:
        bound = -float(ndtri(low))
        message = f"All {samples:,} samples failed: β is below {bound:.2f}."
    else:
        cov, beta, message = math.sqrt((1 - pf) / failures), -float(ndtri(pf)), ""
    message = (message + _undefined_note(undefined)).strip()
    return SamplingResult(
        samples, seed, failures, undefined, pf, (low, high), cov, beta, bound, beta is not None, message
    )


def _undefined_note(undefined: int) -> str:
    return f" Samples with an undefined margin count as failures: {undefined:,}." if undefined else ""


def _tally(flags: np.ndarray) -> np.ndarray:
    """The count in each column, followed by the count of rows with any."""
    by_column = np.ascontiguousarray(flags.T)
    return np.array([*map(np.count_nonzero, by_column), np.count_nonzero(by_column.any(axis=0))])


def _normals(samples: int, seed: int, dimension: int) -> Iterator[np.ndarray]:
    # Drawn row by row from one stream, so the samples do not depend on the size of a chunk.
    generator = np.random.default_rng(seed)
    for start in range(0, samples, CHUNK):
        yield generator.standard_normal((min(CHUNK, samples - start), dimension))


def _checked(samples: Any, seed: Any) -> tuple[int, int]:
    if isinstance(samples, bool) or not isinstance(samples, Real) or not float(samples).is_integer() or samples < 1:
        raise ValueError(f"samples must be a whole number of at least 1, not {samples!r}")
    if not isinstance(seed, Integral) or seed < 0:
        raise ValueError(f"seed must be a whole number that is not negative, not {seed!r}")
    return int(float(samples)), int(seed)
