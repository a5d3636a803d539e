"""The checks of a nail wall that LRFD decides, each with allowable stress design beside it."""

import math
from collections.abc import Collection
from copy import copy

from mse_rel.analysis.checks import Evaluation, evaluate
from mse_rel.formula import Sheet, Sourced
from mse_rel.formula.printing import at_layer
from mse_rel.formula.sheet import Entry
from mse_rel.nail.ground import Situation
from mse_rel.nail.guidance import steel_ratios
from mse_rel.nail.mobilised import balance_of, loading, scale
from mse_rel.nail.pullout import anchorages
from mse_rel.nail.surfaces import CriticalPlane, critical_plane, factor
from mse_rel.nail.wedge import work_wedge
from mse_rel.report import display
from mse_rel.report.blocks import Block, Group, Math, Paragraph, Rich, Table
from mse_rel.report.chapters.limit_state import LimitStateChapter

_OTHER_CODE = {"fhwa-gec7": "asd", "asd": "fhwa-gec7"}


def quoting(sheet: Sheet, names: Collection[str], source: str) -> Sheet:
    """The sheet with these quantities as given values, for what is worked on another page."""
    brief = copy(sheet)
    brief.entries = [
        Entry(entry.name, entry.value, entry.layers, origin=Sourced(entry.value, source))
        if entry.name.partition(".")[0] in names
        else entry
        for entry in sheet.entries
    ]
    return brief


class Component(LimitStateChapter):
    def _after_lines(self, evaluation: Evaluation) -> Block:
        wall, show = self._wall, self._display
        other = evaluate(wall, self._checked.state, wall.code_named(_OTHER_CODE[wall.code.name]), evaluation.case)
        rows: list[list[Rich]] = []
        for each in (evaluation, other):
            row = each.rows[each.governing]
            needed = row.factor_of_safety / row.cdr if row.factor_of_safety and row.cdr else None
            rows.append(
                [
                    each.code.title,
                    *(show.number(value, row.kind) for value in (row.load, row.resistance)),
                    display.against(row.factor_of_safety, needed),
                    display.fixed(needed),
                    display.ratio(row.cdr),
                    display.verdict(row.passed)
                    if each is evaluation
                    else "would " + ("pass" if row.passed else "fail"),
                ]
            )
        unit = show.unit(row.kind)
        return Table(
            ["Code", "Load", "Resistance", "FS", "FS needed", "CDR", "Result"],
            rows,
            self._caption(f"LRFD and ASD side by side, {evaluation.case} case"),
            units=["", unit, unit, "", "", "", ""],
            note="Load and resistance are unfactored. The first line decides. Under LRFD, the FS needed is the load "
            "factor over the resistance factor.",
        )


