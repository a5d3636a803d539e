"""A long wall seen from the front."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from mse_rel.figures.style import BLUE, INK, RUST, label, legend_below, panels, scale, styled
from mse_rel.formula.units import System
from mse_rel.walls.wall import Wall


@styled
def elevation(walls: Sequence[Wall], places: Sequence[float] | None, ratios: Sequence[float], system: System) -> Figure:
    """Heights, layers, lengths and the lowest ratio at each station; in the file's order if `places` is None."""
    figure, (face, reach, margin) = panels(1, 5.4, rows=3)
    size = scale("length", system)
    xs = np.arange(1.0, len(walls) + 1) if places is None else np.array(places) / size
    half = min(0.4 / len(xs), 0.04) * (np.ptp(xs) or 1.0)
    heights = np.array([wall.section.height for wall in walls]) / size
    face.fill_between(xs, heights, color="#f1e9d8")
    face.plot(xs, heights, "-o", color=INK, label="Top of wall")
    levels = np.concatenate([(wall.section.height - wall.depth) / size for wall in walls])
    middles = np.repeat(xs, [len(wall.layers) for wall in walls])
    face.hlines(levels, middles - half, middles + half, color=BLUE, lw=0.7, label="Layers")
    face.set_ylim(bottom=0)
    face.set_ylabel(label("Above the base", "length", system))
    reach.plot(xs, [wall.length.max() / size for wall in walls], "-^", color=BLUE)
    reach.set(ylim=(0, 1.15 * reach.get_ylim()[1]), ylabel=label("Longest layer", "length", system))
    for axes in (reach, margin):
        axes.sharex(face)
    margin.plot(xs, ratios, "-s", color=INK)
    margin.axhline(1, color=RUST, lw=0.8)
    margin.set(ylabel="Lowest ratio", xlabel="Section" if places is None else "Station")
    names = [(wall.section.name if places is None else wall.section.station or "")[:12] for wall in walls]
    ticks = _spaced(xs)
    margin.set_xticks(xs[ticks], [names[place] for place in ticks])
    legend_below(figure)
    return figure


def _spaced(xs: np.ndarray) -> list[int]:
    """The places of those that lie far enough apart for a label each."""
    kept = [0]
    for place, x in enumerate(xs):
        if x - xs[kept[-1]] > np.ptp(xs) / 8:
            kept.append(place)
    return kept
