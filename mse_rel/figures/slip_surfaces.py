"""The circles tried and the critical one, over the section."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mse_rel.figures.style import BLUE, GREY, INK, RUST, label, legend_below, panels, scale, styled
from mse_rel.formula.functions import cos, sin
from mse_rel.formula.units import System
from mse_rel.stability import Arc, CircleSearch, Slope, Soil, outline
from mse_rel.stability.model import Polyline

_SOILS = ("#f6f3ec", "#e4dcc8", "#eceff1", "#dde3e0")
_DRAWN = 24
# The circles drawn are spread over those whose factor is within these multiples of the least.
_BANDS = ((1.0, 1.1, "#555555"), (1.1, 1.6, "#b5b5b5"))


@styled
def slip_surfaces(slope: Slope, search: CircleSearch, system: System) -> Figure:
    figure, (axes,) = panels(height=3.1)
    size, least = scale("length", system), search.critical.factor
    critical = outline(slope, search.critical.surface)[0] / size
    for low, high, colour in reversed(_BANDS):
        within = np.flatnonzero((search.factors >= low * least) & (search.factors < high * least))
        if within.size:
            chosen = within[np.unique(np.linspace(0, within.size - 1, _DRAWN).astype(int))]
            arcs = outline(slope, _some(search.tried, chosen))[:, ::2] / size
            broken = np.concatenate([arcs, np.full((len(arcs), 1, 2), np.nan)], axis=1).reshape(-1, 2)
            axes.plot(*broken.T, color=colour, lw=0.3, label=f"Tried: FS {low * least:.2f} to {high * least:.2f}")
    ground = np.array(slope.ground, dtype=float) / size
    ends = _section(axes, slope, ground, size)
    axes.plot(*critical.T, color=RUST, lw=2, label=f"Critical: FS {least:.2f}")

    seen = np.concatenate([critical, ends])
    (left, bottom), (right, top) = seen.min(axis=0), seen.max(axis=0)
    margin = 0.12 * max(right - left, top - bottom)
    width = max(right - left + 2 * margin, 2.5 * (top - bottom + 2 * margin))
    middle = (left + right) / 2
    axes.set(xlim=(middle - width / 2, middle + width / 2), ylim=(bottom - margin, top + margin), aspect="equal")
    axes.set(xlabel=label("x, from the toe", "length", system), ylabel=label("y", "length", system))
    axes.grid(False)
    legend_below(figure)
    return figure


def _some(arcs: Arc, chosen: np.ndarray) -> Arc:
    return replace(arcs, **{name: getattr(arcs, name)[chosen] for name in ("exit", "entry", "bulge")})


def _lower_of(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The lower of two lines that may step, with a point on each side of every corner and at every crossing."""
    corners = np.unique(np.concatenate([one[:, 0], other[:, 0]]))
    x = np.sort(np.concatenate([corners - 1e-6, corners + 1e-6]))
    gap = np.interp(x, *one.T) - np.interp(x, *other.T)
    crosses = np.flatnonzero(gap[:-1] * gap[1:] < 0)
    x = np.sort([*x, *(x[crosses] - gap[crosses] * np.diff(x)[crosses] / np.diff(gap)[crosses])])
    return np.column_stack([x, np.minimum(np.interp(x, *one.T), np.interp(x, *other.T))])


def _section(axes: Axes, slope: Slope, ground: np.ndarray, size: float) -> np.ndarray:
    """Draws the soils, the water, the loads and the reinforcement, and returns the ends of the reinforcement."""
    floor = ground[:, 1].min() - np.ptp(ground[:, 0])
    soils = [slope.soil, *(zone.soil for zone in slope.zones)]

    def fill_under(line: np.ndarray, soil: Soil) -> None:
        corners = np.concatenate([line, [[line[-1, 0], floor], [line[0, 0], floor]]])
        axes.fill(*corners.T, color=_SOILS[soils.index(soil) % len(_SOILS)], lw=0)

    def across(line: Polyline) -> np.ndarray:
        points = np.array(line, dtype=float) / size
        return np.concatenate([[[ground[0, 0], points[0, 1]]], points, [[ground[-1, 0], points[-1, 1]]]])

    fill_under(ground, slope.soil)
    for zone in slope.zones:
        fill_under(_lower_of(across(zone.top), ground), zone.soil)
    if slope.water:
        axes.plot(*across(slope.water.line).T, color=BLUE, lw=0.8, ls=(0, (6, 2)), label="Water")
    for strip in slope.strips:
        start, end = np.clip(np.array([strip.start, strip.end]) / size, ground[0, 0], ground[-1, 0])
        x = np.unique(np.clip(ground[:, 0], start, end))
        y = np.interp(x + 1e-9, *ground.T)
        thickness = 0.004 * np.ptp(ground[:, 0])
        axes.fill_between(x, y, y + thickness, color=GREY, lw=0, label="Surface load")
    axes.plot(*ground.T, color=INK, lw=1.1)
    ties = np.array(
        [
            [(x, y), (x + tie.length * cos(tie.inclination), y - tie.length * sin(tie.inclination)), (np.nan, np.nan)]
            for tie in slope.elements
            for x, y in [tie.head]
        ]
    ).reshape(-1, 2)
    axes.plot(*(ties / size).T, color=INK, lw=0.8)
    return ties[~np.isnan(ties[:, 0])] / size
