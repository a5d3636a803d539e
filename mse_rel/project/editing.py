"""Changing a project's tree by paths."""

import os
from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import replace
from typing import Any

from mse_rel.formula.units import KINDS
from mse_rel.project import inheritance, limits
from mse_rel.project.errors import Fault, ProjectError, Unreadable, quote, suggest
from mse_rel.project.layers import LAYER_COLUMNS
from mse_rel.project.paths import first_name
from mse_rel.project.reading import Reading
from mse_rel.project.source import Source
from mse_rel.project.spelling import fold, match
from mse_rel.project.tables import records
from mse_rel.project.tree import Items, Keys, Node, Scalar, changed, is_null
from mse_rel.project.words import canonical, position_in


def edited(source: Source, changes: Mapping[str, Any]) -> Source:
    """The source with these changes made, not yet read."""
    old = source.reading
    tree, faults, made = source.tree, [], dict(source.changes)
    known = old.places.keys() | old.inputs.keys()
    for typed, value in changes.items():
        path = canonical(str(typed), known, old.names["sections"]) or str(typed)
        try:
            node = None if value is None else _node(value, 0)
            tree = _Change(tree, path, node, old).apply(tree, path.split("."), ())
            made.pop(path, None)
            made[path] = value.tolist() if hasattr(value, "tolist") else deepcopy(value)
        except Unreadable as error:
            faults.append(Fault(*old.locate(path), path, error.problem, error.remedy))
    if faults:
        raise ProjectError(faults)
    reading = Reading(old.file, old.folder, known_sheets=old.sheets)
    return replace(source, tree=tree, reading=reading, changes=made)


