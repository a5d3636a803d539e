"""The search for the critical circle: a grid, then a pattern search from its best distinct dips."""

from dataclasses import dataclass
from typing import get_args

import numpy as np

from mse_rel.stability.arcs import CLEARANCE
from mse_rel.stability.batch import clip, join, table
from mse_rel.stability.model import Arc, Array, Slope
from mse_rel.stability.results import NoSurfaceError
from mse_rel.stability.section import Section
from mse_rel.stability.trials import UNDRIVEN, Kind, Trials
from mse_rel.stability.working import CircleWorking, circle_working

_GRID_POINTS = 16
_GRID_BULGES = np.array([0.0, 0.12, 0.27, 0.43, 0.6, 0.8, 1.0])
_NEAR_CREST = np.array([0.04, 0.1, 0.18, 0.3])
_GRID_SLICES = 12
_REFINING_SLICES = 24
_STARTS = 12
_ROUNDS = 40
_TURNING_DIRECTIONS = 6
# At the first step size, a round must gain this share of the factor or the step is halved, and a start is dropped
# if it trails the leader by more than that share. Both shrink with the step.
_LEAST_GAIN = 2e-3
_GREATEST_LAG = 0.2
_FINEST_STEP = 0.004
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
_PATTERN = np.array([(exit, entry) for exit in (0, -1, 1) for entry in (0, -1, 1)], dtype=float)


@dataclass(frozen=True)
class CircleSearch:
    """The critical circle, the arcs tried as one batch with their factors, and the bounds that held the search."""

    critical: CircleWorking
    tried: Arc
    factors: Array
    on_edge: tuple[str, ...]


def search_circles(
    slope: Slope,
    exits: tuple[float, float] | None = None,
    entries: tuple[float, float] | None = None,
    kind: Kind = "any",
    min_depth: float = 0.0,
) -> CircleSearch:
    """The circle with the lowest factor of safety by Bishop's method.

    `exits` and `entries` are ranges of stations, by default the whole ground. A global surface encloses all the
    reinforcement and the block; a compound one cuts at least one element. `min_depth` is the least thickness of the
    sliding mass, at right angles to its chord. Raises `NoSurfaceError` if no circle meets these conditions.
    """
    section = Section(slope)
    if section.is_sampled:
        raise ValueError("a search takes one slope, not a batch")
    if kind not in get_args(Kind):
        raise ValueError(f"the kind of surface is any, global or compound, not {kind!r}")
    if kind == "compound" and not slope.elements:
        raise NoSurfaceError("a compound surface must cut an element, and the slope has none")
    trials = Trials(section, kind, table([min_depth], "the minimum depth", 0).item())
    ranges = [table(given or (0, section.last), "a station", 0, section.last)[0] for given in (exits, entries)]
    stations = np.sort(section.station(np.array(ranges)), axis=1)
    bounds = trials.path.distance(stations)

    points, steps, scores = _starts(trials, *_grid(trials, bounds))
    exit, entry, half_angle = _refine(trials, bounds, points, steps, scores)
    fan = trials.fan(exit[None], entry[None])
    bulge = float(clip((half_angle - fan.flattest) / np.maximum(fan.high - fan.flattest, 1e-300), 0, 1).item())
    surface = Arc(section.station(fan.exit).item(), section.station(fan.entry).item(), bulge, kind == "global")

    on_edge = _edges(trials, stations, bounds, (exit, entry))
    if fan.low > fan.flattest and half_angle < fan.low + 1e-3:
        on_edge.append("the minimum depth")
    tried = np.concatenate(trials.record, axis=1)
    tried = tried[:, tried[3] < UNDRIVEN]
    arcs = Arc(section.station(tried[0]), section.station(tried[1]), tried[2], kind == "global")
    return CircleSearch(circle_working(section, surface), arcs, tried[3], tuple(on_edge))


