"""Effects and regression models from a two-level factorial design (Montgomery)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import fdtrc, stdtrit

from .probability_plot import normal_scores
from .runs import LETTERS, RunsError, read_column, recognise, run_label, term_name

_AS_GIVEN = "The terms of the model were given, not chosen from the effects."


@dataclass(frozen=True)
class Effect:
    """One term. `contribution` is in percent, and `normal_score` is its place on the normal-probability plot."""

    term: str
    effect: float
    sum_of_squares: float
    contribution: float
    kept: bool
    normal_score: float


@dataclass(frozen=True)
class Curvature:
    """The centre points against the model there; `difference` is model less centre. The test needs pure error."""

    centre_mean: float
    difference: float
    sum_of_squares: float
    f_statistic: float | None
    p_value: float | None


@dataclass(frozen=True)
class FactorialModel:
    """A regression in coded factors: `intercept` plus half of each kept effect. `rule` says how they were chosen.

    `labels`, `observed`, `fitted` and `residuals` follow the rows of the table. Centre points have residuals,
    but take no part in the fit or in `r_squared`.
    """

    levels: dict[str, tuple[float, float]]
    intercept: float
    effects: tuple[Effect, ...]
    rule: str
    labels: tuple[str, ...]
    observed: np.ndarray
    fitted: np.ndarray
    residuals: np.ndarray
    r_squared: float
    adjusted_r_squared: float | None
    curvature: Curvature | None

    @property
    def coefficients(self) -> dict[str, float]:
        return {effect.term: effect.effect / 2 for effect in self.effects if effect.kept}

    def coded(self, values: Mapping[str, ArrayLike]) -> dict[str, np.ndarray]:
        """Each factor on the scale where its levels are -1 and +1. Names that are not factors are passed over."""
        if missing := [name for name in self.levels if name not in values]:
            raise ValueError(f"the model needs a value for {', '.join(missing)}")
        return {
            name: (2 * np.asarray(values[name], dtype=float) - low - high) / (high - low)
            for name, (low, high) in self.levels.items()
        }

    def predict(self, values: Mapping[str, ArrayLike]) -> np.ndarray:
        """The response at values of the factors, which broadcast together."""
        coded = dict(zip(LETTERS, np.broadcast_arrays(*self.coded(values).values()), strict=False))
        terms = (math.prod(coded[letter] for letter in term) * size for term, size in self.coefficients.items())
        return reduce(np.add, terms, np.asarray(self.intercept))

    def extrapolated(self, point: Mapping[str, float]) -> list[str]:
        """The factors whose values lie outside the range of the runs; empty if there are none."""
        return [name for name, x in self.coded(point).items() if not np.all(np.abs(x) <= 1 + 1e-9)]


def fit_factorial(
    factors: Mapping[str, Iterable[Any]], response: Iterable[Any], terms: Sequence[str] | None = None
) -> FactorialModel:
    """Fit a table of runs, given as columns, in any row order. The factors are A, B, C, ... in the order given."""
    columns = {name: read_column(name, column) for name, column in factors.items()}
    observed = read_column("the result", response)
    for name, column in columns.items():
        if len(column) != len(observed):
            raise RunsError(f"{name} has {len(column)} values but there are {len(observed)} results")
    levels, cells = recognise(columns)
    corner = cells >= 0
    if np.ptp(observed[corner]) == 0:
        raise RunsError(f"the result is {observed[corner][0]:g} in every run, so no factor has an effect")

    # Working from the mean of each cell keeps the effects unbiased when some runs are repeated more than others.
    repeats = np.bincount(cells[corner])
    means = np.bincount(cells[corner], observed[corner]) / repeats
    signs = reduce(np.kron, [np.array([[1, -1], [1, 1]])] * len(levels))[:, 1:]
    intercept, effects = float(means.mean()), 2 * (means - means.mean()) @ signs / len(means)
    effects[np.abs(effects) < 1e-13 * np.abs(means).max()] = 0
    effective_runs = float(len(means) ** 2 / (1 / repeats).sum())
    squares = effective_runs * effects**2 / 4
    pure_error = _sum_of_squares(observed[corner] - means[cells[corner]])

    names = [term_name(cell) for cell in range(1, len(means))]
    chosen, rule = _lenth(names, effects) if terms is None else (_named(names, terms), _AS_GIVEN)
    kept = np.array([name in chosen for name in names])
    fitted = np.where(corner, intercept + signs[cells] @ (effects * kept) / 2, intercept)
    residuals = observed - fitted
    unexplained = _sum_of_squares(residuals[corner]) / _sum_of_squares(observed[corner] - observed[corner].mean())
    runs = int(corner.sum())
    freedom = runs - 1 - len(chosen)
    contributions = 100 * squares / (squares.sum() + pure_error)
    scores = normal_scores(len(names))[effects.argsort(kind="stable").argsort()]
    rows = zip(names, *(array.tolist() for array in (effects, squares, contributions, kept, scores)), strict=True)
    return FactorialModel(
        levels=levels,
        intercept=intercept,
        effects=tuple(Effect(*row) for row in rows),
        rule=rule,
        labels=tuple(map(run_label, cells.tolist())),
        observed=observed,
        fitted=fitted,
        residuals=residuals,
        r_squared=1 - unexplained,
        adjusted_r_squared=1 - unexplained * (runs - 1) / freedom if freedom else None,
        curvature=_curvature(observed[~corner], intercept, effective_runs, pure_error, runs - len(means)),
    )


def lenth_margin(effects: np.ndarray) -> tuple[float, float]:
    """Lenth's (1989) pseudo standard error of the effects, and the 95% margin of error that follows from it."""
    sizes = np.abs(effects)
    small = sizes[sizes < 2.5 * 1.5 * np.median(sizes)]
    error = 1.5 * float(np.median(small)) if len(small) else 0.0
    return error, error * float(stdtrit(len(sizes) / 3, 0.975))


