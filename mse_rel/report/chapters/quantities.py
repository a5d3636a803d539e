"""How much of each product the wall takes."""

from mse_rel.design.quantities import Quantity, quantities, served_lengths
from mse_rel.formula.units import KINDS
from mse_rel.report import display
from mse_rel.report.blocks import Block, Group, Paragraph, Rich, Table
from mse_rel.report.chapters.base import Chapter


class Quantities(Chapter):
    @property
    def _length(self) -> float:
        return KINDS["length"].unit(self._project.units).size

    def _extent(self, quantity: Quantity, run: float) -> tuple[float, str]:
        """Over a run of wall, with its unit."""
        kind = "section_area" if quantity.is_area else "length"
        return quantity.extent * run / KINDS[kind].unit(self._project.units).size, self._display.unit(kind)

    def by_section(self) -> Block:
        show, length = self._display, self._display.unit("length")
        found = [(section.name, each) for section in self._analysis.sections for each in quantities(section.wall)]
        priced = any(each.cost is not None for _, each in found)
        rows: list[list[Rich]] = []
        for name, each in found:
            extent, unit = self._extent(each, self._length)
            cells = [name, each.product, str(each.layers), display.fixed(extent), f"{unit}/{length}"]
            rows.append([*cells, show.number(each.strength, "force"), *[display.fixed(each.cost)] * priced])
        return Table(
            ["Section", "Product", "Layers", "Quantity", "Unit", "Strength × length × coverage", *["Cost"] * priced],
            rows,
            "Reinforcement for each unit length of wall.",
            units=["", "", "", "", "", f"{show.unit('force')}·{length}/{length}", *[f"per {length}"] * priced],
            note="A geosynthetic is measured by its area; strips, mats and nails by their length. The strength is the "
            "ultimate strength of a geosynthetic, the yield force of a strip or mat after corrosion, or that of a bar.",
        )

    def totals(self) -> Block:
        served = served_lengths(self._project.sections)
        if served is None:
            return Paragraph(
                "There are no totals. They need two or more sections, each at its own station that reads as a distance."
            )
        totals: dict[tuple[str, str], list[float]] = {}
        for section, run in zip(self._analysis.sections, served, strict=True):
            for each in quantities(section.wall):
                extent, unit = self._extent(each, run)
                total = totals.setdefault((each.product, unit), [0.0, 0.0])
                total[0] += extent
                total[1] += float("nan") if each.cost is None else each.cost * run / self._length
        priced = any(self._project.products[name].unit_cost is not None for name, _ in totals)
        runs = [
            [section.name, section.station or "", self._display.number(run, "length")]
            for section, run in zip(self._project.sections, served, strict=True)
        ]
        return Group(
            Table(
                ["Section", "Station", "Length of wall"],
                runs,
                "Each section stands for the wall halfway to its neighbours, between the first station and the last.",
                units=["", "", self._display.unit("length")],
            ),
            Table(
                ["Product", "Quantity", "Unit", *["Cost"] * priced],
                [
                    [name, display.fixed(extent, 0), unit, *[display.fixed(cost, 0)] * priced]
                    for (name, unit), (extent, cost) in totals.items()
                ],
                f"Totals over {self._display.measure(sum(served), 'length')} of wall.",
            ),
        )
