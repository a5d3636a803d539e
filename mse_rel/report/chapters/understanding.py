"""The reinforcement that each level of understanding would need."""

from typing import Any

from mse_rel.codes.statistics import UNDERSTANDING
from mse_rel.design.quantities import amount_text, layers_text
from mse_rel.design.sizing import SizedSection, size_section
from mse_rel.design.writing import Schedules
from mse_rel.project import ProjectError
from mse_rel.report import display
from mse_rel.report.blocks import Block, Bullets, Group, Heading, Note, Rich, Table
from mse_rel.report.chapters.base import Chapter
from mse_rel.report.outline import worked_in_full


class Understanding(Chapter):
    def needs(self) -> Block:
        """Each section that is worked in full, sized to the code and to the targets at each level."""
        return Group(*map(self._section_needs, worked_in_full(self._analysis)))

    def _section_needs(self, section: str) -> Block:
        meet = "both" if self._project.sizing.meet == "both" else "beta"
        studies: dict[str, dict[str, Any]] = {"The code": {"sizing.meet": "code"}}
        for level in UNDERSTANDING:
            settings = {"reliability.methods": ("closed-form",), "reliability.understanding": level}
            studies[f"Understanding: {level}"] = {"sizing.meet": meet, **settings}
        try:
            schedules = Schedules(self._project)
            project = schedules.separated()
            found = {
                name: size_section(schedules, project.with_values(each), section) for name, each in studies.items()
            }
        except ProjectError as error:
            reasons = " ".join(display.sentence(fault.problem) for fault in error.faults)
            return Group(
                Heading(section, 2), Note("warning", f"This section cannot be sized for each level. {reasons}")
            )
        first = found["The code"]
        given = self._analysis.section(section).wall
        rows = [self._row("As designed", given, first.before, first), *map(self._sized, found, found.values())]
        also = "the code as well" if meet == "both" else "the code only where there is no target"
        notes = dict.fromkeys(display.sentence(note) for each in found.values() for note in each.notes)
        return Group(
            Heading(section, 2),
            Table(
                [
                    "Sized to",
                    "Length",
                    "Layers, from the top",
                    "Cost" if first.by_cost else "Strength × length × coverage",
                    "Of the design",
                ],
                rows,
                f"{section}: the least reinforcement. Each level meets the target indices, and {also}.",
                units=["", self._display.unit("length"), "", "", "%"],
                note=""
                if self._analysis.section(section).complete
                else "Incomplete: sizing sees only what is checked.",
            ),
            Bullets(list(notes)),
        )

    def _sized(self, name: str, found: SizedSection) -> list[Rich]:
        if found.wall is None:
            return [name, display.NONE, f"Nothing passes: {'; '.join(found.obstacles)}", display.NONE, display.NONE]
        return self._row(name, found.wall, found.after, found)

    def _row(self, name: str, wall: Any, amount: float, found: SizedSection) -> list[Rich]:
        lengths = dict.fromkeys(self._display.number(each, "length") for each in (wall.length.min(), wall.length.max()))
        text = amount_text(amount, found.by_cost, self._project.units)
        return [name, " to ".join(lengths), layers_text(wall), text, display.fixed(100 * amount / found.before, 0)]
