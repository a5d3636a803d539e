"""The record of verification: every published example rerun, and each value beside the printed one."""

from datetime import UTC, date, datetime, time
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import nbformat

from mse_rel.analysis.results import Analysis
from mse_rel.formula.units import KINDS, System
from mse_rel.report.blocks import Block, Bullets, Group, Heading, Paragraph, Table
from mse_rel.report.chapters.case_study import agreement, comparison_table, tally
from mse_rel.report.display import Display
from mse_rel.report.publish import staging
from mse_rel.report.render import Cover, render
from mse_rel.report.spreadsheets import write_table
from mse_rel.studies import STUDIES, example_project, study
from mse_rel.studies.comparison import Compared, Comparison, Study

FILES = ("verification.html", "verification.pdf", "verification.csv")


class Rerun(NamedTuple):
    example: str
    study: Study
    system: System
    comparisons: list[Comparison]
    findings: list[str]


def rerun(example: str) -> Rerun:
    project, published = example_project(example), study(example)
    described = [place for place, section in enumerate(project.sections) if section.name not in STUDIES[example][1]]
    for place in reversed(described):
        project = project.replace({f"sections.{place}": None})
    analysis = Analysis(project)
    return Rerun(example, published, project.units, published.compare(analysis), list(published.findings(analysis)))


def write(reruns: list[Rerun], folder: Path) -> list[str]:
    """Returns warnings about files of the user's that were kept."""
    unexplained = sum(tally(each.comparisons)[2] for each in reruns)
    today = date.today()
    cover = Cover(
        title="Verification of mse-rel against published examples",
        **dict.fromkeys(("number", "owner", "location", "designer", "checker", "revision"), ""),
        date=today.isoformat(),
        logo=None,
        paper="letter",
        draft=False,
        verdict=f"{unexplained} values differ with no explanation"
        if unexplained
        else "Every value agrees, or differs for a stated reason",
        good=not unexplained,
        statements=[("Examples", [each.study.citation for each in reruns])],
        version=version("mse-rel"),
        timestamp=datetime.combine(today, time(), UTC),
    )
    output = nbformat.v4.new_output("display_data", _document(reruns)._repr_mimebundle_())
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(outputs=[output])])
    with staging(folder, FILES) as stage:
        render(notebook, cover, ("html", "pdf"), stage.path)
        for suffix in ("html", "pdf"):
            (stage.path / f"package.{suffix}").rename(stage.path / f"verification.{suffix}")
        headers = [
            "example",
            "table",
            "row",
            "quantity",
            "unit",
            "published",
            "computed",
            "tolerance",
            "agrees",
            "note",
        ]
        rows = [
            [each.example, table.title, *_row(v, each.system)]
            for each in reruns
            for table in each.comparisons
            for v in table.values
        ]
        write_table(stage.path / "verification.csv", (headers, rows))
    return stage.warnings


def _row(value: Compared, system: System) -> list[object]:
    unit = KINDS[value.kind].unit(system)
    numbers = [
        None if x is None else float(f"{x / unit.size:.6g}") for x in (value.given, value.computed, value.allowed)
    ]
    return [value.row, value.quantity, unit.label, *numbers, value.agrees, value.note]


def _document(reruns: list[Rerun]) -> Block:
    counts = [[each.study.title, *map(str, tally(each.comparisons))] for each in reruns]
    blocks: list[Block] = [
        Heading("Summary"),
        Paragraph(
            "Each example was computed by this installation. The file verification.csv gives each value's tolerance."
        ),
        Table(["Example", "Within tolerance", "Differ, with a reason", "Differ, with none"], counts),
    ]
    for each in reruns:
        blocks += [Heading(each.study.title), Paragraph(f"{each.study.citation}."), agreement(each.comparisons)]
        blocks += [
            Bullets(each.findings),
            *(comparison_table(table, Display(each.system)) for table in each.comparisons),
        ]
    return Group(*blocks)
