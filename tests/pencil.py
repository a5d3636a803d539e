"""Works out a printed substitution from its LaTeX alone, as a reviewer would. It shares no code with the product."""

import math
import re
from functools import cache

_FT, _LB = 0.3048, 0.45359237 * 9.80665 / 1000
# Size in m, kN and years, then the powers of length, force and time.
_BASE = {
    "m": (1, 1, 0, 0),
    "mm": (1e-3, 1, 0, 0),
    "µm": (1e-6, 1, 0, 0),
    "ft": (_FT, 1, 0, 0),
    "in": (0.0254, 1, 0, 0),
    "mil": (2.54e-5, 1, 0, 0),
    "kN": (1, 0, 1, 0),
    "lb": (_LB, 0, 1, 0),
    "kPa": (1, -2, 1, 0),
    "MPa": (1e3, -2, 1, 0),
    "psf": (_LB / _FT**2, -2, 1, 0),
    "psi": (_LB / 0.0254**2, -2, 1, 0),
    "ksi": (1e3 * _LB / 0.0254**2, -2, 1, 0),
    "pcf": (_LB / _FT**3, -3, 1, 0),
    "yr": (1, 0, 0, 1),
}
_TOKEN = re.compile(r"\\text\{[^}]*\}|\^\{\\circ\}|\\log_\{10\}|\\left.|\\right.|\\[a-z]+|[\d.]+|\S")
_NONE = (0, 0, 0)
_OF_AN_ANGLE = {r"\sin": math.sin, r"\cos": math.cos, r"\tan": math.tan, r"\cot": lambda x: 1 / math.tan(x)}
_OF_A_NUMBER = {r"\arctan": math.atan, r"\ln": math.log, r"\log_{10}": math.log10, r"\exp": math.exp}


class Amount:
    """A number in m, kN, years and radians, with its dimensions. A bare zero has any dimensions."""

    def __init__(self, value, powers=_NONE):
        self.value, self.powers = value, tuple(powers)

    def times(self, other, power=1):
        powers = [a + power * b for a, b in zip(self.powers, other.powers, strict=True)]
        return Amount(self.value * other.value**power, powers)

    def shared_powers(self, other):
        if self.value and other.value:
            assert all(abs(a - b) < 1e-9 for a, b in zip(self.powers, other.powers, strict=True)), "unlike dimensions"
        return self.powers if self.value else other.powers

    def pure(self):
        self.shared_powers(Amount(1))
        return self.value


@cache
def _unit(label):
    amount = Amount(1)
    for sign, name, power in re.findall(r"([/·]?)([A-Za-zµ]+)([²³]?)", label):
        size, *powers = _BASE[name]
        amount = amount.times(Amount(size, powers), {"": 1, "²": 2, "³": 3}[power] * (-1 if sign == "/" else 1))
    return amount


class _Reader:
    def __init__(self, latex):
        self.tokens = [*_TOKEN.findall(re.sub(r"\\[;, ]", " ", latex)), "end"][::-1]

    def take(self, token):
        return self.tokens[-1] == token and self.tokens.pop()

    def between(self, opening, closing):
        assert self.take(opening), f"expected {opening}"
        parts = [self.sum()]
        while self.take(","):
            parts.append(self.sum())
        assert self.take(closing), f"expected {closing}"
        return parts

    def braces(self):
        (inside,) = self.between("{", "}")
        return inside

    def sum(self):
        total = Amount(0) if self.tokens[-1] == "-" else self.product()
        while sign := self.take("+") or self.take("-"):
            term = self.product()
            total = Amount(total.value + (term.value if sign == "+" else -term.value), total.shared_powers(term))
        return total

    def product(self):
        total = self.power()
        while self.take(r"\times"):
            total = total.times(self.power())
        return total

    def power(self):
        base = self.atom()
        return Amount(1).times(base, self.braces().pure()) if self.take("^") else base

    def atom(self):
        if self.tokens[-1] == r"\left(":
            (inside,) = self.between(r"\left(", r"\right)")
            return inside
        if self.tokens[-1] == r"\left|":
            (inside,) = self.between(r"\left|", r"\right|")
            return Amount(abs(inside.value), inside.powers)
        token = self.tokens.pop()
        if token == r"\pi":
            return Amount(math.pi)
        if token == r"\frac":
            return self.braces().times(self.braces(), -1)
        if token == r"\sqrt":
            return Amount(1).times(self.braces(), 0.5)
        if token in (r"\min", r"\max"):
            first, second = self.between(r"\left(", r"\right)")
            return Amount((min if token == r"\min" else max)(first.value, second.value), first.shared_powers(second))
        if function := (_OF_AN_ANGLE | _OF_A_NUMBER).get(token):
            power = self.braces().pure() if self.take("^") else 1
            (inside,) = self.between(r"\left(", r"\right)")
            return Amount(function(inside.pure()) ** power)
        number = Amount(float(token))
        if self.take(r"^{\circ}"):
            return Amount(math.radians(number.value))
        if self.tokens[-1].startswith(r"\text"):
            assert self.tokens[-2] != "^", "a power of a number with a unit needs brackets"
            return number.times(_unit(self.tokens.pop()[6:-1]))
        return number


def work_out(latex):
    reader = _Reader(latex)
    amount = reader.sum()
    assert reader.tokens == ["end"], f"left over: {reader.tokens[::-1]}"
    return amount


@cache
def agrees(substitution, result):
    """To half a unit in the result's fourth digit, and the 0.05% that rounding the terms may add."""
    if r"\text" not in substitution:
        result = re.sub(r"\\text\{[^}]*\}", "", result)
    found, printed = work_out(substitution), work_out(result)
    found.shared_powers(printed)
    digits = abs(float(re.match(r"-?[\d.]+", result)[0]))
    rounding = 0.5 * 10 ** (math.floor(math.log10(digits)) - 3) / digits if digits else 0
    return math.isclose(found.value, printed.value, rel_tol=5e-4 + rounding, abs_tol=1e-9)
