"""What the cover, the summary and the command line say of a project as a whole."""

from collections.abc import Iterable
from dataclasses import dataclass

from mse_rel.analysis.results import Analysis
from mse_rel.analysis.rows import Check, Index
from mse_rel.analysis.section import SectionResult
from mse_rel.report import display


@dataclass(frozen=True)
class SummaryRow:
    """One limit state in one case: its governing check or why there is none, and its lowest index by each method."""

    title: str
    case: str | None
    check: Check | None
    status: str
    indices: dict[str, Index]


def headline(analysis: Analysis) -> tuple[str, bool | None]:
    if not analysis.passed:
        return "Fails one or more code checks" + ("" if analysis.complete else ", and is incomplete"), False
    if not analysis.complete:
        return "The checks made pass, but the design is incomplete: others were not made", None
    if any(gap.status == "by others" for gap in analysis.gaps):
        return "Passes all code checks made here; some are by others", True
    return "Passes all code checks", True


def lowest(rows: Iterable[Index]) -> Index:
    """Of a method's rows, the one with the lowest index or bound; of equals, the lowest layer."""

    def level(row: Index) -> float:
        known = row.beta if row.beta is not None else row.beta_bound
        return round(known, 9) if known is not None else -1e9 if row.met is False else 1e9

    return min(reversed(list(rows)), key=level)


def lowest_indices(section: SectionResult, name: str, model: str = "direct") -> dict[str, Index]:
    level = section.wall.project.reliability.understanding
    rows = [
        r for r in section.indices if (r.limit_state, r.model) == (name, model) and r.understanding in (None, level)
    ]
    by_method: dict[str, list[Index]] = {}
    for row in rows:
        if row.limit == rows[0].limit:
            by_method.setdefault(row.method, []).append(row)
    return {method: lowest(found) for method, found in by_method.items()}


def summary(section: SectionResult) -> list[SummaryRow]:
    rows = []
    for name, checked in section.checked.items():
        title = checked.state.title
        for evaluation in checked.evaluations:
            indices = lowest_indices(section, name) if evaluation.case == "static" else {}
            rows.append(SummaryRow(title, evaluation.case, evaluation.rows[evaluation.governing], "checked", indices))
        rows += [SummaryRow(title, g.case, None, g.status, {}) for g in checked.gaps if g.status != "not applicable"]
        if regression := lowest_indices(section, name, "regression"):
            rows.append(SummaryRow(f"{title}, regression model", "static", None, "index only", regression))
    return rows


def governing_check(section: SectionResult) -> Check | None:
    """The check with the least margin. A rule of layout governs only if it fails."""
    rows = [row for each in section.checked.values() for row in each.rows if each.state.statistical or not row.passed]
    return min(rows, key=lambda row: row.severity, default=None)


def statements(analysis: Analysis) -> list[tuple[str, list[str]]]:
    """Headed lists of what fails, what misses its target, and what was not checked."""
    found: dict[str, dict[str, list[str]]] = {
        heading: {} for heading in ("Not met", "Not checked", "By others", "Reliability target not met")
    }

    def state(heading: str, what: str, where: str) -> None:
        found[heading].setdefault(what, []).append(where)

    for section in analysis.sections:
        for row in summary(section):
            title = row.title if row.case in (None, "static") else f"{row.title}, {row.case}"
            if row.check and not row.check.passed:
                state("Not met", f"{title} is not met", f"{section.name} (ratio {display.ratio(row.check.cdr)})")
            if missed := [each for each in row.indices.values() if each.met is False]:
                worst = lowest(missed)
                state(
                    "Reliability target not met",
                    title,
                    f"{section.name} (β {display.index(worst)}, target {worst.target:.2f})",
                )
        for checked in section.checked.values():
            for gap in checked.gaps:
                title = checked.state.title + (f", {gap.case}" if gap.case else "")
                if gap.status == "by others":
                    state("By others", title, section.name)
                elif gap.status == "not checked":
                    state("Not checked", f"{title}: {gap.reason}", section.name)

    names = [section.name for section in analysis.sections]

    def line(what: str, places: list[str]) -> str:
        if places == names:
            return what
        more = f" and {len(places) - 4} more" if len(places) > 4 else ""
        return f"{what} — {', '.join(places[:4])}{more}"

    return [(heading, [line(*item) for item in items.items()]) for heading, items in found.items() if items]


def cautions(analysis: Analysis) -> list[tuple[str, list[str]]]:
    """What the cover adds for a reviewer: that some values are unverified or overridden."""
    entries = [
        entry
        for section in analysis.sections
        for checked in section.checked.values()
        for evaluation in checked.evaluations
        for entry in evaluation.factored.sheet.contributing("CDR")
    ]
    statuses = {entry.origin.status for entry in entries if entry.origin}
    notes = []
    if "unverified" in statuses or any(entry.formula and "unverified" in entry.formula.source for entry in entries):
        notes.append("Some factors or formulas are unverified. The design basis marks them; confirm each one.")
    if "override" in statuses:
        notes.append("The project overrides factors of the code. The design basis marks them.")
    return [("For the reviewer", notes)] if notes else []
