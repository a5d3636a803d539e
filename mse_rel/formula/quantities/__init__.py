"""The table of quantities: each name's symbol, meaning and kind. The kind sets its unit and precision."""

import tomllib
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

from mse_rel.formula.units import KINDS, System, Unit


@dataclass(frozen=True)
class Quantity:
    symbol: str
    meaning: str
    kind: str

    def unit(self, system: System) -> Unit:
        return KINDS[self.kind].unit(system)


@cache
def table() -> dict[str, Quantity]:
    quantities: dict[str, Quantity] = {}
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for name, row in tomllib.loads(file.read_text(encoding="utf-8")).items():
                if name in quantities:
                    raise ValueError(f"the quantity {name} is defined twice")
                quantities[name] = Quantity(*row)
    return quantities


@cache
def quantity(name: str) -> Quantity:
    """Look up a name. The suffixes of a part, as in `sigma_H.top`, join its subscript."""
    base, *suffixes = name.split(".")
    found = table()[base]
    if not suffixes:
        return found
    extra = ",".join(rf"\mathrm{{{suffix}}}" for suffix in suffixes)
    subscripted = "_{" in found.symbol and found.symbol.endswith("}") and not found.symbol.endswith("^{*}")
    symbol = f"{found.symbol[:-1]},{extra}}}" if subscripted else f"{found.symbol}_{{{extra}}}"
    return replace(found, symbol=symbol, meaning=f"{found.meaning} ({', '.join(suffixes)})")
