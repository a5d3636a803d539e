"""The kinds of quantity, and the unit in which each is shown. Inside, all is in m, kN, kPa, degrees and years."""

from dataclasses import dataclass
from typing import Literal

System = Literal["SI", "US"]

FOOT = 0.3048
INCH = FOOT / 12
MIL = INCH / 1000
POUND = 4.4482216152605e-3
PSF = POUND / FOOT**2
PSI = POUND / INCH**2


@dataclass(frozen=True)
class Unit:
    label: str
    size: float
    decimals: int


@dataclass(frozen=True)
class Kind:
    """`coherent` units combine with no conversion factor, so a substitution in them needs no units."""

    si: Unit
    us: Unit
    coherent: bool = True

    def unit(self, system: System) -> Unit:
        return self.si if system == "SI" else self.us


def _everywhere(label: str, decimals: int) -> Kind:
    return Kind(Unit(label, 1, decimals), Unit(label, 1, decimals))


KINDS = {
    "ratio": _everywhere("", 2),
    "coefficient": _everywhere("", 3),
    "count": _everywhere("", 0),
    "angle": _everywhere("°", 1),
    "time": _everywhere("yr", 0),
    "length": Kind(Unit("m", 1, 2), Unit("ft", FOOT, 2)),
    "section_area": Kind(Unit("m²", 1, 2), Unit("ft²", FOOT**2, 1)),
    "force": Kind(Unit("kN", 1, 1), Unit("lb", POUND, 0)),
    "line_load": Kind(Unit("kN/m", 1, 2), Unit("lb/ft", POUND / FOOT, 0)),
    "moment": Kind(Unit("kN·m/m", 1, 1), Unit("lb·ft/ft", POUND, 0)),
    "stress": Kind(Unit("kPa", 1, 1), Unit("psf", PSF, 0)),
    "unit_weight": Kind(Unit("kN/m³", 1, 1), Unit("pcf", PSF / FOOT, 1)),
    "size": Kind(Unit("mm", 1e-3, 1), Unit("in", INCH, 3), coherent=False),
    "coating": Kind(Unit("µm", 1e-6, 0), Unit("mil", MIL, 2), coherent=False),
    "loss_rate": Kind(Unit("µm/yr", 1e-6, 1), Unit("mil/yr", MIL, 2), coherent=False),
    "steel_area": Kind(Unit("mm²", 1e-6, 1), Unit("in²", INCH**2, 3), coherent=False),
    "steel_per_length": Kind(Unit("mm²/m", 1e-6, 1), Unit("in²/ft", INCH**2 / FOOT, 3), coherent=False),
    "strength": Kind(Unit("MPa", 1e3, 0), Unit("ksi", 1e3 * PSI, 1), coherent=False),
    "concrete_strength": Kind(Unit("MPa", 1e3, 1), Unit("psi", PSI, 0), coherent=False),
}


def show(value: float, kind: str, system: System, digits: int = 4) -> str:
    """A value with its unit, for a sentence."""
    unit = KINDS[kind].unit(system)
    space = "" if unit.label in ("", "°") else " "
    return f"{significant(value / unit.size, digits)}{space}{unit.label}"


def significant(number: float, digits: int = 4) -> str:
    """Plain decimal notation to so many significant digits, whole digits kept and trailing zeros dropped."""
    if number == 0 or number != number or abs(number) == float("inf"):
        return f"{abs(number) if number == 0 else number:g}"
    decimals = max(0, digits - 1 - int(f"{number:e}".split("e")[1]))
    text = f"{number:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text
