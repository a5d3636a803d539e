"""The look that all plots share. Labels are plain text, so a user's `$` is never mathematics."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Literal, ParamSpec

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from mse_rel.formula.units import KINDS, System

WIDTH = 6.7
INK, BLUE, RUST, GREEN, GREY = "#1b1f24", "#1f5a96", "#b4501e", "#3f7d4e", "#777777"
_SERIES = ((INK, "o", "-"), (BLUE, "s", "--"), (RUST, "^", "-."), (GREEN, "D", ":"), (GREY, "v", "-"))
_SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.linewidth": 0.6,
    "axes.edgecolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e3e3e3",
    "grid.linewidth": 0.5,
    "hatch.linewidth": 0.4,
    "lines.linewidth": 1.0,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "legend.fontsize": 7.5,
    "text.parse_math": False,
}
P = ParamSpec("P")


def styled(plot: Callable[P, Figure]) -> Callable[P, Figure]:
    """Draw with our settings, and leave the user's own as they are."""

    @wraps(plot)
    def draw(*arguments: P.args, **named: P.kwargs) -> Figure:
        with mpl.rc_context(_SETTINGS):
            return plot(*arguments, **named)

    return draw


def panels(columns: int = 1, height: float = 2.7, rows: int = 1, width: float = WIDTH) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, _ruled(figure.subplots(rows, columns, squeeze=False))


class PlacedFigure(Figure):
    """Needs neither layout nor cropping, each of which would draw it once more."""

    placed = True


def placed_panels(
    columns: int, height: float, legend_rows: int, rows: int = 1, width: float = WIDTH
) -> tuple[Figure, list[Axes]]:
    """Panels with fixed margins, for plots that a long wall repeats hundreds of times."""
    figure = PlacedFigure(figsize=(width, height))
    left, right, top, gap = 0.55, 0.15, 0.22, 0.55
    bottom = 0.52 + 0.17 * legend_rows
    across = (width - left - right - gap * (columns - 1)) / columns
    down = (height - top - bottom - 0.7 * (rows - 1)) / rows
    margins = {"left": left / width, "right": 1 - right / width, "bottom": bottom / height, "top": 1 - top / height}
    spacing = margins | {"wspace": gap / across, "hspace": 0.7 / down}
    every = _ruled(figure.subplots(rows, columns, squeeze=False, gridspec_kw=spacing))
    for axes in every:
        axes.xaxis.set_label_coords(0.5, -0.26 / down)
        axes.yaxis.set_label_coords(-0.33 / across, 0.5)
    return figure, every


def _ruled(grid: Any) -> list[Axes]:
    every = list(grid.flat)
    for axes in every:
        axes.grid(True)
        axes.set_axisbelow(True)
        axes.tick_params(labelsize=7.5, length=2.5, width=0.6)
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    return every


def canvas(height: float) -> tuple[Figure, Axes]:
    """A drawing to scale, with no axes."""
    figure = Figure(figsize=(WIDTH, height))
    axes = figure.add_axes((0, 0, 1, 1), aspect="equal")
    axes.set_axis_off()
    return figure, axes


def series(index: int) -> dict[str, Any]:
    """Colour, marker and dashes all differ, so that none is needed to tell the lines apart."""
    colour, marker, dashes = _SERIES[index % len(_SERIES)]
    return {"color": colour, "marker": marker, "linestyle": dashes, "markerfacecolor": "white" if index % 2 else colour}


def logarithmic(axes: Axes, which: str = "x") -> None:
    """Call after plotting."""
    axes.set(**{f"{which}scale": "log"})
    axis = axes.xaxis if which == "x" else axes.yaxis
    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(LogLocator(subs=(1, 2, 5)) if high < 200 * low else LogLocator(numticks=4))
    if high < 4 * low:
        axis.set_major_locator(MaxNLocator(4))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}" if value >= 0.01 else f"{value:.0e}"))
    axis.set_minor_locator(NullLocator())


def legend_below(figure: Figure) -> None:
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    place: Literal["lower center", "outside lower center"]
    place = "lower center" if isinstance(figure, PlacedFigure) else "outside lower center"
    figure.legend(entries.values(), entries, loc=place, ncols=4 if len(entries) > 5 else len(entries))


def scale(kind: str, system: System) -> float:
    """What an internal value is divided by to plot it."""
    return KINDS[kind].unit(system).size


def label(text: str, kind: str, system: System) -> str:
    unit = KINDS[kind].unit(system).label
    return f"{text} ({unit})" if unit else text
