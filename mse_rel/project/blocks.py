"""The base of the model, and the forms of values that hold others. A field's annotation gives its form."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, ClassVar, Literal, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field

from mse_rel.project import limits
from mse_rel.project.errors import Unreadable, closest
from mse_rel.project.numbers import Number, Physical
from mse_rel.project.reading import Address, Form, Reading, Refused, keys_of
from mse_rel.project.spelling import match
from mse_rel.project.tree import Items, Keys, Node, Scalar, is_null
from mse_rel.project.words import Choice, Flag, Text, checked_text, known_keys

Problem = tuple[str, str, str]
"""A key of the block (empty for the block itself), what is wrong, and the remedy."""


class Block(BaseModel):
    """A block of keys. While a file with faults is being read, a block lacks the attributes that were refused."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True, allow_inf_nan=False)

    one_of: ClassVar[tuple[tuple[str, str], ...]] = ()
    """Pairs of keys of which exactly one is given."""

    def problems(self) -> Iterator[Problem]:
        """What is wrong with this block's values taken together."""
        return iter(())

    def implied(self) -> dict[str, Any]:
        """Values that follow from those given."""
        return {}


def key(description: str, default: Any = ..., form: Form | None = None) -> Any:
    field: Any = Field(default, description=description)
    field.metadata.extend([form] if form else [])
    return field


@dataclass(frozen=True)
class Key:
    form: Form
    description: str
    required: bool
    default: Any


@cache
def keys_in(block: type[Block]) -> dict[str, Key]:
    """The keys that a file may give. A field with no description is filled in by the reader."""
    return {
        name: Key(form_of(field.annotation, field.metadata), field.description, field.is_required(), field.default)
        for name, field in block.model_fields.items()
        if field.description
    }


def form_of(annotation: Any, metadata: Any = ()) -> Form:
    if forms := [item for item in metadata if isinstance(item, Form)]:
        return forms[-1]
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return form_of(arguments[0], arguments[1:])
    if origin in (Union, UnionType):
        members = tuple(member for member in arguments if member is not NoneType)
        return form_of(members[0]) if len(members) == 1 else ByType(members)
    if origin is Literal:
        return Choice(arguments)
    if origin is tuple:
        return ListOf(form_of(arguments[0]))
    if origin is dict:
        return Named(form_of(arguments[1]))
    return Text() if annotation is str else Flag() if annotation is bool else Nested(annotation)


def partial(block: type[Block], values: dict[str, Any]) -> Any:
    """A block with only these attributes, so that the rules can still examine what was readable."""
    instance = block.model_construct(**values)
    for name in vars(instance).keys() - values.keys():
        del vars(instance)[name]
    return instance


@dataclass(frozen=True)
class Nested(Form):
    block: type[Block]

    def read(self, node: Node, address: Address, reading: Reading) -> Any:
        keys, before = keys_in(self.block), len(reading.faults)
        given, misspelt = known_keys(keys_of(node, next(iter(keys))), keys, address, reading)
        values = {name: field.default for name, field in self.block.model_fields.items() if name not in keys}
        for name, entry in keys.items():
            if name not in misspelt:
                try:
                    values[name] = self._value(entry, given.get(name), (*address, name), reading)
                except Refused:
                    continue
        block = partial(self.block, values)
        self._examine(block, address, reading)
        if len(values) == len(self.block.model_fields) and len(reading.faults) == before:
            values |= self._implied(block, address, reading)
        if reading.faults:
            return partial(self.block, values)
        block = self.block(**values)
        # The package marks defaults, so only what the file wrote counts as set.
        block.model_fields_set.intersection_update(name for name, node in given.items() if not is_null(node))
        return block

    def _value(self, entry: Key, node: Node | None, address: Address, reading: Reading) -> Any:
        blank = isinstance(node, Scalar) and not node.text.strip()
        if node is not None and not (is_null(node) or blank):
            return reading.read(entry.form, node, address)
        if entry.required:
            what = entry.description.split(". ")[0].rstrip(".")
            problem = "the key is missing" if node is None else "the value is blank"
            hint = "" if node is None else "; text that starts with '#' needs quotation marks"
            reading.refuse(address, problem, f"Give it ({what[0].lower()}{what[1:]}){hint}")
        if blank and isinstance(entry.form, Number):
            reading.refuse(address, "the value is blank", "Give a number, or remove the key")
        if isinstance(entry.default, Block):
            return entry.form.read(Keys({}), address, reading)
        if isinstance(entry.form, Physical) and entry.default is not None:
            entry.form.record(entry.default, address, reading, given=False)
        return entry.default

    def _examine(self, block: Block, address: Address, reading: Reading) -> None:
        values = vars(block)
        for first, second in block.one_of:
            if first in values and second in values and (values[first] is None) == (values[second] is None):
                if values[first] is None:
                    reading.fault(address, f"neither '{first}' nor '{second}' is given", "Give one of them")
                else:
                    reading.fault((*address, second), f"'{first}' is given too", "Keep one of them")
        report(block.problems(), address, reading)

    def _implied(self, block: Block, address: Address, reading: Reading) -> dict[str, Any]:
        implied = block.implied()
        for name, entry in keys_in(self.block).items():
            if name in implied and isinstance(entry.form, Physical):
                entry.form.record(implied[name], (*address, name), reading, given=False)
        return implied

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        name, keys = self.block.__name__, keys_in(self.block)
        if name not in definitions:
            definitions[name] = {
                "type": "object",
                "description": self.block.__doc__,
                "properties": {name: _key_schema(entry, definitions) for name, entry in keys.items()},
                "required": [name for name, entry in keys.items() if entry.required],
                "additionalProperties": False,
            }
        return {"$ref": f"#/$defs/{name}"}

    def describe(self) -> str:
        title = title_of(self.block)
        return f"[{title}](#{title.lower().replace(' ', '-')})"


