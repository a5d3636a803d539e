"""A soil nail section as arrays over its rows, from the top down."""

import math
from collections.abc import Callable
from functools import cached_property, reduce, wraps
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced
from mse_rel.formula.functions import Value, cos, sin, tan
from mse_rel.nail.guidance import layout_warnings
from mse_rel.project import Project
from mse_rel.walls.limit_state import ROUNDING, Case
from mse_rel.walls.wall import WATER, Wall, by_layer

Function = TypeVar("Function", bound=Callable[..., Any])


class Stratum(NamedTuple):
    """`top` and `bottom` are depths below the top of the wall."""

    name: str
    soil: Any
    top: Value
    bottom: Value

    def within(self, upper: Value, lower: Value) -> Value:
        """Its thickness between two depths."""
        return np.maximum(np.minimum(self.bottom, lower) - np.maximum(self.top, upper), 0.0)


class NailWall(Wall):
    def __init__(self, project: Project, name: str) -> None:
        super().__init__(project, name)
        self.known: dict[tuple[Any, ...], Any] = {}

    @cached_property
    def strata(self) -> list[Stratum]:
        given = self.section.strata
        tops = list(accumulate((stratum.depth for stratum in given), np.maximum))
        return [
            Stratum(stratum.soil, self.project.soils[stratum.soil], top, bottom)
            for stratum, (top, bottom) in zip(given, pairwise([*tops, math.inf]), strict=True)
        ]

    @property
    def retained(self) -> list[Stratum]:
        """The strata that the face cuts."""
        return [self.strata[place] for place in self.strata_between(0.0, self.nominal.section.height)]

    def strata_between(self, upper: float, lower: float) -> list[int]:
        """The places of the strata between two depths. A sample keeps those of the nominal wall."""
        return [place for place, each in enumerate(self.nominal.strata) if each.within(upper, lower) > ROUNDING]

    def mean(self, of: Callable[[Any], Value], power: int = 1) -> Value:
        """A property of the soils over the wall's height: by thickness, or with `power` 2 by thickness times depth."""
        height = self.section.height
        shares = [np.minimum(each.bottom / height, 1) ** power for each in self.strata]
        pieces = zip(self.strata, pairwise([0.0, *shares]), strict=True)
        return sum(of(each.soil) * (lower - upper) for each, (upper, lower) in pieces)

    @cached_property
    def spacing(self) -> Value:
        """A row's `tributary`, or else the larger of its gaps to the next row, the top or the base."""
        height = self.section.height
        depths = [0.0, *(layer.depth for layer in self.layers), height]
        gaps = [lower - upper for upper, lower in pairwise(depths)]
        widest = [np.maximum(*pair) for pair in pairwise(gaps)] if len(self.layers) > 1 else [height]
        rows = zip(self.layers, widest, strict=True)
        return by_layer(gap if layer.tributary is None else layer.tributary for layer, gap in rows)

    @cached_property
    def tip_reach(self) -> Value:
        """How far behind the toe each nail ends."""
        section = self.section
        return (section.height - self.depth) * tan(section.batter) + self.length * cos(section.inclination)

    @cached_property
    def stretches(self) -> dict[int, tuple[Value, Value]]:
        """For each stratum that holds nails, by its place: how far from its head each nail enters and leaves it."""
        fall = np.maximum(sin(self.section.inclination), 1e-12)
        ends = [np.clip((each.top - self.depth) / fall, 0.0, self.length) for each in self.strata[1:]]
        every = enumerate(pairwise([0 * self.length, *ends, self.length]))
        return {place: pair for place, pair in every if np.any(pair[1] > pair[0])}

    def rows_of(self, field: Callable[[Any], Value]) -> Value:
        """A property of each row's product."""
        return by_layer(field(self.project.products[layer.product]) for layer in self.layers)

    def target(self, code: Code, case: Case = "static") -> Value:
        """The factor of safety that overall stability must reach. The section's own minimum is a static one."""
        if case == "seismic":
            return code.value("global_seismic", "nail")
        given = self.section.minimum_factor_of_safety
        return code.value("global", "nail") if given is None else given

    def live_share(self, case: Case) -> Value:
        return self.code.value("traffic_seismic", "nail") if case == "seismic" else 1.0

    def sheet(self) -> Sheet:
        section, slope = self.section, self.section.backslope
        return Sheet(
            H=section.height,
            z=self.depth,
            L=self.length,
            S_V=self.spacing,
            S_H=section.horizontal_spacing,
            i_n=section.inclination,
            omega=section.batter,
            beta_s=slope.angle if slope else 0.0,
            S=slope.rise if slope and slope.rise is not None else math.inf,
            gamma_w=WATER,
        )

    def warnings(self) -> list[str]:
        return layout_warnings(self)


def once(function: Function) -> Function:
    """Keeps a function's result on the wall that is its first argument."""

    @wraps(function)
    def kept(wall: NailWall, *arguments: Any) -> Any:
        key = (function.__module__, function.__name__, *arguments)
        if key not in wall.known:
            wall.known[key] = function(wall, *arguments)
        return wall.known[key]

    return cast(Function, kept)


def plain(value: Value) -> Value:
    """A value without its source."""
    return value.value if isinstance(value, Sourced) else value


def least(values: list[Value]) -> Value:
    return reduce(np.minimum, values)
