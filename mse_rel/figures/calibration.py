"""The index that each resistance factor gives."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from mse_rel.design.calibration import Calibration
from mse_rel.figures.style import GREY, INK, legend_below, panels, series, styled


@styled
def index_against_factor(each: Calibration, levels: Sequence[str]) -> Figure:
    figure, (axes,) = panels(height=2.5)
    code = each.load_factor / each.code_safety
    marked = [code, *(each.factor(level) for level in levels)]
    factors = np.linspace(0.7 * min(marked), 1.2 * max(marked), 41)
    for number, level in enumerate(levels):
        betas = [each.beta(each.load_factor / factor, level) for factor in factors]
        axes.plot(factors, betas, markevery=8, label=f"Understanding: {level}", **series(number))
    axes.axhline(each.target, color=INK, lw=0.6, linestyle=(0, (8, 3)), label="Target")
    axes.axvline(code, color=GREY, lw=1.6, label="The code's margin")
    axes.set(xlabel=f"Resistance factor, with a load factor of {each.load_factor:.3g}", ylabel="Reliability index β")
    legend_below(figure)
    return figure
