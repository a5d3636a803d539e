"""The state of one reading of a project, and the interface of the things that read its values."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NoReturn

from mse_rel.formula.units import System
from mse_rel.project import limits
from mse_rel.project.errors import Fault, ProjectError, Unreadable
from mse_rel.project.sheets import Sheet, read_sheet
from mse_rel.project.tables import Columns, records
from mse_rel.project.tree import Items, Keys, Node, Scalar

Address = tuple[str | int, ...]
"""The steps from a project to one of its values: attributes, keys and positions."""
Distribution = Literal["normal", "lognormal", "uniform", "gumbel"]


@dataclass(frozen=True)
class Input:
    """A physical input in SI. `given` is false for a default; `low` and `high` bound what a file may give."""

    value: float
    kind: str
    given: bool
    low: float
    high: float


@dataclass(frozen=True)
class Uncertain:
    """An uncertain input in SI. `low` and `high` bound the values that have a physical meaning."""

    mean: float
    sd: float
    distribution: Distribution
    nominal: float
    kind: str
    low: float
    high: float


class Refused(Exception):
    """A value could not be read, and its fault is on record."""


REFUSED = Node()
"""Stands in the tree for a value whose fault is on record."""


@dataclass
class Reading:
    file: str
    folder: Path
    system: System = "SI"
    system_known: bool = True
    names: dict[str, list[str]] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    refused: set[str] = field(default_factory=set)
    inputs: dict[str, Input] = field(default_factory=dict)
    uncertain: dict[str, Uncertain] = field(default_factory=dict)
    addresses: dict[str, Address] = field(default_factory=dict)
    places: dict[str, tuple[str | None, int | None]] = field(default_factory=dict)
    sheets: dict[Path, Sheet] = field(default_factory=dict)
    known_sheets: dict[Path, Sheet] = field(default_factory=dict)
    file_names: dict[Scalar, Path] = field(default_factory=dict)
    inherited: set[Address] = field(default_factory=set)
    nailed: set[str] = field(default_factory=set)
    factors: tuple[str, ...] = ()
    """Those of the experiment being read, which name the columns of its table."""

    def path(self, address: Address) -> str:
        """The canonical path of an address, in which a section goes by its name."""
        if len(address) > 1 and address[0] == "sections" and isinstance(address[1], int):
            address = ("sections", self.names["sections"][address[1]], *address[2:])
        return ".".join(map(str, address))

    def mark(self, node: Node, address: Address) -> None:
        self.places.setdefault(self.path(address), (node.file, node.line))

    def locate(self, path: str) -> tuple[str, int | None]:
        """Where a path is written; if it is not, the nearest block that would hold it."""
        while path and path not in self.places:
            path = path.rpartition(".")[0]
        file, line = self.places.get(path, (None, None))
        return file or self.file, line

    def fault(self, address: Address, problem: str, remedy: str, node: Node | None = None) -> None:
        path = self.path(address)
        file, line = (node.file or self.file, node.line) if node and node.line else self.locate(path)
        self.refused.add(path)
        self.faults.append(Fault(file, line, path, problem, remedy))
        if len(self.faults) >= limits.FAULTS:
            self.faults.append(Fault(self.file, None, "", "reading stopped after so many faults", "Mend these first"))
            raise ProjectError(self.faults)

    def refuse(self, address: Address, problem: str, remedy: str, node: Node | None = None) -> NoReturn:
        self.fault(address, problem, remedy, node)
        raise Refused

    def read(self, form: Form, node: Node, address: Address) -> Any:
        if node is REFUSED:
            raise Refused
        self.mark(node, address)
        try:
            return form.read(node, address, self)
        except Unreadable as error:
            self.refuse(address, error.problem, error.remedy, node)

    def table(self, path: Path, columns: Columns, address: Address) -> list[Keys]:
        """A table's rows. A changed project keeps the tables that its original read."""
        try:
            if path not in self.sheets:
                self.sheets[path] = self.known_sheets.get(path) or read_sheet(path)
            return records(self.sheets[path], columns)
        except ProjectError as error:
            faults = error.faults
        for fault in faults:
            place = Node(file=fault.file, line=fault.line or 1)
            self.fault((*address, fault.path) if fault.path else address, fault.problem, fault.remedy, place)
        raise Refused

    def cell(self, form: Form, row: Keys, column: str, address: Address) -> Any:
        """A table's value; None if it is refused."""
        try:
            return form.read(row.values.get(column, Scalar("")), address, self)
        except Unreadable as error:
            self.fault((*address, column), error.problem, error.remedy, row)
        except Refused:
            pass
        return None


class Form(ABC):
    """One way of writing a value: how to read it, and how to describe it to an editor and to a person."""

    @abstractmethod
    def read(self, node: Node, address: Address, reading: Reading) -> Any: ...

    @abstractmethod
    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]: ...

    @abstractmethod
    def describe(self) -> str: ...


def text_of(node: Node, wanted: str) -> str:
    """The text of a node that must be a single value."""
    if not isinstance(node, Scalar):
        found = "a list" if isinstance(node, Items) else "a block of keys"
        raise Unreadable(f"{found} stands where {wanted} is needed", "Give a single value")
    if node.null or not node.text.strip():
        raise Unreadable("the value is blank", f"Give {wanted}")
    return node.text.strip()


def keys_of(node: Node, example: str) -> Keys:
    if not isinstance(node, Keys):
        found = "a list" if isinstance(node, Items) else "a single value"
        raise Unreadable(f"{found} stands where a block of keys is needed", f"Write it as {{{example}: ...}}")
    return node
