"""Widths in ems, known before typesetting, and the places where a long formula may break."""

import re
import threading
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from PIL import ImageFont

from mse_rel.report.render.model import FONTS

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
_OPENING = {"{", r"\left", r"\begin"}
_CLOSING = {"}", r"\right", r"\end"}
_SUMS = {"+", "-", r"\pm", "=", "<", ">", r"\le", r"\leq", r"\ge", r"\geq", r"\approx"}
_PRODUCTS = {r"\times", r"\cdot"}
_FUNCTIONS = re.compile(r"\\(?:(?:arc)?(?:sin|cos|tan|cot|sec)h?|min|max|exp|ln|log|lim)")
_UNSEEN = re.compile(r"\\(?:left|right|[Bb]igg?[lr]?|text\w*|math\w+|operatorname|displaystyle|bar|hat|overline|!)")
_WIDTHS = {r"\,": 0.17, r"\;": 0.28, r"\:": 0.22, "\\ ": 0.33, r"\quad": 1.0, r"\qquad": 2.0, r"\sqrt": 1.0}
_WIDTHS |= dict.fromkeys(_SUMS | _PRODUCTS, 1.25) | dict.fromkeys(".'|", 0.28) | dict.fromkeys("()[],", 0.45)
_FONT_LOCK = threading.Lock()


@lru_cache(maxsize=2**16)
def text_width(text: str, bold: bool = False) -> float:
    return sum(_character_width(character, bold) for character in text)


def shortened(text: str, ems: float) -> str:
    """As much of the text as fits on one line."""
    text, used = " ".join(text.split()), 0.0
    for index, character in enumerate(text):
        used += _character_width(character, True)
        if used > ems:
            return text[: max(index - 2, 0)].rstrip() + "…"
    return text


@cache
def _character_width(character: str, bold: bool) -> float:
    if unicodedata.east_asian_width(character) in "WF" or character in "✓✗":
        return 1.0
    with _FONT_LOCK:
        return _font(bold).getlength(character) / 1000


@cache
def _font(bold: bool) -> ImageFont.FreeTypeFont:
    with (FONTS / f"LiberationSans-{'Bold' if bold else 'Regular'}.ttf").open("rb") as file:
        return ImageFont.truetype(file, 1000, layout_engine=ImageFont.Layout.BASIC)


@lru_cache(maxsize=2**14)
def math_width(tex: str) -> float:
    """An estimate, on the wide side."""
    lines = re.sub(r"\\(?:begin|end)\{[^}]*\}", "", tex).split("\\\\")
    return 1.04 * max(_group_width(iter(_TOKEN.findall(line))) for line in lines)


def _group_width(tokens: Iterator[str]) -> float:
    total = 0.0
    for token in tokens:
        if token == "}":
            break
        total += _token_width(token, tokens)
    return total


def _token_width(token: str, tokens: Iterator[str]) -> float:
    def argument() -> float:
        return _token_width(next(tokens, "."), tokens)

    if token == "{":
        return _group_width(tokens)
    if token in (r"\frac", r"\dfrac", r"\tfrac"):
        return max(argument(), argument()) + 0.4
    if token in ("^", "_"):
        return 0.78 * argument() + 0.06
    if token in _WIDTHS:
        return _WIDTHS[token]
    if token.startswith("\\"):
        return 0.0 if _UNSEEN.fullmatch(token) else 0.5 * len(token) if _FUNCTIONS.fullmatch(token) else 0.7
    return 0.85 if token.isupper() or token in "mw" else 0.5


def pieces(tex: str, ems: float) -> list[str]:
    """The formula cut at its outermost operators, if it is too wide for one line, into pieces that fill lines."""
    if math_width(tex) <= ems or re.search(r"\\\\|&|(?<!\\)%|\\(?:over|choose|rm|bf|it)\b", tex):
        return [tex]
    parts = [
        part for term in _cut(tex, _SUMS) for part in (_cut(term, _PRODUCTS) if math_width(term) > ems else [term])
    ]
    lines = parts[:1]
    for part in parts[1:]:
        if math_width(lines[-1] + part) <= ems:
            lines[-1] += part
        else:
            lines.append("{}" + part)
    return lines


def _cut(tex: str, operators: set[str]) -> list[str]:
    cuts, depth, previous = [0], 0, "+"
    for match in _TOKEN.finditer(tex):
        token = match[0]
        if depth == 0 and token in operators and previous not in {*_SUMS, *_PRODUCTS, "^", "_", "(", r"\right"}:
            cuts.append(match.start())
        depth += (token in _OPENING) - (token in _CLOSING)
        previous = token
    return [tex[start:end] for start, end in zip(cuts, [*cuts[1:], len(tex)], strict=True)]
