"""Values from elsewhere beside the computed ones."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from mse_rel.analysis.results import Analysis
from mse_rel.analysis.rows import Check, Index
from mse_rel.codes.statistics import UNDERSTANDING
from mse_rel.project import Reference, ReferenceRow

PUBLISHED = Path(__file__).with_name("published")
_FORCES = {
    "load": "Load",
    "resistance": "Resistance",
    "factored_load": "Factored load",
    "factored_resistance": "Factored resistance",
}
_RATIOS = {"factor_of_safety": "Fn", "cdr": "CDR"}
COLUMNS = (*_FORCES.values(), *_RATIOS.values(), "OFS", "β", *(f"β {level}" for level in UNDERSTANDING), "Pf")
_SAME_DEPTH = 0.02


class Tolerance(NamedTuple):
    """The larger of the two applies. `absolute` is in m, kN and kPa."""

    absolute: float = 0.0
    relative: float = 0.0


@dataclass(frozen=True)
class Compared:
    """One value. With a `note`, the printed value is known to differ, and the note says why."""

    row: str
    quantity: str
    kind: str
    given: float
    computed: float | None
    tolerance: Tolerance | None = None
    note: str | None = None

    @property
    def allowed(self) -> float | None:
        return max(self.tolerance.absolute, self.tolerance.relative * abs(self.given)) if self.tolerance else None

    @property
    def agrees(self) -> bool | None:
        if self.allowed is None:
            return None
        return self.computed is not None and abs(self.computed - self.given) <= self.allowed * (1 + 1e-9)


@dataclass(frozen=True)
class Comparison:
    title: str
    values: list[Compared]
    row_heading: str = "Layer"


@dataclass(frozen=True)
class Study:
    """`findings` are paragraphs that explain the differences. `notebook` presents the study."""

    title: str
    citation: str
    compare: Callable[[Analysis], list[Comparison]]
    findings: Callable[[Analysis], Sequence[str]]
    notebook: str = "case_study"


def against_published(analysis: Analysis, table: str, tolerances: Mapping[str, Tolerance]) -> list[Comparison]:
    reference = analysis.project.replace({"reference": str(PUBLISHED / table)}).reference
    assert reference
    return against_reference(analysis, reference, tolerances)


def against_reference(
    analysis: Analysis, reference: Reference, tolerances: Mapping[str, Tolerance]
) -> list[Comparison]:
    """A table for each section, limit state, code and case; checks of a whole section share one."""
    tables: dict[tuple[str, str], list[Compared]] = {}
    for row in reference.rows:
        section = analysis.section(row.section)
        checked = section.checked.get(row.limit_state)
        title = checked.state.title if checked else row.limit_state.replace("_", " ").capitalize()
        which = "".join(f", {word}" for word in (row.code, row.case, row.method) if word and word != "static")
        check = _check(analysis, row)
        if row.layer is None and row.depth is None:
            key, label = (section.name, "Limit state"), title + which
        else:
            key, label = (
                (f"{section.name}: {title.lower()}{which}", "Layer"),
                str(check.layer if check else row.layer or "?"),
            )
        for name, given in row.values.items():
            quantity, kind, computed = _value(analysis, row, check, name)
            field = "beta" if name.startswith("beta") else name
            tolerance = tolerances.get(f"{row.limit_state} {field}", tolerances.get(field))
            note = row.note if computed is not None or tolerances else "The analysis has no such result."
            tables.setdefault(key, []).append(Compared(label, quantity, kind, given, computed, tolerance, note))
    return [Comparison(title, values, heading) for (title, heading), values in tables.items()]


def _at_place(rows: Sequence[Any], wanted: ReferenceRow) -> list[Any]:
    return [
        row
        for row in rows
        if wanted.layer in (None, row.layer)
        and (wanted.depth is None or (row.depth is not None and abs(row.depth - wanted.depth) <= _SAME_DEPTH))
    ]


def _check(analysis: Analysis, wanted: ReferenceRow) -> Check | None:
    """With no layer or depth, the governing one."""
    section = analysis.section(wanted.section)
    if (checked := section.checked.get(wanted.limit_state)) is None:
        return None
    code, case = wanted.code or section.wall.code.name, wanted.case or "static"
    rows = [
        row
        for e in (*checked.evaluations, *checked.compared)
        if (e.code.name, e.case) == (code, case)
        for row in e.rows
    ]
    return min(reversed(_at_place(rows, wanted)), key=lambda row: row.severity, default=None)


def _index(analysis: Analysis, wanted: ReferenceRow, level: str | None) -> Index | None:
    settings = analysis.project.reliability
    method = "closed-form" if level else wanted.method or settings.methods[0]
    rows = [
        row
        for row in analysis.section(wanted.section).indices
        if (row.limit_state, row.method) == (wanted.limit_state, method)
        and row.understanding in (None, level or settings.understanding)
        and wanted.case in (None, "static")
    ]
    limit = wanted.limit if wanted.limit is not None else rows[0].limit if rows else None
    rows = [r for r in rows if r.beta is not None and abs((r.limit or 0) - (limit or 0)) < 1e-6]
    return min(_at_place([r for r in rows if r.model == rows[0].model], wanted), key=lambda r: r.beta, default=None)


def _value(analysis: Analysis, row: ReferenceRow, check: Check | None, name: str) -> tuple[str, str, float | None]:
    if name in _FORCES:
        return _FORCES[name], check.kind if check else "ratio", check and getattr(check, name)  # type: ignore[return-value]
    if name in _RATIOS:
        return _RATIOS[name], "ratio", check and getattr(check, name)  # type: ignore[return-value]
    field, _, level = name.partition("_")
    level = level or row.understanding or ""
    index = _index(analysis, row, level or (analysis.project.reliability.understanding if field == "ofs" else None))
    quantity = {"beta": f"β {level}".strip(), "ofs": "OFS", "pf": "Pf"}[field]
    return quantity, "ratio", getattr(index, field) if index else None
