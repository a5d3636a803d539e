"""The rules of layout that give warnings, not failures (GEC-11, Table 2-2 and §4.4)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from mse_rel.formula.units import FOOT, INCH, show
from mse_rel.project import ReductionFactors
from mse_rel.walls.limit_state import ROUNDING

if TYPE_CHECKING:
    from mse_rel.mse.wall import MseWall

# The steepest toe slope, as rise over run, for each ratio of height to embedment.
_EMBEDMENT = ((0.0, 20), (1 / 3, 10), (1 / 2, 7), (math.inf, 5))


def layout_warnings(wall: MseWall) -> list[str]:
    return [*_spacing(wall), *_embedment(wall), *_methods(wall)]


def _length(wall: MseWall, value: float) -> str:
    return show(value, "length", wall.project.units)


def _spacing(wall: MseWall) -> Iterator[str]:
    section = wall.section
    above, below = wall.depth[0], section.height - wall.depth[-1]
    widest = max([above, below, *np.diff(wall.depth)])
    if widest > 32 * INCH + ROUNDING:
        limit = _length(wall, 32 * INCH)
        yield f"a vertical spacing of {_length(wall, widest)} is over the {limit} of GEC-11, §4.4.7.d"
    if section.facing and section.facing.type == "block" and (block := section.facing.thickness):
        for what, gap, blocks in (
            ("the spacing of the layers", np.diff(wall.depth).max(initial=0), 2),
            ("the depth of the top layer", above, 1.5),
            ("the height of the bottom layer", below, 1),
        ):
            if gap > blocks * block + ROUNDING:
                yield (
                    f"{what}, {_length(wall, gap)}, is over {blocks:g} × the block depth (GEC-11, §4.4.7.d and §4.4.8)"
                )
    carried = wall.tributary.sum()
    if abs(carried - section.height) > 0.01 * section.height:
        height = _length(wall, section.height)
        yield f"the tributary heights add up to {_length(wall, carried)}, not to the wall's height of {height}"


def _embedment(wall: MseWall) -> Iterator[str]:
    section = wall.section
    toe = section.toe_slope
    if section.embedment is not None:
        gradient = math.tan(math.radians(toe.angle)) if toe else 0.0
        ratio = next(ratio for steepest, ratio in _EMBEDMENT if gradient <= steepest * 1.005)
        least = max(2 * FOOT, section.height / ratio)
        if section.embedment < least - ROUNDING:
            yield f"the embedment is under the {_length(wall, least)} of GEC-11, Table 2-2"
    elif section.foundation_soil:
        yield "no embedment is given: none is counted, and the minimum of GEC-11, Table 2-2 is not met"
    if toe and toe.bench < 4 * FOOT - ROUNDING:
        yield f"the bench above the toe slope is narrower than the {_length(wall, 4 * FOOT)} of GEC-11, Table 2-2"


def _methods(wall: MseWall) -> Iterator[str]:
    section = wall.section
    if (angle := wall.soil("reinforced").friction_angle) > 40:
        yield f"the fill's friction angle of {angle:g}° is above the 40° that GEC-11, §4.4.2 allows even when tested"
    if section.load_method == "stiffness" and wall.code.name != "aashto-2020":
        yield f"the factors of {wall.code.name} were not calibrated for the Stiffness Method's smaller loads"
    if section.load_method == "coherent-gravity":
        yield "the Coherent Gravity method is unverified: it has been tested against no published example"
    if section.seismic and section.water and section.water.behind > 0:
        yield "the earthquake case includes neither hydrodynamic pressure nor excess pore pressure"
    for name in dict.fromkeys(layer.product for layer in wall.layers):
        product = wall.project.products[name]
        if product.type == "geostrip" and section.load_method == "simplified":
            yield f"GEC-11, Fig. 4-10 does not cover polymer strips; {name} is given the Kr/Ka of a geogrid"
        if product.type == "bar-mat" and not 6 - ROUNDING <= product.transverse_spacing / INCH <= 24 + ROUNDING:
            yield f"the transverse spacing of {name} is outside the 6 to 24 in for which GEC-11 gives F*"
        parts = getattr(product, "reduction_factor", None)
        if isinstance(parts, ReductionFactors) and min(parts.installation, parts.durability) < 1.1:
            yield f"a reduction factor of {name} for installation or durability is under GEC-11's minimum of 1.1"
