"""The package as PDF/A-2b, typeset by Typst."""

import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC
from functools import partial
from pathlib import Path

from mse_rel.report.blocks import Runs
from mse_rel.report.render.exporter import Filters, export
from mse_rel.report.render.mathematics import to_typst
from mse_rel.report.render.measuring import math_width, text_width
from mse_rel.report.render.model import MARKS, MATH_SIZE, TEXT_SIZE, Document, literal, printable
from mse_rel.report.render.parts import divide
from mse_rel.report.render.typesetting import ORIGIN_MARK, typeset

_FUNCTIONS = {"strong": "strong", "emphasis": "emph", "code": "mono", "pass": "pass", "fail": "fail", "neutral": "emph"}
_LONGEST_WORD = 24.0  # ems
_LISTING_COLUMNS = 100
_PARTS_AT_ONCE = 2


def write_pdf(document: Document, path: Path) -> None:
    formulas = to_typst(document.formulas)
    parts = divide(document.nodes)
    if len(parts) == 1:
        path.write_bytes(_typeset(document, formulas))
        return
    from mse_rel.report.render.binding import bind, headings_by_sheet  # pypdf is slow to import.

    with ThreadPoolExecutor(_PARTS_AT_ONCE) as pool:
        bodies = list(pool.map(lambda nodes: _typeset(replace(document, nodes=nodes), formulas, body_only=True), parts))
    sheets = [sheet for body, nodes in zip(bodies, parts, strict=True) for sheet in headings_by_sheet(body, nodes)]
    path.write_bytes(bind(_typeset(replace(document, nodes=[]), formulas, empty_sheets=sheets), bodies))


def _typeset(document: Document, formulas: dict[str, str], **mode: object) -> bytes:
    filters: Filters = {
        "string": _string,
        "words": lambda text, room=_LONGEST_WORD: _runs(formulas, literal(text), room),
        "runs": partial(_runs, formulas),
        "formula": formulas.__getitem__,
        "math_width": math_width,
        "listing_lines": _listing_lines,
    }
    source = export("package.typ.j2", document, filters, origin_mark=ORIGIN_MARK, **mode)
    timestamp = document.cover.timestamp
    # A time with no zone is taken as it stands, so that the file does not depend on the machine's zone.
    seconds = int(timestamp.replace(tzinfo=timestamp.tzinfo or UTC).timestamp())
    options = {"format": "pdf", "pdf_standards": ["a-2b"], "timestamp": seconds, "pdf_tags": False}
    return typeset(source, document.pictures, document.origins, **options)[0]


def _string(text: str) -> str:
    return '"' + printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _runs(formulas: dict[str, str], runs: Runs, room: float = _LONGEST_WORD) -> str:
    """An expression of Typst's code mode, where a string is never markup."""
    parts = []
    for style, text in runs:
        if style == "math":
            too_wide = math_width(text) * MATH_SIZE / TEXT_SIZE > room
            parts.append(f"fit({formulas[text]}, {room:.1f}em)" if too_wide else formulas[text])
        else:
            words = _breakable(MARKS.get(style, "") + text, room)
            parts.append(words if style == "text" else f"{_FUNCTIONS[style]}({words})")
    if len(parts) == 1:
        return parts[0]
    return "{" + ";".join(parts) + "}" if parts else '""'


def _breakable(text: str, room: float) -> str:
    if len(text) < room:
        return _string(text)
    parts = re.split(r"(\s+)", text)
    if all(text_width(part) <= room and text_width(part, True) <= 1.12 * room for part in parts):
        return _string(text)
    return (
        "{"
        + ";".join(f"anywhere({_string(part)})" if text_width(part, True) > room else _string(part) for part in parts)
        + "}"
    )


def _listing_lines(text: str) -> list[str]:
    return [
        line[start : start + _LISTING_COLUMNS]
        for line in printable(text).rstrip("\n").split("\n")
        for start in range(0, max(len(line), 1), _LISTING_COLUMNS)
    ]
