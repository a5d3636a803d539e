"""Gathers a notebook's outputs into one document, and numbers and sizes them once for every format."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any

from mse_rel.report.render import markdown
from mse_rel.report.render.measuring import math_width, pieces
from mse_rel.report.render.model import (
    LEFT_MARGIN,
    MATH_SIZE,
    PAPERS,
    RIGHT_MARGIN,
    Cover,
    Document,
    Node,
    RenderError,
    plain,
    walk,
)
from mse_rel.report.render.outputs import cell_nodes
from mse_rel.report.render.pictures import read_logo, read_picture
from mse_rel.report.render.tables import lay_out

_DEEPEST_HEADING = 5
_LONGEST_DETAILED_CONTENTS = 50  # entries
_TALLEST_FIGURE = 560.0
_LONGEST_LEAD_IN = 400  # characters of a paragraph that is kept with what it introduces
_INDENT = 16.0


def assemble(notebook: Mapping[str, Any], cover: Cover) -> Document:
    if cover.paper not in PAPERS:
        raise RenderError(f"The paper is {' or '.join(PAPERS)}, not {cover.paper}.")
    width = PAPERS[cover.paper][0] - LEFT_MARGIN - RIGHT_MARGIN
    logo = read_logo(cover.logo) if cover.logo else None
    nodes = _gather(notebook)
    _number(nodes)
    for node, following in pairwise(nodes):
        if node["kind"] == "paragraph" and len(plain(node["text"])) < _LONGEST_LEAD_IN:
            node["leads_in"] = following["kind"] in ("step", "equation") or plain(node["text"]).endswith(":")
    formulas: dict[str, str] = {}
    for top in nodes:
        for node in walk([top]):
            node["origin"] = top["origin"]
            _size(node, width if node is top else width - 3 * _INDENT)
            for tex in _formulas(node):
                formulas.setdefault(tex, top["origin"])
    headings = [node for node in nodes if node["kind"] == "heading" and node["level"] <= 3]
    if len(headings) > _LONGEST_DETAILED_CONTENTS:
        headings = [heading for heading in headings if heading["level"] <= 2]
    return Document(cover, logo, width, nodes, headings, formulas)


def _gather(notebook: Mapping[str, Any]) -> list[Node]:
    found = [(cell, node) for cell in notebook["cells"] for node in cell_nodes(cell)]
    trees = markdown.parse([node["source"] for _, node in found if node["kind"] == "markdown"])
    nodes = []
    for cell, output in found:
        source = cell["metadata"].get("mse_rel")
        origin = "Notebook {notebook} ({label}), cell {cell}".format_map(source) if source else "The notebook"
        is_markdown = output["kind"] == "markdown"
        for node in markdown.to_nodes(trees[output["source"]], output["attachments"]) if is_markdown else [output]:
            node["origin"] = origin
            if node["kind"] == "heading" and source:
                node["level"] += source["depth"]
            if node["kind"] == "list":
                node["items"] = [[dict(child) for child in item] for item in node["items"]]
            nodes.append(node)
    return nodes


def _number(nodes: list[Node]) -> None:
    """Headings are numbered without gaps, whatever levels they skip; tables and figures, by chapter."""
    open_levels: list[int] = []
    numbers: list[int] = []
    captions: Counter[str] = Counter()
    for index, node in enumerate(walk(nodes)):
        node["id"] = f"n{index}"
        if node["kind"] == "heading":
            open_levels = [*(level for level in open_levels if level < node["level"]), node["level"]]
            level = node["level"] = min(len(open_levels), _DEEPEST_HEADING)
            numbers = [*numbers, 0][:level]
            numbers[-1] += 1
            node["number"] = ".".join(map(str, numbers))
            if level == 1:
                captions.clear()
        elif node.get("caption"):
            captions[node["kind"]] += 1
            chapter = f"{numbers[0]}-" if numbers else ""
            node["number"] = f"{node['kind'].capitalize()} {chapter}{captions[node['kind']]}"


def _size(node: Node, width: float) -> None:
    ems = (width - _INDENT) / MATH_SIZE
    match node["kind"]:
        case "table":
            node["layout"] = lay_out(node, width)
        case "figure":
            content = node.pop("svg").encode() if "svg" in node else node.pop("content")
            node["picture"] = read_picture(content, width, _TALLEST_FIGURE, f"{node['origin']}: an image")
        case "equation":
            node.update(symbol="", room=ems, terms=[pieces(node["tex"], ems)])
        case "step":
            # A step with a single term, or a very long symbol, has nothing to align on.
            terms = node["terms"]
            aligned = len(terms) > 1 and math_width(terms[0]) < ems / 3
            room = ems - (math_width(terms[0]) if aligned else 0) - 1.5
            node.update(symbol=terms[0] if aligned else "", room=room)
            node["terms"] = [pieces(term, room) for term in terms[aligned:]]


def _formulas(node: Node) -> Iterator[str]:
    if "terms" in node:
        yield from filter(None, [node["symbol"], *(piece for term in node["terms"] for piece in term)])
    elif node["kind"] != "listing":
        rows = [node["headers"], node["units"], *node["rows"]] if node["kind"] == "table" else []
        for row in [[node.get(key, ()) for key in ("text", "caption", "note")], *rows]:
            yield from (text for runs in row for style, text in runs if style == "math")
