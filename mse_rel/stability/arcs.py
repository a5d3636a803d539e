"""The geometry of circular surfaces. Arcs between two fixed ends are nested, and ordered by their half angle."""

from dataclasses import dataclass

import numpy as np

from mse_rel.stability.batch import between, clip, join, table
from mse_rel.stability.model import Arc, Array, Circle
from mse_rel.stability.section import Section

FLATTEST = 2e-3
CLEARANCE = 1e-6
# A given circle that misses a vertex of the ground by less than this share of its radius passes through it.
_ROUNDING = 1e-4


@dataclass(frozen=True)
class Arcs:
    """Circles and the x at which their slip surfaces start and end, one to a row."""

    x: Array
    y: Array
    radius: Array
    start: Array
    end: Array
    exists: Array

    def level(self, x: Array) -> Array:
        return self.y - np.sqrt(np.maximum(self.radius**2 - (x - self.x) ** 2, 0.0))

    def rows(self, rows: Array | slice) -> "Arcs":
        return Arcs(*(values[rows] for values in vars(self).values()))


class Chords:
    """The straight lines from exits to entries (or to the foot of the crack), one to a row."""

    def __init__(self, section: Section, exit: Array, entry: Array) -> None:
        self.section = section
        self.x0, self.y0 = section.ground_point(exit)
        x1, y1 = section.ground_point(entry)
        self.exists = x1 - self.x0 > 1e-7 * (section.x[:, -1:] - section.x[:, :1])
        self.x1, self.y1 = np.where(self.exists, x1, self.x0 + 1), y1 - section.crack
        self.run, self.rise = self.x1 - self.x0, self.y1 - self.y0
        self.half = np.hypot(self.run, self.rise) / 2
        vertex = np.arange(section.last + 1)
        self.spanned = (vertex > exit) & (vertex < entry)

    def offset(self, x: Array, y: Array) -> Array:
        """How far points lie above the chord, at right angles to it."""
        return (self.run * (y - self.y0) - self.rise * (x - self.x0)) / (2 * self.half)

    def through(self, x: Array, y: Array) -> Array:
        """The half angles of the arcs through points; negative for a point above the chord."""
        inward = (x - self.x0) * (self.x1 - x) + (y - self.y0) * (self.y1 - y)
        return np.arctan2(-2 * self.half * self.offset(x, y), inward + 1e-9 * self.half**2)

    def touching(self, level: Array) -> Array:
        """The half angles of the arcs that go down to levels; zero for a level above either end."""
        height = (self.y0 + self.y1) / 2 - level
        reach = np.maximum(np.hypot(height, self.run / 2), self.half)
        angle = np.arctan2(height, self.run / 2) + np.arccos(self.half / reach)
        return np.where(level <= np.minimum(self.y0, self.y1) + 1e-9 * self.half, angle, 0.0)

    def in_ground(self) -> Array:
        """The half angle of the flattest arc that stays below the ground."""
        angles = np.where(self.spanned, self.through(self.section.x, self.section.y), 0.0)
        return np.maximum(angles.max(axis=1, keepdims=True), FLATTEST)

    def enclosing(self) -> Array:
        """The half angle of the flattest arc that encloses the reinforcement and the block."""
        x, y = self.section.block
        margin = 1e-9 * self.half
        angles = np.where((x >= self.x0 - margin) & (x <= self.x1 + margin), self.through(x, y), np.pi)
        return angles.max(axis=1, keepdims=True, initial=0.0) + CLEARANCE

    def as_deep_as(self, depth: float) -> Array:
        """The half angle at which the sliding mass is `depth` thick, at right angles to the chord."""
        above = np.where(self.spanned, self.offset(self.section.x, self.section.y), 0.0).max(axis=1, keepdims=True)
        return 2 * np.arctan((depth - np.maximum(above, self.section.crack * self.run / (2 * self.half))) / self.half)

    def deepest(self) -> Array:
        """The half angle of the deepest arc that neither overhangs nor cuts the base."""
        upright = np.arctan2(self.run, np.abs(self.rise))
        return upright if self.section.base is None else np.minimum(upright, self.touching(self.section.base))

    def arcs(self, half_angle: Array, exists: Array) -> Arcs:
        """One arc for each half angle of each chord, row after row."""
        half_angle = np.maximum(half_angle, FLATTEST)
        away = 0.5 / np.tan(half_angle)
        x, y = (self.x0 + self.x1) / 2 - away * self.rise, (self.y0 + self.y1) / 2 + away * self.run
        parts = np.broadcast_arrays(x, y, self.half / np.sin(half_angle), self.x0, self.x1, exists & self.exists)
        return Arcs(*(part.reshape(-1, 1) for part in parts))


