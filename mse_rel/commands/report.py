"""`mse-rel report`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from mse_rel import api
from mse_rel.commands.check import ProjectFile, print_verdict, print_warnings
from mse_rel.project import load


def report(
    file: ProjectFile,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="By default, reports/ and the file's name.")
    ] = None,
    formats: Annotated[str, typer.Option(help="Any of html, pdf, docx and xlsx, with commas between.")] = "html,pdf",
    previous: Annotated[
        Path | None, typer.Option(metavar="DIR", help="An earlier package: adds a page of what changed.")
    ] = None,
    timeout: Annotated[float, typer.Option(min=1, help="Seconds that one notebook cell may take.")] = api.CELL_TIMEOUT,
) -> None:
    """Write the calculation package. Notebooks beside the project are code, and are run."""
    try:
        chosen = api.known_formats(formats)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint="--formats") from None
    folder = output or Path("reports", file.stem)
    try:
        analysis = api.build_package(load(file), folder, formats=chosen, previous=previous, timeout=timeout)._analysis
    except KeyboardInterrupt as interruption:
        print(str(interruption) or "Interrupted.", f"Any earlier package in {folder} is whole.", file=sys.stderr)
        raise typer.Exit(3) from None
    print_warnings(analysis)
    print_verdict(analysis)
    print(f"Written to {folder}")
