"""What changed since the last revision."""

from functools import cached_property
from typing import Any

from mse_rel.report import display
from mse_rel.report.blocks import Block, Group, Note, Paragraph, Rich, Strong, Table, Verdict
from mse_rel.report.chapters.base import Chapter
from mse_rel.report.revisions import changed_checks, changed_inputs, lowest_indices


def _overall(results: dict[str, Any]) -> str:
    return ("passes" if results["passed"] else "fails") + ("" if results["complete"] else ", incomplete")


class Changes(Chapter):
    @cached_property
    def _current(self) -> dict[str, Any]:
        return self._analysis.as_dict()

    def verdict(self) -> Block:
        previous = self._context.previous
        if previous is None:
            return Paragraph("No earlier revision is given. Report with --previous to compare with one.")
        revision = previous["inputs"].get("project.revision")
        before, now = _overall(previous), _overall(self._current)
        since = f"Since revision {revision}" if revision else "Since the previous package"
        if before == now:
            return Note("info", f"{since}, the verdict is unchanged: {now}.")
        return Note("warning", Strong(f"{since}, the verdict has changed"), f" from “{before}” to “{now}”.")

    def inputs(self) -> Block:
        previous = self._context.previous
        if previous is None:
            return Group()
        kinds = previous.get("kinds", {}) | self._current["kinds"]

        def text(path: str, value: Any) -> str:
            kind = kinds.get(path) or kinds.get(path.rpartition(".")[0])
            if value is None:
                return display.NONE
            return self._display.measure(value, kind, 6) if kind and isinstance(value, float) else str(value)

        rows = [[path, text(path, old), text(path, new)] for path, old, new in changed_inputs(previous, self._current)]
        return (
            Table(["Input", "Before", "Now"], rows, "Inputs that changed.") if rows else Paragraph("No input changed.")
        )

    def ratios(self) -> Block:
        previous = self._context.previous
        if previous is None:
            return Group()

        def cells(found: tuple[bool, float | None] | None) -> list[Rich]:
            return [display.ratio(found[1]), display.verdict(found[0])] if found else ["", Verdict("Not checked", None)]

        changes = changed_checks(previous, self._current)
        rows = [[key[0], key[1].replace("_", " "), *key[2:], *cells(old), *cells(new)] for key, old, new in changes]
        if not rows:
            return Paragraph("No governing ratio changed.")
        return Table(
            ["Section", "Limit state", "Code", "Case", "CDR before", "Result before", "CDR now", "Result now"],
            rows,
            "Governing ratios that changed. A marked row has a new verdict.",
            highlight=[place for place, (_, old, new) in enumerate(changes) if (old and old[0]) != (new and new[0])],
        )

    def indices(self) -> Block:
        previous = self._context.previous
        if previous is None:
            return Group()
        old, new = lowest_indices(previous), lowest_indices(self._current)
        rows: list[list[Rich]] = [
            [key[0], key[1].replace("_", " "), display.METHODS[key[2]], before, now]
            for key in new | old
            if (before := display.fixed(old.get(key))) != (now := display.fixed(new.get(key)))
        ]
        headers: list[Rich] = ["Section", "Limit state", "Method", "β before", "β now"]
        return Table(headers, rows, "Lowest reliability indices that changed.") if rows else Group()
