"""`mse-rel check`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from mse_rel.analysis.results import Analysis
from mse_rel.project import load
from mse_rel.report import display, verdict

ProjectFile = Annotated[Path, typer.Argument(metavar="FILE", help="The project file.", show_default=False)]


def check(file: ProjectFile, json: Annotated[bool, typer.Option("--json", help="Print results.json.")] = False) -> None:
    """Check a project without running a notebook. Exits 1 if a check fails."""
    analysis = Analysis(load(file))
    if json:
        print(analysis.as_json(), end="")
    else:
        print(*_summary(analysis), sep="\n")
        print_verdict(analysis)
    print_warnings(analysis)
    raise typer.Exit(0 if analysis.passed else 1)


def print_verdict(analysis: Analysis) -> None:
    for heading, items in verdict.statements(analysis):
        print(f"{heading}:", *(f"  {item}" for item in items), sep="\n")
    print(f"Verdict: {verdict.headline(analysis)[0]}.")


def print_warnings(analysis: Analysis) -> None:
    for warning in analysis.warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _summary(analysis: Analysis) -> list[str]:
    lines = []
    for section in analysis.sections:
        lines += [
            f"{section.name} ({section.wall.code.name})",
            _line("limit state", "case", "layer", "CDR", "result", "beta"),
        ]
        for row in verdict.summary(section):
            found = row.check
            cells = (
                [str(found.layer or ""), display.ratio(found.cdr), "pass" if found.passed else "FAIL"]
                if found
                else ["", "", row.status]
            )
            indices = [f"{display.index(each)} {method}" for method, each in row.indices.items()]
            indices += dict.fromkeys(
                f"target {each.target:.2f}" for each in row.indices.values() if each.target is not None
            )
            remarks = [", ".join(indices), found.note if found else None]
            lines.append(_line(row.title, row.case or "", *cells, "; ".join(filter(None, remarks))))
        lines.append("")
    return lines


def _line(*cells: str) -> str:
    return "  {:<36} {:<9}{:>5}{:>8}  {:<13}{}".format(*cells).rstrip()
