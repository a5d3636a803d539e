"""The package as a Word document, with native equations and tables."""

import re
import zipfile
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path

from markupsafe import Markup

from mse_rel.report.blocks import Runs
from mse_rel.report.render.exporter import Filters, export
from mse_rel.report.render.mathematics import to_word
from mse_rel.report.render.measuring import math_width
from mse_rel.report.render.model import MARKS, MATH_SIZE, Document, Node, Picture, printable
from mse_rel.report.render.parts import divide
from mse_rel.report.render.typesetting import ORIGIN_MARK, typeset

_FILES = {
    "[Content_Types].xml": "content_types",
    "_rels/.rels": "package_relations",
    "docProps/core.xml": "properties",
    "word/_rels/document.xml.rels": "document_relations",
    "word/styles.xml": "styles",
    "word/settings.xml": "settings",
    "word/header.xml": "header",
    "word/footer.xml": "footer",
}
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_DOTS_PER_INCH = 200
_PICTURES_AT_ONCE = 40
_EQUALS = '<m:r><m:rPr><m:sty m:val="p"/></m:rPr><m:t>=</m:t></m:r>'
_NOTHING = "<m:r><m:rPr><m:nor/></m:rPr><m:t>\N{HAIR SPACE}</m:t></m:r>"  # LibreOffice needs a left-hand side.


def write_word(document: Document, path: Path) -> None:
    formulas = to_word(document.formulas)
    pictures = _rasterised(document)
    filters: Filters = {
        "runs": partial(_runs, formulas),
        "words": lambda text, style="text": _runs(formulas, [[style, text]]),
        "equation_lines": partial(_equation_lines, formulas),
        "twips": lambda points: round(20 * points),
    }
    with zipfile.ZipFile(path, "w") as archive:
        for name, template in _FILES.items():
            text = export(f"word/{template}.xml.j2", document, filters, pictures=pictures)
            archive.writestr(_entry(name), _DECLARATION + text)
        with archive.open(_entry("word/document.xml"), "w") as body:
            body.write(_DECLARATION.encode())
            parts = divide(document.nodes)
            for nodes in parts:
                values = {"pictures": pictures, "nodes": nodes, "first": nodes is parts[0], "last": nodes is parts[-1]}
                body.write(export("word/document.xml.j2", document, filters, **values).encode())
        for key, picture in pictures.items():
            archive.writestr(_entry(f"word/media/{key}.{picture.suffix}"), picture.content, zipfile.ZIP_STORED)


def _entry(name: str) -> zipfile.ZipInfo:
    """With no date, so that the same input gives the same bytes."""
    entry = zipfile.ZipInfo(name)
    entry.compress_type = zipfile.ZIP_DEFLATED
    return entry


def _rasterised(document: Document) -> dict[str, Picture]:
    pictures = document.pictures
    origins = document.origins
    drawings = [key for key, picture in pictures.items() if picture.suffix == "svg"]
    for start in range(0, len(drawings), _PICTURES_AT_ONCE):
        batch = {key: pictures[key] for key in drawings[start : start + _PICTURES_AT_ONCE]}
        source = "#set page(width: auto, height: auto, margin: 0pt)\n" + "".join(
            f'{ORIGIN_MARK}{key}\n#page(image("{key}.svg", width: {picture.width:.2f}pt))\n'
            for key, picture in batch.items()
        )
        pages = typeset(source, batch, origins, format="png", ppi=_DOTS_PER_INCH)
        for key, page in zip(batch, pages, strict=True):
            pictures[key] = replace(pictures[key], content=page, suffix="png")
    return pictures


def _runs(formulas: dict[str, str], runs: Runs, size: float | None = None, bold: bool = False) -> Markup:
    parts = []
    for style, text in runs:
        if style == "math":
            parts.append(f"<m:oMath>{_sized(formulas[text], size)}</m:oMath>")
            continue
        look = "" if style == "text" else f'<w:rStyle w:val="{style.capitalize()}"/>'
        look += "<w:b/>" * bold + (f'<w:sz w:val="{round(2 * size)}"/>' if size else "")
        words = escape(printable(MARKS.get(style, "") + text), quote=False)
        words = words.replace("\n", '</w:t><w:br/><w:t xml:space="preserve">')
        parts.append(f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{words}</w:t></w:r>')
    return Markup("".join(parts))


def _sized(equation: str, size: float | None) -> str:
    look = f'<w:sz w:val="{int(2 * size)}"/>' if size else ""
    font = f'<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/>{look}</w:rPr>'
    return re.sub("(?=<m:t[ >])", font, equation)


def _equation_lines(formulas: dict[str, str], node: Node) -> list[tuple[float, Markup]]:
    """Each line's indent and equation. A line that does not fit is broken before an equals sign, or set smaller."""
    lines = [formulas.get(node["symbol"], "")]
    widths = [0.0]
    for index, term in enumerate(node["terms"]):
        for position, tex in enumerate(term):
            equals = _EQUALS if position == 0 and (index or node["symbol"]) else ""
            width = math_width(tex) + 1.3 * bool(equals)
            if widths[-1] and widths[-1] + width > node["room"]:
                lines.append(_NOTHING)
                widths.append(0.0)
            lines[-1] += equals + formulas[tex]
            widths[-1] += width
    indent = 0.9 * math_width(node["symbol"]) * MATH_SIZE
    return [
        (indent if index else 0.0, Markup(_sized(line, 10 * min(1.0, (node["room"] + 1.5) / max(width, 1)))))
        for index, (line, width) in enumerate(zip(lines, widths, strict=True))
    ]
