"""Bias statistics, given directly or as a table of measured and predicted values."""

import math
import os
from pathlib import Path
from typing import Any

from mse_rel.project import quantities
from mse_rel.project.blocks import Block, key
from mse_rel.project.errors import ProjectError, Unreadable, quote
from mse_rel.project.numbers import Number
from mse_rel.project.reading import Address, Reading, Refused, text_of
from mse_rel.project.tables import Columns
from mse_rel.project.tree import Keys, Node
from mse_rel.project.words import File, Text

_NAMES = ("measured", "predicted")
_COLUMNS = Columns(_NAMES, required=_NAMES, others_allowed=True)


class BiasInput(Block):
    """Statistics of the ratio of measured to predicted values."""

    mean: float = key("Mean of the ratio.", form=Number("ratio", 0.05, 20))
    cov: float = key("Its coefficient of variation.", form=Number("ratio", 0, 2))
    dependency: float = key("Its correlation with the predicted value.", 0.0, Number("ratio", -1, 1))


class BiasTable(Block):
    """Pairs of values, all in the unit of the first measured one."""

    path: Path
    measured: tuple[float, ...]
    predicted: tuple[float, ...]


class BiasFile(File):
    def read(self, node: Node, address: Address, reading: Reading) -> Any:
        return _table(super().read(node, address, reading), address, reading)


def read_bias_table(path: str | os.PathLike[str]) -> BiasTable:
    """The columns `measured` and `predicted` of a CSV, TSV or Excel table. Other columns are passed over."""
    reading = Reading(str(path), Path())
    try:
        return _table(Path(path), (), reading)
    except Refused:
        raise ProjectError(reading.faults) from None


class _Observation(Text):
    def __init__(self) -> None:
        self.unit: str | None = None

    def read(self, node: Node, address: Address, reading: Reading) -> float:
        text = text_of(node, "a number above zero")
        number, unit = quantities.split(text)
        if not 1e-100 < number < 1e100:
            problem = "is not above zero" if number <= 0 else "is out of all range"
            raise Unreadable(f"{quote(text)} {problem}", "Correct the value, or remove the row")
        if unit and not (unit[0].isalpha() or unit in ("%", "°")):
            raise Unreadable(f"{quote(text)} is not a number", "Write digits, with a unit after them if needed")
        if self.unit is None:
            self.unit = unit
        if unit == self.unit:
            return number
        if unit and self.unit:
            (dimension, size), (first_dimension, first_size) = map(quantities.parse_unit, (unit, self.unit))
            if dimension == first_dimension:
                return number * size / first_size
        problem = f"{quote(text)} cannot be compared with values in {self.unit or 'no unit'}"
        raise Unreadable(problem, "Give both columns a unit of the same dimension, or neither")


def _table(path: Path, address: Address, reading: Reading) -> BiasTable:
    rows: list[Keys] = reading.table(path, _COLUMNS, address)
    before, form = len(reading.faults), _Observation()
    pairs = [[reading.cell(form, row, name, address) for name in _NAMES] for row in rows]
    if len(rows) < 2:
        reading.fault(address, "one row gives no spread", "Give at least two", rows[0])
    if len(reading.faults) > before:
        raise Refused
    measured, predicted = zip(*pairs, strict=True)
    if len(rows) > 3 and all(math.isclose(sum(column[:-1]), column[-1]) for column in (measured, predicted)):
        reading.refuse(address, "the last row is the sum of the others", "Remove it", rows[-1])
    return BiasTable(path=path, measured=measured, predicted=predicted)
