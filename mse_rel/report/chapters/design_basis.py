"""The codes, materials, loads, factors and statistics on which the checks rest."""

from collections.abc import Iterable
from typing import Any

from mse_rel.analysis.inputs import flattened
from mse_rel.analysis.unused import factors_used
from mse_rel.codes.factors import Factor
from mse_rel.formula.quantities import quantity
from mse_rel.report import display
from mse_rel.report.blocks import Block, Bullets, Group, Note, Paragraph, Rich, Strong, Table
from mse_rel.report.chapters.base import Chapter

_METHODS = {
    "stiffness": "Stiffness Method (Allen and Bathurst 2015)",
    "simplified": "Simplified Method (GEC-11, §4.4.7)",
    "coherent-gravity": "Coherent Gravity method (unverified)",
}
_LOADS = ("surcharge", "strip_loads", "water", "seismic", "backslope", "toe_slope")
_COLUMNS = 5


def _words(path: str) -> str:
    parts = [str(int(part) + 1) if part.isdigit() else part.replace("_", " ") for part in path.split(".")]
    return ", ".join(parts).capitalize()


def _marked(text: str, block: Any, key: str) -> Rich:
    return text if key in block.model_fields_set else [text, " ", Strong("(default)")]


class DesignBasis(Chapter):
    def methods(self) -> Block:
        design = self._project.design
        groups: dict[tuple[str, ...], tuple[list[str], list[Rich]]] = {}
        for section in self._analysis.sections:
            wall, given = section.wall, section.wall.section
            if given.type == "mse":
                stress = design.stress_at or wall.code.stress_at
                place = "at each layer" if stress == "layer" else "averaged over each layer's band"
                method: Rich = [_marked(_METHODS[given.load_method], given, "load_method"), f"; stress {place}"]
            else:
                method = ["Limit equilibrium (GEC-7); nail forces ", _marked(given.nail_force, given, "nail_force")]
            cells = [wall.code.title, method, ", ".join(code.title for code in wall.codes[1:]) or display.NONE]
            groups.setdefault(tuple(map(repr, cells)), ([], cells))[0].append(section.name)
        life = _marked(f"The design life is {design.life:g} years", design, "life")
        return Group(
            Table(
                ["Sections", "Code", "Method", "Compared with"],
                [[", ".join(n), *cells] for n, cells in groups.values()],
            ),
            Paragraph(life, f". Units are {'SI' if self._project.units == 'SI' else 'US customary'}."),
        )

    def soils(self) -> Block:
        return self._properties("soils", self._project.soils.items(), "Soils")

    def products(self) -> Block:
        used = {layer.product for section in self._analysis.sections for layer in section.wall.layers}
        return self._properties(
            "products", ((n, p) for n, p in self._project.products.items() if n in used), "Products"
        )

    def loads(self) -> Block:
        sections = [
            (section.name, {key: getattr(section, key, None) for key in _LOADS}) for section in self._project.sections
        ]
        return self._properties("sections", sections, "Loads and ground, besides the weight of the soil")

    def factors(self) -> Block:
        factors = dict.fromkeys(factors_used(self._analysis.sections))
        rows: list[list[Rich]] = [
            [
                code,
                display.symbol(name),
                quantity(name).meaning,
                factor.key,
                f"{factor.value:.3g}",
                display.source(factor),
            ]
            for code, name, factor in sorted(factors, key=lambda used: used[:2])
        ]
        overridden = sorted({factor.key for *_, factor in factors if factor.status == "override"})
        return Group(
            Table(["Code", "Symbol", "Meaning", "Key", "Value", "Source"], rows, "Load and resistance factors."),
            Note("warning", Strong("The project overrides these factors: "), ", ".join(overridden), ".")
            if overridden
            else None,
        )

    def assumptions(self) -> Block:
        """Defaults and unverified values that are not factors, and unverified formulas."""
        assumed: dict[tuple[str, Any], None] = {}
        formulas: dict[str, None] = {}
        for section in self._analysis.sections:
            for checked in section.checked.values():
                for evaluation in checked.evaluations:
                    for entry in evaluation.factored.sheet.contributing("CDR"):
                        name, origin = entry.name.partition(".")[0], entry.origin
                        if entry.formula and (
                            "unverified" in entry.formula.source or "default" in entry.formula.source
                        ):
                            formulas[f"{display.sentence(quantity(name).meaning)[:-1]}: {entry.formula.source}."] = None
                        elif origin and origin.status != "on file" and not isinstance(origin, Factor):
                            assumed[name, origin] = None
        rows: list[list[Rich]] = [
            [
                display.symbol(name),
                (q := quantity(name)).meaning,
                self._display.measure(origin.value, q.kind),
                display.source(origin),
            ]
            for name, origin in assumed
        ]
        return Group(
            Table(["Symbol", "Meaning", "Value", "Source"], rows, "Values that the project does not give.")
            if rows
            else None,
            Paragraph("These formulas are defaults, or unverified:") if formulas else None,
            Bullets(list(formulas)),
        )

    def statistics(self) -> Block:
        biases: dict[Any, None] = {}
        targets: dict[tuple[str, Any], None] = {}
        for section in self._analysis.sections:
            for name, found in section.reliability.items():
                biases.update(dict.fromkeys(found.statistics.sampled))
                if found.target and found.rows:
                    targets[section.checked[name].state.title, found.target] = None
        rows: list[list[Rich]] = [
            [
                _words(each.key),
                *(display.fixed(value) for value in (each.bias.mean, each.bias.cov, each.bias.dependency)),
                each.source if each.status == "on file" else [Strong("Override: "), each.source],
            ]
            for each in biases
        ]
        aims: list[list[Rich]] = [[title, f"{target.value:.2f}", display.source(target)] for title, target in targets]
        return Group(
            Table(["Model", "Mean", "COV", "Dependency", "Source"], rows, "Bias statistics: measured over predicted.")
            if rows
            else Paragraph(
                "No bias statistics are on file for these models and materials, and the project gives none."
            ),
            Table(["Limit state", "Target β", "Source"], aims, "Target reliability indices.") if aims else None,
        )

    def _properties(self, block: str, items: Iterable[tuple[str, Any]], caption: str) -> Block:
        """A row for each property and a column for each item, in as many tables as the page needs."""
        inputs, uncertain = self._project.inputs, self._project.uncertain
        columns: dict[str, dict[str, str]] = {}
        for name, item in items:
            columns[name] = {}
            for key, value in flattened(item, given_only=True).items():
                path = f"{block}.{name}.{key}"
                text = self._display.measure(value, inputs[path].kind) if path in inputs else str(value)
                columns[name][key] = text + ("*" if path in uncertain else "")
        names, tables = list(columns), []
        for start in range(0, len(names), _COLUMNS):
            some = names[start : start + _COLUMNS]
            keys = dict.fromkeys(key for name in some for key in columns[name])
            rows = [[_words(key), *(columns[name].get(key, display.NONE) for name in some)] for key in keys]
            starred = any(cell.endswith("*") for row in rows for cell in row[1:])
            note = "* Uncertain: the code checks use this value, and the chapter on reliability gives its scatter."
            if rows:
                tables.append(
                    Table(["", *some], rows, f"{caption}, from the project file.", note=note if starred else "")
                )
        return Group(*tables) if tables else Paragraph(f"{caption}: none.")
