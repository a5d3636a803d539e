"""What every chapter starts from."""

from typing import Any

from mse_rel.analysis.section import SectionResult
from mse_rel.report.context import Context
from mse_rel.report.display import Display


class Chapter:
    """Each public method returns a block for a notebook cell to display; one with nothing to say, an empty group."""

    def __init__(self, context: Context, topic: str, section: str | None) -> None:
        self._context, self._topic = context, topic
        self._analysis = context.analysis
        self._project = context.analysis.project
        self._display = Display(self._project.units)
        self._section_name = section or self._project.sections[0].name

    @property
    def _section(self) -> SectionResult:
        return self._analysis.section(self._section_name)

    @property
    def _wall(self) -> Any:
        return self._section.wall
