"""Builds a project's calculation package and publishes it whole."""

import json
import tempfile
from collections.abc import Callable, Collection
from datetime import UTC, date, datetime, time
from importlib.metadata import version
from pathlib import Path

from mse_rel.analysis.experiments import runs_to_make_csv
from mse_rel.analysis.finite_element import prepare_for_package
from mse_rel.analysis.progress import Progress
from mse_rel.analysis.results import Analysis
from mse_rel.report import context, spreadsheets, verdict
from mse_rel.report.execution import NotebookRun, execute
from mse_rel.report.notebooks import Finder
from mse_rel.report.outline import outline
from mse_rel.report.publish import staging
from mse_rel.report.render import Cover, render
from mse_rel.report.revisions import read_previous

OWNED = (
    *(f"package.{suffix}" for suffix in ("html", "pdf", "docx", "xlsx", "ipynb")),
    "results.json",
    "checks.csv",
    "reliability.csv",
)


def build(
    analysis: Analysis,
    directory: Path,
    formats: Collection[str],
    previous: Path | None,
    timeout: float,
    progress: Progress,
    notify: Callable[[str], None],
) -> None:
    project = analysis.project
    earlier = read_previous(previous) if previous else None
    prepare_for_package(analysis, progress)
    progress(0, 1, "Analysing")
    results = analysis.as_json()

    with staging(directory, OWNED) as stage, tempfile.TemporaryDirectory(prefix="mse-rel-") as scratch:
        parameter = project.path.name
        if project.changes or project.path.parent != project.folder:
            # A user's notebook that loads the file must find the project that is being reported.
            parameter = str(Path(scratch, project.path.name))
            project.write(parameter)
        finder = Finder(project)
        runs = _runs(analysis, finder, parameter, earlier is not None)
        for notice in finder.notices:
            notify(f"Running code from beside the project: {notice}")
        snapshot = Path(scratch, "analysis.pickle")
        context.save(context.Context(analysis, finder.notices, earlier), parameter, snapshot)

        steps = len(runs) + max(1, len(runs) // 4)
        notebook = execute(
            runs,
            cwd=project.folder,
            environment={context.SNAPSHOT: str(snapshot)},
            timeout=timeout,
            progress=lambda done, _, label: progress(done, steps, label or f"Writing {', '.join(formats)}"),
        )
        render(notebook, cover(analysis), [each for each in formats if each != "xlsx"], stage.path)
        (stage.path / "package.ipynb").write_text(json.dumps(notebook, indent=1, ensure_ascii=False), encoding="utf-8")
        (stage.path / "results.json").write_text(results, encoding="utf-8")
        spreadsheets.write_csv(analysis, stage.path)
        for name, table in runs_to_make_csv(project).items():
            (stage.path / name).write_text(table, encoding="utf-8")
        if "xlsx" in formats:
            spreadsheets.write_workbook(analysis, stage.path / "package.xlsx")
        progress(steps, steps, "Written")
    for warning in stage.warnings:
        notify(warning)


def _runs(analysis: Analysis, finder: Finder, parameter: str, with_changes: bool) -> list[NotebookRun]:
    runs = [
        NotebookRun(
            finder.stock(entry.notebook),
            {"project": parameter} | ({"section": entry.section} if entry.section else {}),
            f"{entry.notebook} ({entry.section})" if entry.section else entry.notebook,
            entry.depth,
        )
        for entry in outline(analysis, with_changes)
    ]
    runs += [NotebookRun(file, {"project": parameter}, file.stem, optional_parameters=True) for file in finder.own()]
    return [*runs, NotebookRun(finder.stock("appendix"), {"project": parameter}, "appendix")]


def cover(analysis: Analysis) -> Cover:
    details = analysis.project.project
    text, good = verdict.headline(analysis)
    dated = details.date or date.today().isoformat()
    return Cover(
        title=details.title or analysis.project.path.stem,
        number=details.number or "",
        owner=details.owner or "",
        location=details.location or "",
        designer=details.designer or "",
        checker=details.checker or "",
        revision=details.revision or "",
        date=dated,
        logo=details.logo,
        paper=details.paper,
        draft=details.draft,
        verdict=text,
        good=good,
        statements=[*verdict.statements(analysis), *verdict.cautions(analysis)],
        version=version("mse-rel"),
        timestamp=_timestamp(dated),
    )


def _timestamp(dated: str) -> datetime:
    """It follows from the project's date alone, so that a fixed date gives the same bytes."""
    try:
        return datetime.combine(date.fromisoformat(dated), time(), UTC)
    except ValueError:
        return datetime(2000, 1, 1, tzinfo=UTC)
