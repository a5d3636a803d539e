"""Symbols, references and provenance."""

import re
import tomllib
from collections.abc import Iterator
from importlib.metadata import version
from importlib.resources import files

from mse_rel.formula.quantities import quantity
from mse_rel.formula.sheet import Entry
from mse_rel.report import display
from mse_rel.report.blocks import Block, Bullets, Group, Listing, Math, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter

_CITED_BY_METHOD = {"closed-form": "Javankhoshdel, Bathurst and Allen", "taylor": "Duncan", "form": "Hasofer"}
_ALWAYS = ("F_n", "OFS", "beta")


class Appendix(Chapter):
    def _entries(self) -> Iterator[Entry]:
        for section in self._analysis.sections:
            for checked in section.checked.values():
                for evaluation in (*checked.evaluations, *checked.compared):
                    yield from evaluation.factored.sheet.contributing("CDR")
                    yield from (
                        e for e in evaluation.factored.sheet.entries if e.name in evaluation.factored.needs.values()
                    )

    def symbols(self) -> Block:
        names = {*_ALWAYS, *(entry.name.partition(".")[0] for entry in self._entries())}
        listed = sorted(
            {quantity(name) for name in names},
            key=lambda q: (re.sub(r"\\mathrm|\W|_", "", q.symbol).lower(), q.symbol, q.meaning),
        )
        rows: list[list[Rich]] = [[Math(q.symbol), q.meaning, self._display.unit(q.kind)] for q in listed]
        half = -(-len(rows) // 2)
        rows.append(["", "", ""])
        paired = [left + right for left, right in zip(rows[:half], rows[half:], strict=False)]
        return Table(
            ["Symbol", "Meaning", "Unit"] * 2,
            paired,
            note="Forces are per unit length of wall unless the unit says otherwise.",
        )

    def references(self) -> Block:
        works = tomllib.loads((files("mse_rel.report") / "references.toml").read_text(encoding="utf-8"))
        cited = {source.source for entry in self._entries() if (source := entry.formula or entry.origin)}
        cited |= {_CITED_BY_METHOD.get(row.method, "") for row in self._analysis.indices}
        cited |= {"Montgomery" for row in self._analysis.indices if row.model == "regression"}
        cited |= {each.target.source for s in self._analysis.sections for each in s.reliability.values() if each.target}
        text = " ".join(cited)
        return Bullets([work for words, work in works.items() if words in text])

    def provenance(self) -> Block:
        project = self._project
        rows = [
            ["Program", f"mse-rel {version('mse-rel')}"],
            ["Project file", project.path.name],
            ["SHA-256 of the input", project.digest],
            ["Notebooks", " ".join(self._context.notebooks) or "Stock notebooks only."],
        ]
        changed = [f"{path} = {value}" for path, value in project.changes.items()]
        return Group(
            Table(["Item", "Record"], rows),
            Paragraph(Strong("Changed after the file was read: "), display.sentence("; ".join(changed)))
            if changed
            else None,
            Listing(project.text),
            *(Group(Paragraph(Strong(path.name)), Listing(text)) for path, text in project.tables.items()),
        )
