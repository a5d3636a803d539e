"""The package as one HTML file with no script, which needs no network."""

import base64
from functools import partial
from html import escape
from pathlib import Path

from markupsafe import Markup

from mse_rel.report.blocks import Runs
from mse_rel.report.render.exporter import Filters, export
from mse_rel.report.render.mathematics import to_mathml
from mse_rel.report.render.measuring import math_width
from mse_rel.report.render.model import FONTS, MARKS, Document, Picture, printable
from mse_rel.report.render.pictures import MIME_TYPES

_TAGS = {
    "text": "{}",
    "strong": "<b>{}</b>",
    "emphasis": "<i>{}</i>",
    "code": "<code>{}</code>",
    "pass": '<b class="pass">{}</b>',
    "fail": '<b class="fail">{}</b>',
    "neutral": "<i>{}</i>",
}


def write_html(document: Document, path: Path) -> None:
    formulas = to_mathml(document.formulas)
    filters: Filters = {
        "runs": partial(_runs, formulas),
        "mathml": lambda tex: Markup(formulas[tex]),
        "math_width": math_width,
        "address": _address,
        "css_string": _css_string,
    }
    font = base64.b64encode((FONTS / "PackageMath.woff").read_bytes()).decode()
    path.write_bytes(export("package.html.j2", document, filters, math_font=font).encode())


def _runs(formulas: dict[str, str], runs: Runs) -> Markup:
    return Markup(
        "".join(
            f"<math>{formulas[text]}</math>"
            if style == "math"
            else _TAGS[style].format(MARKS.get(style, "") + escape(printable(text)).replace("\n", "<br>"))
            for style, text in runs
        )
    )


def _address(picture: Picture) -> Markup:
    content = picture.content
    if picture.suffix == "svg":  # An image cannot use the page's fonts; Verdana has nearly the widths of DejaVu.
        content = content.replace(b": 'DejaVu Sans'", b": 'DejaVu Sans', Verdana, sans-serif")
    return Markup(f"data:{MIME_TYPES[picture.suffix]};base64,{base64.b64encode(content).decode()}")


def _css_string(text: str) -> Markup:
    escaped = (character if character.isalnum() else f"\\{ord(character):06x}" for character in printable(text))
    return Markup(f'"{"".join(escaped)}"')