def _grid(trials: Trials, bounds: Array) -> tuple[Array, Array]:
    """The exits and entries of the grid: a spread, and the places where the ground, loads or elements change."""
    section, path, ties = trials.section, trials.path, trials.section.ties
    (first_exit, last_exit), (first_entry, last_entry) = bounds
    nudge = CLEARANCE * path.height
    corners = path.vertices if len(path.vertices) <= 2 * _GRID_POINTS else np.array([path.toe, path.crest])
    loads = path.above(np.concatenate([section.strip_start[0], section.strip_end[0], section.load_x[0]]))
    outcrops = path.vertices[:0]
    if trials.kind == "global" and section.block[0].size:
        x = section.block[0][0]
        last_exit = min(last_exit, max(first_exit, path.above(x.min())), max(first_exit, path.crest))
        first_entry = max(first_entry, min(last_entry, path.above(x.max())))
    else:
        rising = np.maximum.accumulate(path.y)
        outcrops = np.concatenate([path.nearest(ties.x[0], ties.y[0]), np.interp(trials.strata, rising, path.vertices)])
        outcrops = outcrops[outcrops != path.toe] + nudge
    # The end of each element puts a dip in the factor, so a cut through them needs entries closer together.
    entry_count = _GRID_POINTS * (3 if ties.count and trials.kind != "global" else 1)
    exits = [path.spread(first_exit, last_exit, _GRID_POINTS), corners, loads - nudge, outcrops]
    entries = [path.spread(first_entry, last_entry, entry_count), corners, loads + nudge]
    entries.append(path.crest + path.height * _NEAR_CREST)
    return (
        np.unique(clip(np.concatenate(exits), first_exit, last_exit)),
        np.unique(clip(np.concatenate(entries), first_entry, last_entry)),
    )


def _entries_by_exit(trials: Trials, exits: Array, entries: Array) -> Array:
    """A row of entries for each exit, with the last one that allows no arc moved back until it does.

    The smallest surface that the limits allow is often critical, and would otherwise fall between grid points.
    """
    grid = np.tile(entries, (len(exits), 1))
    is_open = trials.fan(np.repeat(exits, len(entries)), grid.ravel()).is_open().reshape(grid.shape)
    row, column = np.nonzero(~is_open[:, :-1] & is_open[:, 1:])
    fine = np.linspace(entries[column], entries[column + 1], 17, axis=1)[:, :-1]
    is_open = trials.fan(np.repeat(exits[row], 16), fine.ravel()).is_open().reshape(fine.shape)
    grid[row, column] = fine[np.arange(len(row)), is_open.argmax(axis=1)]
    return grid


