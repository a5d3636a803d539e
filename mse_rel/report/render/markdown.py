"""Markdown to nodes, by way of pandoc's syntax tree. Nothing raw gets through, and nothing is fetched."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from mse_rel.report.blocks import Runs
from mse_rel.report.render.model import Node, literal, plain
from mse_rel.report.render.pandoc import pandoc
from mse_rel.report.render.pictures import image_in

_READER = Path(__file__).with_name("templates") / "read_markdown.lua"
# Jupyter takes these for mathematics without dollar signs.
_BARE_ENVIRONMENT = re.compile(
    r"(```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$)|\\begin\{(equation|align|gather|eqnarray)(\*?)\}.*?\\end\{\2\3\}",
    re.DOTALL,
)
_STYLES = {"Strong": "strong", "Emph": "emphasis"}
_SPACES = {"Space": " ", "SoftBreak": " ", "LineBreak": "\n"}
Tree = list[dict[str, Any]]


def parse(sources: Sequence[str]) -> dict[str, Tree]:
    """Each distinct source is read alone, so that an unclosed fence stays in its cell; all in one run of pandoc."""
    if not (distinct := list(dict.fromkeys(sources))):
        return {}
    prepared = [_BARE_ENVIRONMENT.sub(lambda match: match[1] or f"$${match[0]}$$", source) for source in distinct]
    output, _ = pandoc(["lua", str(_READER)], json.dumps(prepared))
    return {source: json.loads(line)["blocks"] for source, line in zip(distinct, output.splitlines(), strict=True)}


def to_nodes(tree: Tree, attachments: Mapping[str, Any]) -> list[Node]:
    return [node for block in tree for node in _block(block["t"], block.get("c"), attachments)]


def _block(kind: str, content: Any, attachments: Mapping[str, Any]) -> Iterator[Node]:
    match kind:
        case "Header":
            yield {"kind": "heading", "level": content[0], "text": _runs(content[2])}
        case "Para" | "Plain":
            yield from _paragraph(content, attachments)
        case "CodeBlock":
            yield {"kind": "listing", "text": content[1]}
        case "BulletList" | "OrderedList":
            start, items = (None, content) if kind == "BulletList" else (content[0][0], content[1])
            yield {"kind": "list", "start": start, "items": [_item(item, attachments) for item in items]}
        case "BlockQuote":
            for node in to_nodes(content, attachments):
                yield {**node, "kind": "note", "tone": "info"} if node["kind"] == "paragraph" else node
        case "Table":
            head, body = content[3][1], [row for part in content[4] for row in part[3]]
            headers = _row(head[0]) if head else [[] for _ in content[2]]
            caption = [run for block in content[1][1] for run in _runs(block["c"])]
            yield table(headers, [_row(row) for row in body], caption)


def table(headers: list[Runs], rows: list[list[Runs]], caption: Runs) -> Node:
    empty: Node = {"units": [], "highlight": [], "note": []}
    return {"kind": "table", "headers": headers, "rows": rows, "caption": caption, **empty}


def _item(tree: Tree, attachments: Mapping[str, Any]) -> list[Node]:
    return [
        {"kind": "paragraph", "text": node["text"]} if node["kind"] == "heading" else node
        for node in to_nodes(tree, attachments)
    ]


def _row(row: list[Any]) -> list[Runs]:
    return [[run for block in cell[4] for run in _runs(block["c"])] for cell in row[1]]


def _paragraph(inlines: Tree, attachments: Mapping[str, Any]) -> Iterator[Node]:
    """Images and displayed equations stand on their own, between the parts of the text."""
    pending: Tree = []

    def flush() -> Iterator[Node]:
        while pending and pending[0]["t"] in _SPACES:
            del pending[0]
        if plain(runs := _runs(pending)).strip():
            yield {"kind": "paragraph", "text": runs}
        pending.clear()

    for inline in inlines:
        if inline["t"] == "Image":
            yield from flush()
            yield _image(_runs(inline["c"][1]), inline["c"][2][0], attachments)
        elif inline["t"] == "Math" and inline["c"][0]["t"] == "DisplayMath":
            yield from flush()
            if tex := inline["c"][1].strip():
                yield {"kind": "equation", "tex": tex}
        else:
            pending.append(inline)
    yield from flush()


def _image(caption: Runs, target: str, attachments: Mapping[str, Any]) -> Node:
    name = unquote(target.removeprefix("attachment:"))
    inline = re.fullmatch(r"data:([^;,]+);base64,(.*)", target)
    content = image_in({inline[1]: inline[2]} if inline else attachments.get(name, {}))
    if content is None:
        reason = f"The image {name[:200]} is not shown: it is not a PNG, JPEG or SVG file kept with the notebook."
        return {"kind": "note", "tone": "warning", "text": literal(reason)}
    # Jupyter describes a pasted image by its file's name.
    return {"kind": "figure", "content": content, "caption": [] if plain(caption) == name else caption}


def _runs(inlines: Tree, style: str = "text") -> Runs:
    runs: Runs = []
    for inline in inlines:
        for run in _inline(inline["t"], inline.get("c"), style):
            if runs and runs[-1][0] == run[0] != "math":
                runs[-1] = [run[0], runs[-1][1] + run[1]]
            else:
                runs.append(run)
    return runs


def _inline(kind: str, content: Any, style: str) -> Runs:
    match kind:
        case "Str":
            return [[style, content]]
        case "Code" | "Math":
            return [[kind.lower(), content[1]]]
        case "Strong" | "Emph":
            return _runs(content, _STYLES[kind])
        case "Link":  # The address is written out, since a package is read on paper.
            text, address = _runs(content[1], style), content[2][0]
            shown = address.startswith(("http:", "https:")) and address != plain(text)
            return [*text, [style, f" ({address})"]] if shown else text
        case "Image":
            return [[style, "[image not shown: "], *_runs(content[1], style), [style, "]"]]
    return [[style, _SPACES[kind]]]
