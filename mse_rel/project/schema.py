"""The project file described from the model: as JSON Schema for editors, and as a reference page."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from mse_rel.formula.units import show
from mse_rel.project.blocks import Block, ByType, Either, Key, ListOf, Named, Nested, keys_in, title_of
from mse_rel.project.factors import FACTOR_GROUPS
from mse_rel.project.model import Project
from mse_rel.project.numbers import Number, Physical
from mse_rel.project.reading import Form
from mse_rel.project.sections import MseSection, NailSection
from mse_rel.project.words import NameIn

_SECTIONS = (MseSection, NailSection)
_LIKE = Key(NameIn("sections"), "An earlier section, which supplies every key that this one leaves out.", False, None)
_INTRODUCTION = """\
# Keys of the project file

<!-- Generated from the model. To refresh: python -m mse_rel.project > docs/keys.md -->

[The project file](project-file.md) explains numbers, units, paths and tables. A value outside its range is refused.
A key marked † is a physical input, and may be uncertain.
"""


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a project file as it is written, in the standard spelling of its keys and words."""
    definitions: dict[str, Any] = {}
    Nested(Project).schema(definitions)
    for block in _SECTIONS:
        section = definitions[block.__name__]
        section["properties"]["like"] = {"description": _LIKE.description} | _LIKE.form.schema(definitions)
        section["anyOf"] = [{"required": section["required"]}, {"required": ["like"]}]
        section["required"] = ["name"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "mse-rel project file",
        **definitions.pop("Project"),
        "$defs": definitions,
    }


@cache
def all_keys() -> frozenset[str]:
    """Every word that is a key somewhere in a project file."""

    def keys(schema: Any) -> Iterator[str]:
        if isinstance(schema, dict):
            yield from schema.get("properties", ())
        for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
            yield from keys(part)

    return frozenset(keys(json_schema()))


def keys_page() -> str:
    """The reference page of keys, in Markdown."""
    parts = [_INTRODUCTION, *map(_block_table, dict.fromkeys(_blocks(Nested(Project)))), _factors_table()]
    return "\n".join(parts)


def _blocks(form: Form) -> Iterator[type[Block]]:
    if isinstance(form, ListOf | Named):
        yield from _blocks(form.item if isinstance(form, ListOf) else form.value)
    for block in form.blocks if isinstance(form, ByType) else [form.block] if isinstance(form, Nested | Either) else []:
        yield block
        for entry in keys_in(block).values():
            yield from _blocks(entry.form)


def _block_table(block: type[Block]) -> str:
    keys = keys_in(block) | ({"like": _LIKE} if block in _SECTIONS else {})
    choices = "".join(f" Give either `{first}` or `{second}`." for first, second in block.one_of)
    lines = [f"## {title_of(block)}", "", f"{block.__doc__}{choices}", ""]
    lines += ["| Key | Meaning | Value | Default |", "|---|---|---|---|"]
    for name, entry in keys.items():
        form = entry.form.short if isinstance(entry.form, Either) else entry.form
        mark = " †" if isinstance(form, Physical) else ""
        lines.append(f"| `{name}`{mark} | {entry.description} | {entry.form.describe()} | {_default(entry)} |")
    return "\n".join([*lines, ""])


def _default(entry: Key) -> str:
    value = entry.default
    if entry.required:
        return "required"
    if value is None or isinstance(value, Block) or value in ((), {}):
        return ""
    if isinstance(entry.form, Number):
        return show(value, entry.form.kind, "SI") if value else "0"
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    return f"`{', '.join(value) if isinstance(value, tuple) else value}`"


def _factors_table() -> str:
    lines = [
        "## Factors",
        "",
        "The keys of `design.factors`. Under a code's name, as in `asd: {pullout: 2}`, they hold for that code alone.",
        "",
        "| Keys | Meaning | Value |",
        "|---|---|---|",
    ]
    for names, form, meaning in FACTOR_GROUPS:
        lines.append(f"| {', '.join(f'`{name}`' for name in names)} | {meaning} | {form.describe()} |")
    return "\n".join([*lines, ""])
