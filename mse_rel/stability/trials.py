"""Trial circles for the search: where they may start and end, and their factors of safety."""

from typing import Literal

import numpy as np

from mse_rel.stability.arcs import CLEARANCE, Chords, reach_of_elements
from mse_rel.stability.batch import join
from mse_rel.stability.bishop import solve_bishop
from mse_rel.stability.mass import Mass
from mse_rel.stability.model import Array
from mse_rel.stability.reinforcement import is_dragged
from mse_rel.stability.results import NoSurfaceError
from mse_rel.stability.section import Section

Kind = Literal["any", "global", "compound"]
# The score of a surface that nothing drives: worse than any other, better than no surface.
UNDRIVEN = 1e300
_CHUNK = 512


class Path:
    """Distance along the ground, in which the search takes its steps."""

    def __init__(self, section: Section) -> None:
        self.x, self.y = section.x[0], section.y[0]
        run, rise = np.diff(self.x), np.diff(self.y)
        self.vertices = np.concatenate([[0.0], np.cumsum(np.hypot(run, rise))])
        if rise.max() <= 0:
            raise NoSurfaceError("the ground does not rise away from the side that the slope faces")
        # The face is the rising ground that is steep and tall enough to matter.
        prominence = np.maximum(rise, 0.0) * np.arctan2(rise, run) ** 2
        face = np.flatnonzero(prominence >= 0.3 * prominence.max())
        self.toe, self.crest = self.vertices[face[0]], self.vertices[face[-1] + 1]
        self.height = float(np.ptp(self.y[face[0] : face[-1] + 2]))

    def station(self, distance: Array) -> Array:
        return np.interp(distance, self.vertices, np.arange(len(self.vertices)))

    def distance(self, station: Array) -> Array:
        return np.interp(station, np.arange(len(self.vertices)), self.vertices)

    def above(self, x: Array) -> Array:
        return np.interp(x, self.x, self.vertices)

    def nearest(self, x: Array, y: Array) -> Array:
        run, rise, length = np.diff(self.x), np.diff(self.y), np.diff(self.vertices)
        dx, dy = x[:, None] - self.x[:-1], y[:, None] - self.y[:-1]
        share = np.clip((dx * run + dy * rise) / np.maximum(length**2, 1e-300), 0, 1)
        piece = np.hypot(dx - share * run, dy - share * rise).argmin(axis=1)
        return self.vertices[piece] + share[np.arange(len(x)), piece] * length[piece]

    def spacing(self, distance: Array) -> Array:
        """The relative spacing of trial points, which grows away from the face."""
        beyond = np.maximum(np.maximum(self.toe - distance, distance - self.crest), 0.0)
        return beyond + np.where(beyond > 0, 0.6 * self.height, max(self.height, (self.crest - self.toe) / 2))

    def spread(self, low: float, high: float, count: int) -> Array:
        fine = np.linspace(low, high, 400)
        measure = np.cumsum(1 / self.spacing(fine))
        return np.interp(np.linspace(measure[0], measure[-1], count), measure, fine)


class Trials:
    """Scores arcs given by their exit, entry and half angle, and remembers them."""

    def __init__(self, section: Section, kind: Kind, min_depth: float) -> None:
        self.section, self.kind, self.min_depth = section, kind, min_depth
        self.path = Path(section)
        ties = section.ties
        self.strata = np.unique(np.concatenate([[], *(top.intercept[top.gradient == 0] for top in section.tops)]))
        self.levels = np.concatenate([self.strata, ties.y[ties.sin == 0]])[None, :]
        self.record: list[Array] = []

    def fan(self, exit: Array, entry: Array) -> "Fan":
        return Fan(self, self.path.station(exit)[:, None], self.path.station(entry)[:, None])


class Fan:
    """The arcs that the search allows on each of some chords: those with half angles from `low` to `high`."""

    def __init__(self, trials: Trials, exit: Array, entry: Array) -> None:
        self.trials, self.exit, self.entry = trials, exit, entry
        self.chords = chords = Chords(trials.section, exit, entry)
        self.flattest = chords.in_ground()
        if trials.kind == "global":
            self.flattest = np.maximum(self.flattest, chords.enclosing())
        self.low, self.high = np.maximum(self.flattest, chords.as_deep_as(trials.min_depth)), chords.deepest()

    def is_open(self) -> Array:
        return self.chords.exists & (self.low <= self.high)

    def creases(self) -> Array:
        """Half angles at which the factor has a corner or a jump, and so often a minimum."""
        trials, ties = self.trials, self.trials.section.ties
        found = [self.low, self.high]
        if trials.levels.size:
            found.append(self.chords.touching(trials.levels) - CLEARANCE)
        if ties.count and trials.kind != "global":
            ends = self.chords.through(ties.end_x, ties.end_y)
            if trials.kind == "compound":
                found.append(ends.max(axis=1, keepdims=True) - CLEARANCE)
            found.append(ends + CLEARANCE)
        return join(*found)

    def score(self, half_angle: Array, slices: int) -> Array:
        """Bishop's factor for each half angle; infinite for an arc that is not allowed."""
        section = self.trials.section
        arcs = self.chords.arcs(half_angle, (half_angle >= self.low) & (half_angle <= self.high))
        rows = np.flatnonzero(arcs.exists)
        if self.trials.kind == "compound":
            rows = rows[reach_of_elements(section, arcs.rows(rows))[0].any(axis=1)]
        scores = np.full(half_angle.size, np.inf)
        for start in range(0, len(rows), _CHUNK):
            chunk = rows[start : start + _CHUNK]
            mass = Mass(section, arcs.rows(chunk), slices)
            factor = solve_bishop(mass, 3e-3).factor
            is_out = np.isnan(factor) | is_dragged(mass.driving, mass.tie_moment)[:, 0]
            scores[chunk] = np.where(is_out, np.inf, np.minimum(factor, UNDRIVEN))
        chord = rows // half_angle.shape[1]
        flattest, high = self.flattest[chord, 0], self.high[chord, 0]
        bulge = (half_angle.ravel()[rows] - flattest) / np.maximum(high - flattest, 1e-300)
        self.trials.record.append(np.array([self.exit[chord, 0], self.entry[chord, 0], bulge, scores[rows]]))
        return scores.reshape(half_angle.shape)
