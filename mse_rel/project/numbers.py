"""The forms of numbers: whole, measured and uncertain."""

import math
from dataclasses import dataclass, replace
from typing import Any, get_args

from mse_rel.formula.units import KINDS, show, significant
from mse_rel.project import quantities
from mse_rel.project.errors import Unreadable, quote
from mse_rel.project.reading import Address, Distribution, Form, Input, Reading, Refused, Uncertain, text_of
from mse_rel.project.tree import Keys, Node
from mse_rel.project.words import Choice, known_keys

_TINY = 1e-9
_STEEPEST = 89.9
_SPREAD_KEYS = ("mean", "cov", "sd", "nominal", "likely", "min", "max", "distribution")


@dataclass(frozen=True)
class Whole(Form):
    low: int
    high: int

    def read(self, node: Node, address: Address, reading: Reading) -> int:
        text = text_of(node, "a whole number")
        number, unit = quantities.split(text)
        if unit or not number.is_integer():
            raise Unreadable(f"{quote(text)} is not a whole number", f"Give a {self.describe()}")
        whole = int(text) if text.isascii() and text.isdigit() else int(number)
        if not self.low <= whole <= self.high:
            raise Unreadable(f"{text} is out of range", f"Give a {self.describe()}")
        return whole

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"type": ["integer", "string"], "minimum": self.low, "maximum": self.high, "pattern": "^[0-9]"}

    def describe(self) -> str:
        if self.low == self.high:
            return f"whole number: {self.low}"
        return f"whole number from {self.low:,} to {self.high:,}"


@dataclass(frozen=True)
class Number(Form):
    """A quantity that is never uncertain, with its plausible range in SI. `low_with_unit` admits rare values."""

    kind: str
    low: float
    high: float
    incline: quantities.Incline | None = None
    low_with_unit: float | None = None

    def read(self, node: Node, address: Address, reading: Reading) -> float:
        text = text_of(node, "a number")
        value = quantities.to_si(text, self.kind, reading.system, self.incline)
        if not reading.system_known and quantities.is_bare(text) and KINDS[self.kind].si != KINDS[self.kind].us:
            raise Refused  # The fault in `units` says it all.
        low = self.low if self.low_with_unit is None or quantities.is_bare(text) else self.low_with_unit
        if not (math.isfinite(value) and low - abs(low) * _TINY <= value <= self.high + abs(self.high) * _TINY):
            label = KINDS[self.kind].unit(reading.system).label
            typed = f"{text} {label}".replace(" °", "°").strip() if quantities.is_bare(text) else text
            span = f"{show(self.low, self.kind, reading.system)} to {show(self.high, self.kind, reading.system)}"
            raise Unreadable(f"{typed} is outside the range {span}", self._remedy(text, value))
        return value

    def _remedy(self, text: str, value: float) -> str:
        if quantities.is_bare(text):
            kind = KINDS[self.kind]
            units = [(kind.si.label, kind.si.size), (kind.us.label, kind.us.size)]
            units += {"length": [("mm", 1e-3)], "ratio": [("%", 0.01)] * (self.high <= 2)}.get(self.kind, [])
            for label, size in units:
                if self.low <= quantities.split(text)[0] * size <= self.high:
                    return f"Did you mean {text} {label}? If so, write the unit"
        if self.low_with_unit is not None and self.low_with_unit <= value < self.low:
            return "If so low a value is meant, write its unit"
        return "Check the value and its unit" if KINDS[self.kind].si.label else "Check the value"

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"type": ["number", "string"] if KINDS[self.kind].coherent else "string", "pattern": "[0-9]"}

    def describe(self) -> str:
        kind = KINDS[self.kind]
        si, us = (
            f"{significant(self.low / unit.size, 3)} to {significant(self.high / unit.size, 3)} {unit.label}"
            for unit in (kind.si, kind.us)
        )
        span = si.replace(" °", "°").strip() if si == us else f"{si} ({us})"
        return span if kind.coherent else f"{span}, with its unit"


