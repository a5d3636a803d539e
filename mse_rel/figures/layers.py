"""Results plotted against depth."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtr

from mse_rel.analysis.rows import Check, Index
from mse_rel.figures.style import GREY, INK, label, legend_below, logarithmic, placed_panels, scale, series, styled
from mse_rel.formula.units import System

# The indices for a probability of 1/100, 1/1000 and 1/5000.
_CUSTOMARY_TARGETS = (2.33, 3.09, 3.54)


def column(rows: Sequence[Any], name: str) -> np.ndarray:
    return np.array([getattr(row, name) for row in rows], dtype=float)


def _downward(axes: Axes, text: str, bottom: float) -> None:
    axes.set_ylim(bottom, 0)
    axes.set_ylabel(text)


@styled
def layer_results(
    checks: Sequence[Check], by_level: Mapping[str, Sequence[Index]], height: float, system: System
) -> Figure:
    """Factored load and resistance at each layer and, if there is a closed form, its index and probability."""
    figure, every = placed_panels(3, 2.9, 2) if by_level else placed_panels(2, 2.7, 1)
    forces, second = every[:2]
    kind, depths = checks[0].kind, column(checks, "depth")
    shown = depths / scale("length", system)
    forces.plot(column(checks, "factored_load") / scale(kind, system), shown, "-x", color=INK, label="Factored load")
    resistance = column(checks, "factored_resistance") / scale(kind, system)
    forces.plot(resistance, shown, "--+", color=GREY, markersize=5, label="Factored resistance")
    forces.set_xlim(left=0)
    forces.set_xlabel(label("Load and resistance", kind, system))
    _downward(forces, label("Depth", "length", system), height / scale("length", system))

    if not by_level:
        second.plot(column(checks, "cdr"), shown, **series(1))
        second.axvline(1, color=INK, lw=0.8)
        second.set_xlim(left=0)
        second.set_xlabel("Capacity-to-demand ratio")
        _downward(second, label("Depth", "length", system), height / scale("length", system))
    else:
        _indices(second, every[2], by_level, depths / height)
    legend_below(figure)
    return figure


def _indices(index: Axes, probability: Axes, by_level: Mapping[str, Sequence[Index]], depths: np.ndarray) -> None:
    for place, (level, rows) in enumerate(by_level.items()):
        index.plot(column(rows, "beta"), depths, label=f"Understanding: {level}", **series(place))
        probability.plot(np.maximum(column(rows, "pf"), 1e-30), depths, **series(place))
    target = next(iter(by_level.values()))[0].target
    for beta in _CUSTOMARY_TARGETS if target == _CUSTOMARY_TARGETS[0] else (target,) if target is not None else ():
        look: dict[str, Any] = {"color": INK, "lw": 0.9} if beta == target else {"color": GREY, "lw": 0.6, "ls": ":"}
        name = f"Target β = {beta:g}" if beta == target else "β = 3.09 and 3.54"
        index.axvline(beta, label=name, **look)
        probability.axvline(ndtr(-beta), **look)
    index.set_xlabel("Reliability index β")
    probability.set_xlabel("Probability of failure")
    logarithmic(probability)
    _downward(index, "Depth / height", 1)
    _downward(probability, "", 1)


@styled
def profiles(
    plots: Mapping[str, Mapping[str, np.ndarray]], depths: np.ndarray, height: float, system: System
) -> Figure:
    """One panel for each axis label, with its named series against depth."""
    figure, every = placed_panels(len(plots), 2.7, 1, width=6.7 if len(plots) > 1 else 4.2)
    size = scale("length", system)
    for axes, (title, lines) in zip(every, plots.items(), strict=True):
        for place, (name, values) in enumerate(lines.items()):
            axes.plot(values, depths / size, label=name, **series(place))
        axes.set_xlim(left=min(0, axes.get_xlim()[0]))
        axes.set_xlabel(title)
        _downward(axes, label("Depth", "length", system), height / size)
    legend_below(figure)
    return figure
