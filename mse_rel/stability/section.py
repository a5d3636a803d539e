"""A slope turned to face left and cut into columns, within each of which every boundary is straight."""

from dataclasses import dataclass
from itertools import combinations
from typing import get_args

import numpy as np

from mse_rel.stability.batch import between, clip, coordinates, count_up_to, join, pick, table
from mse_rel.stability.model import Array, Convention, Polyline, Slope
from mse_rel.stability.reinforcement import Reinforcement

Vertices = tuple[Array, Array]


@dataclass(frozen=True)
class Line:
    """A boundary, as y = intercept + gradient * x in each column."""

    intercept: Array
    gradient: Array

    def at(self, x: Array, column: Array) -> Array:
        return pick(self.intercept, column) + pick(self.gradient, column) * x

    def higher(self, other: "Line", x: Array, sense: float = 1.0) -> "Line":
        """The higher of two lines at the x of each column; with `sense` -1, the lower."""
        keep = sense * (self.intercept - other.intercept + (self.gradient - other.gradient) * x) >= 0
        return Line(np.where(keep, self.intercept, other.intercept), np.where(keep, self.gradient, other.gradient))


class Section:
    """The tables that the methods of slices work from."""

    def __init__(self, slope: Slope) -> None:
        if slope.faces not in ("left", "right"):
            raise ValueError(f"a slope faces left or right, not {slope.faces!r}")
        if slope.convention not in get_args(Convention):
            raise ValueError(f"the convention is active, passive or resisting, not {slope.convention!r}")
        if len(slope.ground) < 2:
            raise ValueError("the ground needs at least two points")
        self.sign = 1.0 if slope.faces == "left" else -1.0
        self.convention = slope.convention
        self.x, self.y = self._vertices(slope.ground, "the ground")
        self.last = len(slope.ground) - 1
        self.base = None if slope.base is None else table([slope.base], "the base")
        self.crack = table([slope.crack_depth], "the crack depth", 0)
        self.kh = table([slope.kh], "kh")
        self.is_shaken = bool(self.kh.any())
        self._read_soils(slope)
        self._read_loads(slope)
        self.ties = ties = Reinforcement(slope.elements, self.sign)
        block_x, block_y = coordinates(slope.block, "the block")
        self.block = join(ties.x, ties.end_x, self.sign * block_x), join(ties.y, ties.end_y, block_y)

        tops = [self._vertices(zone.top, "the top of a zone") for zone in slope.zones]
        waters = []
        self.water_weight = table([slope.water.unit_weight if slope.water else 0.0], "the unit weight of water", 0)
        if slope.water:
            x, y = self._vertices(slope.water.line, "the phreatic line")
            waters = [(x, y), (x[:, :1], y[:, :1])]
        buried = [self._extended(line) for line in tops + waters]
        self.segments = _segments(buried)
        self._cut_into_columns([self._extended((self.x, self.y)), *buried], len(tops))
        self._spread_strips(slope)

    @property
    def is_sampled(self) -> bool:
        tables = [*vars(self).values(), *vars(self.ties).values(), *self.block, *self.segments, self.ground.intercept]
        return any(isinstance(values, np.ndarray) and len(values) > 1 for values in tables)

    def station(self, station: Array) -> Array:
        """A station of the slope as one of this section, or the reverse."""
        return station if self.sign > 0 else self.last - station

    def ground_point(self, station: Array) -> Vertices:
        index = np.minimum(station.astype(np.intp), self.last - 1)
        share = station - index
        x, y = pick(self.x, index), pick(self.y, index)
        return x + share * (pick(self.x, index + 1) - x), y + share * (pick(self.y, index + 1) - y)

    def column(self, x: Array) -> Array:
        return count_up_to(self.breaks, x)

    def tan_phi_at(self, x: Array, y: Array) -> Array:
        if not self.tops:
            return self.tan_phi
        column = self.column(x)
        return pick(self.tan_phi, np.sum([top.at(x, column) > y for top in self.tops], axis=0))

    def _vertices(self, line: Polyline, name: str) -> Vertices:
        x, y = coordinates(line, name)
        if not line or (x[:, 1:] < x[:, :-1] - 1e-9).any():
            raise ValueError(f"{name} must run from left to right")
        x = np.maximum.accumulate(x, axis=1)
        return (x, y) if self.sign > 0 else (-x[:, ::-1], y[:, ::-1])

    def _extended(self, line: Vertices) -> Vertices:
        x, y = line
        front, back = np.minimum(x[:, :1], self.x[:, :1]) - 1, np.maximum(x[:, -1:], self.x[:, -1:]) + 1
        return join(front, x, back), join(y[:, :1], y, y[:, -1:])

    def _read_soils(self, slope: Slope) -> None:
        soils = [slope.soil, *(zone.soil for zone in slope.zones)]
        self.unit_weight = table([soil.unit_weight for soil in soils], "unit weight", 0)
        self.cohesion = table([soil.cohesion for soil in soils], "cohesion", 0)
        self.tan_phi = np.tan(np.radians(table([soil.friction_angle for soil in soils], "friction angle", 0, 89)))
        self.ru = table([soil.ru for soil in soils], "ru", 0, 1)

    def _read_loads(self, slope: Slope) -> None:
        loads = slope.line_loads
        self.load_x = self.sign * table([load.x for load in loads], "the place of a line load")
        self.load_vertical = table([load.vertical for load in loads], "a line load")
        self.load_horizontal = table([load.horizontal for load in loads], "a line load")
        self.load_mass = self.load_vertical * [load.has_mass for load in loads]
        start = self.sign * table([strip.start for strip in slope.strips], "the start of a strip")
        end = self.sign * table([strip.end for strip in slope.strips], "the end of a strip")
        self.strip_start, self.strip_end = np.minimum(start, end), np.maximum(start, end)

    def _cut_into_columns(self, boundaries: list[Vertices], zones: int) -> None:
        front, back = self.x[:, :1], self.x[:, -1:]
        breaks = _distinct(join(self.strip_start, self.strip_end, *(x for x, _ in boundaries)), front, back)
        left, right = join(front, breaks), join(breaks, back)
        crossings = [breaks]
        for one, other in combinations([_line(line, (left + right) / 2) for line in boundaries], 2):
            closing = one.gradient - other.gradient
            x = (other.intercept - one.intercept) / np.where(np.abs(closing) > 1e-12, closing, np.nan)
            crossings.append(np.where((x > left) & (x < right), x, back))
        self.breaks = _distinct(join(*crossings), front, back)
        self.middles = x = (join(front, self.breaks) + join(self.breaks, back)) / 2

        self.ground, *lines = (_line(line, x) for line in boundaries)
        self.tops: list[Line] = []
        for top in reversed(lines[:zones]):
            visible = top.higher(self.ground, x, -1)
            self.tops.insert(0, visible.higher(self.tops[0], x) if self.tops else visible)
        self.water: tuple[Line, Array] | None = None
        if lines[zones:]:
            phreatic, free = lines[zones:]
            self.water = phreatic.higher(self.ground.higher(free, x), x, -1), boundaries[-1][1][:, :1]

    def _spread_strips(self, slope: Slope) -> None:
        self.has_strips = bool(slope.strips)
        self.pressure = self.traction = self.pressure_mass = np.zeros_like(self.middles)
        for index, strip in enumerate(slope.strips):
            covered = (self.middles > self.strip_start[:, [index]]) & (self.middles < self.strip_end[:, [index]])
            pressure = covered * table([strip.vertical], "a strip load")
            self.pressure = self.pressure + pressure
            self.pressure_mass = self.pressure_mass + strip.has_mass * pressure
            self.traction = self.traction + covered * table([strip.horizontal], "a strip load")


def _distinct(x: Array, front: Array, back: Array) -> Array:
    x = between(x, front, back)
    is_new = x - join(front, x)[:, :-1] > 1e-12 * (back - front)
    return between(np.where(is_new, x, back), front, back)


def _line(vertices: Vertices, at: Array) -> Line:
    x, y = vertices
    index = clip(count_up_to(x, at) - 1, 0, x.shape[1] - 2)
    gradient = (pick(y, index + 1) - pick(y, index)) / (pick(x, index + 1) - pick(x, index))
    return Line(pick(y, index) - gradient * pick(x, index), gradient)


def _segments(lines: list[Vertices]) -> tuple[Array, Array, Array, Array]:
    """The start x, end x, intercept and gradient of every piece of the lines that is not vertical."""
    none = np.empty((1, 0))
    start, end = join(none, *(x[:, :-1] for x, _ in lines)), join(none, *(x[:, 1:] for x, _ in lines))
    first, last = join(none, *(y[:, :-1] for _, y in lines)), join(none, *(y[:, 1:] for _, y in lines))
    gradient = (last - first) / np.where(end > start, end - start, np.inf)
    wide = (end > start).any(axis=0)
    return start[:, wide], end[:, wide], (first - gradient * start)[:, wide], gradient[:, wide]
