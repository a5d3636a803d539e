"""Correlations between inputs: checking them, and carrying them into normal space (Nataf)."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations
from numbers import Real

import numpy as np

from .marginals import Lognormal, Marginal, Normal

Pair = tuple[str, str]
Correlations = Mapping[Pair, float] | Iterable[tuple[Pair, float]]

_ROUNDING = 1e-10


class CorrelationError(ValueError):
    """Correlations that cannot be honoured; `entries` maps each offending pair to its value."""

    def __init__(self, message: str, entries: Mapping[Pair, float] | None = None) -> None:
        self.entries = dict(entries or {})
        listed = "; ".join(f"rho({a}, {b}) = {rho:g}" for (a, b), rho in self.entries.items())
        super().__init__(f"{message}: {listed}" if listed else message)


@dataclass(frozen=True)
class Dependence:
    """Groups of inputs that move as one, each input with its direction, and the correlations between groups."""

    groups: list[dict[str, int]]
    physical: np.ndarray
    normal: np.ndarray


def resolve(marginals: Mapping[str, Marginal], correlations: Correlations | None) -> Dependence:
    """Check the correlations of the variables themselves, and find those of their standard normals."""
    entries = _read(list(marginals), correlations)
    ties = {pair: rho for pair, rho in entries.items() if abs(rho) == 1}
    groups = _tie(list(marginals), ties)
    place = {name: (index, sign) for index, group in enumerate(groups) for name, sign in group.items()}
    physical, normal = np.eye(len(groups)), np.eye(len(groups))
    given: dict[tuple[int, int], Pair] = {}

    def with_ties(pairs: Iterable[Pair], indices: Sequence[int]) -> dict[Pair, float]:
        return {p: entries[p] for p in [*(tie for tie in ties if place[tie[0]][0] in indices), *pairs]}

    for (a, b), rho in entries.items():
        (i, sign_a), (j, sign_b) = sorted([place[a], place[b]])
        sign = sign_a * sign_b
        if i == j or (i, j) in given:
            if abs(sign * rho - physical[i, j]) > _ROUNDING:
                raise CorrelationError(
                    "inputs with a correlation of ±1 move as one and share their other correlations, so these conflict",
                    with_ties([(a, b)] if i == j else [given[i, j], (a, b)], [i, j]),
                )
            continue
        given[i, j] = (a, b)
        physical[i, j] = physical[j, i] = sign * rho
        normal[i, j] = normal[j, i] = sign * normal_correlation(marginals[a], marginals[b], rho, (a, b))

    for matrix, fault in (
        (physical, "no joint distribution has these correlations together"),
        (normal, "with these distributions, the Nataf model cannot have these correlations together"),
    ):
        if indices := _smallest_impossible(matrix):
            pairs = [pair for (i, j), pair in given.items() if i in indices and j in indices]
            unlisted = " (pairs that are not given count as 0)" if len(pairs) < math.comb(len(indices), 2) else ""
            raise CorrelationError(fault + unlisted, with_ties(pairs, indices))
    return Dependence(groups, physical, normal)


def _read(names: list[str], correlations: Correlations | None) -> dict[Pair, float]:
    """The entries, each pair once and in the order of the variables."""
    if correlations is None:
        return {}
    shape = "correlations must map pairs of names to numbers, such as {('r', 's'): 0.3}"
    try:
        listed = [(p, rho) for p, rho in (correlations.items() if isinstance(correlations, Mapping) else correlations)]
    except (TypeError, ValueError):
        raise CorrelationError(shape) from None
    entries: dict[Pair, float] = {}
    for pair, rho in listed:
        if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(rho, Real)):
            raise CorrelationError(f"{shape}, not {pair!r} to {rho!r}")
        a, b = pair
        entry = {(a, b): float(rho)}
        for name in pair:
            if name not in names:
                raise CorrelationError(f"{name!r} is not one of the variables ({', '.join(names)})", entry)
        if a == b:
            raise CorrelationError("a correlation needs two different variables", entry)
        if not abs(float(rho)) <= 1:
            raise CorrelationError("a correlation must lie between -1 and 1", entry)
        key = (a, b) if names.index(a) < names.index(b) else (b, a)
        if entries.setdefault(key, float(rho)) != rho:
            raise CorrelationError(f"this pair is given twice, the first time as {entries[key]:g}", entry)
    return dict(sorted(entries.items(), key=lambda item: [names.index(name) for name in item[0]]))


def _tie(names: list[str], ties: Mapping[Pair, float]) -> list[dict[str, int]]:
    groups = [{name: 1} for name in names]
    for (a, b), rho in ties.items():
        i, j = sorted(next(index for index, group in enumerate(groups) if name in group) for name in (a, b))
        if i != j:
            signs = groups[i] | groups[j]
            flip = int(rho) * signs[a] * signs[b]
            groups[i] |= {name: flip * sign for name, sign in groups.pop(j).items()}
    return groups


def _smallest_impossible(matrix: np.ndarray) -> list[int]:
    """Indices of the smallest block that is not positive semi-definite; empty if the matrix can exist."""

    def impossible(indices: Sequence[int]) -> bool:
        return bool(np.linalg.eigvalsh(matrix[np.ix_(indices, indices)])[0] < -_ROUNDING)

    involved = np.flatnonzero(np.count_nonzero(matrix, axis=0) > 1).tolist()
    if not involved or not impossible(involved):
        return []
    for size in range(3, len(involved)):
        if math.comb(len(involved), size) > 5000:
            break
        for block in combinations(involved, size):
            if impossible(block):
                return list(block)
    # Too many blocks to try them all: settle for one from which nothing can be dropped.
    for index in list(involved):
        if impossible(rest := [other for other in involved if other != index]):
            involved = rest
    return involved


def normal_correlation(first: Marginal, second: Marginal, rho: float, pair: Pair) -> float:
    """The correlation of two standard normals that gives their variables the correlation rho."""
    if rho == 0 or first.sd == 0 or second.sd == 0:
        return rho
    if not math.isfinite(first.sd * second.sd):
        raise CorrelationError("a variable without a finite variance has no correlation", {pair: rho})
    lowest, highest = _physical_correlation(first, second, -1), _physical_correlation(first, second, 1)
    if not lowest <= rho <= highest:
        raise CorrelationError(
            f"these two distributions can only have a correlation from {lowest:.4f} to {highest:.4f}", {pair: rho}
        )
    if isinstance(first, Lognormal) and isinstance(second, Lognormal):
        return math.log1p(rho * first.sd / first.mean * second.sd / second.mean) / (first.log_sd * second.log_sd)
    if isinstance(first, Normal) or isinstance(second, Normal):
        return rho / highest
    from scipy.optimize import brentq

    return float(brentq(lambda normal: _physical_correlation(first, second, normal) - rho, -1, 1, xtol=1e-12))


def _physical_correlation(first: Marginal, second: Marginal, normal: float) -> float:
    if isinstance(first, Normal) and isinstance(second, Normal):
        return normal
    if isinstance(first, Lognormal) and isinstance(second, Lognormal):
        return math.expm1(normal * first.log_sd * second.log_sd) * first.mean / first.sd * second.mean / second.sd
    nodes, weights = _quadrature()
    x, y = first.from_normal(nodes), second.from_normal(nodes)
    x_mean, y_mean = weights @ x, weights @ y
    paired = second.from_normal(normal * nodes[:, None] + math.sqrt(1 - normal**2) * nodes)
    covariance = (weights * (x - x_mean)) @ (paired - y_mean) @ weights
    return float(covariance / math.sqrt((weights @ (x - x_mean) ** 2) * (weights @ (y - y_mean) ** 2)))


@cache
def _quadrature() -> tuple[np.ndarray, np.ndarray]:
    nodes, weights = np.polynomial.hermite_e.hermegauss(48)
    return nodes, weights / weights.sum()
