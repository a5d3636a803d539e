"""The checks on a factorial experiment's regressions, and their indices against a limit."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mse_rel.analysis.experiments import RESPONSE_KINDS
from mse_rel.analysis.regression import Regression
from mse_rel.figures.style import GREY, INK, label, legend_below, panels, scale, series, styled
from mse_rel.formula.units import System
from mse_rel.reliability.factorial import FactorialModel
from mse_rel.reliability.runs import CENTRE

RESPONSE_NAMES = {"factor_of_safety": "Factor of safety", "displacement": "Displacement"}


@styled
def model_checks(regressions: Mapping[str, Regression], system: System) -> Figure:
    """A row for each response: its effects on normal probability paper, and its residuals."""
    figure, every = panels(2, 0.3 + 2.0 * len(regressions), len(regressions))
    for row, (response, regression) in enumerate(regressions.items()):
        _effects(every[2 * row], regression.model, response, system)
        _residuals(every[2 * row + 1], regression.model, response, system)
    legend_below(figure)
    return figure


def _effects(axes: Axes, model: FactorialModel, response: str, system: System) -> None:
    size = scale(RESPONSE_KINDS[response], system)
    for kept, text in ((True, "Kept"), (False, "Left out")):
        if points := [(each.effect / size, each.normal_score) for each in model.effects if each.kept == kept]:
            axes.plot(*zip(*points, strict=True), "o", color=INK, mfc=INK if kept else "white", label=text)
    for each in model.effects:
        if each.kept or len(model.effects) <= 7:
            axes.annotate(
                each.term, (each.effect / size, each.normal_score), (4, -3), textcoords="offset points", size=7
            )
    axes.margins(0.12)
    title, xlabel = f"{RESPONSE_NAMES[response]}: effects", label("Effect", RESPONSE_KINDS[response], system)
    axes.set(title=title, xlabel=xlabel, ylabel="Normal score")


def _residuals(axes: Axes, model: FactorialModel, response: str, system: System) -> None:
    kind = RESPONSE_KINDS[response]
    fitted, residuals = model.fitted / scale(kind, system), model.residuals / scale(kind, system)
    centre = np.array(model.labels) == CENTRE
    axes.axhline(0, color=GREY, lw=0.6)
    axes.plot(fitted[~centre], residuals[~centre], "s", color=INK, label="Run")
    if centre.any():
        axes.plot(fitted[centre], residuals[centre], "x", color=INK, markersize=6, label="Centre run")
    title = f"{RESPONSE_NAMES[response]}: residuals"
    axes.set(title=title, xlabel=label("Fitted", kind, system), ylabel=label("Run less fitted", kind, system))


@styled
def displacement_indices(regression: Regression, system: System) -> Figure:
    figure, (axes,) = panels(height=2.1)
    found = sorted(
        (limit / scale("size", system), result.beta, bool(regression.extrapolated(place)))
        for place, (limit, result) in enumerate(zip(regression.limits, regression.form, strict=True))
        if result.beta is not None
    )
    limits, indices, beyond = np.array(found).reshape(-1, 3).T
    axes.axhline(0, color=GREY, lw=0.6)
    axes.plot(limits, indices, **series(0))
    if beyond.any():
        axes.plot(limits[beyond > 0], indices[beyond > 0], "o", color=INK, mfc="white", ms=5, label="Extrapolated")
        axes.legend()
    axes.set(xlabel=label("Allowable displacement", "size", system), ylabel="Reliability index β")
    return figure
