"""What a factor of safety is worth, and which inputs matter."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from mse_rel.analysis.rows import Index
from mse_rel.figures.layers import column
from mse_rel.figures.style import BLUE, INK, legend_below, logarithmic, panels, placed_panels, series, styled


@styled
def index_against_safety(states: Mapping[str, tuple[np.ndarray, Mapping[str, Sequence[Index]]]]) -> Figure:
    """For each limit state, β against the layers' nominal factors of safety; and last, the operational factor."""
    count = len(states) + 1
    rows = 1 if count <= 4 else -(-count // 4)
    figure, every = placed_panels(min(count, 4), 0.6 + 2.1 * rows, -(-(5 + len(states)) // 4), rows)
    operational = every[count - 1]
    for spare in every[count:]:
        spare.remove()
    for number, (axes, (title, (safety, by_level))) in enumerate(zip(every, states.items(), strict=False)):
        order = np.argsort(safety)
        order = order[safety[order] > 0]
        for place, (level, found) in enumerate(by_level.items()):
            axes.plot(safety[order], column(found, "beta")[order], label=f"Understanding: {level}", **series(place))
        if found[0].target is not None:
            axes.axhline(found[0].target, color=INK, lw=0.8, label="Target")
        axes.set_title(title, y=1)
        axes.set_xlabel("Nominal factor Fn")
        logarithmic(axes)
        operational.plot(safety[order], column(found, "ofs")[order], "x+1234"[number % 6], color=INK, label=title)
    every[0].set_ylabel("Reliability index β")
    operational.axline((1, 1), (2, 2), color="#999999", lw=0.6)
    operational.set(title="OFS", xlabel="Nominal factor Fn")
    logarithmic(operational)
    logarithmic(operational, "y")
    legend_below(figure)
    return figure


@styled
def importances(shares: Mapping[str, Mapping[str, float]]) -> Figure:
    """One group of bars for each limit state: each input's share of the uncertainty."""
    bars = [(state, name, share) for state, by_input in shares.items() for name, share in by_input.items()]
    figure, (axes,) = panels(height=0.7 + 0.17 * len(bars))
    axes.barh(range(len(bars)), [100 * share for *_, share in bars], color=BLUE, height=0.7)
    axes.set_yticks(range(len(bars)), [f"{state}: {name[-50:]}".replace("$", r"\$") for state, name, _ in bars])
    for text in axes.get_yticklabels():
        text.set_parse_math(True)
    axes.set(xlabel="Share of the uncertainty (%)", ylim=(len(bars) - 0.4, -0.6))
    axes.grid(False, axis="y")
    return figure
