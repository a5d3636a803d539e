"""The runs of a two-level factorial design: those to make, and recognising them in a table of results."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .marginals import as_marginal

LETTERS = "ABCDEFG"
CENTRE = "centre"
LEVEL_IN_SD = 1.65
_ROUNDING = 0.02
"""A value this near to a level, as a share of the gap between the two levels, is that level."""


class RunsError(ValueError):
    """A table of runs that cannot be used. `row` counts data rows from 1; it is None if no one row is at fault."""

    def __init__(self, reason: str, row: int | None = None) -> None:
        super().__init__(reason if row is None else f"row {row}: {reason}")
        self.reason, self.row = reason, row


@dataclass(frozen=True)
class Run:
    label: str
    factors: dict[str, float]


def factorial_runs(factors: Mapping[str, Any], centre: bool = True) -> list[Run]:
    """The runs to make, in standard order. A factor is a (low, high) pair, or a distribution for mean ± 1.65 sd."""
    _check_count(factors)
    levels = {name: _levels_of(name, factor) for name, factor in factors.items()}
    runs = [_corner(cell, levels) for cell in range(2 ** len(levels))]
    return [*runs, Run(CENTRE, {name: sum(pair) / 2 for name, pair in levels.items()})] if centre else runs


def term_name(cell: int) -> str:
    """The letters of the factors whose bits are set, which names both an effect and, in lower case, a run."""
    return "".join(letter for bit, letter in enumerate(LETTERS) if cell >> bit & 1)


def run_label(cell: int) -> str:
    return CENTRE if cell < 0 else term_name(cell).lower() or "(1)"


def read_column(name: str, entries: Iterable[Any]) -> np.ndarray:
    numbers = []
    for row, entry in enumerate(entries, start=1):
        try:
            number = math.nan if entry is None or not str(entry).strip() else float(entry)
        except (TypeError, ValueError):
            raise RunsError(f"{name} is {entry!r}, which is not a number", row) from None
        if not math.isfinite(number):
            raise RunsError(f"{name} is {'blank' if math.isnan(number) else 'infinite'}; it needs a number", row)
        numbers.append(number)
    return np.array(numbers)


def recognise(columns: Mapping[str, np.ndarray]) -> tuple[dict[str, tuple[float, float]], np.ndarray]:
    """Each factor's two levels, and each row's place in standard order, which is -1 for a centre point."""
    _check_count(columns)
    table = np.column_stack(list(columns.values()))
    if not len(table):
        raise RunsError("the table has no runs")
    # Centre points may outnumber the runs at a level, so they are set aside while the levels are read.
    edge = _ROUNDING * np.ptp(table, axis=0)
    inside = ((table > table.min(axis=0) + edge) & (table < table.max(axis=0) - edge)).all(axis=1)
    levels = {name: _commonest_two(name, column[~inside]) for name, column in columns.items()}
    low, high = np.array(list(levels.values())).T
    position = (table - low) / (high - low)
    at_low, at_middle, at_high = (np.abs(position - level) <= _ROUNDING for level in (0, 0.5, 1))
    central = at_middle.all(axis=1)
    for row, factor in np.argwhere(~(at_low | at_high | central[:, None])):
        if inside[row] and at_middle[row, factor]:
            continue
        raise RunsError(
            f"{list(columns)[factor]} is {table[row, factor]:g}, a third level; it must be {low[factor]:g} or "
            f"{high[factor]:g}, or {(low[factor] + high[factor]) / 2:g} in a run with every factor at its centre",
            int(row) + 1,
        )
    cells = np.where(central, -1, at_high @ 2 ** np.arange(len(columns)))
    if missing := [_corner(cell, levels) for cell in range(2 ** len(columns)) if cell not in cells]:
        values = ", ".join(f"{name} = {value:g}" for name, value in missing[0].factors.items())
        others = f"; so are {', '.join(run.label for run in missing[1:])}" if missing[1:] else ""
        raise RunsError(f"the run '{missing[0].label}' ({values}) is missing{others}")
    return levels, cells


def _commonest_two(name: str, column: np.ndarray) -> tuple[float, float]:
    values, counts = np.unique(column, return_counts=True)
    # A quartile of the differences gives the gap between the levels even if one value is far out.
    differences = np.abs(column[:, None] - column)
    gap = np.quantile(differences, 0.75, method="lower") or differences.max()
    near = np.abs(values[:, None] - values) <= _ROUNDING * gap
    order = np.lexsort((-counts, -(near @ counts)))
    others = order[~near[order[0], order]]
    if not len(others):
        raise RunsError(f"{name} is {values[0]:g} in every run; it needs a low and a high level")
    low, high = sorted(values[[order[0], others[0]]].tolist())
    return low, high


def _corner(cell: int, levels: Mapping[str, tuple[float, float]]) -> Run:
    return Run(run_label(cell), {name: pair[cell >> bit & 1] for bit, (name, pair) in enumerate(levels.items())})


def _levels_of(name: str, factor: Any) -> tuple[float, float]:
    if isinstance(factor, tuple | list) and len(factor) == 2:
        low, high = map(float, factor)
    else:
        marginal = as_marginal(name, factor)
        low, high = marginal.mean - LEVEL_IN_SD * marginal.sd, marginal.mean + LEVEL_IN_SD * marginal.sd
    if not -math.inf < low < high < math.inf:
        raise ValueError(f"factor {name!r} needs a finite low level below its high level, not {low:g} and {high:g}")
    return low, high


def _check_count(factors: Mapping[str, Any]) -> None:
    if not 2 <= len(factors) <= len(LETTERS):
        raise ValueError(f"a factorial design takes 2 to {len(LETTERS)} factors, not {len(factors)}")
