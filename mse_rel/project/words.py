"""The forms of words: text, choices, names of things defined elsewhere, files and paths of inputs."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mse_rel import shipped
from mse_rel.project import limits
from mse_rel.project.errors import Unreadable, closest, quote, suggest
from mse_rel.project.files import as_spelt_on_disk, missing_file_remedy
from mse_rel.project.reading import Address, Form, Reading, Refused, text_of
from mse_rel.project.spelling import fold, match
from mse_rel.project.tree import Keys, Node, Scalar, is_null

_OPTIONAL_NOTEBOOKS = ("calibration",)


class Text(Form):
    def read(self, node: Node, address: Address, reading: Reading) -> Any:
        if not isinstance(node, Scalar):
            raise Unreadable("a list or a block of keys stands where text is needed", "Put it in quotation marks")
        return checked_text(text_of(node, "some text"))

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"type": ["string", "number"]}

    def describe(self) -> str:
        return "text"


def checked_text(text: str) -> str:
    if len(text) > limits.TEXT_LENGTH:
        raise Unreadable(f"the text is over the limit of {limits.TEXT_LENGTH:,} characters", "Shorten it")
    if any((c < " " and c not in "\n\t") or "\ud800" <= c <= "\udfff" or c in "\x7f\ufffe\uffff" for c in text):
        remedy = "Remove it; between double quotation marks a backslash starts one, so use single ones"
        raise Unreadable("the text holds a control character", remedy)
    return text


class Flag(Form):
    def read(self, node: Node, address: Address, reading: Reading) -> bool:
        text = text_of(node, "true or false")
        if fold(text) not in ("true", "yes", "on", "false", "no", "off"):
            raise Unreadable(f"{quote(text)} is neither true nor false", "Write true or false")
        return fold(text) in ("true", "yes", "on")

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"type": "boolean"}

    def describe(self) -> str:
        return "`true` or `false`"


@dataclass(frozen=True)
class Choice(Form):
    choices: tuple[str, ...]

    def read(self, node: Node, address: Address, reading: Reading) -> str:
        text = text_of(node, f"one of {', '.join(self.choices)}")
        if (choice := match(text, self.choices)) is None:
            hint = closest(text, self.choices)
            remedy = f"Did you mean '{hint}'? " * bool(hint) + f"The choices are {', '.join(self.choices)}"
            raise Unreadable(f"{quote(text)} is not a choice here", remedy)
        return choice

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"enum": list(self.choices)}

    def describe(self) -> str:
        return ", ".join(f"`{choice}`" for choice in self.choices)


@dataclass(frozen=True)
class NameIn(Text):
    """The name of one of the project's soils, products or sections."""

    block: str

    def read(self, node: Node, address: Address, reading: Reading) -> str:
        text, names = text_of(node, f"a {self.describe()}"), reading.names[self.block]
        if (name := match(text, names)) is None:
            if not names:
                raise Refused  # The block's own fault says it all.
            raise Unreadable(f"there is no {self.block[:-1]} named {quote(text)}", suggest(text, names))
        return name

    def describe(self) -> str:
        return f"name from `{self.block}`"


@dataclass(frozen=True)
class File(Text):
    suffixes: tuple[str, ...] = ()

    def read(self, node: Node, address: Address, reading: Reading) -> Path:
        text = super().read(node, address, reading)
        path = reading.folder / text.replace("\\", "/")
        if self.suffixes and path.suffix.lower() not in self.suffixes:
            raise Unreadable(f"{quote(text)} is not the right kind of file", f"Name a {self.describe()}")
        try:
            path = as_spelt_on_disk(path).resolve()
            exists = path in reading.known_sheets or path.is_file()
        except (OSError, ValueError, RuntimeError):
            exists = False
        if not exists:
            raise Unreadable(f"there is no file {quote(text)} in {reading.folder}", missing_file_remedy(path))
        assert isinstance(node, Scalar)
        reading.file_names[node] = path
        return path

    def describe(self) -> str:
        return f"file ({', '.join(self.suffixes)})" if self.suffixes else "table's file"


@dataclass(frozen=True)
class Notebook(File):
    """A file beside the project or, where there is none, an optional stock notebook by its name."""

    suffixes: tuple[str, ...] = (".ipynb",)

    def read(self, node: Node, address: Address, reading: Reading) -> Path:
        try:
            return super().read(node, address, reading)
        except Unreadable:
            if name := match(Text.read(self, node, address, reading).removesuffix(".ipynb"), _OPTIONAL_NOTEBOOKS):
                return shipped.notebooks()[name]
            raise

    def describe(self) -> str:
        return f"{super().describe()}, or {' or '.join(_OPTIONAL_NOTEBOOKS)}"


class UncertainPath(Text):
    def read(self, node: Node, address: Address, reading: Reading) -> str:
        text = text_of(node, "the path of an input")
        if path := canonical(text, reading.inputs, reading.names["sections"]):
            if path in reading.uncertain:
                return path
            raise Unreadable(f"{path} is not uncertain", "Give that input a spread, as {mean: ..., cov: ...}")
        if any(fold(text).startswith(fold(refused)) for refused in reading.refused if refused):
            raise Refused
        remedy = suggest(text, reading.uncertain) if reading.uncertain else "Give an input as {mean: ..., cov: ...}"
        raise Unreadable(f"there is no uncertain input {quote(text)}", remedy)

    def describe(self) -> str:
        return "path of an uncertain input"


def canonical(text: str, paths: Collection[str], sections: list[str]) -> str | None:
    """The one of these paths that the text means. A section may be given by its position."""
    if found := match(text, paths):
        return found
    block, index, *rest = [*text.split("."), ""]
    if fold(block) == "sections" and (position := position_in(index, len(sections))) is not None:
        return match(".".join(["sections", sections[position], *rest[:-1]]), paths)
    return None


def position_in(text: str, length: int) -> int | None:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 9 and int(text) < length else None


def known_keys(
    node: Keys, known: Collection[str], address: Address, reading: Reading
) -> tuple[dict[str, Node], set[str]]:
    """A block's values under their proper keys, and the keys that its misspelt ones probably mean."""
    found: dict[str, Node] = {}
    meant = set()
    for typed, value in node.values.items():
        key, place = match(typed, known), node.place(typed)
        if key in found:
            reading.fault((*address, typed), f"the key repeats '{key}'", "Keep one of them", place)
        elif key is not None:
            found[key] = value
            reading.mark(place, (*address, key))
        elif is_null(value) and typed[:1].isdigit():
            remedy = "Write numbers with a decimal point and no separator of thousands"
            reading.fault(address, f"a comma has cut {quote(typed)} off the value before it", remedy, place)
        else:
            word, colon, _ = typed.partition(":")
            absent = [key for key in known if match(key, node.values) is None]
            remedy = suggest(word, absent if closest(word, absent) else known)
            reading.fault((*address, typed), "unknown key", "Put a space after the colon" if colon else remedy, place)
            if likely := closest(word, absent):
                meant.add(likely)
                reading.refused.add(reading.path((*address, likely)))
    return found, meant
