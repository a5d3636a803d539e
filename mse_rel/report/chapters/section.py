"""What the opening of any section's chapter shows."""

from mse_rel.report.blocks import Block, Group, Heading, Paragraph
from mse_rel.report.chapters.base import Chapter
from mse_rel.report.outline import worked_in_full


class SectionChapter(Chapter):
    def heading(self) -> Block:
        station = self._wall.section.station
        brief = self._section.name not in worked_in_full(self._analysis)
        return Group(
            Heading(f"Section {self._section.name}" + (f", station {station}" if station else "")),
            Paragraph("Only the section with the least margin is worked in full. The summary has this one's results.")
            if brief
            else None,
        )
