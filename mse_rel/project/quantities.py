"""Numbers with units, as engineers type them."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, Literal

from mse_rel.formula.units import FOOT, INCH, KINDS, MIL, POUND, PSF, PSI, System
from mse_rel.project.errors import Unreadable, quote
from mse_rel.project.spelling import narrow

Dimension = tuple[int, int] | str
"""The powers of force and length, or the name of a dimension that combines with no other."""
Incline = Literal["slope", "batter"]

_LENGTHS = {
    "m meter meters metre metres": 1.0,
    "cm centimeter centimeters centimetre centimetres": 0.01,
    "mm millimeter millimeters millimetre millimetres": 1e-3,
    "um micron microns micrometer micrometers micrometre micrometres": 1e-6,
    "km": 1e3,
    "ft foot feet": FOOT,
    "in inch inches": INCH,
    "mil mils": MIL,
    "yd yard yards": 3 * FOOT,
}
_FORCES = {
    "n newton newtons": 1e-3,
    "kn kilonewton kilonewtons": 1.0,
    "mn": 1e3,
    "lb lbs lbf pound pounds": POUND,
    "k kip kips": 1e3 * POUND,
    "kgf": 9.80665e-3,
    "tf": 9.80665,
}
_STRESSES = {
    "pa pascal": 1e-3,
    "kpa kilopascal": 1.0,
    "mpa megapascal": 1e3,
    "gpa gigapascal": 1e6,
    "bar": 100.0,
    "psf": PSF,
    "ksf": 1e3 * PSF,
    "tsf": 2e3 * PSF,
    "psi": PSI,
    "ksi": 1e3 * PSI,
}
_FAMILIES: dict[Dimension, dict[str, float]] = {
    (0, 1): _LENGTHS | {"mm2/m": 1e-6, "in2/ft": INCH**2 / FOOT},
    (0, 2): {"m2": 1.0, "mm2": 1e-6, "ft2": FOOT**2, "in2": INCH**2},
    (1, 0): _FORCES,
    (1, -1): {"kn/m": 1.0, "lb/ft plf": POUND / FOOT, "kip/ft klf": 1e3 * POUND / FOOT},
    (1, -2): _STRESSES,
    (1, -3): {"kn/m3": 1.0, "pcf": PSF / FOOT, "kcf": 1e3 * PSF / FOOT},
    (0, 0): {"% percent": 0.01, "g -": 1.0},
    "angle": {"° deg degs degree degrees": 1.0, "rad radian radians": 180 / math.pi},
    "time": {"y yr yrs year years": 1.0, "month months": 1 / 12},
}
_UNITS = {
    name: (dimension, size)
    for dimension, family in _FAMILIES.items()
    for names, size in family.items()
    for name in names.split()
}
_DIMENSION_NAMES: dict[Dimension, str] = {
    (0, 0): "a pure number",
    (0, 1): "a length",
    (0, 2): "an area",
    (1, 0): "a force",
    (1, -1): "a force per length",
    (1, -2): "a stress",
    (1, -3): "a unit weight",
    "angle": "an angle",
    "time": "a time",
}

_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)"
_NUMBER = re.compile(rf"([+-]?{_DECIMAL}(?:e[+-]?[0-9]+)?)\s*(.*)", re.IGNORECASE)
_INCHES = rf"(?:({_DECIMAL})|(?:([0-9]+)[ -]+)?([0-9]+)/([1-9][0-9]*))"
_FEET_AND_INCHES = re.compile(
    rf"(-)?(?:({_DECIMAL})\s*(?:'|ft\.?|feet)\s*-?\s*)?{_INCHES}\s*(?:\"|in\.?|inch|inches)", re.IGNORECASE
)
_INCLINE = re.compile(rf"({_DECIMAL})\s*([hv])\s*(?::|to|/)\s*({_DECIMAL})\s*([hv])", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:(?:,[0-9]{3})+\.[0-9]+|(?:,[0-9]{3}){2,}|(?: [0-9]{3})+)(?![0-9,])")
_LOOKALIKES = str.maketrans("−–‘’′“”″º˚⁄", "--'''\"\"\"°°/")
_FRACTIONS = {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
_LONGEST = 80


def split(text: str) -> tuple[float, str]:
    """A finite number and the unit that follows it, which may be empty."""
    typed, text = quote(text), _tidy(text)
    if parts := _FEET_AND_INCHES.fullmatch(text):
        sign, feet, inches, whole, above, below = parts.groups()
        inches = float(inches) if inches else float(whole or 0) + float(above) / float(below)
        if feet and inches >= 12:
            raise Unreadable(f"{typed} has 12 inches or more after the feet", "Write it as 20'-6\"")
        return (12 * float(feet or 0) + inches) * (-1 if sign else 1), "in"
    if grouped := _GROUPED.match(text):
        text = re.sub("[, ]", "", grouped[0]) + text[grouped.end() :]
    if not (parts := _NUMBER.fullmatch(text)):
        if re.match(r"[+-]?\.?(nan|inf|infinity)\b", text, re.IGNORECASE):
            raise Unreadable(f"{typed} is not a finite number", "Give the value in digits")
        raise Unreadable(f"{typed} is not a number", "Write digits, with a unit after them if needed")
    if re.match(r",[0-9]", parts[2]):
        remedy = f"Write {text.replace(',', '.')} or {text.replace(',', '')}, whichever is meant"
        raise Unreadable(f"the comma in {typed} could mark decimals or thousands", remedy)
    if not math.isfinite(number := float(parts[1])):
        raise Unreadable(f"{typed} is not a finite number", "Check the exponent")
    return number + 0.0, parts[2]


def is_bare(text: str) -> bool:
    return bool((parts := _NUMBER.fullmatch(_tidy(text))) and not parts[2])


def to_si(text: str, kind: str, system: System, incline: Incline | None = None) -> float:
    """The value of a typed quantity of this kind. `incline` says from which axis `2H:1V` or a grade is measured."""
    if incline and (angle := _incline(text, incline)) is not None:
        return angle
    number, unit = split(text)
    usual = KINDS[kind].unit(system)
    if not unit:
        if not KINDS[kind].coherent and number:
            raise Unreadable(f"{text.strip()} needs its unit", f"Write, for example, {text.strip()} {usual.label}")
        return number * usual.size
    dimension, size = parse_unit(unit)
    wanted = dimension_of(kind)
    if kind == "steel_per_length" and "/" not in unit and "per" not in unit:
        raise Unreadable(f"{quote(text)} is not an area per length", f"Give it in {usual.label}")
    if dimension != wanted:
        found = _DIMENSION_NAMES.get(dimension, "of another dimension")
        needed = "an area per length" if kind == "steel_per_length" else _DIMENSION_NAMES[wanted]
        remedy = f"Give it in a unit such as {usual.label}" if usual.label else "Leave the unit out"
        raise Unreadable(f"{quote(text)} is {found}, where {needed} is needed", remedy)
    return number * size


def dimension_of(kind: str) -> Dimension:
    label = KINDS[kind].si.label
    return (0, 1) if kind == "steel_per_length" else parse_unit(label)[0] if label else (0, 0)


@lru_cache(maxsize=512)
def parse_unit(text: str) -> tuple[Dimension, float]:
    """The dimension of a unit and its size in m, kN and degrees."""
    unit = unicodedata.normalize("NFKC", _tidy(text)).casefold().translate(_LOOKALIKES).replace("μ", "u")
    unit = re.sub(r"\b(sq|square|cu|cubic)[. ]+([a-z]+)\.?", lambda m: m[2] + ("2" if m[1][0] == "s" else "3"), unit)
    unit = re.sub(r"\s*(\^|\*\*)\s*", "", unit.replace(" per ", "/"))
    unit = re.sub(r"\s*/\s*", "/", re.sub(r"(?<=[a-z])\.(?![a-z])", "", unit))
    unit = {"'": "ft", '"': "in"}.get(unit, re.sub(r"\b([kmg]) (pa|n)\b", r"\1\2", unit))
    if unit in _UNITS:
        return _UNITS[unit]
    if re.fullmatch(r"[a-z]+(-?[1-4])?([/*·⋅. ][a-z]+(-?[1-4])?){0,3}", unit):
        names = re.findall("[a-z]+", unit)
        if all(name in _UNITS and _combines(name) for name in names):
            return _compound(unit)
    if re.match(r"(kg|t|g|tonnes?|mg)\b", unit):
        raise Unreadable(f"{quote(text)} is a unit of mass", "Give a weight, in kN or lb")
    raise Unreadable(f"{quote(text)} is not a known unit", "Use one such as m, mm, ft, in, kN/m, kPa, psf, ksi or pcf")


def _combines(name: str) -> bool:
    return name.isalpha() and isinstance(_UNITS[name][0], tuple) and _UNITS[name][0] != (0, 0)


def _compound(unit: str) -> tuple[Dimension, float]:
    expression = re.sub(r"([a-z]+)(-?[1-4])?", lambda m: f"u_{m[1]}**({m[2] or 1})", re.sub("[·⋅. ]", "*", unit))
    quantity = _registry().Quantity(1.0, expression).to_root_units()
    powers = quantity.dimensionality
    return (int(powers["[force]"]), int(powers["[length]"])), float(quantity.magnitude)


@cache
def _registry() -> Any:
    """Pint's own registry is slow to build, and takes lb for a mass and mil for an angle."""
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.define("base_force = [force]")
    registry.define("base_length = [length]")
    for name, (dimension, size) in _UNITS.items():
        if _combines(name):
            registry.define(f"u_{name} = {size!r} * base_force**({dimension[0]}) * base_length**({dimension[1]})")
    return registry