def _lenth(names: list[str], effects: np.ndarray) -> tuple[set[str], str]:
    error, margin = lenth_margin(effects)
    basis = f"Lenth's 95% margin of error, {margin:.4g} (pseudo standard error {error:.4g})"
    large = {name for name, effect in zip(names, effects, strict=True) if abs(effect) > margin}
    if not large:
        return set(names[-1]), f"No effect exceeds {basis}, so all the main effects are kept and no interaction."
    return large.union(*large), f"The effects that exceed {basis}, are kept, with the main effects of any interaction."


def _named(names: list[str], terms: Sequence[str]) -> set[str]:
    if isinstance(terms, str) or not len(terms):
        raise ValueError("terms must be a list of at least one term, such as ['A', 'B', 'AB']")
    chosen = {"".join(sorted(str(term).upper())): term for term in terms}
    for name, term in chosen.items():
        if name not in names:
            raise ValueError(f"{term!r} is not a term; a term is one or more different letters of {names[-1]}")
    return set(chosen)


def _curvature(
    centre: np.ndarray, intercept: float, effective_runs: float, pure_error: float, freedom: int
) -> Curvature | None:
    if not len(centre):
        return None
    mean = float(centre.mean())
    squares = (intercept - mean) ** 2 / (1 / effective_runs + 1 / len(centre))
    pure_error, freedom = pure_error + _sum_of_squares(centre - mean), freedom + len(centre) - 1
    # Repeats of a deterministic analysis agree exactly, and so give no estimate of error.
    if pure_error <= (1e-12 * mean) ** 2:
        return Curvature(mean, intercept - mean, squares, None, None)
    statistic = squares * freedom / pure_error
    return Curvature(mean, intercept - mean, squares, statistic, float(fdtrc(1, freedom, statistic)))


def _sum_of_squares(deviations: np.ndarray) -> float:
    return float(deviations @ deviations)