def _starts(trials: Trials, exits: Array, entries: Array) -> tuple[Array, Array, Array]:
    """The best points of the grid that are no worse than their neighbours, with a first step and a score for each."""
    exit, entry = np.repeat(exits, len(entries)), _entries_by_exit(trials, exits, entries).ravel()
    fan = trials.fan(exit, entry)
    angles = np.minimum(fan.low + _GRID_BULGES * np.maximum(fan.high - fan.low, 0.0), np.maximum(fan.high, fan.low))
    angles = join(angles, fan.chords.touching(trials.strata[None, :]) - CLEARANCE)
    scores = fan.score(angles, _GRID_SLICES)
    best = scores.min(axis=1).reshape(len(exits), len(entries))
    if not np.isfinite(best).any():
        raise NoSurfaceError("no circle fits the limits of the search; extend the ground or relax the limits")
    padded = np.full((len(exits), len(entries) + 2), np.inf)
    padded[:, 1:-1] = best
    # Exits are not compared with each other: between two of them the factor may jump at the head of an element.
    dips = np.flatnonzero(np.isfinite(best) & (best <= padded[:, :-2]) & (best <= padded[:, 2:]))
    dips = dips[np.argsort(best.ravel()[dips], kind="stable")]
    around = np.full((len(exits) + 2, len(entries)), np.inf)
    around[1:-1] = np.minimum(np.minimum(padded[:, :-2], padded[:, 2:]), best)
    is_lone = (best <= np.minimum(around[:-2], around[2:])).ravel()[dips]
    chosen = np.unique(np.concatenate([dips[: _STARTS // 2], dips[is_lone][: _STARTS - 1]]))
    points = np.column_stack([exit[chosen], entry[chosen], angles[chosen, scores[chosen].argmin(axis=1)]])
    steps = np.column_stack([0.15 * trials.path.spacing(points[:, :2]), np.full(len(chosen), 0.08)])
    return points, steps, best.ravel()[chosen]


def _refine(trials: Trials, bounds: Array, points: Array, steps: Array, scores: Array) -> Array:
    """The best (exit, entry, half angle) reached from the points, all moved together."""
    scale = np.ones(len(points))
    for turn in range(_ROUNDS):
        # Directions that change each round let the search follow a crease that runs across the pattern.
        bearing = turn * _GOLDEN_ANGLE + np.arange(_TURNING_DIRECTIONS) * 2 * np.pi / _TURNING_DIRECTIONS
        pattern = np.concatenate([_PATTERN, 0.7 * np.column_stack([np.cos(bearing), np.sin(bearing)])])
        step = steps * scale[:, None]
        ends = clip(points[:, None, :2] + pattern * step[:, None, :2], bounds[:, 0], bounds[:, 1]).reshape(-1, 2)
        fan = trials.fan(ends[:, 0], ends[:, 1])
        centre, reach = (np.repeat(values[:, 2], len(pattern))[:, None] for values in (points, step))
        angles = join(centre + reach * np.array([0.0, -1.0, 1.0]), _nearest(fan.creases(), centre, len(pattern), reach))
        found = fan.score(angles, _REFINING_SLICES).reshape(len(points), -1)
        choice, lowest = found.argmin(axis=1), found.min(axis=1)
        index = np.arange(len(points)) * found.shape[1] + choice
        moved = np.column_stack([ends[index // angles.shape[1]], angles.ravel()[index]])
        gain = found[:, 0] - np.minimum(lowest, UNDRIVEN)
        points, scores = np.where(np.isfinite(lowest)[:, None], moved, points), lowest
        scale = np.where(gain > _LEAST_GAIN * scale * lowest, scale, scale / 2)
        leader = scores.argmin()
        is_alike = (np.abs(points - points[leader]) <= 0.5 * step).all(axis=1)
        keep = ~is_alike & (scores <= scores[leader] * (1 + _GREATEST_LAG * scale)) & (scale > _FINEST_STEP)
        if scale[leader] <= _FINEST_STEP and not keep.any():
            break
        keep[leader] = True
        points, steps, scores, scale = points[keep], steps[keep], scores[keep], scale[keep]
    return points[scores.argmin()]


def _nearest(creases: Array, centre: Array, group: int, reach: Array) -> Array:
    """The two creases nearest to each start, followed across its pattern; zero where they are far away."""
    gaps = np.abs(creases[::group] - centre[::group])
    nearest = np.take_along_axis(creases, np.repeat(gaps.argsort(axis=1)[:, :2], group, axis=0), axis=1)
    return np.where(np.abs(nearest - centre) < 8 * reach, nearest, 0.0)


def _edges(trials: Trials, stations: Array, bounds: Array, ends: tuple[Array, Array]) -> list[str]:
    """The limits that the critical circle lies on. A limit at a corner of the ground, such as the toe, is natural."""
    edges = []
    for name, limits, distances, end in zip(("exit", "entry"), stations, bounds, ends, strict=True):
        for side, station, distance in zip(("front", "back"), limits, distances, strict=True):
            is_corner = station % 1 == 0 and 0 < station < trials.section.last
            if limits[0] < limits[1] and not is_corner and abs(end - distance) < 5e-3 * trials.path.height:
                edges.append(f"the {side} limit of the {name}")
    return edges
