"""A long wall over all its stations."""

import math

from mse_rel.analysis.section import SectionResult
from mse_rel.design.quantities import layers_text
from mse_rel.figures.elevation import elevation
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Rich, Table, Verdict
from mse_rel.report.chapters.base import Chapter
from mse_rel.report.verdict import governing_check


class Elevation(Chapter):
    @property
    def _ordered(self) -> tuple[list[SectionResult], list[float] | None]:
        sections = self._analysis.sections
        if any(section.wall.section.chainage is None for section in sections):
            return sections, None
        sections.sort(key=lambda section: section.wall.section.chainage)
        return sections, [section.wall.section.chainage for section in sections]

    def drawing(self) -> Block:
        sections, stations = self._ordered
        ratios = [math.nan if not (c := governing_check(section)) or c.cdr is None else c.cdr for section in sections]
        figure = elevation([section.wall for section in sections], stations, ratios, self._project.units)
        order = "" if stations else " Not every section has a station that reads as a distance, so they stand in order."
        return Figure(figure, f"The wall from the front, with heights above the base of each section.{order}")

    def schedule(self) -> Block:
        show = self._display
        rows: list[list[Rich]] = []
        for section in self._ordered[0]:
            wall, check = section.wall, governing_check(section)
            lengths = dict.fromkeys(show.number(length, "length") for length in (wall.length.min(), wall.length.max()))
            rows.append(
                [
                    wall.section.station or display.NONE,
                    section.name,
                    show.number(wall.section.height, "length"),
                    " to ".join(lengths),
                    layers_text(wall),
                    section.checked[check.limit_state].state.title if check else display.NONE,
                    display.ratio(check.cdr if check else None),
                    Verdict("Incomplete", None)
                    if section.passed and not section.complete
                    else display.verdict(section.passed),
                ]
            )
        length = show.unit("length")
        return Table(
            ["Station", "Section", "Height", "Length", "Layers, from the top", "Governs", "CDR", "Result"],
            rows,
            "Schedule over all stations.",
            units=["", "", length, length, "", "", "", ""],
        )
