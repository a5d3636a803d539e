"""The rules of layout and detailing that give warnings, not failures (GEC-7, §6.3.3 and §6.6)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from mse_rel.formula.units import FOOT, INCH, PSI, show

if TYPE_CHECKING:
    from mse_rel.nail.wall import NailWall

# A metric size that stands for a customary one, as 200 mm does for 8 in, raises no warning.
_SLACK = 0.02
_KSI = 1e3 * PSI


def layout_warnings(wall: NailWall) -> list[str]:
    return [*_layout(wall), *_nails(wall), *_ground(wall), *_steel(wall), *_connection(wall)]


def steel_ratios(wall: NailWall) -> Iterator[tuple[str, Any, float, float]]:
    """For each facing, in percent: its ratios of steel at a head and at midspan together, and their two limits."""
    for name, each, at_head in _reinforced(wall):
        if each.concrete_strength is not None:
            concrete, steel = each.concrete_strength / PSI, each.yield_strength / _KSI
            percent = 100 * (at_head + each.mesh_area) / (each.thickness / 2)
            yield name, percent, 0.24 * math.sqrt(concrete) / steel, 0.05 * concrete / steel * 90 / (90 + steel)


def _reinforced(wall: NailWall) -> Iterator[tuple[str, Any, Any]]:
    """Each facing whose steel is given, with its steel per width at a head for each spacing."""
    facing, spacings = wall.section.facing, np.append(wall.spacing, wall.section.horizontal_spacing)
    for name, each in (("initial", facing), ("final", facing and facing.final)):
        if each and each.mesh_area is not None and each.yield_strength is not None:
            yield name, each, each.mesh_area + (each.waler_area or 0.0) / spacings


def _outside(wall: NailWall, what: str, values: Any, low: float, high: float, kind: str, source: str) -> Iterator[str]:
    def shown(value: float) -> str:
        return show(value, kind, wall.project.units)

    if (smallest := np.min(values)) < low * (1 - _SLACK):
        yield f"{what}, {shown(smallest)}, is under the {shown(low)} of GEC-7, {source}"
    if (largest := np.max(values)) > high * (1 + _SLACK):
        yield f"{what}, {shown(largest)}, is over the {shown(high)} of GEC-7, {source}"


def _layout(wall: NailWall) -> Iterator[str]:
    section, height = wall.section, wall.section.height
    spacings = np.diff(wall.depth) if len(wall.layers) > 1 else np.array([height])
    for what, values, low, high, kind in (
        ("the horizontal spacing", section.horizontal_spacing, 3.5 * FOOT, 6.5 * FOOT, "length"),
        ("the vertical spacing", spacings, 3.5 * FOOT, 6.5 * FOOT, "length"),
        ("the area of face for each nail", spacings * section.horizontal_spacing, 0, 42 * FOOT**2, "section_area"),
        ("the depth of the top row", wall.depth[0], 0, 3.5 * FOOT, "length"),
        ("the height of the bottom row", max(height - wall.depth[-1], 0), 2 * FOOT, 3 * FOOT, "length"),
        ("the inclination", section.inclination, 10, 20, "angle"),
        ("the length of a nail over the wall's height", wall.length / height, 0.6, 1.2, "ratio"),
    ):
        yield from _outside(wall, what, values, low, high, kind, "§6.3.3")


def _nails(wall: NailWall) -> Iterator[str]:
    for name in dict.fromkeys(layer.product for layer in wall.layers):
        nail: Any = wall.project.products[name]
        cover = (nail.hole_diameter - (nail.bar_diameter or math.sqrt(4 * nail.bar_area / math.pi))) / 2
        yield from _outside(wall, f"the grout cover of {name}", cover, INCH, math.inf, "size", "§6.3.3")
        what = f"the yield strength of {name}"
        yield from _outside(wall, what, nail.yield_strength, 0, 120 * _KSI, "strength", "Eq. 6.5, for Grade 150")


def _ground(wall: NailWall) -> Iterator[str]:
    section, top = wall.section, wall.strata[0].soil
    if section.backslope and section.backslope.angle > top.friction_angle:
        yield "the backslope is steeper than the soil's friction angle, and slips within it are not searched for"
    if section.seismic and section.water and section.water.behind > 0:
        yield "the earthquake case includes neither hydrodynamic pressure nor excess pore pressure"
    if section.water and section.water.behind > 0:
        yield "water stands behind the facing: its pressure is not in the least design force of 0.75P"


def _steel(wall: NailWall) -> Iterator[str]:
    for name, each, at_head in _reinforced(wall):
        if (ratio := at_head.max() / each.mesh_area) > 2.5:
            yield f"the {name} facing has {ratio:.1f} times the steel of midspan at a head, over 2.5 (unverified)"
        if each.yield_strength > 60 * _KSI * (1 + _SLACK):
            yield f"the {name} facing's steel is stronger than the Grade 60 of GEC-7's flexure formula"
        if (each.concrete_strength or math.inf) < 4000 * PSI * (1 - _SLACK):
            yield f"the {name} facing's concrete is weaker than the 4,000 psi of GEC-7's flexure formula"
    for name, percent, low, high in steel_ratios(wall):
        yield from _outside(wall, f"the {name} facing's steel ratio in percent", percent, low, high, "ratio", "§6.6.5")


def _connection(wall: NailWall) -> Iterator[str]:
    if (facing := wall.section.facing) is None:
        return
    rules = [
        ("the side of the bearing plate", facing.plate_width, 8 * INCH, "size", "§6.6"),
        ("the thickness of the bearing plate", facing.plate_thickness, 0.75 * INCH, "size", "§6.6"),
    ]
    if stud := facing.studs:
        overhang = (stud.head_diameter - stud.diameter) / 2
        area = (stud.head_diameter / stud.diameter) ** 2
        rules += [
            ("the area of a stud's head over that of its shaft", area, 2.5, "ratio", "Eq. 6.28 (unverified)"),
            ("the thickness of a stud's head", stud.head_thickness, overhang, "size", "Eq. 6.29 (unverified)"),
        ]
        if facing.final:
            cover = facing.final.thickness - stud.length - (facing.plate_thickness or 0.0)
            rules.append(("the cover over the studs", cover, 2 * INCH, "size", "§6.6"))
    for what, value, low, kind, source in rules:
        if value is not None:
            yield from _outside(wall, what, value, low, math.inf, kind, source)
