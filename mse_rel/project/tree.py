"""A YAML file as a tree of texts that know where they stand. No value is interpreted here, so none is misread."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from mse_rel.project import limits
from mse_rel.project.errors import Fault, ProjectError, quote, refusal
from mse_rel.project.spelling import match


@dataclass(kw_only=True, eq=False)
class Node:
    """`span` is the node's place in the text, and `file` is set where that is not the project file."""

    line: int | None = None
    file: str | None = None
    span: tuple[int, int] | None = None
    alias: bool = False


@dataclass(eq=False)
class Scalar(Node):
    text: str
    quoted: bool = False

    @property
    def null(self) -> bool:
        return not self.quoted and self.text in ("", "~", "null", "Null", "NULL")


@dataclass(eq=False)
class Items(Node):
    items: list[Node]
    flow: bool = True


@dataclass(eq=False)
class Keys(Node):
    values: dict[str, Node]
    keys: dict[str, Node] = field(default_factory=dict)
    flow: bool = True

    def get(self, key: str) -> Node | None:
        """The value of a key however it is spelt, unless it is null."""
        found = match(key, self.values)
        return None if found is None or is_null(self.values[found]) else self.values[found]

    def place(self, key: str) -> Node:
        return self.keys.get(key, self.values[key])


def is_null(node: Node) -> bool:
    return isinstance(node, Scalar) and node.null


def changed(node: Any, **changes: Any) -> Any:
    """A copy of a node. Nodes are shared between projects, so none is ever altered."""
    return type(node)(**{**vars(node), **changes})


def parse(text: str, file: str) -> tuple[Node, list[Fault]]:
    """The tree, and the faults that leave it readable."""
    builder = _Builder(_plain_spaces(text, file), file)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return builder.document(), builder.faults
    except ProjectError:
        raise
    except (YAMLError, ValueError, OverflowError, AssertionError) as error:
        raise _syntax_error(error, text, file) from None


def _plain_spaces(text: str, file: str) -> str:
    """Tabs, no-break spaces and a Markdown fence become spaces one for one, so that spans still hold."""
    if tab := re.search(r"^ *+\t[ \t]*+[^\s#]", text, re.MULTILINE):
        line = text.count("\n", 0, tab.start()) + 1
        raise refusal(file, line, "the line is indented with a tab", "Indent with spaces")
    blank = "[\t\xa0\u2007\u202f\u3000\x85\u2028\u2029]|^```.*"
    return re.sub(blank, lambda found: " " * len(found[0]), text, flags=re.MULTILINE)


def _syntax_error(error: Exception, text: str, file: str) -> ProjectError:
    problem = getattr(error, "problem", None) or str(error).split("\n")[0]
    context = getattr(error, "context", None) or ""
    unclosed = any(word in context for word in ("flow", "quoted", "simple key"))
    mark = getattr(error, "context_mark" if unclosed else "problem_mark", None)
    line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
    if "simple key" in context:
        remedy = "Write each key as 'key: value', with a space after the colon"
    elif unclosed:
        remedy = "Close the bracket or quotation mark that opens on this line, and put commas between entries"
    else:
        remedy = (
            "Line up keys of the same block, put a space after each colon here and on the line above, "
            "and put quotation marks around text that holds ': ' or starts with a symbol"
        )
    return refusal(file, line, f"this is not valid YAML ({problem})", remedy)


