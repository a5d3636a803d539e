"""`mse-rel bias`."""

import json as json_text
import sys
from pathlib import Path
from typing import Annotated

import typer

from mse_rel.analysis.statistics import few_tests
from mse_rel.project import read_bias_table
from mse_rel.project.errors import refusal
from mse_rel.reliability.bias import SIGNIFICANCE, BiasStatistics, bias_statistics

_PICTURES = (".png", ".svg", ".pdf")


def bias(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A table with the columns measured and predicted.")],
    json: Annotated[bool, typer.Option("--json", help="Print the statistics as JSON.")] = False,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Plot the lognormal fit: PNG, SVG or PDF.")] = None,
) -> None:
    """Find the statistics of measured over predicted values."""
    if plot and (plot.suffix.lower() not in _PICTURES or plot.is_dir()):
        raise refusal(plot, None, "this is not the name of a picture", f"End it in one of {', '.join(_PICTURES)}")
    pairs = read_bias_table(table)
    found = bias_statistics(pairs.measured, pairs.predicted)
    if plot:
        from mse_rel.figures.bias import bias_fit

        plot.parent.mkdir(parents=True, exist_ok=True)
        bias_fit(found, pairs.predicted).savefig(plot, dpi=200)
    warnings = [text for text in (few_tests(found.count), found.message) if text]
    if json:
        names = ("count", "mean", "cov", "dependency", "p_value", "significant")
        print(json_text.dumps({name: getattr(found, name) for name in names} | {"warnings": warnings}, indent=1))
    else:
        print(f"count       {found.count}\nmean        {found.mean:.3f}\ncov         {found.cov:.3f}")
        print(f"dependency  {_dependency(found)}")
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _dependency(found: BiasStatistics) -> str:
    if found.dependency is None:
        return "none; a project takes it as 0"
    test = f"significant at {SIGNIFICANCE:.0%}, p = {found.p_value:.2g}"
    return f"{found.dependency:.3f} ({test if found.significant else f'not {test}; a project takes it as 0'})"
