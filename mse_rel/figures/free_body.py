"""The forces on the reinforced block, each where it acts."""

import numpy as np
from matplotlib.figure import Figure

from mse_rel.figures import drafting
from mse_rel.figures.mse_section import FILL, RETAINED, ground_above, ground_corners
from mse_rel.figures.style import BLUE, INK, RUST, canvas, styled
from mse_rel.formula import Sheet
from mse_rel.formula.printing import at_layer
from mse_rel.formula.units import show
from mse_rel.mse.free_body import Factored
from mse_rel.mse.wall import MseWall

_BADGE = {"boxstyle": "circle,pad=0.2", "facecolor": "white", "edgecolor": INK, "linewidth": 0.5}


@styled
def free_body(wall: MseWall, sheet: Sheet, forces: list[Factored], place: int) -> Figure:
    """Forces carry the numbers of their rows in the table of forces."""

    def value(name: str | None) -> float:
        return at_layer(sheet[name], place) if name else 0.0

    width, height, system = value("B"), value("H_b"), wall.project.units
    step = max(width, value("h")) / 10
    figure, axes = canvas(2.9)
    behind = ground_corners(wall, width)
    surface = ground_above(wall, behind) - wall.section.height + height
    axes.fill([*behind, width], [*surface, height], facecolor=RETAINED, edgecolor=INK, lw=0.6)
    axes.fill([0, width, width, 0], [0, 0, height, height], facecolor=FILL, edgecolor=INK, lw=0.8)

    taken: list[drafting.Point] = []
    for number, (force, _) in enumerate(forces, 1):
        across, down = value(force.horizontal), value(force.vertical)
        size = np.hypot(across, down)
        if not 0 < size < np.inf:
            continue
        if force.horizontal is None:
            x = value(force.x)
            y = 0.0 if down < 0 else value(force.y) if force.y != "h" else float(np.interp(x, behind, surface))
        else:
            x, y = 0.0 if across < 0 else width / 2 if force.type == "IR" else width, value(force.y)
        reach = 1.8 * step
        while any(np.hypot(x + reach * across / size - a, y + reach * down / size - b) < 0.9 * step for a, b in taken):
            reach += step
        tail = x + reach * across / size, y + reach * down / size
        taken.append(tail)
        drafting.arrow(axes, tail, (x, y), colour=BLUE if force.horizontal is None else RUST, width=1.2)
        axes.text(*tail, str(number), ha="center", va="center", fontsize=7, bbox=_BADGE, zorder=5)

    if "e" in sheet and value("e") < width / 2:
        x = width / 2 - value("e")
        drafting.arrow(axes, (x, -1.2 * step), (x, 0), width=1.6)
        axes.text(x, -1.1 * step, f"ΣV at e = {show(value('e'), 'length', system)}  ", ha="right", fontsize=7)
    axes.plot([0], [0], "o", color=INK)
    axes.text(0, 0, "toe  ", ha="right", va="bottom", fontsize=7)
    drafting.dimension(axes, (0, -2.6 * step), (width, -2.6 * step), f"B = {show(width, 'length', system)}")
    drafting.dimension(axes, (-3 * step, 0), (-3 * step, height), show(height, "length", system))
    axes.margins(0.06)
    return figure
