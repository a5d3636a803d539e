"""Writing a changed tree into the text that it came from, so that comments and layout survive."""

import json
import re
from collections.abc import Iterator
from typing import Any

from mse_rel.project.errors import ProjectError
from mse_rel.project.tree import Items, Keys, Node, Scalar, parse

Edit = tuple[int, int, str]
_PLAIN = re.compile(r"(?:[\w./+(]|-(?=\w))(?:[\w./+()%°^·'\"*-]|:(?=\w)| (?=[\w(%°]))*")
_WIDTH = 110


def rewritten(text: str, old: Node, new: Node) -> str:
    """The text of `new`. Each attempt is read back, since an edit to an anchored value also reaches its aliases."""
    if new is old:
        return text
    for expand_aliases in (False, True):
        result = _applied(text, _Editor(text, expand_aliases).edits(old, new, False))
        try:
            tree, faults = parse(result, "")
        except ProjectError:
            continue
        if not faults and _content(tree) == _content(new):
            return result
    return "\n".join([*_Editor(text, False).comments(old, 0, len(text)), _block(new, 0), ""])


def _applied(text: str, edits: Iterator[Edit]) -> str:
    pieces, done = [], 0
    for start, end, words in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[done:start], words]
        done = max(done, end)
    return "".join([*pieces, text[done:]])


def _content(node: Node) -> Any:
    if isinstance(node, Keys):
        return {key: _content(value) for key, value in node.values.items()}
    if isinstance(node, Items):
        return [_content(item) for item in node.items]
    assert isinstance(node, Scalar)
    return None if node.null else node.text


def _children(node: Node) -> list[Node]:
    return list(node.values.values()) if isinstance(node, Keys) else node.items if isinstance(node, Items) else []


def _word(text: str) -> str:
    if _PLAIN.fullmatch(text) and not Scalar(text).null:
        return text
    quoted = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in quoted)


def _flow(node: Node) -> str:
    if isinstance(node, Keys):
        return "{" + ", ".join(f"{_word(key)}: {_flow(value)}" for key, value in node.values.items()) + "}"
    if isinstance(node, Items):
        return "[" + ", ".join(map(_flow, node.items)) + "]"
    assert isinstance(node, Scalar)
    return "null" if node.null else _word(node.text)


def _fits_a_line(node: Node) -> bool:
    children = _children(node)
    if isinstance(node, Items) and any(isinstance(child, Keys) for child in children):
        return False
    return not children or (len(_flow(node)) < _WIDTH and all(map(_fits_a_line, children)))


def _block(node: Node, indent: int) -> str:
    """Block style, to be placed at the column `indent`."""
    if isinstance(node, Keys) and node.values:
        lines = [_entry(key, value, indent) for key, value in node.values.items()]
    elif isinstance(node, Items) and node.items:
        lines = ["- " + (_flow(item) if _fits_a_line(item) else _block(item, indent + 2)) for item in node.items]
    else:
        lines = [_flow(node)]
    return _newline(indent).join(lines)


def _entry(key: str, value: Node, indent: int) -> str:
    if _fits_a_line(value):
        return f"{_word(key)}: {_flow(value)}"
    return f"{_word(key)}:{_newline(indent + 2)}{_block(value, indent + 2)}"


def _newline(indent: int) -> str:
    return "\n" + " " * indent


def _span(node: Node) -> tuple[int, int]:
    assert node.span is not None
    return node.span