def _node(value: Any, depth: int) -> Node:
    if depth > limits.NESTING:
        raise Unreadable(f"the value is nested over {limits.NESTING} deep", "Give it as the file would")
    value = value.tolist() if hasattr(value, "tolist") else value
    if value is None:
        return Scalar("null")
    if isinstance(value, bool):
        return Scalar(str(value).lower())
    if isinstance(value, int | float):
        return Scalar(f"{value:.15g}" if isinstance(value, float) else str(value))
    if isinstance(value, str | os.PathLike):
        return Scalar(os.fspath(value), quoted=True)
    if isinstance(value, Mapping):
        return Keys({str(key).strip(): _node(item, depth + 1) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return Items([_node(item, depth + 1) for item in value])
    if isinstance(value, Iterable):
        raise Unreadable(f"a {type(value).__name__} is not a value of a project file", "Give a list or a dict")
    return Scalar(str(value), quoted=True)


class _Change:
    def __init__(self, tree: Node, path: str, value: Node | None, reading: Reading) -> None:
        self.tree, self.path, self.value, self.reading = tree, path, value, reading

    def apply(self, node: Node | None, words: list[str], at: tuple[str | int, ...]) -> Any:
        """The node with the change made `words` below it; None if it is removed."""
        if not words:
            return self.new_value(node)
        if node is None or is_null(node):
            node = Items([]) if words[0].isdigit() else Keys({})
        if isinstance(node, Scalar) and at[-1] == "layers" and node in self.reading.file_names:
            node = Items(list(records(self.reading.sheets[self.reading.file_names[node]], LAYER_COLUMNS)))
        if not isinstance(node, Items) and (at == ("sections",) or (words[0] == "0" and len(at) != 1)):
            node = Items([node])
        if isinstance(node, Items):
            return self.in_list(node, words, at)
        if isinstance(node, Scalar):
            if len(words) > 1 or fold(words[0]) not in ("mean", "cov", "sd", "distribution", "nominal"):
                raise Unreadable(f"{quote(str(at[-1]))} is a single value", "Replace it as a whole")
            node = Keys({"mean": node}, line=node.line)
        assert isinstance(node, Keys)
        return self.in_block(node, words, at)

    def in_list(self, node: Items, words: list[str], at: tuple[str | int, ...]) -> Items:
        names = inheritance.section_names(node.items) if at == ("sections",) else []
        name, rest = first_name(words, names)
        i = position_in(words[0], len(node.items) + 1) if name is None else names.index(name)
        rest = words[1:] if name is None else rest
        if i is None or (i == len(node.items) and (rest or self.value is None)):
            if names:
                raise Unreadable(f"there is no section named {quote(words[0])}", suggest(words[0], names))
            count = len(node.items)
            raise Unreadable(f"there is no entry {quote(words[0])} in a list of {count}", "Count the entries from 0")
        item = self.apply(node.items[i] if i < len(node.items) else None, rest, (*at, i))
        return changed(node, items=[*node.items[:i], *([item] if item else []), *node.items[i + 1 :]])

    def in_block(self, node: Keys, words: list[str], at: tuple[str | int, ...]) -> Keys:
        parent = self.inherited(node, at)
        key, rest = first_name(words, node.values)
        if key is None:
            key, rest = first_name(words, parent.values)
        if key is None:
            key, rest = (".".join(words), []) if self.adds_entry(at) else (words[0], words[1:])
            self.check_absent(node, key, rest, at)
            if self.value is None:
                return node
        value = self.apply(node.values.get(key, parent.values.get(key)), rest, (*at, fold(key)))
        if value is None and match(key, parent.values):
            value = Scalar("null")
        values = {name: kept for name, kept in (node.values | {key: value}).items() if kept is not None}
        if value is not None and fold(key) in ("cov", "sd") and at[:1] != ("reliability",):
            values.pop(match({"cov": "sd", "sd": "cov"}[fold(key)], values) or "", None)
        return changed(node, values=values)

    def adds_entry(self, at: tuple[str | int, ...]) -> bool:
        value = self.value
        return (
            at in (("soils",), ("products",))
            and isinstance(value, Keys)
            and not (value.get("mean") or value.get("likely"))
        )

    def check_absent(self, node: Keys, key: str, rest: list[str], at: tuple[str | int, ...]) -> None:
        if at in (("soils",), ("products",)) and (rest or self.value is None):
            raise Unreadable(f"there is no {str(at[0])[:-1]} named {quote(key)}", suggest(key, node.values))
        if self.value is None and not _is_a_key(key):
            raise Unreadable(f"there is no {quote(key)} to remove", suggest(key, node.values))

    def inherited(self, node: Keys, at: tuple[str | int, ...]) -> Keys:
        """The section that this one is like, with all that it inherits in turn."""
        if len(at) == 2 and at[0] == "sections" and isinstance(like := node.get("like"), Scalar):
            earlier = inheritance.section_nodes(self.tree)[: int(at[1])]
            names = inheritance.section_names(earlier)
            if name := match(like.text.strip(), names):
                scratch = Reading(self.reading.file, self.reading.folder, names={"sections": names})
                if isinstance(parent := inheritance.resolved(earlier, scratch)[names.index(name)], Keys):
                    return parent
        return Keys({})

    def new_value(self, old: Node | None) -> Node | None:
        if self.value is None:
            return None
        value = changed(self.value, line=old.line, file=old.file) if old else self.value
        if not (isinstance(old, Keys) and isinstance(value, Scalar)):
            return value
        if old.get("mean") and self.path in self.reading.inputs:
            moved = {key: value if fold(key) in ("mean", "nominal") else part for key, part in old.values.items()}
            return changed(old, values=moved)
        if old.get("likely") and (spread := self.reading.uncertain.get(self.path)):
            unit = KINDS[spread.kind].unit(self.reading.system)
            sd = Scalar(f"{spread.sd / unit.size:.15g}" + ("" if KINDS[spread.kind].coherent else f" {unit.label}"))
            kept = {key: part for key, part in old.values.items() if fold(key) == "distribution"}
            return changed(old, values={"mean": value, "sd": sd, **kept})
        return value


def _is_a_key(word: str) -> bool:
    from mse_rel.project.schema import all_keys

    return match(word, all_keys()) is not None
