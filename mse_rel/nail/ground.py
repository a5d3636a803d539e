"""A nail wall, finished or part dug, as a slope for limit equilibrium. The toe of the cut is the origin."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from mse_rel.formula.functions import Value, tan
from mse_rel.nail.earthquake import seismic_coefficient
from mse_rel.nail.envelope import element
from mse_rel.nail.wall import NailWall, once, plain
from mse_rel.stability import Slope, Soil, Strip, Water, Zone
from mse_rel.walls.limit_state import Case
from mse_rel.walls.slip_circle import per_sample
from mse_rel.walls.wall import WATER, present

# Stations on the ground.
FRONT, TOE, CREST, BACK = 0.0, 1.0, 2.0, 4.0
_SHALLOWEST_CUT = 0.01


@dataclass(frozen=True)
class Situation:
    """`lift` is the place of the row about to be drilled, or None for the finished wall."""

    case: Case = "static"
    lift: int | None = None
    live: bool = True


def cut_depth(wall: NailWall, lift: int | None) -> Value:
    height = per_sample(wall.section.height)
    if lift is None or lift == len(wall.layers) - 1:
        return height
    below_row = per_sample(wall.depth, lift) + per_sample(wall.section.overdig)
    return per_sample(np.clip(below_row, _SHALLOWEST_CUT, height)[..., None])


@once
def slope_of(wall: NailWall, situation: Situation) -> Slope:
    section, case, lift = wall.section, situation.case, situation.lift
    height, lean = cut_depth(wall, lift), tan(per_sample(section.batter))
    placed = wall.every_layer[:lift]
    levels = [np.maximum(height - per_sample(wall.depth, place), 0.0) for place in placed]
    longest = per_sample(wall.length[..., :lift].max(axis=-1, keepdims=True, initial=0.0))
    first, *lower = wall.strata
    return Slope(
        ground=_ground(section, height, lean, longest),
        soil=_soil(first.soil),
        zones=[Zone(_soil(each.soil), [(0.0, height - per_sample(each.top))]) for each in lower],
        water=_water(section, height, lift is not None),
        kh=per_sample(seismic_coefficient(wall.sheet(), section.seismic)) if case == "seismic" else 0.0,
        strips=_strips(section, height * lean, plain(wall.live_share(case)) * situation.live),
        elements=[element(wall, case, place, (y * lean, y)) for place, y in zip(placed, levels, strict=True)],
        convention=section.nail_force,
    )


def has_live_load(wall: NailWall) -> bool:
    return any(present(load.live) for load in (wall.section.surcharge, *wall.section.strip_loads))


def _ground(section: Any, height: Value, lean: Value, longest: Value) -> list[tuple[Value, Value]]:
    slope, crest = section.backslope, height * lean
    gradient = tan(per_sample(slope.angle)) if slope else 0.0
    rise = per_sample(slope.rise) if slope and slope.rise is not None else math.inf
    reach = longest + 3 * height + 3 * np.minimum(rise, gradient * (longest + height))
    run = np.clip(rise / np.maximum(gradient, 1e-12), 1e-3 * height, reach)
    behind = [(crest + x, height + np.minimum(rise, x * gradient)) for x in (run, reach + height)]
    return [(-0.75 * reach, 0.0), (0.0, 0.0), (crest, height), *behind]


def _soil(soil: Any) -> Soil:
    return Soil(per_sample(soil.unit_weight), per_sample(soil.cohesion), per_sample(soil.friction_angle))


def _water(section: Any, height: Value, being_dug: bool) -> Water | None:
    """While it is being dug, the cut is kept dry down to its floor and no further."""
    if section.water is None:
        return None
    behind = per_sample(section.water.behind) - (per_sample(section.height) - height)
    front = np.minimum(behind, 0.0 if being_dug else per_sample(section.water.front))
    return Water([(0.0, front), (0.0, behind)], WATER.value)


def _strips(section: Any, crest: Value, live_share: float) -> list[Strip]:
    surcharge = section.surcharge
    start = crest + per_sample(surcharge.offset)
    strips = [
        Strip(start, math.inf, per_sample(surcharge.dead), has_mass=True),
        Strip(start, math.inf, per_sample(surcharge.live) * live_share),
    ]
    for load in section.strip_loads:
        # An eccentric load bears on the part of the footing that is nearer the face.
        width = per_sample(np.maximum(load.width - 2 * load.eccentricity, 1e-3))
        start = crest + per_sample(load.offset)
        dead, thrust, live = (per_sample(force) / width for force in (load.vertical, load.horizontal, load.live))
        strips += [Strip(start, start + width, dead, thrust, True), Strip(start, start + width, live * live_share)]
    return [strip for strip in strips if present(strip.vertical) or present(strip.horizontal)]
