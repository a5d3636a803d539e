"""Chooses how each output of a cell is shown. Markdown is left as a node of its own, to be read with all the rest."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from bs4 import BeautifulSoup, Tag

from mse_rel.report.blocks import MIME_TYPE
from mse_rel.report.render.markdown import table
from mse_rel.report.render.model import Node, literal
from mse_rel.report.render.pictures import image_in

_TERMINAL_CODE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]|(?m:^).*\r(?!\n|$)")
# What the last line of a plotting cell leaves behind.
_OBJECT_NAME = re.compile(r"\[?<[\w.]+(?: object)?(?: at 0x[0-9a-fA-F]+|: .*)?>(?:,\s+<.*>)*\]?|Text\([\d.-]+, .*\)")


def cell_nodes(cell: Mapping[str, Any]) -> Iterator[Node]:
    if {"remove-cell", "remove-output"}.intersection(cell["metadata"].get("tags", ())):
        return
    if cell["cell_type"] == "markdown":
        yield {"kind": "markdown", "source": cell["source"], "attachments": cell.get("attachments", {})}
    printed = ""
    for output in cell.get("outputs", ()):
        if output["output_type"] == "stream":
            printed += output["text"] if output["name"] == "stdout" else ""
        elif "data" in output:
            yield from _listing(printed)
            printed = ""
            yield from _display(output["data"])
    yield from _listing(printed)


def _display(data: Mapping[str, Any]) -> Iterator[Node]:
    if MIME_TYPE in data:
        yield from map(dict, data[MIME_TYPE]["blocks"])
    elif (image := image_in(data)) is not None:
        yield {"kind": "figure", "content": image, "caption": []}
    elif "text/markdown" in data:
        yield {"kind": "markdown", "source": data["text/markdown"], "attachments": {}}
    elif "text/latex" in data and "<table" not in data.get("text/html", ""):
        tex = data["text/latex"].strip()
        if whole := re.fullmatch(r"(?:\$\$?|\\\[)([^$]+)(?:\$\$?|\\\])|(\\begin[^$]+)", tex):
            yield {"kind": "equation", "tex": (whole[1] or whole[2]).strip().removeprefix(r"\displaystyle")}
        else:
            yield {"kind": "markdown", "source": tex, "attachments": {}}
    elif "text/html" in data:
        yield from _from_html(data["text/html"])
    elif not _OBJECT_NAME.fullmatch(text := data.get("text/plain", "")):
        yield from _listing(text)


def _listing(text: str) -> Iterator[Node]:
    if (text := _TERMINAL_CODE.sub("", text).strip("\r\n")).strip():
        yield {"kind": "listing", "text": text}


def _from_html(source: str) -> Iterator[Node]:
    """Only the tables and the words are kept."""
    soup = BeautifulSoup(f"<div>{source}</div>", "html.parser")
    for unseen in soup.find_all(["script", "style", "template", "iframe", "object"]):
        unseen.extract()
    yield from _from_element(soup)


def _from_element(element: Tag) -> Iterator[Node]:
    if element.name == "table":
        yield from _from_table(element)
    elif element.find(["table", "p", "div", "li"]):
        for child in element.children:
            if isinstance(child, Tag):
                yield from _from_element(child)
            elif words := " ".join(child.get_text().split()):
                yield {"kind": "paragraph", "text": literal(words)}
    elif words := _words(element):
        yield {"kind": "paragraph", "text": literal(words)}


def _from_table(element: Tag) -> Iterator[Node]:
    rows = element.find_all("tr")
    grid: list[dict[int, str]] = [{} for _ in rows]
    for top, row in enumerate(rows):
        left = 0
        for cell in row.find_all(["th", "td"], recursive=False):
            while left in grid[top]:
                left += 1
            for covered in grid[top : top + _span(cell, "rowspan")]:
                covered.update(dict.fromkeys(range(left, left + _span(cell, "colspan")), _words(cell)))
    columns = range(max((max(row) + 1 for row in grid if row), default=0))
    if columns:
        head = sum(1 for row in rows if row.find_parent("thead")) or int(not rows[0].find("td"))
        headers = [literal(" ".join(filter(None, (row.get(column) for row in grid[:head])))) for column in columns]
        body = [[literal(row.get(column, "")) for column in columns] for row in grid[head:]]
        yield table(headers, body, literal(_words(element.caption)) if element.caption else [])


def _span(cell: Tag, name: str) -> int:
    value = str(cell.get(name, ""))
    return min(max(int(value), 1), 1000) if value.isdecimal() else 1


def _words(element: Tag) -> str:
    return " ".join(element.get_text().split())
