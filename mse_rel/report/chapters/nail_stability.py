"""The overall stability of a nail wall: on a plane, on a circle, and at each stage of the cut."""

from mse_rel.analysis.checks import Evaluation
from mse_rel.figures.nail_stability import envelopes_and_wedge, stages, wedge_corners
from mse_rel.formula.printing import at_layer
from mse_rel.nail.stage import Lift
from mse_rel.nail.surfaces import CriticalPlane
from mse_rel.nail.wedge import work_wedge
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Math, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.slip_circle import SlipCircleChapter
from mse_rel.walls.slip_circle import circle_outcome

_GOVERNS = {"head": "facing", "tensile": "bar", "slack": "slip would shorten it"}


class Global(SlipCircleChapter):
    def _shaking(self, evaluation: Evaluation) -> Block | None:
        sheet = evaluation.factored.sheet
        names = [name for name in ("k_h", "gamma_EQ") if name in sheet]
        return self._display.worked(sheet, names) if names else None


class Wedge(Global):
    def _before_lines(self, evaluation: Evaluation) -> Block:
        found: CriticalPlane = evaluation.factored.detail
        figure = envelopes_and_wedge(found, self._wall.section.horizontal_spacing, self._project.units)
        caption = (
            f"the critical plane, {evaluation.case} case: each nail's envelope with its force at the plane, and "
            "the free body, on which S is the shear of the soil"
        )
        return Group(Figure(figure, self._caption(caption)), self._shaking(evaluation), self._wedge(found))

    def _after_lines(self, evaluation: Evaluation) -> None:
        return None

    def _wedge(self, found: CriticalPlane) -> Block:
        wall, show, working = self._wall, self._display, found.search.critical
        spacing = wall.section.horizontal_spacing
        corners = ", ".join(
            f"({show.number(x, 'length')}, {show.number(y, 'length')})" for x, y in wedge_corners(found)
        )
        place = Paragraph(f"The corners of the wedge, in {show.unit('length')} from the toe, are {corners}.")
        if not working.crossings:
            return Group(place, Paragraph("The plane cuts no nail."))
        rows: list[list[Rich]] = [
            [
                str(wall.number(cut.element)),
                show.number(cut.distance, "length"),
                show.number(wall.length[cut.element] - cut.distance, "length"),
                show.number(cut.force * spacing, "force"),
                _GOVERNS.get(cut.governs, cut.governs),
            ]
            for cut in working.crossings
        ]
        table = Table(
            ["Layer", *map(display.symbol, ("s_n", "L_p", "T_env")), "Limited by"],
            [*rows, [Strong("Sum"), "", "", Strong(show.number(working.terms.T * spacing, "force")), ""]],
            self._caption(f"the nails that the plane cuts, {found.situation.case} case"),
            units=["", show.unit("length"), show.unit("length"), show.unit("force"), ""],
            note=[
                "The plane is ",
                Math(r"s = y\,(\cos\theta_{p} - \tan\omega\sin\theta_{p})/\sin(\theta_{p} + i)"),
                " from a head that is y above the toe.",
            ],
        )
        return Group(place, table)


class Stages(Wedge):
    def _before_lines(self, evaluation: Evaluation) -> Block:
        outcome, place, wall = evaluation.factored, evaluation.governing, self._wall
        lift: Lift = outcome.detail[place]
        figure = stages(outcome.detail, at_layer(outcome.sheet["FS_min"], place), self._project.units)
        caption = "the factor of safety of each open lift, and its critical surface; the heavy one governs"
        depth = self._display.measure(at_layer(outcome.sheet["h_cut"], place), "length")
        rows = {0: "no nails", 1: "one row"}.get(place, f"{place} rows")
        sheet = wall.sheet()
        surface: list[Block | None]
        if lift.governing is lift.plane:
            work_wedge(sheet, wall, lift.plane)
            surface = [self._wedge(lift.plane)]
        else:
            sheet.give(FS_min=outcome.sheet["FS_min"])
            (found,) = circle_outcome(sheet, wall, [lift.circle.circles]).detail
            case = "governing lift"
            surface = [self._geometry(found), self._slices(found, case), self._crossings(found.search.critical, case)]
        return Group(
            Figure(figure, self._caption(caption)),
            Paragraph(
                f"The governing lift is {depth} deep, with {rows} in place. Its toe is the origin, and its critical "
                f"{'plane' if lift.governing is lift.plane else 'circle'} is worked here."
            ),
            *surface,
            self._display.worked(sheet, ["FS"]),
            Paragraph("The lift is judged on the lesser of its two factors:"),
        )

    def _all_layers(self, evaluation: Evaluation) -> Block:
        sheet, show = evaluation.factored.sheet, self._display
        rows: list[list[Rich]] = [
            [
                *(str(number) for number in (place + 1, row.layer, place)),
                show.number(at_layer(sheet["h_cut"], place), "length"),
                *(display.fixed(at_layer(sheet[name], place)) for name in ("FS_circle", "FS_plane", "FS_min")),
                display.ratio(row.cdr),
                display.verdict(row.passed),
            ]
            for place, row in enumerate(evaluation.rows)
        ]
        symbols = map(display.symbol, ("h_cut", "FS_circle", "FS_plane", "FS_min"))
        return Table(
            ["Lift", "Layer to drill", "Rows in place", *symbols, "CDR", "Result"],
            rows,
            self._caption("all lifts"),
            units=["", "", "", show.unit("length"), *[""] * 5],
            highlight=[evaluation.governing],
            note=f"A lift goes {show.measure(self._wall.section.overdig, 'length')} below its row, and the last to the "
            "toe. All surface loads act, and the cut is kept dry down to its floor.",
        )
