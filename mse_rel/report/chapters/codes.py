"""One section under several codes."""

from mse_rel.analysis.checks import Checked, Evaluation
from mse_rel.analysis.comparison import equivalent_factor_of_safety, matching_resistance_factor
from mse_rel.formula.printing import at_layer
from mse_rel.formula.quantities import quantity
from mse_rel.report import display
from mse_rel.report.blocks import Block, Group, Rich, Table, Verdict
from mse_rel.report.chapters.base import Chapter


class Codes(Chapter):
    def ratios(self) -> Block:
        rows: list[list[Rich]] = []
        for checked in self._section.checked.values():
            for own in checked.evaluations:
                for each in _in_case(checked, own):
                    row = each.rows[each.governing]
                    rows.append(
                        [
                            checked.state.title,
                            each.case,
                            each.code.name,
                            str(row.layer or ""),
                            display.ratio(row.cdr),
                            display.verdict(row.passed),
                            display.fixed(equivalent_factor_of_safety(each)),
                            "" if each is own else display.fixed(matching_resistance_factor(each, own)),
                            "" if each is own else display.fixed(matching_resistance_factor(own, each)),
                        ]
                    )
            for gap in checked.compared_gaps:
                rows.append(
                    [checked.state.title, gap.case or "", gap.code, "", "", Verdict("Not checked", None), "", "", ""]
                )
        own_name = self._wall.code.name
        missing = dict.fromkeys(g.reason for checked in self._section.checked.values() for g in checked.compared_gaps)
        return Table(
            [
                "Limit state",
                "Case",
                "Code",
                "Layer",
                "CDR",
                "Result",
                "Equivalent FS",
                "Its φ to match",
                "Own φ to match",
            ],
            rows,
            f"{self._section.name} under each code. Only {own_name} decides the verdict.",
            note=[
                f"“Its φ to match” would make that row's code ask as much as {own_name}; “own φ” does the reverse. ",
                *(f"Not checked: {reason}. " for reason in missing),
            ],
        )

    def needs(self) -> Block:
        """The steel and the length that each layer needs under each code."""
        show, units = self._display, []
        headers: list[Rich] = []
        columns: list[list[str]] = []
        for checked in self._section.checked.values():
            if not checked.static or len(checked.static.rows) != len(self._wall.layers):
                continue
            for name in list(checked.static.factored.needs.values())[:1]:
                for each in _in_case(checked, checked.static):
                    kind, values = quantity(name).kind, each.factored.sheet[name]
                    headers.append([display.symbol(name), f" {each.code.name}"])
                    units.append(show.unit(kind))
                    columns.append([show.number(at_layer(values, place), kind) for place in self._wall.every_layer])
        if not columns:
            return Group()
        rows = [
            [str(self._wall.number(place)), show.number(depth, "length"), *cells]
            for place, (depth, *cells) in enumerate(zip(self._wall.depth, *columns, strict=True))
        ]
        caption = (
            f"{self._section.name}: what each layer needs in the static case. The minimum length is a check of its own."
        )
        return Table(["Layer", "Depth", *headers], rows, caption, units=["", show.unit("length"), *units])


def _in_case(checked: Checked, own: Evaluation) -> list[Evaluation]:
    return [own, *(each for each in checked.compared if each.case == own.case)]
