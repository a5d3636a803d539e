"""Binds a long PDF from parts that were typeset one at a time.

Typst sets a frame: the cover, the contents, and an empty sheet for each sheet of the parts, with its title block, its
number and its bookmarks. Each sheet of the parts is then drawn into its place in the frame.
"""

import io
from collections.abc import Iterator, Sequence
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject, PdfObject

from mse_rel.report.render.model import Node


def headings_by_sheet(part: bytes, nodes: Sequence[Node]) -> list[list[tuple[Node, float]]]:
    """For each sheet of a part, its headings and how far below the top edge each stands."""
    reader = PdfReader(io.BytesIO(part))
    sheets: list[list[tuple[Node, float]]] = [[] for _ in reader.pages]
    height = float(reader.pages[0].mediabox.height)
    headings = [node for node in nodes if node["kind"] == "heading"]
    for heading, bookmark in zip(headings, _flattened(reader.outline), strict=True):
        sheets[reader.get_destination_page_number(bookmark) or 0].append((heading, height - float(bookmark.top)))
    return sheets


def _flattened(outline: list[Any]) -> Iterator[Any]:
    for item in outline:
        yield from _flattened(item) if isinstance(item, list) else [item]


def bind(frame: bytes, parts: Sequence[bytes]) -> bytes:
    reader = PdfReader(io.BytesIO(frame))
    writer = PdfWriter(clone_from=reader)
    writer.pdf_header = reader.pdf_header
    add = writer._add_object  # pypdf's public way to merge sheets parses every stream, at twenty times the cost.
    drawing = DecodedStreamObject()
    drawing.set_data(b"q /Body Do Q\n")
    draw_body = add(drawing)
    bodies = [sheet for part in parts for sheet in PdfReader(io.BytesIO(part)).pages]
    for sheet, body in zip(writer.pages[-len(bodies) :], bodies, strict=True):
        form = _dictionary(body["/Contents"]).clone(writer)
        form[NameObject("/Type")], form[NameObject("/Subtype")] = NameObject("/XObject"), NameObject("/Form")
        form[NameObject("/BBox")] = body.mediabox
        form[NameObject("/Resources")] = body["/Resources"].clone(writer)
        resources = DictionaryObject(_dictionary(sheet["/Resources"]))
        forms = DictionaryObject(_dictionary(resources.get("/XObject", DictionaryObject())))
        forms[NameObject("/Body")] = form.indirect_reference
        resources[NameObject("/XObject")] = forms
        sheet[NameObject("/Resources")] = resources
        sheet[NameObject("/Contents")] = ArrayObject([draw_body, sheet.raw_get("/Contents")])
    output = io.BytesIO()
    writer.write(output)
    return output.getvalue()


def _dictionary(item: PdfObject) -> DictionaryObject:
    resolved = item.get_object()
    assert isinstance(resolved, DictionaryObject)
    return resolved
