"""The verdict and the governing ratio of every limit state."""

from mse_rel.analysis.section import SectionResult
from mse_rel.report import display, verdict
from mse_rel.report.blocks import Block, Bullets, Group, Heading, Note, Paragraph, Rich, Strong, Table, Verdict
from mse_rel.report.chapters.base import Chapter


def summary_table(section: SectionResult, show: display.Display) -> Block:
    summary = verdict.summary(section)
    methods = [method for method in display.METHODS if any(method in row.indices for row in summary)]
    notes = list(dict.fromkeys(row.check.note for row in summary if row.check and row.check.note))
    rows: list[list[Rich]] = []
    for row in summary:
        cells: list[Rich] = [row.title, row.case or ""]
        if check := row.check:
            mark = f" ({notes.index(check.note) + 1})" if check.note else ""
            cells += [str(check.layer or ""), display.fixed(check.factor_of_safety), display.ratio(check.cdr)]
            cells.append([display.verdict(check.passed), mark])
        else:
            cells += ["", "", "", Verdict(row.status.capitalize(), None)]
        cells += [display.index(row.indices[method]) if method in row.indices else "" for method in methods]
        if methods:
            found = list(row.indices.values())
            judged = [each.met for each in found if each.met is not None]
            target = found[0].target if found else None
            cells += ["", ""] if target is None else [f"{target:.2f}", display.met(all(judged) if judged else None)]
        rows.append(cells)

    level = section.wall.project.reliability.understanding
    explanation = [f"({number}) {display.sentence(note)} " for number, note in enumerate(notes, 1)]
    if "closed-form" in methods:
        explanation.append(f"The closed form is at the level of understanding “{level}”. ")
    if any(each.beta is None and each.beta_bound is None for row in summary for each in row.indices.values()):
        explanation.append("“None”: the method gave no index; the chapter on reliability says why. ")
    extra = ["Target", "β is"] if methods else []
    return Table(
        ["Limit state", "Case", "Layer", display.symbol("F_n"), "CDR", "Code check", *["β"] * len(methods), *extra],
        rows,
        f"{section.name}, to {section.wall.code.title}.",
        units=[""] * 6 + [display.METHODS[method] for method in methods] + [""] * len(extra),
        note=explanation,
    )


class Summary(Chapter):
    def verdict(self) -> Block:
        text, good = verdict.headline(self._analysis)
        failures = dict(verdict.statements(self._analysis)).get("Not met", [])
        kind = "pass" if good else "warning" if good is None else "fail"
        return Group(Note(kind, Strong(f"{text}.")), Bullets(failures))  # type: ignore[arg-type]

    def tables(self) -> Block:
        return Group(*(summary_table(section, self._display) for section in self._analysis.sections))

    def warnings(self) -> Block:
        notebooks = self._context.notebooks
        return Group(
            *(
                [Heading("Warnings", 2), Bullets([display.sentence(w) for w in self._analysis.warnings])]
                if self._analysis.warnings
                else []
            ),
            *([Paragraph("Not every page is from a stock notebook:"), Bullets(notebooks)] if notebooks else []),
        )
