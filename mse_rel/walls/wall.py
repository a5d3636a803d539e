"""What every kind of wall offers to the analysis: its section, its schedule and its codes."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sourced
from mse_rel.formula.functions import Value
from mse_rel.project import Project

WATER = Sourced(9.81, "fresh water")


class Wall:
    """One section of a project. In a sampled project an input is a column, with one row for each sample."""

    def __init__(self, project: Project, name: str) -> None:
        self.project = project
        self.section: Any = project.section(name)
        self.layers = self.section.schedule()
        self.depth = by_layer(layer.depth for layer in self.layers)
        self.length = by_layer(layer.length for layer in self.layers)
        self.code = self.code_named(self.section.code or project.design.code)
        # Samples cannot be searched, so they take their slip surfaces from the wall that they were drawn from.
        self.nominal: Any = self

    @cached_property
    def products(self) -> list[tuple[Any, Value]]:
        """Each product in use, with the mask of its layers."""
        names = np.array([layer.product for layer in self.layers])
        used = list(dict.fromkeys(names.tolist()))
        return [(self.project.products[name], True if len(used) == 1 else names == name) for name in used]

    @property
    def every_layer(self) -> tuple[int, ...]:
        return tuple(range(len(self.layers)))

    def number(self, place: int) -> int:
        """A layer's number, which is 1 at the bottom, from its place in the schedule."""
        return len(self.layers) - place

    def code_named(self, name: str) -> Code:
        design = self.project.design
        own = name == (self.section.code or design.code)
        return Code(name, {**(design.factors if own else {}), **design.code_factors.get(name, {})})

    @property
    def codes(self) -> list[Code]:
        """The section's own code, then those that it is compared with."""
        design = self.project.design
        others = (design.code, *design.compare) if design.compare else ()
        return [self.code_named(name) for name in dict.fromkeys((self.code.name, *others))]

    def warnings(self) -> list[str]:
        return []


def by_layer(values: Iterable[Value]) -> Value:
    """One value for each layer, floats or columns of samples, joined along the last axis."""
    each = list(values)
    if not any(isinstance(value, np.ndarray) for value in each):
        return np.array(each, dtype=float)
    return np.concatenate(np.broadcast_arrays(*map(np.atleast_1d, each)), axis=-1)


def present(load: Value) -> bool:
    return bool(np.any(load))
