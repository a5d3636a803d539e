"""Sizes and aligns a table's columns, once for every format, so that it never runs off the page."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from mse_rel.report.blocks import Runs
from mse_rel.report.render.measuring import math_width, text_width
from mse_rel.report.render.model import MARKS, MATH_SIZE, TEXT_SIZE, Node, plain

_TYPE_SIZES = (8.5, 8.0, 7.5, 7.0, 6.5, 6.0)
_LONGEST_WHOLE_WORD = 14.0  # ems
_KEPT_ON_ONE_SHEET = 18  # lines
_TALLEST_WHOLE_ROW = 30  # lines
_NUMBER = re.compile(r"[<>≤≥≈~±+\-−(]*\s*(?:\d|\.\d|∞)[\d.,\s×·%°eE+\-−⁻⁰¹²³⁴-⁹)*†]*")
_MATH_NUMBER = re.compile(r"(?:[\d.,\s{}^<>+\-]|\\(?:times|cdot|[lg]eq?|infty|[,;%]))+")
_PLACEHOLDERS = {"", "-", "–", "—", "n/a", "NaN"}
_SPACE = re.compile(r"[ \n]")


@dataclass(frozen=True)
class Column:
    width: float
    numeric: bool
    longest_word: float
    """In ems. A longer one may break anywhere."""


@dataclass(frozen=True)
class Layout:
    columns: list[Column]
    type_size: float
    padding: float
    kept_together: bool
    rows_may_break: bool

    @property
    def width(self) -> float:
        return sum(column.width for column in self.columns)


def lay_out(table: Node, room: float) -> Layout:
    head = [table["headers"], *filter(None, [table["units"]])]
    highlight = set(table["highlight"])
    head_extents = [[_extent(cell, bold=True) for cell in row] for row in head]
    body_extents = [[_extent(cell, index in highlight) for cell in row] for index, row in enumerate(table["rows"])]
    by_column = list(zip(*head_extents, *body_extents, strict=True))
    least = [min(max(word for word, _ in column), _LONGEST_WHOLE_WORD) for column in by_column]
    most = [max(line for _, line in column) for column in by_column]
    # A heading wraps before the cells below it do.
    snug = [
        max([low, *(line for _, line in column[len(head) :])]) for low, column in zip(least, by_column, strict=True)
    ]
    comfortable = sum(max(low, min(line, 11.0)) for low, line in zip(least, snug, strict=True))
    count = len(least)
    size = next((size for size in _TYPE_SIZES[:3] if (comfortable + count * 0.9) * size <= room), None)
    size = size or next(
        (size for size in _TYPE_SIZES[3:] if (sum(least) + count * 0.7) * size <= room), _TYPE_SIZES[-1]
    )
    padding = min(0.45 if size >= 7.5 else 0.35, room / size / count / 6)
    # Spare room goes first between the columns, where a number would otherwise crowd the text on its right.
    padding = max(padding, min(1.3, (room / size - sum(most)) / count / 2))
    widths = _shared_out(room / size - 2 * padding * count, least, snug, most)
    heights = [
        max(math.ceil(line / max(width, 0.1)) or 1 for (_, line), width in zip(row, widths, strict=True))
        for row in head_extents + body_extents
    ]
    columns = [
        Column((width + 2 * padding) * size, _is_numeric([row[index] for row in table["rows"]]), width)
        for index, width in enumerate(widths)
    ]
    return Layout(columns, size, padding * size, sum(heights) <= _KEPT_ON_ONE_SHEET, max(heights) > _TALLEST_WHOLE_ROW)


def _shared_out(room: float, least: list[float], snug: list[float], most: list[float]) -> list[float]:
    if sum(least) > room:
        return _capped([0.0] * len(least), least, room)
    if sum(snug) > room:
        return _capped(least, snug, room)
    if sum(most) > room:
        return _capped(snug, most, room)
    spare = room - sum(most)
    extra = spare / len(most) if spare < 0.3 * room + 2 * len(most) else 2.0
    return [width + extra for width in most]


def _capped(low: list[float], high: list[float], room: float) -> list[float]:
    """Widths between their bounds that fill the room. Narrow columns are served first; wide ones share the rest."""
    wants = [math.sqrt(max(upper - lower, 0.0)) for lower, upper in zip(low, high, strict=True)]
    weights = wants if any(low) else [1.0] * len(low)

    def widths(level: float) -> list[float]:
        return [min(upper, lower + level * weight) for lower, upper, weight in zip(low, high, weights, strict=True)]

    below, above = 0.0, max(high) + 1
    for _ in range(30):
        level = (below + above) / 2
        below, above = (level, above) if sum(widths(level)) <= room else (below, level)
    return widths(below)


def _extent(cell: Runs, bold: bool) -> tuple[float, float]:
    """The widths of a cell's longest word and of all of it on one line."""
    longest = word = line = 0.0
    for style, text in cell:
        if style == "math":
            parts = [math_width(text) * MATH_SIZE / TEXT_SIZE]
        elif style == "code":
            parts = [0.6 * len(part) for part in _SPACE.split(text)]
        else:
            heavy = bold or style in ("strong", "pass", "fail")
            words = [text] if len(text) < 16 and _NUMBER.fullmatch(text) else _SPACE.split(MARKS.get(style, "") + text)
            parts = [text_width(part, heavy) for part in words]
        word += parts[0]
        if len(parts) > 1:
            longest, word = max(longest, word, *parts[1:]), parts[-1]
        line += sum(parts) + 0.28 * (len(parts) - 1)
    return max(longest, word) + 0.1, line + 0.1


def _is_numeric(cells: Sequence[Runs]) -> bool:
    given = [cell for cell in cells if plain(cell).strip() not in _PLACEHOLDERS]
    numbers = sum(bool(_NUMBER.fullmatch(plain(cell)) or _MATH_NUMBER.fullmatch(plain(cell))) for cell in given)
    return 2 * numbers > len(given)