class Pullout(Component):
    def _before_lines(self, evaluation: Evaluation) -> Block:
        wall, show, case = self._wall, self._display, evaluation.case
        found, balance = loading(wall, case), balance_of(wall, case)
        sheet, share = anchorages(wall, balance.distance[0]), scale(balance)[0]
        rows: list[list[Rich]] = [
            [
                str(wall.number(place)),
                *(show.number(at_layer(sheet[name], place), "length") for name in ("s_n", "L_p")),
                *(show.number(value, "force") for value in (force, share * force, at_layer(sheet["R_PO"], place))),
            ]
            for place, force in enumerate(found.forces)
            if force
        ]
        if not rows:
            return Paragraph("Neither the critical plane nor the critical circle puts a force in any nail.")
        plane = found.surface if isinstance(found.surface, CriticalPlane) else None
        surface = f"plane at {plane.search.critical.terms.theta:.2f}°" if plane else "critical circle"
        safety = factor(found.surface)
        length, force_unit = show.unit("length"), show.unit("force")
        return Group(
            Paragraph(
                f"The {surface} loads the nails most. ",
                f"Its factor of safety is {safety:.3f}. " if math.isfinite(safety) else "",
                f"Its forces are scaled to hold it with the soil's strength divided by F = {found.soil_factor:.3f}, ",
                "the lesser of its own factor and the target. ",
                *self._equilibrium(plane is not None),
            ),
            Table(
                [
                    "Layer",
                    *map(display.symbol, ("s_n", "L_p", "T_env")),
                    Math(r"\lambda_{T} T"),
                    display.symbol("R_PO"),
                ],
                rows,
                self._caption(f"the force in one nail of each row on the {surface}, {case} case"),
                units=["", length, length, *[force_unit] * 3],
                note="Only the most heavily loaded nail is checked, as in GEC-7, Appendix C. A nail at its allowable "
                "pullout force just passes ASD, yet its static ratio under GEC-7's LRFD factors is 0.96.",
            ),
            self._other_plane(plane) if plane else None,
        )

    def _other_plane(self, plane: CriticalPlane) -> Block | None:
        """The terms of a wedge that the chapter on planes does not work."""
        wall, case = self._wall, plane.situation.case
        if plane is critical_plane(wall, Situation(case)) or wall.section.maximum_nail_force is not None:
            return None
        sheet = wall.sheet()
        work_wedge(sheet, wall, plane)
        return self._display.worked(sheet, ["L_wg", "c_wg", "phi_wg", "T_wg", "beta_T", "N_wg", "D_wg"])

    def _equilibrium(self, plane: bool) -> list[Rich]:
        if self._wall.section.maximum_nail_force is not None:
            return ["The project gives the design force, which takes the place of the largest of them."]
        if not plane:
            return [
                *(Math("D_{0}"), " is the driving moment over the radius, and ", Math(r"R_{0} = \Sigma S/F")),
                *(" over the slices of soil, with F in ", Math(r"m_{\alpha}"), ". ", Math("T_{0}"), " is "),
                *(Math("M_{T}/R_{O}"), " plus the friction from the nails' downward pull, found in the same way."),
            ]
        friction = r"\tan\phi" if self._wall.section.nail_force == "resisting" else r"\tan\phi/F"
        return [
            *("In the terms of the wedge, ", Math("D_{0} = D"), ", ", Math(r"R_{0} = (c\,L_{F} + N\tan\phi)/F")),
            *(" and ", Math(rf"T_{{0}} = T(\cos\beta_{{T}} + \sin\beta_{{T}}\,{friction})"), "."),
        ]


class Facing(Component):
    def _after_lines(self, evaluation: Evaluation) -> Block:
        sheet, place = evaluation.factored.sheet, evaluation.governing
        demand, share = at_layer(sheet["Q_nail"], place), at_layer(sheet["phi_F"], place)
        ratios = [
            f"{display.ratio(share * at_layer(sheet[name], place) / demand)} for the {name.partition('.')[2]} facing"
            for name in evaluation.factored.detail
        ]
        return Group(
            Paragraph(f"The ratio of capacity to demand is {' and '.join(ratios)}.") if len(ratios) > 1 else None,
            super()._after_lines(evaluation),
        )


class Flexure(Facing):
    def steel(self) -> Block:
        rows = [
            [name.capitalize(), *map(display.fixed, (percent.min(), percent.max(), low, high))]
            for name, percent, low, high in steel_ratios(self._wall)
        ]
        if not rows:
            return Group()
        return Table(
            ["Facing", "Least", "Greatest", "Lower limit", "Upper limit"],
            rows,
            self._caption("ratios of steel"),
            units=["", *["%"] * 4],
            note=[
                *("The ratio is ", Math("(a_{n} + a_{m})/(h_{F}/2)"), ". Its limits are "),
                *(Math(r"0.24\sqrt{f_{c}}/f_{y}"), " and ", Math("0.05\\,(f_{c}/f_{y}) \\times 90/(90 + f_{y})")),
                ", with the concrete in psi and the steel in ksi. A ratio outside them is a warning, not a failure.",
            ],
        )
