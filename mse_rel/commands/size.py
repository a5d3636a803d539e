"""`mse-rel size`."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mse_rel.commands.check import ProjectFile
from mse_rel.formula.units import System, show
from mse_rel.project import Project, limits, load
from mse_rel.project.errors import refusal

if TYPE_CHECKING:
    from mse_rel.design.sizing import SizedSection


class Meet(StrEnum):
    code = "code"
    beta = "beta"
    both = "both"


def size(
    file: ProjectFile,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="SIZED", help="The project file to write.")],
    meet: Annotated[Meet | None, typer.Option(help="What must be met: the code, the target indices, or both.")] = None,
    product_changes: Annotated[
        int | None, typer.Option(min=0, max=limits.LAYERS, metavar="N", help="Most changes of product in a section.")
    ] = None,
    respace: Annotated[bool | None, typer.Option(help="Let the layers move, in whole courses of blocks.")] = None,
    force: Annotated[bool, typer.Option("--force", help="Allow SIZED to be FILE itself.")] = False,
) -> None:
    """Write the project with the least reinforcement that passes. Exits 1 if no layout does."""
    from mse_rel.design import sizing

    project = load(file)
    _protect(project, output, force)
    flags = {"meet": meet and meet.value, "product_changes": product_changes, "respace": respace}
    changes = {f"sizing.{key}": v for key, v in flags.items() if v is not None and v != getattr(project.sizing, key)}
    project = project.replace(changes) if changes else project
    sized = sizing.size(project)
    for section in sized.sections:
        print(*_lines(section, project.units), "", sep="\n")
        for note in (*section.notes, *section.cautions):
            print(f"warning: {section.name}: {note}", file=sys.stderr)
    if sized.project is None:
        print("FAIL. No layout passes, so nothing was written.")
        raise typer.Exit(1)
    sized.project.write(output)
    print(*_verdict(project, any(section.not_checked for section in sized.sections)), f"Wrote {output}", sep="\n")


def _protect(project: Project, output: Path, force: bool) -> None:
    if output.is_dir():
        raise refusal(output, None, "this is a folder", "Name the file to write")
    if output.suffix.lower() not in (".yaml", ".yml", project.path.suffix.lower()):
        raise refusal(output, None, "this is not the name of a project file", "End it in .yaml")
    # The folders on the way may not exist yet, as in `new/../wall.yaml`.
    target = output.resolve()
    if not target.exists():
        return
    if any(target.samefile(table) for table in project.tables):
        raise refusal(output, None, "this is a table that the project reads", "Name another file")
    if target.samefile(project.path) and not force:
        raise refusal(output, None, "this is the file being sized", "Name another file, or give --force to replace it")


def _lines(section: SizedSection, system: System) -> Iterator[str]:
    from mse_rel.design.quantities import amount_text, layers_text

    if section.wall is None:
        yield f"{section.name}: no layout passes"
        yield from (f"  prevented by {obstacle}" for obstacle in section.obstacles)
        return
    before, after = (amount_text(each, section.by_cost, system) for each in (section.before, section.after))
    measure = "cost" if section.by_cost else "strength × length × coverage"
    proof = (
        "none is lighter on these steps of length"
        if section.is_least
        else "the least found; there were too many layouts to try all"
    )
    yield f"{section.name}: length {show(section.wall.section.length, 'length', system)}"
    yield f"  layers, from the top: {layers_text(section.wall)}"
    yield f"  {measure}: {before} before, {after} after ({proof})"
    yield f"  governs the length: {section.governs_length}"
    yield from (f"  governs the layers: {text}" for text in section.governs_layers)
    if section.not_checked:
        yield f"  incomplete, since these were not checked: {', '.join(section.not_checked)}"
    if section.by_others:
        yield f"  not sized for these, which others must check on the new layout: {', '.join(section.by_others)}"


def _verdict(project: Project, incomplete: bool) -> Iterator[str]:
    targets = f"the target indices, at {project.reliability.understanding} understanding for the closed form"
    met = {"code": "the code", "beta": targets, "both": f"the code and {targets}"}[project.sizing.meet]
    yield f"{'PASS, incomplete' if incomplete else 'PASS'}. Every check that was made meets {met}."
    if project.sizing.meet == "beta":
        yield (
            "Limit states with no target, earthquake and service cases, and rules of layout meet the code. "
            "Those with a target may not, and `mse-rel check` then fails."
        )
