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
    figure, (face, margin) = panels(1, 4.2, rows=2)
    size = scale("length", system)
    xs = np.arange(1.0, len(walls) + 1) if places is None else np.array(places) / size
    half = 0.4 * (np.ptp(xs) or 1.0) / len(xs)
    heights = np.array([wall.section.height for wall in walls]) / size
    face.fill_between(xs, heights, color="#f1e9d8")
    face.plot(xs, heights, "-o", color=INK, label="Top of wall")
    face.plot(xs, [wall.length.max() / size for wall in walls], "--^", color=RUST, label="Longest layer")
    levels = np.concatenate([(wall.section.height - wall.depth) / size for wall in walls])
    middles = np.repeat(xs, [len(wall.layers) for wall in walls])
    face.hlines(levels, middles - half, middles + half, color=BLUE, lw=0.7, label="Layers")
    face.set_ylim(bottom=0)
    face.set_ylabel(label("Above the base", "length", system))
    margin.sharex(face)
    margin.plot(xs, ratios, "-s", color=INK)
    margin.axhline(1, color=RUST, lw=0.8)
    margin.set(ylabel="Lowest ratio", xlabel="Section" if places is None else label("Station", "length", system))
    legend_below(figure)
    return figure
