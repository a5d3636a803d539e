"""A factorial experiment on a nail wall, and its table of runs."""

from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from string import ascii_uppercase
from typing import Any, Literal

from mse_rel.project import limits
from mse_rel.project.blocks import Block, ListOf, Named, Problem, key
from mse_rel.project.errors import Unreadable, quote
from mse_rel.project.numbers import Number
from mse_rel.project.reading import Address, Reading, Refused, text_of
from mse_rel.project.spelling import fold
from mse_rel.project.tables import Columns
from mse_rel.project.tree import Node, Scalar
from mse_rel.project.words import File, Text, UncertainPath, canonical

_RESPONSES = {"factor_of_safety": Number("ratio", 0.01, 100), "displacement": Number("size", -10, 10)}


class Run(Block):
    line: int
    label: str | None
    factors: dict[str, float]
    factor_of_safety: float | None = None
    displacement: float | None = None


class RunsTable(Block):
    path: Path
    rows: tuple[Run, ...]


class _Factors(ListOf):
    def read(self, node: Node, address: Address, reading: Reading) -> tuple[str, ...]:
        reading.factors = ()
        reading.factors = super().read(node, address, reading)
        return reading.factors


class _Factor(UncertainPath):
    def read(self, node: Node, address: Address, reading: Reading) -> str:
        path = super().read(node, address, reading)
        block, owner, *rest = reading.addresses[path]
        if block != "sections" or owner == address[1]:
            return path
        own = reading.path((*address[:2], *rest))
        if (address[1], "experiments") in reading.inherited and own in reading.uncertain:
            return own
        raise Unreadable(f"{path} is an input of another section", "Name an uncertain input of this one")


class _Runs(File):
    def read(self, node: Node, address: Address, reading: Reading) -> Any:
        if isinstance(node, Scalar) and fold(node.text) == "finite_element":
            return "finite-element"
        path = super().read(node, address, reading)
        if not (factors := reading.factors):
            raise Refused
        rows = reading.table(path, _columns(factors, reading), address)
        responses = {name: form for name, form in _RESPONSES.items() if any(name in row.values for row in rows)}
        if not responses:
            raise Unreadable("the table has no results", "Fill in a column 'factor_of_safety', 'displacement' or both")
        spreads = {factor: reading.uncertain[factor] for factor in factors}
        levels = {
            factor: Number(spread.kind, max(spread.low, -1e12), min(spread.high, 1e12))
            for factor, spread in spreads.items()
        }
        runs = []
        for row in rows:
            label = reading.cell(Text(), row, "run", address) if "run" in row.values else None
            where = (*address, label) if label else address
            values = {name: reading.cell(form, row, name, where) for name, form in (levels | responses).items()}
            if None not in values.values():
                settings = {factor: values.pop(factor) for factor in factors}
                runs.append(Run(line=row.line or 0, label=label, factors=settings, **values))
        return RunsTable(path=path, rows=tuple(runs))

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"type": "string", "examples": ["finite-element"]}

    def describe(self) -> str:
        return "`finite-element`, or a table's file"


def _columns(factors: tuple[str, ...], reading: Reading) -> Columns:
    def alias(heading: str) -> str | None:
        ending = [path for path in factors if fold(path).endswith("." + fold(heading))]
        return ending[0] if len(ending) == 1 else canonical(heading, factors, reading.names["sections"])

    return Columns([*factors, *_RESPONSES], ["run"], required=factors, alias=alias)


class _Term(Text):
    def read(self, node: Node, address: Address, reading: Reading) -> str:
        text = text_of(node, "a term such as A or AB")
        term = "".join(sorted(c for c in text.upper() if c not in " *×:"))
        letters = ascii_uppercase[: len(reading.factors) or 7]
        if not term or tuple(term) not in combinations(letters, len(term)):
            remedy = f"Use the letters {', '.join(letters)}, alone or joined as in AB"
            raise Unreadable(f"{quote(text)} is not a term of this experiment", remedy)
        return term

    def describe(self) -> str:
        return "terms such as `A` or `AB`"


class Experiments(Block):
    """A two-level factorial experiment, to which a regression model is fitted."""

    factors: tuple[str, ...] = key("The inputs to vary; A, B, C in order.", form=_Factors(_Factor(), 2, 7))
    runs: Literal["finite-element"] | RunsTable | None = key(
        "Where the results come from. If absent, the package lists the runs to make.", None, _Runs()
    )
    terms: dict[str, tuple[str, ...]] = key(
        "Terms to keep, under `factor_of_safety` or `displacement`.", {}, Named(ListOf(_Term(), 1), tuple(_RESPONSES))
    )
    bond: Literal["limited", "full"] = key("Whether nails may slip in the finite-element model.", "limited")
    mesh_size: float | None = key(
        "Size of the finite elements near the wall.", None, Number("length", limits.SMALLEST_MESH_SIZE, 20)
    )

    def problems(self) -> Iterator[Problem]:
        if isinstance(self.runs, RunsTable) and self.runs.rows:
            for response in self.terms:
                if getattr(self.runs.rows[0], response) is None:
                    yield f"terms.{response}", f"the table of runs has no {response}", "Add it, or remove these terms"
