"""How much reinforcement a section holds, for each unit length of wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from mse_rel.formula.units import KINDS, System, significant
from mse_rel.mse.strength import long_term_strength
from mse_rel.mse.wall import STEEL, element_width
from mse_rel.nail.resistances import tendon
from mse_rel.project import Geosynthetic


@dataclass(frozen=True)
class Quantity:
    """One product in one section. `extent` is an area of geosynthetic, or a length of strips, mats or nails."""

    product: str
    layers: int
    extent: float
    is_area: bool
    strength: float
    cost: float | None


def quantities(wall: Any) -> list[Quantity]:
    """In the order in which the products first appear from the top."""
    names = np.array([layer.product for layer in wall.layers])
    extent, strength, cost = extents(wall), strengths(wall), costs(wall)
    found = []
    for name in dict.fromkeys(names.tolist()):
        own, product = names == name, wall.project.products[name]
        price = None if product.unit_cost is None else float(cost[own].sum())
        is_area = isinstance(product, Geosynthetic)
        found.append(Quantity(name, int(own.sum()), float(extent[own].sum()), is_area, strength[own].sum(), price))
    return found


def _products(wall: Any) -> list[Any]:
    return [wall.project.products[layer.product] for layer in wall.layers]


def extents(wall: Any) -> np.ndarray:
    if wall.section.type == "nail":
        return wall.length / wall.section.horizontal_spacing
    widths = [element_width(product) if product.type in STEEL else 1.0 for product in _products(wall)]
    return wall.length * wall.coverage / widths


def strengths(wall: Any) -> np.ndarray:
    """Strength × length × coverage: ultimate for a geosynthetic, at yield for steel, after corrosion in an MSE wall."""
    sheet = wall.sheet()
    if wall.section.type == "nail":
        tendon(sheet, wall)
        return sheet["R_T"] * extents(wall)
    long_term_strength(sheet, wall)
    return sheet["T_al" if wall.steel else "T_ult"] * wall.length * wall.coverage


def costs(wall: Any) -> np.ndarray:
    """For each metre or foot of wall, as the project's units have it; NaN where a product has no `unit_cost`."""
    products = _products(wall)
    unit = KINDS["length"].unit(wall.project.units).size if isinstance(products[0], Geosynthetic) else 1.0
    return extents(wall) / unit * [math.nan if p.unit_cost is None else p.unit_cost for p in products]


def amount(wall: Any, by_cost: bool) -> float:
    return float((costs if by_cost else strengths)(wall).sum())


def amount_text(value: float, by_cost: bool, system: System) -> str:
    length, force = (KINDS[kind].unit(system) for kind in ("length", "force"))
    if by_cost:
        return "unknown" if math.isnan(value) else f"{significant(value)} per {length.label}"
    return f"{significant(value / force.size)} {force.label}·{length.label}/{length.label}"


def layers_text(wall: Any) -> str:
    runs = groupby(wall.layers, lambda layer: (layer.product, layer.strips))
    return ", ".join(f"{len(list(run))} × {name}" + (f" ({n} a panel)" if n else "") for (name, n), run in runs)


def served_lengths(sections: Sequence[Any]) -> list[float] | None:
    """The length of wall that each section stands for: halfway to the stations on either side.

    None unless every section has a station that reads as a distance, and no two are the same.
    """
    stations = [section.chainage for section in sections]
    if len(stations) < 2 or None in stations or len(set(stations)) < len(stations):
        return None
    ordered = sorted(stations)
    ends = [ordered[0], *((before + after) / 2 for before, after in pairwise(ordered)), ordered[-1]]
    served = dict(zip(ordered, np.diff(ends).tolist(), strict=True))
    return [served[station] for station in stations]
