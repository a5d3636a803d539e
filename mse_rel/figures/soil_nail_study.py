"""The soil nail case study: what moves its responses and its indices."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from mse_rel.analysis.regression import Regression
from mse_rel.figures.style import GREY, INK, label, legend_below, panels, scale, series, styled
from mse_rel.formula.units import System

Curves = Mapping[str, np.ndarray]


def _name(path: str) -> str:
    return path.rpartition(".")[2].replace("_", " ")


@styled
def indices_against_means(
    means: Curves, kinds: Mapping[str, str], models: Mapping[str, Curves], system: System
) -> Figure:
    figure, every = panels(len(means), 2.7)
    indices = np.array([curve for curves in models.values() for curve in curves.values()])
    for axes, (path, values) in zip(every, means.items(), strict=True):
        axes.axhline(0, color=GREY, lw=0.6)
        for place, (model, curves) in enumerate(models.items()):
            axes.plot(values / scale(kinds[path], system), curves[path], label=model, **series(place))
        axes.set_xlabel(label(f"Mean {_name(path)}", kinds[path], system))
        axes.set_ylim(np.nanmin(indices) - 0.5, np.nanmax(indices) + 0.5)
    every[0].set_ylabel("Reliability index β")
    legend_below(figure)
    return figure


@styled
def responses(
    coded: np.ndarray,
    safety: Curves,
    movement: Curves,
    displacement: Regression,
    stages: Mapping[str, Sequence[tuple[float, float | None]]],
    system: System,
) -> Figure:
    """One factor at a time; β against the allowable displacement; and the factor of safety against the depth dug."""
    figure, (first, second, limits, digging) = panels(2, 4.3, 2)
    size = scale("size", system)
    for place, path in enumerate(safety):
        first.plot(coded, safety[path], label=_name(path).capitalize(), **series(place))
        second.plot(coded, movement[path] / size, **series(place))
    first.set(title="(a) One factor at a time", xlabel="Coded factor", ylabel="Factor of safety")
    second.set(title="(b) One factor at a time", xlabel="Coded factor", ylabel=label("Displacement", "size", system))

    order = np.argsort(displacement.limits)
    allowed = np.array(displacement.limits)[order] / size
    indices = np.array([result.beta for result in displacement.form], dtype=float)[order]
    limits.plot(allowed, indices, label="Signed", **series(0))
    limits.plot(allowed, np.abs(indices), color=INK, ls=":", label="Without its sign")
    limits.set(title="(c) Displacement", xlabel=label("Allowable displacement", "size", system))
    limits.set_ylabel("Reliability index β")

    for place, (name, points) in enumerate(stages.items()):
        depths, factors = np.array(points, dtype=float).T
        digging.plot(depths / scale("length", system), factors, label=name, **series(place))
    digging.set(title="(d) Construction stages", xlabel=label("Depth dug", "length", system), ylabel="Factor of safety")
    for axes in (first, limits, digging):
        axes.legend()
    return figure
