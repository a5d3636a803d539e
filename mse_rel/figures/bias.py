"""A table of measured and predicted values."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from mse_rel.figures.style import BLUE, INK, legend_below, logarithmic, panels, styled
from mse_rel.reliability.bias import BiasStatistics


@styled
def bias_fit(found: BiasStatistics, predicted: Sequence[float]) -> Figure:
    """The biases on lognormal probability paper, and against the predicted value."""
    figure, (paper, trend) = panels(2)
    dots = {"linestyle": "none", "marker": "o", "color": BLUE, "markerfacecolor": "white"}
    paper.plot(found.ordered, found.normal_scores, label=f"{found.count} tests", **dots)  # type: ignore[arg-type]
    fit = f"Lognormal, mean {found.mean:.2f} and COV {found.cov:.2f}"
    paper.plot(found.fitted, found.normal_scores, color=INK, label=fit)
    paper.set(xlabel="Bias, measured over predicted", ylabel="Standard normal value")
    logarithmic(paper)
    trend.plot(predicted, found.values, **dots)  # type: ignore[arg-type]
    trend.axhline(found.mean, color=INK, linestyle="--", label="Mean")
    trend.set(xlabel="Predicted value", ylabel="Bias", ylim=(0, 1.1 * found.ordered[-1]))
    legend_below(figure)
    return figure
