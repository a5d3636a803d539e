"""A soil nail section: its drawing, its schedule, what each nail can carry, and how far the wall may move."""

from mse_rel.figures.nail_section import nail_section
from mse_rel.formula.printing import at_layer
from mse_rel.nail.displacement import estimate
from mse_rel.nail.envelope import limits
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Heading, Math, Paragraph, Rich, Table
from mse_rel.report.chapters.nail_components import quoting
from mse_rel.report.chapters.section import SectionChapter
from mse_rel.report.outline import worked_in_full
from mse_rel.walls.limit_state import Case, static_and_seismic

_CONVENTIONS = {
    "active": "Nail forces are active: they are allowable forces, and they lessen the force that drives a slip.",
    "passive": "Nail forces are passive: they are nominal forces, divided by the same factor as the soil's strength.",
    "resisting": "Nail forces are resisting: they are nominal forces, added to the soil's strength.",
}
_COLUMNS = (("z", "length"), ("L", "length"), ("S_V", "length"), ("A_t", "steel_area"), ("f_y", "strength"))
_FACING = ("R_FF", "R_FP", "R_FH")


class NailSection(SectionChapter):
    def drawing(self) -> Block:
        return Figure(nail_section(self._wall), f"{self._section.name}, to scale. Rows are numbered from the bottom.")

    def schedule(self) -> Block:
        wall, show, sheet = self._wall, self._display, limits(self._wall, "static").sheet
        columns = (*_COLUMNS, ("D_DH", "size"))
        rows: list[list[Rich]] = [
            [
                str(wall.number(place)),
                layer.product,
                *(show.number(at_layer(sheet[name], place), kind) for name, kind in columns),
            ]
            for place, layer in enumerate(wall.layers)
        ]
        return Table(
            ["Layer", "Product", "Depth", "Length", "Spacing", "Bar area", "Yield", "Hole"],
            rows,
            f"{self._section.name}: schedule of nails.",
            units=["", "", *(show.unit(kind) for _, kind in columns)],
            note=f"Nails dip at {wall.section.inclination:g}° and are "
            f"{show.measure(wall.section.horizontal_spacing, 'length')} apart along the wall. A row's spacing is the "
            "larger of the gaps above and below it, unless it has a tributary height.",
        )

    def envelopes(self) -> Block:
        if self._section.name not in worked_in_full(self._analysis):
            return Group()
        cases = static_and_seismic(self._wall) if self._wall.section.nail_force == "active" else ("static",)
        sheet = limits(self._wall, "static").sheet
        return Group(
            Heading("What each nail can carry", 2),
            Paragraph(
                "Where a slip surface cuts a nail, the force is the least of three: the limit at the head plus the "
                "bond in front of the surface, the limit of the bar, and the bond behind the surface (GEC-7, Fig. "
                "5.7; that the first grows with the bond is unverified). ",
                _CONVENTIONS[self._wall.section.nail_force],
            ),
            *map(Paragraph, sheet.remarks),
            self._bottom_row(),
            *(self._limits(case, len(cases) > 1) for case in cases),
        )

    def movement(self) -> Block:
        """The estimate, where no chapter of its own shows it."""
        if self._section.checked["displacement"].evaluations:
            return Group()
        sheet = estimate(self._wall)
        return Group(
            Heading("Estimate of the displacement", 2),
            Paragraph("It is not checked against a limit here, so it neither passes nor fails."),
            *map(Paragraph, sheet.remarks),
            self._display.worked(sheet, ["delta_h", "D_DEF"]),
        )

    def _bottom_row(self) -> Block:
        found, place = limits(self._wall, "static"), len(self._wall.layers) - 1
        sheet = quoting(found.sheet, _FACING, "worked under the facing's own checks")
        names = [found.bar, *found.bond.values(), *([found.head] if found.head else [])]
        return Group(Paragraph("For layer 1, in the static case:"), self._display.worked(sheet, names, place))

    def _limits(self, case: Case, named: bool) -> Block:
        found, show = limits(self._wall, case), self._display
        columns = [(name, "force") for name in (found.head, found.bar) if name]
        columns += [(name, "line_load") for name in found.bond.values()]
        rows: list[list[Rich]] = [
            [str(self._wall.number(place)), *(show.number(at_layer(found.sheet[n], place), k) for n, k in columns)]
            for place in self._wall.every_layer
        ]
        return Table(
            ["Layer", *(display.symbol(name) for name, _ in columns)],
            rows,
            f"{self._section.name}: the limits of one nail{f', {case} case' if named else ''}.",
            units=["", *(show.unit(kind) for _, kind in columns)],
            note=["The number in the subscript of ", Math("r"), " counts the strata from the top."]
            if len(found.bond) > 1
            else "",
        )
