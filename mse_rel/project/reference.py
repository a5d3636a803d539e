"""Values from elsewhere, to set beside the computed ones."""

from pathlib import Path
from typing import Any, get_args

from mse_rel.project import limits
from mse_rel.project.blocks import Block, ListOf, Nested, key
from mse_rel.project.names import LIMIT_STATES, Code, Method, Understanding
from mse_rel.project.numbers import Number, Whole
from mse_rel.project.reading import Address, Form, Reading, Refused
from mse_rel.project.spelling import fold
from mse_rel.project.tables import Columns
from mse_rel.project.tree import Keys, Node, Scalar
from mse_rel.project.words import Choice, File, NameIn, Text

_LABELS: dict[str, Form] = {
    "section": NameIn("sections"),
    "limit_state": Choice(LIMIT_STATES),
    "code": Choice(get_args(Code)),
    "case": Choice(("static", "seismic", "service")),
    "method": Choice(get_args(Method)),
    "understanding": Choice(get_args(Understanding)),
    "note": Text(),
}
_POSITIONS: dict[str, Form] = {
    "layer": Whole(1, limits.LAYERS),
    "depth": Number("length", 0, 200),
    "limit": Number("size", 0, 10),
}
_FORCES = ("load", "resistance", "factored_load", "factored_resistance")
_RATIOS = {
    **dict.fromkeys(("factor_of_safety", "cdr", "ofs"), Number("ratio", 0, 1e9)),
    **dict.fromkeys(("beta", *(f"beta_{level}" for level in get_args(Understanding))), Number("ratio", -1e3, 1e3)),
    "pf": Number("ratio", 0, 1),
}
_COLUMNS = Columns(
    [*_POSITIONS, *_FORCES, *_RATIOS],
    _LABELS,
    required=("section", "limit_state"),
    alias=lambda heading: "section" if fold(heading) == "wall" else None,
)


class ReferenceRow(Block):
    line: int
    section: str
    limit_state: str
    layer: int | None = None
    depth: float | None = None
    code: str | None = None
    case: str | None = None
    method: str | None = None
    understanding: str | None = None
    limit: float | None = None
    note: str | None = None
    values: dict[str, float]


class Reference(Block):
    path: Path
    source: str | None
    notes: tuple[str, ...]
    study: str | None
    rows: tuple[ReferenceRow, ...]


class ReferenceValues(Block):
    """A table of values from elsewhere, such as a paper or another program."""

    table: Path = key("The table of values.", form=File())
    source: str | None = key("Where they come from.", None)
    notes: tuple[str, ...] = key("Paragraphs that explain the differences.", (), ListOf(Text()))
    study: str | None = key("Name of the case study that the project repeats.", None)


class ReferenceFile(Nested):
    def __init__(self) -> None:
        super().__init__(ReferenceValues)

    def read(self, node: Node, address: Address, reading: Reading) -> Reference:
        given = super().read(Keys({"table": node}) if isinstance(node, Scalar) else node, address, reading)
        if "table" not in vars(given):
            raise Refused
        rows = [_row(row, address, reading) for row in reading.table(given.table, _COLUMNS, address)]
        if reading.faults:
            raise Refused
        found = tuple(ReferenceRow(**row) for row in rows)
        return Reference(path=given.table, source=given.source, notes=given.notes, study=given.study, rows=found)

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"anyOf": [{"type": "string"}, super().schema(definitions)]}

    def describe(self) -> str:
        return f"table's file, or {super().describe()}"


def _row(row: Keys, address: Address, reading: Reading) -> dict[str, Any]:
    labels = {
        name: reading.cell(form, row, name, address)
        for name, form in (_LABELS | _POSITIONS).items()
        if name in row.values or name in _COLUMNS.required
    }
    if None in labels.values():
        return {}
    force = Number(_kind(labels["limit_state"], labels["section"] in reading.nailed), -1e9, 1e9)
    forms = dict.fromkeys(_FORCES, force) | _RATIOS
    values = {name: reading.cell(form, row, name, address) for name, form in forms.items() if name in row.values}
    return {**labels, "line": row.line, "values": values}


def _kind(limit_state: str, nailed: bool) -> str:
    if limit_state in ("eccentricity", "minimum_length", "displacement"):
        return "length"
    if limit_state in ("bearing", "basal_heave"):
        return "stress"
    per_nail = limit_state in ("pullout", "tendon", "facing_flexure", "facing_punching", "studs")
    return "force" if nailed and per_nail else "line_load"