def title_of(block: type[Block]) -> str:
    words = "".join(f" {c.lower()}" if c.isupper() else c for c in block.__name__).strip()
    return words.capitalize().replace("Mse", "MSE")


def report(problems: Iterator[Problem], address: Address, reading: Reading) -> None:
    """Record a rule's problems. A rule stops where it needs a value that was refused."""
    try:
        for name, problem, remedy in problems:
            reading.fault((*address, name) if name else address, problem, remedy)
    except (AttributeError, KeyError):
        if not reading.faults:
            raise


def _key_schema(entry: Key, definitions: dict[str, Any]) -> dict[str, Any]:
    schema = entry.form.schema(definitions)
    span = f" Range: {entry.form.describe()}." if isinstance(entry.form, Number) else ""
    return {"description": entry.description + span} | (
        schema if entry.required else {"anyOf": [schema, {"type": "null"}]}
    )


@dataclass(frozen=True)
class ByType(Form):
    """One of several blocks, told apart by the key `type`."""

    blocks: tuple[type[Block], ...]

    def read(self, node: Node, address: Address, reading: Reading) -> Any:
        types = {name: block for block in self.blocks for name in get_args(block.model_fields["type"].annotation)}
        node = keys_of(node, "type")
        if (given := node.get("type")) is None:
            if match("type", node.values) is None and (typed := closest("type", node.values)):
                reading.refuse((*address, typed), "unknown key", "Did you mean 'type'?", node.place(typed))
            reading.refuse((*address, "type"), "the key is missing", f"Give one of: {', '.join(types)}")
        name = reading.read(Choice(tuple(types)), given, (*address, "type"))
        return Nested(types[name]).read(node, address, reading)

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"anyOf": [Nested(block).schema(definitions) for block in self.blocks]}

    def describe(self) -> str:
        return " or ".join(Nested(block).describe() for block in self.blocks)


@dataclass(frozen=True)
class ListOf(Form):
    """A single value stands for a list of one."""

    item: Form
    fewest: int = 0
    most: int = limits.ENTRIES

    def read(self, node: Node, address: Address, reading: Reading) -> tuple[Any, ...]:
        items = node.items if isinstance(node, Items) else [node]
        if not self.fewest <= len(items) <= self.most:
            count = f"{self.most}" if self.fewest == self.most else f"from {self.fewest} to {self.most:,}"
            raise Unreadable(
                f"the list has {len(items):,} {'entry' if len(items) == 1 else 'entries'}", f"Give {count}"
            )
        values, refused = [], False
        for i, item in enumerate(items):
            try:
                value = reading.read(self.item, item, (*address, i))
                if isinstance(value, str | float) and value in values:
                    reading.refuse((*address, i), "the entry repeats an earlier one", "Keep one of them")
            except Refused:
                value, refused = partial(Block, {}), True
            values.append(value)
        if refused and not isinstance(self.item, Nested | ByType):
            raise Refused
        return tuple(values)

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        item = self.item.schema(definitions)
        many = {"type": "array", "items": item, "minItems": self.fewest, "maxItems": self.most}
        return many if self.fewest > 1 else {"anyOf": [many, item]}

    def describe(self) -> str:
        return f"list: {self.item.describe()}"


@dataclass(frozen=True)
class Named(Form):
    """Values under the user's own names or, if `names` is given, under those."""

    value: Form
    names: tuple[str, ...] = ()

    def read(self, node: Node, address: Address, reading: Reading) -> dict[str, Any]:
        node = keys_of(node, self.names[0] if self.names else "name")
        given = known_keys(node, self.names, address, reading)[0] if self.names else node.values
        if not (given or self.names):
            raise Unreadable("the block is empty", "Define at least one entry")
        values = {}
        for name, value in given.items():
            if not self.names:
                reading.mark(node.place(name), (*address, name))
                if not checked_text(name):
                    raise Unreadable("a name is blank", "Name each entry")
            try:
                values[name] = reading.read(self.value, value, (*address, name))
            except Refused:
                continue
        return values

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        value = self.value.schema(definitions)
        if self.names:
            return {"type": "object", "properties": dict.fromkeys(self.names, value), "additionalProperties": False}
        return {"type": "object", "additionalProperties": value}

    def describe(self) -> str:
        return f"by name: {self.value.describe()}"


@dataclass(frozen=True)
class Either(Form):
    """A block where any of its keys is given, and otherwise the short form."""

    short: Form
    block: type[Block]

    def read(self, node: Node, address: Address, reading: Reading) -> Any:
        if isinstance(node, Keys) and (
            not isinstance(self.short, Physical) or any(closest(typed, keys_in(self.block)) for typed in node.values)
        ):
            return Nested(self.block).read(node, address, reading)
        return self.short.read(node, address, reading)

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"anyOf": [self.short.schema(definitions), Nested(self.block).schema(definitions)]}

    def describe(self) -> str:
        return f"{self.short.describe()}, or {Nested(self.block).describe()}"
