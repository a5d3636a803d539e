"""One layer of a sheet as lines that a reviewer can follow: symbol = expression = substitution = result."""

import ast
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from mse_rel.formula.functions import Value
from mse_rel.formula.latex import Writer, is_constant, simplified
from mse_rel.formula.quantities import quantity
from mse_rel.formula.sheet import Entry, Sheet, Sourced
from mse_rel.formula.units import KINDS, System, significant

_DIGITS = 4


@dataclass(frozen=True)
class Given:
    name: str
    value: float
    origin: Sourced | None


@dataclass(frozen=True)
class Line:
    name: str
    value: float
    source: str
    expression: str
    substitution: str
    result: str


@dataclass(frozen=True)
class Working:
    givens: list[Given]
    lines: list[Line]


def at_layer(value: Value, layer: int) -> float:
    flat = np.ravel(value)
    return float(flat[layer if flat.size > 1 else 0])


def work(
    sheet: Sheet,
    targets: Collection[str],
    layer: int,
    system: System,
    omit: Collection[str] = (),
    done: Mapping[tuple[str, float], str] | None = None,
) -> Working:
    """The values given and the lines that lead to the targets.

    Factors named in `omit` are left out if they are 1. A name and value in `done` is taken as given, from the
    place that `done` names.
    """
    entries: dict[str, Entry] = {}
    trees: dict[str, ast.expr] = {}
    known: dict[str, float] = {}
    for entry in sheet.entries:
        if not at_layer(entry.layers, layer):
            continue
        if entry.name in entries:
            raise ValueError(f"{entry.name} is written twice on one sheet")
        entries[entry.name] = entry
        if entry.formula:
            names = zip(entry.formula.arguments, entry.arguments, strict=True)
            trees[entry.name] = simplified(entry.formula.tree, {own: known[a] for own, a in names if a in known})
            if is_constant(trees[entry.name], 0):
                known[entry.name] = 0
        elif np.ndim(entry.value) == 0 and entry.value in ((0, 1) if entry.name in omit else (0, math.inf)):
            known[entry.name] = float(entry.value)

    values = {name: at_layer(entry.value, layer) for name, entry in entries.items()}
    needed = set(targets)
    for name, entry in reversed(entries.items()):
        if done and entry.formula and name not in targets and (where := done.get((name, values[name]))):
            entries[name] = entry._replace(formula=None, origin=Sourced(values[name], where))
        elif name in needed and entry.formula:
            needed.update(_used(entry, trees[name]))

    shown = [entry for entry in entries.values() if entry.name in needed]
    return Working(
        [Given(entry.name, values[entry.name], entry.origin) for entry in shown if not entry.formula],
        [
            _line(entry, trees[entry.name], values, system)
            for entry in shown
            if entry.formula and all(math.isfinite(values[n]) for n in (entry.name, *_used(entry, trees[entry.name])))
        ],
    )


def _used(entry: Entry, tree: ast.expr) -> list[str]:
    assert entry.formula
    shown = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    return [name for own, name in zip(entry.formula.arguments, entry.arguments, strict=True) if own in shown]


def _line(entry: Entry, tree: ast.expr, values: dict[str, float], system: System) -> Line:
    assert entry.formula
    names = dict(zip(entry.formula.arguments, entry.arguments, strict=True))
    with_units = not all(KINDS[quantity(name).kind].coherent for name in (entry.name, *_used(entry, tree)))
    digits = _digits_that_reproduce(entry, values, system)
    angle = quantity(entry.name).kind == "angle"
    expression = Writer(lambda name: quantity(names[name]).symbol, r"\,").write(tree, angle)
    substitution = Writer(
        lambda name: _number(names[name], values[names[name]], system, digits, with_units), r" \times "
    ).write(tree, angle)
    trivial = isinstance(tree, ast.Name | ast.Constant)
    if isinstance(tree, ast.Constant):
        expression = ""
    result = _number(entry.name, values[entry.name], system, _DIGITS, with_unit=True)
    return Line(
        entry.name, values[entry.name], entry.formula.source, expression, "" if trivial else substitution, result
    )


def _digits_that_reproduce(entry: Entry, values: dict[str, float], system: System) -> int:
    """The fewest digits with which a pencil gets the printed result; a difference of near values needs more."""
    assert entry.formula

    def rounded(name: str, digits: int) -> float:
        size = quantity(name).unit(system).size
        return np.float64(significant(values[name] / size, digits)) * size

    exact = values[entry.name]
    for digits in range(_DIGITS, 12):
        with np.errstate(all="ignore"):
            redone = entry.formula.evaluate([rounded(name, digits) for name in entry.arguments])
        if abs(redone - exact) <= 5e-4 * abs(exact) + 1e-12:
            break
    return digits


def _number(name: str, value: float, system: System, digits: int, with_unit: bool) -> str:
    unit = quantity(name).unit(system)
    text = significant(0.0 if abs(value) < 1e-12 else value / unit.size, digits)
    if unit.label == "°":
        return rf"{text}^{{\circ}}"
    return rf"{text}\;\text{{{unit.label}}}" if with_unit and unit.label else text