class _Editor:
    def __init__(self, text: str, expand_aliases: bool) -> None:
        self.text, self.expand_aliases = text, expand_aliases

    def edits(self, old: Node, new: Node, in_flow: bool) -> Iterator[Edit]:
        if self.unchanged(old, new):
            return
        if self.alike(old, new):
            if isinstance(old, Keys) and isinstance(new, Keys):
                yield from self.key_edits(old, new)
            elif isinstance(old, Items) and isinstance(new, Items):
                for before, after in zip(old.items, new.items, strict=True):
                    yield from self.edits(before, after, old.flow) if before.span else ()
            return
        start, end = _span(old)
        indent = self.column(start)
        words = _flow(new) if in_flow or (_fits_a_line(new) and not self.is_block(old)) else _block(new, indent)
        yield start, self.trimmed(end), words
        yield from self.kept_comments(old, start, end)

    def unchanged(self, old: Node, new: Node) -> bool:
        if self.expand_aliases and (old.alias or any(not self.unchanged(child, child) for child in _children(old))):
            return False
        return old is new or _content(old) == _content(new)

    def alike(self, old: Node, new: Node) -> bool:
        """Whether the change can be made inside the node."""
        if old.alias:
            return False
        if isinstance(old, Items) and isinstance(new, Items):
            return len(old.items) == len(new.items)
        if not (isinstance(old, Keys) and isinstance(new, Keys) and old.keys.keys() & new.values.keys()):
            return False
        removed = old.values.keys() - new.values.keys()
        return removed <= old.keys.keys() and not (old.flow and removed)

    def key_edits(self, old: Keys, new: Keys) -> Iterator[Edit]:
        indent = self.column(min(_span(key)[0] for key in old.keys.values()))
        added = []
        for key, value in new.values.items():
            before = old.values.get(key)
            if before is not None and self.unchanged(before, value):
                continue
            if before is None or key not in old.keys:
                added.append(key)
            elif before.span and (self.alike(before, value) or self.stays_in_place(old, before, value)):
                yield from self.edits(before, value, old.flow)
            else:
                start, end = self.entry_span(old, key)
                yield start, end, f"{_word(key)}: {_flow(value)}" if old.flow else _entry(key, value, indent)
                yield from self.kept_comments(old, start, end)
        for key in old.values.keys() - new.values.keys():
            yield from self.removal(old, key)
        last = max(self.entry_span(old, key)[1] for key in old.keys if key in old.values)
        if old.flow:
            yield last, last, "".join(f", {_word(key)}: {_flow(new.values[key])}" for key in added)
        else:
            end = self.line_end(last)
            yield end, end, "".join(_newline(indent) + _entry(key, new.values[key], indent) for key in added)

    def stays_in_place(self, parent: Keys, old: Node, new: Node) -> bool:
        if self.is_block(old):
            return type(old) is type(new) and bool(_children(new))
        return parent.flow or _fits_a_line(new)

    def removal(self, node: Keys, key: str) -> Iterator[Edit]:
        start, end = self.entry_span(node, key)
        if self.text[start - self.column(start) : start].strip():
            yield start, end, ""  # The dash of a list's item stands before it.
        elif self.text[end : self.line_end(end)].strip():
            yield start, self.text.index("#", end), ""
        else:
            yield max(start - self.column(start) - 1, 0), self.line_end(end), ""
        for comment in self.comments(node, start, end):
            yield self.line_end(end), self.line_end(end), _newline(self.column(start)) + comment

    def entry_span(self, node: Keys, key: str) -> tuple[int, int]:
        start, end = _span(node.keys[key])
        value = node.values[key].span
        return start, self.trimmed(value[1]) if value else max(end, self.text.find(":", end) + 1)

    def kept_comments(self, node: Node, start: int, end: int) -> Iterator[Edit]:
        """Comments inside text that is replaced move to the lines above it."""
        line = start - self.column(start)
        margin = " " * (start - line - len(self.text[line:start].lstrip()))
        for comment in self.comments(node, start, end):
            yield line, line, f"{margin}{comment}\n"

    def comments(self, node: Node, start: int, end: int) -> list[str]:
        outside = list(self.text[start:end])
        for first, last in self.scalar_spans(node):
            for i in range(max(first, start), min(last, end)):
                outside[i - start] = "\n" if outside[i - start] == "\n" else " "
        return re.findall(r"#.*", "".join(outside))

    def scalar_spans(self, node: Node) -> Iterator[tuple[int, int]]:
        if isinstance(node, Scalar) and node.span:
            yield node.span
        elif not node.alias:
            for child in [*_children(node), *(node.keys.values() if isinstance(node, Keys) else ())]:
                yield from self.scalar_spans(child)

    def is_block(self, node: Node) -> bool:
        return isinstance(node, Keys | Items) and not node.flow and not node.alias

    def column(self, index: int) -> int:
        return index - self.text.rfind("\n", 0, index) - 1

    def line_end(self, index: int) -> int:
        end = self.text.find("\n", index)
        return len(self.text) if end < 0 else end

    def trimmed(self, end: int) -> int:
        while end and self.text[end - 1].isspace():
            end -= 1
        return end