def _incline(text: str, incline: Incline) -> float | None:
    text = _tidy(text)
    if (parts := _INCLINE.fullmatch(text)) and parts[2].lower() != parts[4].lower():
        sides = {parts[2].lower(): float(parts[1]), parts[4].lower(): float(parts[3])}
        if not any(sides.values()):
            raise Unreadable(f"{quote(text)} has no direction", "Write it as 2H:1V")
        across, along = ("v", "h") if incline == "slope" else ("h", "v")
        return math.degrees(math.atan2(sides[across], sides[along]))
    if parts := re.fullmatch(rf"({_DECIMAL})\s*(?::|in|to)\s*({_DECIMAL})", text):
        remedy = f"Write {parts[1]}H:{parts[2]}V or {parts[1]}V:{parts[2]}H"
        raise Unreadable(f"{quote(text)} does not say which number is horizontal", remedy)
    if parts := re.fullmatch(rf"({_DECIMAL})\s*%", text):
        return math.degrees(math.atan(float(parts[1]) / 100))
    return None


def _tidy(text: str) -> str:
    if len(text := " ".join(text.split())) > _LONGEST:
        raise Unreadable(f"{quote(text)} is too long to be a number", "Write one number and its unit")
    if not text.isascii():
        text = "".join(
            _FRACTIONS.get(character, character) for character in narrow(text).translate(_LOOKALIKES)
        ).strip()
    return text.replace("''", '"')