def locate(section: Section, surface: Arc | Circle) -> Arcs:
    if isinstance(surface, Circle):
        return _locate_circle(section, surface)
    exit = section.station(table([surface.exit], "the exit station", 0, section.last))
    entry = section.station(table([surface.entry], "the entry station", 0, section.last))
    chords = Chords(section, exit, entry)
    in_ground, deepest = chords.in_ground(), chords.deepest()
    # A sampled block that no arc can enclose gets the deepest arc, with the forces of the elements that it cuts.
    flattest = clip(chords.enclosing(), in_ground, deepest) if surface.is_global else in_ground
    half_angle = flattest + table([surface.bulge], "the bulge", 0, 1) * (deepest - flattest)
    return chords.arcs(half_angle, in_ground <= deepest + CLEARANCE)


def _locate_circle(section: Section, circle: Circle) -> Arcs:
    x, y = section.sign * table([circle.x], "the centre"), table([circle.y], "the centre")
    radius = table([circle.radius], "the radius", 1e-12)
    entry = _crossings(section, x, y + section.crack, radius, 1).max(axis=1, keepdims=True)
    exits = _crossings(section, x, y, radius, -1)
    exit = np.where(exits < entry - 1e-9, exits, -1.0).max(axis=1, keepdims=True)
    (start, start_y), (end, end_y) = (section.ground_point(np.maximum(station, 0)) for station in (exit, entry))
    slack = _ROUNDING * radius
    exists = (exit >= 0) & (end > start) & (np.maximum(start_y, end_y - section.crack) <= y + slack)
    if section.base is not None:
        lowest = np.where((start < x) & (x < end), y - radius, np.minimum(start_y, end_y - section.crack))
        exists = exists & (lowest >= section.base - slack)
    start, end = np.where(exists, start, x), np.where(exists, end, x + radius / 2)
    return Arcs(*np.broadcast_arrays(x, y, radius, start, end, exists))


def _crossings(section: Section, x: Array, y: Array, radius: Array, side: int) -> Array:
    """The station at which each piece of ground goes into the circle (`side` -1) or out of it (1); -1 if none."""
    run, rise = np.diff(section.x), np.diff(section.y)
    length = np.maximum(np.hypot(run, rise), 1e-300)
    dx, dy = x - section.x[:, :-1], y - section.y[:, :-1]
    square = radius**2 - ((dx * rise - dy * run) / length) ** 2
    along = (dx * run + dy * rise) / length + side * np.sqrt(np.maximum(square, 0.0))
    slack = _ROUNDING * radius
    crosses = (square > 0) & (along >= -slack) & (along <= length + slack) & (length > 1e-300)
    return np.where(crosses, np.arange(section.last) + clip(along, 0.0, length) / length, -1.0)


def slice_edges(section: Section, arcs: Arcs, count: int) -> Array:
    """The sines of the base angle at the edges of `count` slices, cut again at every break and boundary."""
    first, last = clip((arcs.start - arcs.x) / arcs.radius, -1, 1), clip((arcs.end - arcs.x) / arcs.radius, -1, 1)
    # Even steps in the tangent of half the angle come near to even steps in the angle, with no trigonometry.
    low, high = first / (1 + np.sqrt(1 - first**2)), last / (1 + np.sqrt(1 - last**2))
    tangent = low + (high - low) * (np.arange(count + 1) / count)
    cuts = [section.breaks]
    start, end, intercept, gradient = section.segments
    if start.size:
        above, stretch = intercept + gradient * arcs.x - arcs.y, 1 + gradient**2
        square = stretch * arcs.radius**2 - above**2
        middle, spread = arcs.x - gradient * above / stretch, np.sqrt(np.maximum(square, 0.0)) / stretch
        cuts += [
            np.where((square > 0) & (x > start) & (x <= end), x, np.inf) for x in (middle - spread, middle + spread)
        ]
    edges = join(2 * tangent / (1 + tangent**2), between((join(*cuts) - arcs.x) / arcs.radius, first, last))
    edges.sort(axis=1)
    return edges


def reach_of_elements(section: Section, arcs: Arcs) -> tuple[Array, Array, Array]:
    """Whether each element leaves the mass through the arc; how far from its head it leaves and enters the circle."""
    ties = section.ties
    dx, dy = arcs.x - ties.x, arcs.y - ties.y
    square = arcs.radius**2 - (dx * ties.sin + dy * ties.cos) ** 2
    middle, spread = dx * ties.cos - dy * ties.sin, np.sqrt(np.maximum(square, 0.0))
    distance = middle + spread
    x, y = ties.point(distance)
    on_arc = (square > 0) & (x > arcs.start) & (x <= arcs.end) & (y <= arcs.y)
    return on_arc & (distance > 0) & (distance < ties.length), distance, middle - spread
