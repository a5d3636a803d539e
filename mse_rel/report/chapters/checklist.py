"""Every limit state of each wall, and what became of it."""

from mse_rel.analysis.checks import Checked
from mse_rel.report import display
from mse_rel.report.blocks import Block, Group, Rich, Table, Verdict
from mse_rel.report.chapters.base import Chapter


def _rows(checked: Checked) -> list[tuple[str, str, bool | None, str]]:
    title = checked.state.title
    rows: list[tuple[str, str, bool | None, str]] = []
    if checked.evaluations:
        cases = ", ".join(evaluation.case for evaluation in checked.evaluations)
        status = "Checked: passes" if checked.passed else "Checked: fails"
        rows.append((title, status, checked.passed, f"{cases.capitalize()}."))
    for gap in checked.gaps:
        reason = "Someone else must check it." if gap.status == "by others" else display.sentence(gap.reason)
        rows.append((f"{title}, {gap.case}" if gap.case else title, gap.status.capitalize(), None, reason))
    return rows


class Checklist(Chapter):
    def tables(self) -> Block:
        """Sections with the same checklist share a table."""
        lists: dict[tuple[tuple[str, str, bool | None, str], ...], list[str]] = {}
        for section in self._analysis.sections:
            rows = [row for checked in section.checked.values() for row in _rows(checked)]
            if not section.wall.section.seismic:
                rows.append(("Earthquake", "Not applicable", None, "The project gives no design earthquake."))
            lists.setdefault(tuple(rows), []).append(section.name)
        tables = []
        for checklist, names in lists.items():
            cells: list[list[Rich]] = [
                [title, Verdict(status, good), remark] for title, status, good, remark in checklist
            ]
            tables.append(
                Table(["Limit state", "Status", "Cases, or reason"], cells, f"Checklist of {', '.join(names)}.")
            )
        return Group(*tables)
