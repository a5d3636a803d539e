"""The public names, and how they show in Jupyter. Plotting and Jupyter are imported only when they are used."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mse_rel import project as _project
from mse_rel.analysis.results import Analysis, frame
from mse_rel.analysis.rows import Check, Gap, Index
from mse_rel.design.solving import solve
from mse_rel.project import Project, ProjectError
from mse_rel.report.context import Context, context_of, project_file

if TYPE_CHECKING:
    import pandas as pd

FORMATS = ("html", "pdf", "docx", "xlsx")
CELL_TIMEOUT = 300.0

__all__ = ["Project", "ProjectError", "Results", "analyse", "build_package", "chapter", "load", "solve"]


class Results:
    """The rows of results.json as DataFrames, in m, kN and kPa."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self.passed: bool = analysis.passed
        self.complete: bool = analysis.complete

    @cached_property
    def checks(self) -> pd.DataFrame:
        return frame(self._analysis.checks, Check)

    @cached_property
    def reliability(self) -> pd.DataFrame:
        return frame(self._analysis.indices, Index)

    @cached_property
    def not_checked(self) -> pd.DataFrame:
        return frame(self._analysis.gaps, Gap)

    @property
    def warnings(self) -> list[str]:
        return list(self._analysis.warnings)

    def __repr__(self) -> str:
        return f"Results(passed={self.passed}, complete={self.complete})"

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, Any]:
        from mse_rel.report.blocks import Group
        from mse_rel.report.chapters.summary import Summary

        summary = Summary(Context(self._analysis), "summary", None)
        return Group(summary.verdict(), summary.tables())._repr_mimebundle_() | {"text/plain": repr(self)}


def _project_bundle(project: Project, include: object = None, exclude: object = None) -> dict[str, Any]:
    from mse_rel.report.overview import overview

    return overview(project)._repr_mimebundle_() | {"text/plain": f"Project({project.path.name!r})"}


# The model cannot import the figures that draw it, so its view is attached here.
Project._repr_mimebundle_ = _project_bundle  # type: ignore[attr-defined]


def load(path: str | os.PathLike[str]) -> Project:
    """Read a project file, or the example of this name. Raises `ProjectError` with all that is wrong with it."""
    return _project.load(project_file(path))


def analyse(project: Project) -> Results:
    """Make every code check, and find every reliability index that the project asks for."""
    return Results(Analysis(_loaded(project)))


def build_package(
    project: Project,
    directory: str | os.PathLike[str],
    *,
    formats: Iterable[str] = ("html", "pdf"),
    previous: str | os.PathLike[str] | None = None,
    timeout: float = CELL_TIMEOUT,
) -> Results:
    """Write the calculation package. `previous` is an earlier package's folder; `timeout` limits a cell, in seconds."""
    from mse_rel.analysis.progress import progress_bar
    from mse_rel.report.package import build

    chosen = known_formats(formats)
    analysis = Analysis(_loaded(project))
    with progress_bar() as progress:
        earlier = Path(previous) if previous else None
        build(analysis, Path(directory), chosen, earlier, timeout, progress, lambda text: print(text, file=sys.stderr))
    return Results(analysis)


def chapter(topic: str, project: Project | str | os.PathLike[str], section: str | None = None) -> Any:
    """The tables, worked lines and plots of a topic, for a notebook to show. The topic is the stock notebook's name."""
    from mse_rel.report.chapters import chapter_class

    return chapter_class(topic)(context_of(project), topic, section)


def known_formats(formats: Iterable[str]) -> list[str]:
    names = [name.strip().lower() for name in (formats.split(",") if isinstance(formats, str) else formats)]
    if unknown := [name for name in names if name not in FORMATS]:
        raise ValueError(f"there is no format {unknown[0]!r}; choose among {', '.join(FORMATS)}")
    return list(dict.fromkeys(names))


def _loaded(project: Project) -> Project:
    if not isinstance(project, Project):
        raise TypeError(f"expected a project from mse_rel.load, not {type(project).__name__}")
    return project
