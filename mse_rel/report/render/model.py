"""The package as every format sees it.

Content is a list of nodes, as `blocks` writes them: dictionaries with a `kind`. Markdown and other outputs are turned
into the same nodes, so that no text reaches a template as markup. Inline content is a list of [style, text] runs.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any, Literal, TypeAlias

from mse_rel.report.blocks import Runs

Node: TypeAlias = dict[str, Any]

FONTS = Path(__file__).with_name("fonts")
# Lengths are in points.
PAPERS = {"letter": (612.0, 792.0), "A4": (595.3, 841.9)}
LEFT_MARGIN, RIGHT_MARGIN = 62.0, 44.0
TEXT_SIZE, MATH_SIZE = 9.5, 10.5
MARKS = {"pass": "✓\N{NO-BREAK SPACE}", "fail": "✗\N{NO-BREAK SPACE}"}

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class RenderError(Exception):
    """The package could not be typeset. The message gives the cause, and the notebook where there is one."""


@dataclass(frozen=True)
class Cover:
    """`statements` are headed lists, such as what fails and what was not checked. Empty ones are left out."""

    title: str
    number: str
    owner: str
    location: str
    designer: str
    checker: str
    revision: str
    date: str
    logo: Path | None
    paper: Literal["letter", "A4"]
    draft: bool
    verdict: str
    good: bool | None
    statements: Sequence[tuple[str, Sequence[str]]]
    version: str
    timestamp: datetime

    @property
    def tone(self) -> str:
        return "info" if self.good is None else "pass" if self.good else "fail"

    @property
    def footer(self) -> str:
        return " · ".join(filter(None, [self.number and f"Project no. {self.number}", f"mse-rel {self.version}"]))

    @property
    def particulars(self) -> list[tuple[str, str]]:
        """The cover's table. A name that is not given leaves a line to fill in by hand."""
        optional = [("Project no.", self.number), ("Location", self.location)]
        always = [
            ("Owner", self.owner),
            ("Designed by", self.designer),
            ("Checked by", self.checker),
            ("Revision", self.revision),
        ]
        return [*((label, text) for label, text in optional if text), *always, ("Date", self.date)]


@dataclass(frozen=True)
class Picture:
    content: bytes
    suffix: Literal["svg", "png", "jpeg"]
    width: float
    height: float


@dataclass(frozen=True)
class Document:
    cover: Cover
    logo: Picture | None
    width: float
    nodes: list[Node]
    contents: list[Node]
    formulas: dict[str, str]
    """Each distinct piece of LaTeX, and where it first stands."""

    @property
    def pictures(self) -> dict[str, Picture]:
        figures = {node["id"]: node["picture"] for node in walk(self.nodes) if node["kind"] == "figure"}
        return figures | ({"logo": self.logo} if self.logo else {})

    @property
    def origins(self) -> dict[str, str]:
        return {node["id"]: node["origin"] for node in walk(self.nodes)} | {"logo": "The logo"}


def walk(nodes: Iterable[Node]) -> Iterator[Node]:
    for node in nodes:
        yield node
        if node["kind"] == "list":
            for item in node["items"]:
                yield from walk(item)


def literal(text: str) -> Runs:
    return [["text", text]] if text else []


def plain(runs: Runs) -> str:
    return "".join(text for _, text in runs)


def spoken(runs: Runs) -> str:
    """Plain text for a place that cannot hold mathematics."""
    return "".join(re.sub(r"\\(?:text|math)\w*|[\\{}]", "", text) if style == "math" else text for style, text in runs)


def noted(runs: Runs, tone: str) -> Runs:
    """A note's text behind a mark that tells its tone without colour."""
    mark = {**MARKS, "warning": "⚠\N{NO-BREAK SPACE}"}.get(tone)
    return [["strong", mark], *runs] if mark and not (runs and runs[0][0] in MARKS) else runs


def printable(text: str) -> str:
    """Text without the control characters that XML and PDF/A forbid."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text.replace("\r\n", "\n").replace("\t", "    "))
