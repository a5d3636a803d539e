"""Any limit state: its verdict, its governing case worked in full, all its layers, and its index."""

from functools import cached_property
from itertools import takewhile

from mse_rel.analysis.checks import Checked, Evaluation
from mse_rel.analysis.rows import Check, Index
from mse_rel.codes.factors import Factor
from mse_rel.figures.layers import layer_results
from mse_rel.formula.printing import at_layer, work
from mse_rel.formula.quantities import quantity
from mse_rel.report import display
from mse_rel.report.blocks import Block, Figure, Group, Heading, Math, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter
from mse_rel.report.chapters.closed_form import closed_form_table, closed_form_worked, rows_by_level
from mse_rel.report.verdict import lowest_indices


class LimitStateChapter(Chapter):
    """A limit state with more to show overrides `_before_lines` or `_after_lines`."""

    @cached_property
    def _checked(self) -> Checked:
        kind, _, name = self._topic.partition("_")
        if kind != self._wall.section.type or name not in self._section.checked:
            topics = ", ".join(f"{self._wall.section.type}_{name}" for name in self._section.checked)
            raise ValueError(f"Section {self._section.name!r} has no chapter {self._topic!r}. It has {topics}.")
        return self._section.checked[name]

    def verdict(self) -> Block:
        notes: list[Block] = []
        for evaluation in self._checked.evaluations:
            row = evaluation.rows[evaluation.governing]
            failing = sum(not each.passed for each in evaluation.rows)
            notes.append(
                Note(
                    "pass" if row.passed else "fail",
                    Strong(
                        f"{self._checked.state.title} is {'met' if row.passed else 'not met'}{self._case(evaluation)}. "
                    ),
                    f"The ratio of capacity to demand is {display.ratio(row.cdr)}{self._place(row)}. "
                    if row.cdr is not None
                    else "",
                    f"{failing} of {len(evaluation.rows)} layers fail. "
                    if failing and len(evaluation.rows) > 1
                    else "",
                    display.sentence(row.note) if row.note else "",
                )
            )
        for gap in self._checked.gaps:
            case = f" in the {gap.case} case" if gap.case else ""
            reason = "" if gap.status == "by others" else display.sentence(gap.reason)
            notes.append(Note("warning", Strong(f"{gap.status.capitalize()}{case}. "), reason))
        return Group(*notes)

    def worked(self) -> Block:
        """The governing layer of each case, line by line; with a table of all layers if there are several."""
        return Group(*(self._worked(evaluation) for evaluation in self._checked.evaluations))

    def plots(self) -> Block:
        static = self._checked.static
        if static is None or len(static.rows) < 2 or self._checked.state.surface:
            return Group()
        by_level = rows_by_level(self._indices)
        figure = layer_results(static.rows, by_level, self._wall.section.height, self._project.units)
        indices = ", with the closed-form index and probability of failure" if by_level else ""
        return Figure(
            figure, f"{self._section.name}: {self._checked.state.title.lower()} by layer, static case{indices}."
        )

    def reliability(self) -> Block:
        name, static = self._checked.state.name, self._checked.static
        found = self._section.reliability.get(name)
        if found is None or static is None:
            return Group()
        blocks: list[Block] = []
        if by_level := rows_by_level(self._indices):
            level = self._project.reliability.understanding
            blocks += [
                Heading("Reliability", 2),
                closed_form_worked(found, static, level, self._display),
                closed_form_table(static, by_level, self._display, self._caption("closed-form reliability")),
            ]
        elif "closed-form" in self._project.reliability.methods:
            blocks.append(Paragraph(Strong("No closed-form index: "), f"{found.statistics.lacking}."))
        others = {method: row for method, row in lowest_indices(self._section, name).items() if method != "closed-form"}
        if others:
            indices = "; ".join(f"{display.METHODS[method]} {display.index(row)}" for method, row in others.items())
            target = f" The target is {found.target.value:.2f}." if found.target else " No target is set."
            blocks.append(
                Paragraph(Strong("Lowest reliability index: "), f"{indices}.{target} See the chapter on reliability.")
            )
        return Group(*blocks)

    @property
    def _indices(self) -> list[Index]:
        found = self._section.reliability.get(self._checked.state.name)
        return found.rows if found else []

    def _case(self, evaluation: Evaluation) -> str:
        return f" in the {evaluation.case} case" if len(self._checked.evaluations) + len(self._checked.gaps) > 1 else ""

    def _place(self, row: Check) -> str:
        return "" if row.depth is None else f" at layer {row.layer}, {self._display.measure(row.depth, 'length')} down"

    def _caption(self, what: str) -> str:
        return f"{self._section.name}, {self._checked.state.title.lower()}: {what}."

    def _before_lines(self, evaluation: Evaluation) -> Block | None:
        return None

    def _after_lines(self, evaluation: Evaluation) -> Block | None:
        return None

    def _shares_lines_with(self, other: Checked) -> bool:
        return (
            self._wall.section.type == "mse"
            and other.state.reinforcement_load
            and self._checked.state.reinforcement_load
        )

    def _done(self, evaluation: Evaluation) -> dict[tuple[str, float], str]:
        """The lines that earlier limit states and cases have worked for this layer, which need not be repeated."""
        before = takewhile(lambda each: each is not self._checked, self._section.checked.values())
        earlier = [(c, each) for c in filter(self._shares_lines_with, before) for each in c.evaluations]
        earlier += [
            (self._checked, each) for each in takewhile(lambda e: e is not evaluation, self._checked.evaluations)
        ]
        return {
            (line.name, line.value): f"worked under {checked.state.title}, {each.case} case"
            for checked, each in reversed(earlier)
            if each.rows[each.governing].layer == evaluation.rows[evaluation.governing].layer
            for line in work(each.factored.sheet, ["CDR"], each.governing, self._project.units).lines
        }

    def _worked(self, evaluation: Evaluation) -> Block:
        place, outcome = evaluation.governing, evaluation.factored
        row = evaluation.rows[place]
        return Group(
            Heading(f"{evaluation.case.capitalize()} case{self._place(row).replace(' at ', ': ', 1)}", 2),
            *(Paragraph(remark) for remark in outcome.sheet.remarks),
            self._before_lines(evaluation),
            self._display.worked(outcome.sheet, ["CDR", *outcome.needs.values()], place, self._done(evaluation)),
            Note("fail", display.sentence(row.note)) if row.note and not row.passed else None,
            self._unfactored(evaluation),
            self._after_lines(evaluation),
            self._all_layers(evaluation) if len(evaluation.rows) > 1 else None,
        )

    def _unfactored(self, evaluation: Evaluation) -> Block | None:
        """The lines that change when the factors go, which give the nominal factor of safety."""
        place, nominal, factored = evaluation.governing, evaluation.nominal, evaluation.factored
        row = evaluation.rows[place]
        if (
            nominal is factored
            or evaluation.case != "static"
            or not row.factor_of_safety
            or not self._checked.state.statistical
        ):
            return None
        ones = {entry.name for entry in nominal.sheet.entries if isinstance(entry.origin, Factor)}
        lines = [
            line
            for line in work(nominal.sheet, [nominal.load, nominal.resistance], place, self._project.units, ones).lines
            if line.name not in factored.sheet or abs(line.value - at_layer(factored.sheet[line.name], place)) > 1e-12
        ]
        assert row.load is not None and row.resistance is not None
        terms = " / ".join(self._display.measure(value, row.kind) for value in (row.resistance, row.load))
        return Group(
            Paragraph("With every load and resistance factor set to 1, these lines change:") if lines else None,
            display.steps(lines),
            Paragraph("The nominal factor of safety is ", Math("F_{n}"), f" = {terms} = {row.factor_of_safety:.2f}."),
        )

    def _all_layers(self, evaluation: Evaluation) -> Block:
        outcome, show = evaluation.factored, self._display
        names = list(dict.fromkeys([*outcome.columns, outcome.load, outcome.resistance, *outcome.needs.values()]))
        kinds = [quantity(name).kind for name in names]
        notes = list(dict.fromkeys(row.note for row in evaluation.rows if row.note))
        rows: list[list[Rich]] = [
            [
                str(row.layer),
                show.number(row.depth, "length"),
                *(show.number(at_layer(outcome.sheet[n], place), kind) for n, kind in zip(names, kinds, strict=True)),
                display.fixed(row.factor_of_safety),
                display.ratio(row.cdr),
                [display.verdict(row.passed), f" ({notes.index(row.note) + 1})" if row.note else ""],
            ]
            for place, row in enumerate(evaluation.rows)
        ]
        return Table(
            ["Layer", display.symbol("z"), *map(display.symbol, names), display.symbol("F_n"), "CDR", "Result"],
            rows,
            self._caption(f"all layers, {evaluation.case} case"),
            units=["", show.unit("length"), *map(show.unit, kinds), "", "", ""],
            highlight=[evaluation.governing],
            note=[
                "Loads and resistances are factored; ",
                Math("F_{n}"),
                " is their ratio without factors. ",
                *(f"({number}) {display.sentence(note)} " for number, note in enumerate(notes, 1)),
            ],
        )
