"""What each layer of a section may be, and the walls that result.

A layout is a row of positions in `Choices.options`, one for each layer from the top.
"""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mse_rel.analysis.mechanics import wall_of, with_values
from mse_rel.design.quantities import costs, strengths
from mse_rel.mse.wall import STEEL, MseWall, element_width
from mse_rel.project import Geosynthetic, Nail, Project
from mse_rel.walls.limit_state import ROUNDING

Layout = tuple[int, ...]
_MOST_STRIPS = 100


class Option(NamedTuple):
    product: str
    strips: int | None


def candidates(wall: Any) -> tuple[list[str], list[str]]:
    """The products of the section's material that it can take, and why the others of that material are left out."""
    project, section = wall.project, wall.section
    material = _material(project.products[wall.layers[0].product])
    usable, reasons = [], []
    for name in dict.fromkeys(project.sizing.products or project.products):
        if _material(product := project.products[name]) != material:
            continue
        facing = section.facing
        if material == "geosynthetic" and section.load_method == "stiffness" and product.stiffness is None:
            reasons.append(f"{name} is left out: the Stiffness Method needs its stiffness")
        elif (
            material == "geosynthetic"
            and product.connection
            and not (facing and facing.thickness and facing.unit_weight)
        ):
            reasons.append(f"{name} is left out: its connection needs the facing's thickness and unit_weight")
        elif material == "steel" and not all(_counts(wall, layer, product) for layer in wall.layers):
            reasons.append(f"{name} is left out: the least number of it does not fit on a panel")
        else:
            usable.append(name)
    return usable, reasons


def _material(product: Any) -> str:
    return "geosynthetic" if isinstance(product, Geosynthetic) else "nail" if isinstance(product, Nail) else "steel"


def _counts(wall: Any, layer: Any, product: Any) -> Sequence[int | None]:
    """A layer that gives its coverage keeps it, and has no number to choose."""
    if product.type not in STEEL or layer.coverage is not None:
        return [None]
    least = wall.project.sizing.minimum_strips if product.type == "steel-strip" else 1
    return range(least, min(math.floor(wall.panel_width / element_width(product) + ROUNDING), _MOST_STRIPS) + 1)


class _Layouts(MseWall):
    """Many layouts as one wall, with a row for each, so that the limit states take them all in one call."""

    def __init__(self, project: Project, name: str, products: list[tuple[Any, Any]], coverage: np.ndarray) -> None:
        super().__init__(project, name)
        self.products, self.coverage = products, coverage


class Choices:
    """`wall` has one entry for each layer, and no layer with a length of its own.

    `rates` is what each option adds to the amount in each layer, for a unit length; infinite where it is not allowed.
    """

    def __init__(self, wall: Any, products: Sequence[str], by_cost: bool) -> None:
        self.base, self.products, self.name = wall, list(products), wall.section.name
        known = wall.project.products
        each = [
            dict.fromkeys(Option(name, count) for name in products for count in _counts(wall, layer, known[name]))
            for layer in wall.layers
        ]
        self.options = list(dict.fromkeys(option for layer in each for option in layer))
        self.product_of = np.array([self.products.index(option.product) for option in self.options])
        self.places = np.arange(len(each))
        runs = wall.section.layers
        self._place_of_run = np.argsort(np.argsort([run.depths(wall.section.height)[0] for run in runs]))

        allowed = np.array([[option in layer for option in self.options] for layer in each])
        self.rates, self.strengths, self._coverage = (np.full(allowed.shape, np.inf) for _ in range(3))
        for position in range(len(self.options)):
            own = allowed[:, position]
            trial = self.walls(1.0, np.where(own, position, allowed.argmax(axis=1)))
            self.strengths[:, position] = np.where(own, strengths(trial), -np.inf)
            self.rates[own, position] = (costs if by_cost else strengths)(trial)[own]
            if isinstance(trial, MseWall):
                self._coverage[:, position] = trial.coverage

    @property
    def is_fixed(self) -> bool:
        return len(self.options) == 1

    @cached_property
    def stiffness(self) -> np.ndarray | None:
        """That of each option, where one layer's stiffness moves the load in the others."""
        if getattr(self.base.section, "load_method", None) != "stiffness":
            return None
        return np.array([self.base.project.products[option.product].stiffness for option in self.options])

    def rate(self, layouts: Any) -> Any:
        return self.rates[self.places, np.asarray(layouts)].sum(axis=-1)

    def strongest(self, product: str | None = None) -> Layout:
        """In each layer, of one product wherever it is allowed."""
        usable = np.where(np.isfinite(self.rates), self.strengths, -np.inf)
        own = np.where([product in (None, option.product) for option in self.options], usable, -np.inf)
        return tuple(np.where(np.isfinite(own).any(axis=1), own.argmax(axis=1), usable.argmax(axis=1)).tolist())

    def wall(self, length: float, layout: Layout) -> Any:
        """One wall, fit for the reliability methods too."""
        path, project = f"sections.{self.name}.length", self.base.project
        if path in project.uncertain:
            project = project.replace({path: f"{length!r} m"})  # Its mean has to move as well.
        return wall_of(self._project(project, length, layout), self.name)

    def walls(self, lengths: Any, layout: Iterable[int]) -> Any:
        """One layout at one length, or at a column of them."""
        wall = wall_of(self._project(self.base.project, float(np.max(lengths)), layout), self.name)
        return with_values(wall, {f"sections.{self.name}.length": lengths}) if np.ndim(lengths) else wall

    def batch(self, like: Any, layouts: np.ndarray) -> Any:
        """The wall `like`, with each of these layouts."""
        if self.is_fixed:
            return like
        chosen = self.product_of[layouts]
        masks = [(like.project.products[name], chosen == number) for number, name in enumerate(self.products)]
        used = [(product, mask) for product, mask in masks if mask.any()]
        return _Layouts(like.project, self.name, used, self._coverage[self.places, layouts])

    def _project(self, project: Project, length: Any, layout: Iterable[int]) -> Project:
        chosen = [self.options[position] for position in layout]
        runs = tuple(
            run.model_copy(update=chosen[place]._asdict())
            for run, place in zip(self.base.section.layers, self._place_of_run, strict=True)
        )
        return project.with_values({f"sections.{self.name}.layers": runs, f"sections.{self.name}.length": length})


def alone(wall: Any) -> Any:
    """The wall under its own code only."""
    return with_values(wall, {"design.compare": ()})
