"""Our values beside published ones, and beside a user's own reference values."""

from mse_rel.formula.units import KINDS, significant
from mse_rel.report import display
from mse_rel.report.blocks import Block, Bullets, Group, Heading, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter
from mse_rel.studies import study_of
from mse_rel.studies.comparison import COLUMNS, Compared, Comparison, against_reference


def tally(comparisons: list[Comparison]) -> tuple[int, int, int]:
    """How many values agree within their tolerance, differ for a stated reason, and differ without one."""
    judged = [value for each in comparisons for value in each.values if value.agrees is not None]
    explained = sum(not value.agrees and value.note is not None for value in judged)
    agreeing = sum(bool(value.agrees) for value in judged)
    return agreeing, explained, len(judged) - agreeing - explained


def comparison_table(comparison: Comparison, show: display.Display) -> Block:
    values = comparison.values
    listed = dict.fromkeys(value.quantity for value in values)
    quantities = [q for q in COLUMNS if q in listed] if listed.keys() <= set(COLUMNS) else list(listed)
    notes = list(dict.fromkeys(value.note for value in values if value.note))
    units = {q: {show.unit(v.kind) for v in values if v.quantity == q} for q in quantities}

    def cell(value: Compared) -> Rich:
        size = KINDS[value.kind].unit(show.system).size
        ours = (
            display.probability(value.computed) if value.quantity == "Pf" else show.number(value.computed, value.kind)
        )
        theirs = f"{value.given:.2g}" if value.quantity == "Pf" else significant(value.given / size, 5)
        text = f"{ours} ({theirs})" + (f" {show.unit(value.kind)}" if len(units[value.quantity]) > 1 else "")
        if value.note:
            return f"{text} {chr(ord('a') + notes.index(value.note) % 26)}"
        return Strong(f"{text} !") if value.agrees is False else text

    rows: dict[tuple[str, int], dict[str, Rich]] = {}
    for value in values:
        repeat = next(n for n in range(len(values)) if value.quantity not in rows.get((value.row, n), {}))
        rows.setdefault((value.row, repeat), {})[value.quantity] = cell(value)
    table: list[list[Rich]] = [[row, *(cells.get(q, "") for q in quantities)] for (row, _), cells in rows.items()]
    if len(table) > 1:
        table.append(
            [
                Strong("Largest difference"),
                *(_largest([v for v in values if v.quantity == q], show) for q in quantities),
            ]
        )
    return Table(
        [comparison.row_heading, *quantities],
        table,
        f"{comparison.title}. Ours, with the other value in brackets.",
        units=["", *(next(iter(units[q])) if len(units[q]) == 1 else "" for q in quantities)],
        note=[
            *(f"{chr(ord('a') + place % 26)}: {display.sentence(note)} " for place, note in enumerate(notes)),
            "Lettered values are left out of the largest difference. " if notes and len(table) > 1 else "",
            "!: outside the tolerance." if any(v.agrees is False and not v.note for v in values) else "",
        ],
    )


def _largest(values: list[Compared], show: display.Display) -> str:
    pairs = [(v.computed, v.given) for v in values if v.computed is not None and not v.note]
    if not pairs:
        return ""
    if values[0].quantity.startswith("β") or not all(given for _, given in pairs):
        return show.number(max(abs(ours - given) for ours, given in pairs), values[0].kind)
    return f"{100 * max(abs(ours / given - 1) for ours, given in pairs):.1f}%"


def agreement(comparisons: list[Comparison]) -> Block:
    agreeing, explained, unexplained = tally(comparisons)
    return Note(
        "fail" if unexplained else "info",
        f"Of the printed values that have a tolerance, {agreeing} agree within it and {explained} differ for a stated "
        "reason. ",
        Strong(f"{unexplained} differ with no explanation.") if unexplained else "",
    )


class CaseStudy(Chapter):
    def published(self) -> Block:
        """Only while the project's inputs are those of the publication."""
        study = study_of(self._project)
        if study is None:
            return Group()
        comparisons = study.compare(self._analysis)
        return Group(
            Heading(f"Case study: {study.title}"),
            Paragraph(f"This project repeats {study.citation}. No formula is adjusted to match a printed value."),
            agreement(comparisons),
            Heading("Findings and differences", 2),
            Bullets(list(study.findings(self._analysis))),
            Heading("Computed and published values", 2),
            *(comparison_table(each, self._display) for each in comparisons),
        )


class ReferenceValues(Chapter):
    def tables(self) -> Block:
        """The table that the project names under `reference`."""
        reference = self._project.reference
        if reference is None:
            return Paragraph("The project names no table under `reference`.")
        return Group(
            Heading(f"Comparison with {reference.study or 'reference values'}"),
            Paragraph(
                f"The values in brackets are from {reference.source or reference.path.name}. They decide no verdict."
            ),
            *map(Paragraph, reference.notes),
            *(comparison_table(each, self._display) for each in against_reference(self._analysis, reference, {})),
        )
