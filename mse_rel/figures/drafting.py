"""The marks of an engineering drawing: dimensions, loads, water levels and a scale bar. Coordinates are in metres."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from mse_rel.figures.style import BLUE, INK, scale
from mse_rel.formula.units import KINDS, System

Point = tuple[float, float]
ON_WHITE: dict[str, Any] = {"boxstyle": "square,pad=0.12", "facecolor": "white", "edgecolor": "none"}


def arrow(axes: Axes, tail: Point, head: Point, style: str = "-|>", colour: str = INK, width: float = 0.6) -> None:
    look = {"arrowstyle": style, "color": colour, "lw": width, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 7}
    axes.annotate("", head, tail, arrowprops=look, annotation_clip=False)
    axes.update_datalim([tail, head])


def dimension(axes: Axes, start: Point, end: Point, text: str) -> None:
    arrow(axes, start, end, "<|-|>", width=0.5)
    upright = abs(end[0] - start[0]) < abs(end[1] - start[1])
    middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    axes.text(*middle, text, ha="center", va="center", rotation=90 if upright else 0, bbox=ON_WHITE)


def pressure(axes: Axes, xs: np.ndarray, ground: np.ndarray, height: float, text: str) -> None:
    """A row of arrows that bear on the ground at the places xs."""
    axes.plot(xs, ground + height, color=INK, lw=0.5)
    for x, y in zip(xs, ground, strict=True):
        arrow(axes, (x, y + height), (x, y), width=0.5)
    axes.text(xs[-1], ground[-1] + 1.2 * height, text, ha="right", va="bottom")


def water_level(axes: Axes, start: float, end: float, level: float) -> None:
    axes.plot([start, end], [level, level], color=BLUE, lw=0.8, linestyle=(0, (6, 2)))
    axes.plot([start + 0.85 * (end - start)], [level], marker=7, color=BLUE, markersize=6)


def scale_bar(axes: Axes, corner: Point, about: float, system: System) -> None:
    size = scale("length", system)
    power = 10 ** math.floor(math.log10(about / size))
    length = max(step * power for step in (1, 2, 5) if step * power <= about / size)
    x, y = corner
    axes.plot([x, x + length * size], [y, y], color=INK, lw=1.2, marker="|", markersize=5)
    axes.text(
        x + length * size / 2,
        y + about / 15,
        f"{length:g} {KINDS['length'].unit(system).label}",
        ha="center",
        va="bottom",
        fontsize=7,
    )
