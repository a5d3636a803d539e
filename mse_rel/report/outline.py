"""Which notebooks make up a project's package, and in what order."""

from collections.abc import Iterator
from typing import NamedTuple

from mse_rel.analysis.finite_element import is_modelled
from mse_rel.analysis.results import Analysis
from mse_rel.project import BiasTable
from mse_rel.report.verdict import governing_check
from mse_rel.studies import study_of


class Entry(NamedTuple):
    """A stock notebook by name, for the project or for one section. `depth` shifts its headings down."""

    notebook: str
    section: str | None = None
    depth: int = 0


def worked_in_full(analysis: Analysis) -> list[str]:
    """All sections or, if the project asks, the governing one of each kind of wall."""
    if analysis.project.project.worked_sections == "all":
        return [section.name for section in analysis.project.sections]
    governing: dict[str, tuple[tuple[bool, float], str]] = {}
    for section in analysis.sections:
        kind = section.wall.section.type
        if (check := governing_check(section)) and (kind not in governing or check.severity < governing[kind][0]):
            governing[kind] = check.severity, section.name
    return [name for _, name in governing.values()]


def outline(analysis: Analysis, with_changes: bool) -> Iterator[Entry]:
    """Everything before the user's own notebooks, which the appendix follows."""
    project, worked = analysis.project, worked_in_full(analysis)
    yield Entry("summary")
    if with_changes:
        yield Entry("changes")
    yield Entry("design_basis")
    yield Entry("checklist")
    if len(project.sections) > 1 and (len(project.sections) > 4 or any(s.station for s in project.sections)):
        yield Entry("elevation")
    for section in analysis.sections:
        kind = section.wall.section.type
        yield Entry(f"{kind}_section", section.name)
        if section.name in worked:
            yield from (
                Entry(f"{kind}_{name}", section.name, 1) for name, c in section.checked.items() if c.evaluations
            )
            if len(section.wall.codes) > 1:
                yield Entry("codes", section.name, 1)
        if is_modelled(section.wall.section):
            yield Entry("finite_element", section.name, 1)
        if section.experiment:
            yield Entry("experiments", section.name, 1)
    yield Entry("quantities")
    yield Entry("reliability_basis")
    if any(isinstance(each, BiasTable) for each in project.reliability.bias.values()):
        yield Entry("bias", depth=1)
    yield from (Entry("reliability", name, 1) for name in worked)
    if project.sizing.chapter:
        yield Entry("understanding")
    if study := study_of(project):
        yield Entry(study.notebook)
    if project.reference:
        yield Entry("reference")