@dataclass(frozen=True)
class Physical(Number):
    """A physical input, which may be uncertain. `ceiling` is the most that it can be in nature."""

    ceiling: float = math.inf

    def read(self, node: Node, address: Address, reading: Reading) -> float:
        if isinstance(node, Keys):
            value = self._uncertain(node, address, reading)
        else:
            value = super().read(node, address, reading)
        self.record(value, address, reading, given=True)
        return value

    def record(self, value: float, address: Address, reading: Reading, given: bool) -> None:
        path = reading.path(address)
        reading.inputs[path] = Input(value, self.kind, given, min(self.low, value), max(self.high, value))
        reading.addresses[path] = address

    def _uncertain(self, node: Keys, address: Address, reading: Reading) -> float:
        given = self._parts(node, address, reading)
        distribution = given.pop("distribution", "normal")
        mean, sd = _moments({key: value for key, value in given.items() if key != "nominal"}, distribution)
        if distribution == "lognormal" and mean <= 0:
            raise Unreadable("a lognormal input needs a mean above zero", "Use another distribution")
        nominal = given.get("nominal", mean)
        if sd == 0 and nominal != mean:
            raise Unreadable("an input with no spread has one value", "Remove 'nominal', or give a spread")
        if sd > 0:
            low = -self.ceiling if self.low < 0 else 0.0 if self.low == 0 else _TINY
            high = min(self.ceiling, _STEEPEST) if self.kind == "angle" else self.ceiling
            uncertain = Uncertain(mean, sd, distribution, nominal, self.kind, max(low, -high), high)
            reading.uncertain[reading.path(address)] = uncertain
        return nominal

    def _parts(self, node: Keys, address: Address, reading: Reading) -> dict[str, Any]:
        value = Number(self.kind, self.low, self.high, self.incline, self.low_with_unit)
        forms: dict[str, Form] = {
            "cov": Number("ratio", 0, 2),
            "sd": Number(self.kind, 0, self.high - min(self.low, 0)),
            "min": replace(value, low=min(self.low, 0), low_with_unit=None),
            "distribution": Choice(get_args(Distribution)),
        }
        before, given, refused = len(reading.faults), {}, False
        for key, part in known_keys(node, _SPREAD_KEYS, address, reading)[0].items():
            try:
                given[key] = reading.read(forms.get(key, value), part, (*address, key))
            except Refused:
                refused = True
        if refused or len(reading.faults) > before:
            reading.refused.add(reading.path(address))
            raise Refused
        return given

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        if "Uncertain" not in definitions:
            numbers = {key: {"type": ["number", "string"]} for key in _SPREAD_KEYS}
            definitions["Uncertain"] = {
                "type": "object",
                "properties": numbers | {"distribution": {"enum": list(get_args(Distribution))}},
                "additionalProperties": False,
                "oneOf": [{"required": keys} for keys in (["mean", "cov"], ["mean", "sd"], ["likely", "min", "max"])],
            }
        return {"anyOf": [super().schema(definitions), {"$ref": "#/$defs/Uncertain"}]}


def _moments(given: dict[str, float], distribution: str) -> tuple[float, float]:
    if given.keys() == {"mean", "sd"}:
        return given["mean"], given["sd"]
    if given.keys() == {"mean", "cov"}:
        if given["mean"] == 0 and given["cov"]:
            raise Unreadable("a cov gives no spread about a mean of zero", "Give 'sd' instead")
        return given["mean"], abs(given["mean"]) * given["cov"]
    if given.keys() != {"likely", "min", "max"}:
        problem = f"an uncertain input is not defined by {', '.join(given) or 'no keys'}"
        raise Unreadable(problem, "Give {mean, cov}, {mean, sd} or {likely, min, max}")
    if not given["min"] <= given["likely"] <= given["max"]:
        raise Unreadable("'likely' is not between 'min' and 'max'", "Check the three values")
    if distribution == "uniform":
        problem = "'min' and 'max' lie three standard deviations out, so they are not the ends of a uniform input"
        raise Unreadable(problem, "Give 'mean', and 'sd' as the range divided by 3.464")
    return given["likely"], (given["max"] - given["min"]) / 6
