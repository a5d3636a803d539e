"""A limit state of the block as a rigid body: its free body and its table of forces come before the lines."""

from mse_rel.analysis.checks import Checked, Evaluation
from mse_rel.figures.free_body import free_body
from mse_rel.formula.printing import at_layer
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Rich, Strong, Table
from mse_rel.report.chapters.limit_state import LimitStateChapter

_TYPES = {"WA": "water", "IR": "EQ"}
_OF_THE_BASE = {"sliding", "eccentricity", "bearing"}


class FreeBody(LimitStateChapter):
    def _shares_lines_with(self, other: Checked) -> bool:
        return {other.state.name, self._checked.state.name} <= _OF_THE_BASE

    def _before_lines(self, evaluation: Evaluation) -> Block:
        outcome, place, show = evaluation.factored, evaluation.governing, self._display

        def cell(name: str | None, kind: str) -> str:
            return show.number(at_layer(outcome.sheet[name], place), kind) if name else ""

        rows: list[list[Rich]] = [
            [
                str(number),
                force.label,
                _TYPES.get(force.type, force.type),
                cell(factor, "ratio") or "1.00",
                cell(force.vertical, "line_load"),
                cell(force.vertical and force.x, "length"),
                cell(force.horizontal, "line_load"),
                cell(force.horizontal and force.y, "length"),
            ]
            for number, (force, factor) in enumerate(outcome.detail, 1)
        ]
        rows.append(
            [
                "",
                Strong("Factored sum"),
                "",
                "",
                Strong(cell("V_u", "line_load")),
                "",
                Strong(cell("F_u", "line_load")),
                "",
            ]
        )
        force, length = show.unit("line_load"), show.unit("length")
        return Group(
            Figure(
                free_body(self._wall, outcome.sheet, outcome.detail, place),
                self._caption(f"free body, {evaluation.case} case. The numbers are the rows of the table of forces"),
            ),
            Table(
                ["", "Force", "Type", "Factor", "Vertical", display.symbol("x"), "Horizontal", display.symbol("y")],
                rows,
                self._caption(f"unfactored forces and their load factors, {evaluation.case} case"),
                units=["", "", "", "", force, length, force, length],
                note="The weight of the facing and the passive resistance in front are ignored.",
            ),
        )
