"""What a notebook cell displays. A plain string is always literal text, never markup."""

from __future__ import annotations

import base64
import html
import io
import re
import sys
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:
    import matplotlib.figure

MIME_TYPE = "application/vnd.mse-rel.blocks+json"
NoteKind: TypeAlias = Literal["info", "warning", "pass", "fail"]
Runs: TypeAlias = list[list[str]]
"""Inline content as the exporter takes it: pairs of a style and its text."""

_NOTE_COLOURS = {"info": "#5b7a99", "warning": "#b7791f", "pass": "#2f7d4f", "fail": "#b3261e"}


@dataclass(frozen=True)
class Math:
    """Inline LaTeX."""

    tex: str


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Verdict:
    """A pass, fail or (for None) neutral mark."""

    text: str
    good: bool | None


Rich: TypeAlias = "str | Math | Strong | Verdict | Sequence[Rich]"


def _runs(content: Rich) -> Runs:
    match content:
        case str():
            return [["text", content]] if content else []
        case Math(tex):
            return [["math", tex]] if tex.strip() else []
        case Strong(text):
            return [["strong", text]]
        case Verdict(text, good):
            return [["neutral" if good is None else "pass" if good else "fail", text]]
        case [*parts]:
            return [run for part in parts for run in _runs(part)]
    raise TypeError(f"Expected text, Math, Strong, Verdict or a list of them, not {type(content).__name__} {content!r}")


def _literal(text: str) -> str:
    # MathJax does not pair delimiters that stand in different elements.
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def _html(content: Rich) -> str:
    styles = {
        "text": "{}",
        "strong": "<b>{}</b>",
        "pass": '<b style="color:#2f7d4f">✓ {}</b>',
        "fail": '<b style="color:white;background:#b3261e;padding:0 .3em">✗ {}</b>',
        "neutral": "<i>{}</i>",
    }
    return "".join(
        f"\\({html.escape(text)}\\)" if style == "math" else styles[style].format(_literal(text))
        for style, text in _runs(content)
    )


class Block:
    """Shows as HTML in Jupyter, and carries its content as JSON for the package."""

    def _nodes(self) -> list[dict[str, Any]]:
        raise NotImplementedError

    def _html(self) -> str:
        raise NotImplementedError

    def __post_init__(self) -> None:
        # IPython only prints an error raised while displaying; one raised here fails the cell.
        self._nodes()

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, Any]:
        return {MIME_TYPE: {"blocks": self._nodes()}, "text/html": self._html(), "text/plain": type(self).__name__}


@dataclass(frozen=True)
class Heading(Block):
    text: Rich
    level: int = 1

    def _nodes(self) -> list[dict[str, Any]]:
        if self.level < 1:
            raise ValueError(f"A heading's level is 1 or more, not {self.level}")
        return [{"kind": "heading", "text": _runs(self.text), "level": self.level}]

    def _html(self) -> str:
        return f"<h{min(self.level, 6)}>{_html(self.text)}</h{min(self.level, 6)}>"


@dataclass(frozen=True, init=False)
class Paragraph(Block):
    parts: tuple[Rich, ...]

    def __init__(self, *parts: Rich) -> None:
        object.__setattr__(self, "parts", parts)
        self.__post_init__()

    def _nodes(self) -> list[dict[str, Any]]:
        return [{"kind": "paragraph", "text": _runs(self.parts)}]

    def _html(self) -> str:
        return f"<p>{_html(self.parts)}</p>"


@dataclass(frozen=True, init=False)
class Note(Block):
    kind: NoteKind
    parts: tuple[Rich, ...]

    def __init__(self, kind: NoteKind, *parts: Rich) -> None:
        if kind not in _NOTE_COLOURS:
            raise ValueError(f"A note's kind is one of {', '.join(_NOTE_COLOURS)}, not {kind!r}")
        object.__setattr__(self, "kind", kind)
        object.__setattr__(self, "parts", parts)
        self.__post_init__()

    def _nodes(self) -> list[dict[str, Any]]:
        return [{"kind": "note", "tone": self.kind, "text": _runs(self.parts)}]

    def _html(self) -> str:
        style = f"border-left:4px solid {_NOTE_COLOURS[self.kind]};background:#8881;padding:.4em .8em"
        return f'<p style="{style}">{_html(self.parts)}</p>'


@dataclass(frozen=True)
class Bullets(Block):
    items: Sequence[Rich]

    def _nodes(self) -> list[dict[str, Any]]:
        items = [[{"kind": "paragraph", "text": _runs(item)}] for item in _reusable(self.items)]
        return [{"kind": "list", "items": items, "start": None}] if items else []

    def _html(self) -> str:
        return "<ul>" + "".join(f"<li>{_html(item)}</li>" for item in self.items) + "</ul>"


