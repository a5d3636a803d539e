"""A calculation sheet: named values, and a record of how each was found."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from mse_rel.formula.definition import Formula, Term, sum_of_products
from mse_rel.formula.functions import Value

Status = Literal["on file", "default", "unverified", "override"]


@dataclass(frozen=True)
class Sourced:
    """A value that is not the user's plain input, with where it comes from."""

    value: float
    source: str
    status: Status = "on file"


class Entry(NamedTuple):
    name: str
    value: Value
    layers: Value
    formula: Formula | None = None
    arguments: tuple[str, ...] = ()
    origin: Sourced | None = None


class Condition(NamedTuple):
    holds: Value
    otherwise: str


class Sheet:
    """Applies formulas to the values that it holds, by name. Values broadcast over samples and layers.

    `only` and `part` give views that write to the same sheet: one for some of the layers, and one whose names take a
    suffix, so that a formula can be used twice, as at the top and the bottom of a band.
    """

    def __init__(self, **given: Value) -> None:
        self.values: dict[str, Value] = {}
        self.entries: list[Entry] = []
        self.conditions: list[Condition] = []
        self.remarks: list[str] = []
        self._layers: Value = True
        self._suffix = ""
        self.give(**given)

    def only(self, layers: Value) -> "Sheet":
        view = copy(self)
        view._layers = layers if self._layers is True else self._layers & layers
        return view

    def part(self, suffix: str) -> "Sheet":
        view = copy(self)
        view._suffix = f"{self._suffix}.{suffix}"
        return view

    def whole(self) -> "Sheet":
        view = copy(self)
        view._layers, view._suffix = True, ""
        return view

    def resolve(self, name: str) -> str:
        """The name under which this view finds a value: its own part's if there is one, else an enclosing one."""
        suffix = self._suffix
        while suffix and name + suffix not in self.values:
            suffix = suffix.rpartition(".")[0]
        return name + suffix

    def __getitem__(self, name: str) -> Value:
        return self.values[self.resolve(name)]

    def __contains__(self, name: str) -> bool:
        return self.resolve(name) in self.values

    def give(self, **values: Value) -> None:
        for name, value in values.items():
            origin = value if isinstance(value, Sourced) else None
            self._write(Entry(name + self._suffix, origin.value if origin else value, self._layers, origin=origin))

    def apply(self, formula: Formula, into: str | None = None, **renamed: str) -> Value:
        """Evaluate a formula on this sheet's values; `renamed` maps its arguments to other names."""
        arguments = tuple([self.resolve(renamed.get(name, name)) for name in formula.arguments])
        with np.errstate(all="ignore"):  # Where a formula has no solution, `require` gives the reason.
            value = formula.evaluate([_divisible(self.values[name]) for name in arguments])
        self._write(Entry((into or formula.name) + self._suffix, value, self._layers, formula, arguments))
        return value

    def add(self, name: str, terms: Iterable[str], source: str) -> Value:
        """A sum of products, each term written as names with spaces between and, to subtract it, a leading minus."""
        parsed: tuple[Term, ...] = tuple((-1 if t.startswith("-") else 1, tuple(t.lstrip("-").split())) for t in terms)
        return self.apply(sum_of_products(name, source, parsed))

    def require(self, holds: Value, otherwise: str) -> None:
        """Record a method's range. Outside it, the check fails with this reason and a sample counts as a failure."""
        self.conditions.append(Condition(holds if self._layers is True else holds | ~self._layers, otherwise))

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def contributing(self, name: str) -> list[Entry]:
        """The entries that a value rests on at any layer, but for those that come to zero."""
        needed, found = {name}, []
        for entry in reversed(self.entries):
            if entry.name in needed and np.any(entry.value):
                needed.update(entry.arguments)
                found.append(entry)
        return found[::-1]

    def _write(self, entry: Entry) -> None:
        self.entries.append(entry)
        if entry.layers is True:
            self.values[entry.name] = entry.value
        else:
            self.values[entry.name] = np.where(entry.layers, entry.value, self.values.get(entry.name, np.nan))


def _divisible(value: Value) -> Value:
    """Python's own numbers raise on a division by zero, and go complex under a fractional power."""
    return np.float64(value) if type(value) in (float, int) else value