class _Builder:
    def __init__(self, text: str, file: str) -> None:
        self.events: Iterator[Any] = YAML(typ="safe", pure=True).parse(text)
        self.file = file
        self.faults: list[Fault] = []
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.values = self.aliases = 0

    def document(self) -> Node:
        root: Node = Scalar("", line=1)
        for event in self.events:
            if isinstance(event, events.NodeEvent):
                node = self.node(event, ())
                if not is_null(root) and not is_null(node):
                    raise refusal(self.file, node.line, "a second document starts here", "Remove the '---' line")
                root = root if is_null(node) else node
        return root

    def node(self, event: Any, path: tuple[str, ...]) -> Node:
        line, before = event.start_mark.line + 1, self.values
        span = event.start_mark.index, event.end_mark.index
        self.count(1, line)
        if len(path) > limits.NESTING:
            raise refusal(self.file, line, f"blocks are nested over {limits.NESTING} deep", "Check the brackets")
        if isinstance(event, events.AliasEvent):
            return changed(self.aliased(event.anchor, line), span=span, alias=True)
        if event.tag not in (None, "tag:yaml.org,2002:str", "tag:yaml.org,2002:float", "tag:yaml.org,2002:int"):
            raise refusal(self.file, line, "YAML tags are not read", "Put text that starts with '!' in quotation marks")
        node: Node
        if isinstance(event, events.ScalarEvent):
            node = Scalar(str(event.value), bool(event.style), line=line, span=span)
        elif isinstance(event, events.SequenceStartEvent):
            node = self.items(event, path)
        else:
            node = self.keys(event, path)
        if event.anchor:
            self.anchors[event.anchor] = node, self.values - before
        return node

    def count(self, values: int, line: int) -> None:
        self.values += values
        if self.values > limits.VALUES:
            problem = f"with its aliases written out, the file holds over {limits.VALUES:,} values"
            raise refusal(self.file, line, problem, "Split the project")

    def check_size(self, entries: int, event: Any, path: tuple[str, ...]) -> None:
        if entries >= limits.ENTRIES:
            problem = f"the entries here are over the limit of {limits.ENTRIES:,}"
            raise ProjectError(
                [Fault(self.file, event.start_mark.line + 1, ".".join(path), problem, "Split the project")]
            )

    def aliased(self, anchor: str, line: int) -> Node:
        self.aliases += 1
        if self.aliases > limits.ALIASES:
            raise refusal(self.file, line, f"the file has over {limits.ALIASES:,} aliases", "Use 'like' instead")
        if anchor not in self.anchors:
            remedy = "Define it earlier, or put text that starts with '*' in quotation marks"
            raise refusal(self.file, line, f"the alias {quote('*' + anchor)} has no anchor", remedy)
        node, size = self.anchors[anchor]
        self.count(size, line)
        return node

    def items(self, start: Any, path: tuple[str, ...]) -> Items:
        node = Items([], bool(start.flow_style), line=start.start_mark.line + 1)
        while not isinstance(event := next(self.events), events.SequenceEndEvent):
            self.check_size(len(node.items), event, path)
            node.items.append(self.node(event, (*path, str(len(node.items)))))
        node.span = _span(start, event, node.items)
        return node

    def keys(self, start: Any, path: tuple[str, ...]) -> Keys:
        node = Keys({}, {}, bool(start.flow_style), line=start.start_mark.line + 1)
        while not isinstance(event := next(self.events), events.MappingEndEvent):
            self.check_size(len(node.values) + len(self.faults), event, path)
            key = self.node(event, (*path, ""))
            if not isinstance(key, Scalar):
                remedy = "Put text that starts with a bracket in quotation marks"
                raise refusal(self.file, key.line, "a list or block stands where a key belongs", remedy)
            name = key.text.strip()
            value = self.node(next(self.events), (*path, name))
            if isinstance(value, Scalar) and value.null and not value.text:
                value = changed(value, line=key.line, span=None)
            if name in node.values:
                problem = f"the key is repeated; it is first given on line {node.keys[name].line}"
                self.faults.append(Fault(self.file, key.line, ".".join((*path, name)), problem, "Keep one of them"))
            else:
                node.keys[name], node.values[name] = key, value
        node.span = _span(start, event, [*node.keys.values(), *node.values.values()])
        return self.merged(node) if "<<" in node.values else node

    def merged(self, node: Keys) -> Keys:
        """YAML's merge key. What it brings in has no place of its own in the text."""
        merge = node.values.pop("<<")
        for source in merge.items if isinstance(merge, Items) else [merge]:
            if not isinstance(source, Keys):
                raise refusal(self.file, node.keys["<<"].line, "'<<' merges only blocks of keys", "Name a block")
            for name, value in source.values.items():
                if match(name, node.values) is None:
                    node.values[name] = changed(value, span=None, alias=True)
        return node


def _span(start: Any, end: Any, children: list[Node]) -> tuple[int, int]:
    """A block ends with its last value, so that the comments after it stay outside."""
    ends = [child.span[1] for child in children if child.span]
    return start.start_mark.index, end.end_mark.index if start.flow_style or not ends else max(ends)