@dataclass(frozen=True)
class Table(Block):
    """Preformatted cells. `units` is a second header line; `highlight` holds the governing rows, counted from 0."""

    headers: Sequence[Rich]
    rows: Sequence[Sequence[Rich]]
    caption: Rich = ""
    units: Sequence[str] | None = None
    highlight: Collection[int] = ()
    note: Rich = ""

    def _nodes(self) -> list[dict[str, Any]]:
        if not self.headers:
            raise ValueError("A table needs at least one column")
        for row in [*_reusable(self.rows), self.headers if self.units is None else self.units]:
            if len(row) != len(self.headers):
                raise ValueError(f"The table has {len(self.headers)} columns, but {row!r} has {len(row)}")
        if outside := [index for index in self.highlight if not 0 <= index < len(self.rows)]:
            raise ValueError(f"The table has {len(self.rows)} rows, so it cannot highlight row {outside[0]}")
        return [
            {
                "kind": "table",
                "headers": [_runs(header) for header in self.headers],
                "units": [_runs(unit) for unit in self.units] if self.units and any(self.units) else [],
                "rows": [[_runs(cell) for cell in row] for row in self.rows],
                "highlight": sorted(int(index) for index in self.highlight),
                "caption": _runs(self.caption),
                "note": _runs(self.note),
            }
        ]

    def _html(self) -> str:
        def line(tag: str, cells: Sequence[Rich], governs: bool = False) -> str:
            opening = '<tr style="font-weight:bold">' if governs else "<tr>"
            return opening + "".join(f"<{tag}>{_html(cell)}</{tag}>" for cell in cells) + "</tr>"

        head = line("th", self.headers) + (line("td", self.units) if self.units else "")
        body = "".join(line("td", row, index in self.highlight) for index, row in enumerate(self.rows))
        return (
            f'<p><b>{_html(self.caption)}</b></p><table style="margin-left:0"><thead>{head}</thead>'
            f"<tbody>{body}</tbody></table><p><small>{_html(self.note)}</small></p>"
        )


@dataclass(frozen=True)
class Step:
    """One line of a hand calculation. The last four are LaTeX; an empty expression or substitution is left out."""

    meaning: str
    source: str
    symbol: str
    expression: str
    substitution: str
    result: str

    def _terms(self) -> list[str]:
        return [term for term in (self.symbol, self.expression, self.substitution, self.result) if term.strip()]


@dataclass(frozen=True)
class Worked(Block):
    steps: Sequence[Step]

    def _nodes(self) -> list[dict[str, Any]]:
        return [
            {"kind": "step", "meaning": step.meaning, "source": step.source, "terms": step._terms()}
            for step in _reusable(self.steps)
        ]

    def _html(self) -> str:
        return "".join(
            f'<div>{_literal(step.meaning)}<small style="float:right">{_literal(step.source)}</small></div>'
            '<div style="clear:both;margin:.3em 0 .8em 2em">'
            + " = ".join(_html(Math(rf"\displaystyle {term}")) for term in step._terms())
            + "</div>"
            for step in self.steps
        )


@dataclass(frozen=True)
class Figure(Block):
    """The figure as it stands now: later changes to it do not show."""

    figure: matplotlib.figure.Figure
    caption: Rich
    svg: str = field(init=False, repr=False)

    def __post_init__(self) -> None:
        import matplotlib

        buffer = io.StringIO()
        crop = None if self.figure.get_layout_engine() or getattr(self.figure, "placed", False) else "tight"
        with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "mse-rel", "svg.image_inline": True}):
            self.figure.savefig(buffer, format="svg", dpi=200, bbox_inches=crop, metadata=dict.fromkeys(_SVG_METADATA))
        object.__setattr__(self, "svg", buffer.getvalue())
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            pyplot.close(self.figure)  # Jupyter would show an open figure a second time.
        super().__post_init__()

    def _nodes(self) -> list[dict[str, Any]]:
        return [{"kind": "figure", "svg": self.svg, "caption": _runs(self.caption)}]

    def _html(self) -> str:
        source = "data:image/svg+xml;base64," + base64.b64encode(self.svg.encode()).decode()
        return f'<div><img src="{source}" style="max-width:100%"></div><p><small>{_html(self.caption)}</small></p>'


_SVG_METADATA = ("Creator", "Date", "Format", "Type")


@dataclass(frozen=True)
class Listing(Block):
    """Monospace text that wraps."""

    text: str

    def _nodes(self) -> list[dict[str, Any]]:
        return [{"kind": "listing", "text": self.text}]

    def _html(self) -> str:
        return f'<pre style="white-space:pre-wrap">{html.escape(self.text)}</pre>'


@dataclass(frozen=True, init=False)
class Group(Block):
    """Several blocks as one output. None is dropped."""

    blocks: tuple[Block, ...]

    def __init__(self, *blocks: Block | None) -> None:
        for block in blocks:
            if not isinstance(block, Block | None):
                raise TypeError(f"A group holds blocks, not {type(block).__name__} {block!r}")
        object.__setattr__(self, "blocks", tuple(block for block in blocks if block is not None))

    def _nodes(self) -> list[dict[str, Any]]:
        return [node for block in self.blocks for node in block._nodes()]

    def _html(self) -> str:
        return "<div>" + "".join(block._html() for block in self.blocks) + "</div>"


def _reusable(items: Iterable[Any]) -> Iterable[Any]:
    if iter(items) is items:
        raise TypeError("A block needs a list, since a generator can be read only once")
    return items
