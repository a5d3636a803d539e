"""A project as Jupyter shows it: the drawing and the schedule of its sections."""

from mse_rel.project import Project
from mse_rel.report.blocks import Block, Group, Paragraph, Strong
from mse_rel.report.chapters import chapter_class
from mse_rel.report.context import context_of

_MOST_SECTIONS = 5


def overview(project: Project) -> Block:
    blocks: list[Block] = [Paragraph(Strong(project.project.title or project.path.name))]
    for section in project.sections[:_MOST_SECTIONS]:
        topic = f"{section.type}_section"
        chapter = chapter_class(topic)(context_of(project), topic, section.name)
        blocks += [chapter.drawing(), chapter.schedule()]
    if (more := len(project.sections) - _MOST_SECTIONS) > 0:
        blocks.append(Paragraph(f"{more} more sections are not shown."))
    return Group(*blocks)
