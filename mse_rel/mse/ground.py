"""An MSE section as a slope. The origin is the toe, at the base of the face; x runs into the fill and y up."""

from collections.abc import Iterator
from functools import reduce
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from mse_rel.formula.functions import Value, maximum, minimum, tan
from mse_rel.mse.footings import effective_width
from mse_rel.mse.wall import MseWall
from mse_rel.stability import Slope, Soil, Strip, Water, Zone
from mse_rel.walls.slip_circle import per_sample
from mse_rel.walls.wall import WATER

Point = tuple[Value, Value]

# A vertex this far over a layer keeps a circle that leaves the face there on the same side of it in every sample.
_OVER_A_LAYER = 1e-6
_FLATTEST = 1e-9


class Stations(NamedTuple):
    """Vertices of the ground: the foot and the top of the exposed face, the back of the block, and the last."""

    foot: int
    crest: int
    back: int
    last: int


class Ground:
    def __init__(self, wall: MseWall) -> None:
        self.wall, self.section = wall, wall.section
        places = wall.every_layer
        self.height = per_sample(self.section.height)
        self.lean = tan(per_sample(self.section.batter))
        embedment = self.section.embedment
        self.embedment = 0.0 if embedment is None else minimum(per_sample(embedment), self.height)
        self.levels = [self.height - per_sample(wall.depth, place) for place in places]
        self.lengths = [per_sample(wall.length, place) for place in places]
        self.crest = self.height * self.lean
        self.shortest = reduce(minimum, self.lengths)
        self.reach = 2 * (self.height + reduce(maximum, self.lengths))

    def on_face(self, level: Value) -> Point:
        return level * self.lean, level

    def level_behind(self, x: Value) -> Value:
        """The height of the ground at or behind the crest."""
        if (slope := self.section.backslope) is None:
            return self.height
        rise = maximum(x - self.crest, 0.0) * tan(per_sample(slope.angle))
        return self.height + (rise if slope.rise is None else minimum(rise, per_sample(slope.rise)))

    def slope(self, kh: Value, traffic: Value, over_block: bool, marks_layers: bool) -> tuple[Slope, Stations]:
        """The section without its layers. `traffic` is the share of the live loads that acts."""
        front = self._in_front()
        levels = [level + _OVER_A_LAYER for level in reversed(self.levels)] if marks_layers else []
        face = [
            self.on_face(minimum(y, self.height)) for y in accumulate([self.embedment, *levels, self.height], maximum)
        ]
        behind, back = self._behind()
        ground = [*front, *face, *behind]
        crest = len(front) + len(face) - 1
        slope = Slope(
            ground,
            _soil(self.wall.soil("retained")),
            self._zones(),
            water=self._water(front[0]),
            kh=kh,
            strips=list(self._strips(traffic, over_block)),
            convention="passive",
            block=[(0.0, 0.0), (self.lengths[-1], 0.0)],
        )
        return slope, Stations(len(front), crest, crest + 1 + back, len(ground) - 1)

    def _in_front(self) -> list[Point]:
        if (slope := self.section.toe_slope) is None:
            return [(-self.reach, self.embedment)]
        edge = self.embedment * self.lean - per_sample(slope.bench)
        gradient = maximum(tan(per_sample(slope.angle)), _FLATTEST)
        if slope.drop is None:
            return [(edge - self.reach, self.embedment - self.reach * gradient), (edge, self.embedment)]
        run = minimum(per_sample(slope.drop) / gradient, 10 * self.reach)
        bottom = self.embedment - run * gradient
        return [(edge - 1.5 * run - self.reach, bottom), (edge - run, bottom), (edge, self.embedment)]

    def _behind(self) -> tuple[list[Point], int]:
        """The ground behind the crest, and the place in it of the point over the end of the shortest layer."""
        slope, surcharge = self.section.backslope, self.section.surcharge
        corners, place = [self.shortest], 0
        if slope is not None and slope.rise is not None:
            run = per_sample(slope.rise) / maximum(tan(per_sample(slope.angle)), _FLATTEST)
            run = minimum(run, 10 * self.reach)
            corners, place = (
                [minimum(self.shortest, run), maximum(self.shortest, run)],
                int(np.all(run < self.shortest)),
            )
        loads = [per_sample(footing.offset + footing.width) for footing in self.section.strip_loads]
        farthest = minimum(reduce(maximum, [*loads, per_sample(surcharge.offset)]), 2 * self.reach)
        offsets = [*corners, maximum(corners[-1], farthest) + self.reach]
        return [(self.crest + offset, self.level_behind(self.crest + offset)) for offset in offsets], place

    def _zones(self) -> list[Zone]:
        """The fill reaches to the end of each layer. A zone cannot overhang, so retained soil is laid back under it."""
        back = list(self._back_of_block())
        return [
            Zone(_soil(self.wall.soil("reinforced"), cohesive=False), _left_to_right(back)),
            Zone(_soil(self.wall.soil("retained")), _left_to_right(back[::-1])),
            Zone(_soil(self.wall.soil("foundation")), [(0.0, self.embedment), (0.0, 0.0)]),
        ]

    def _back_of_block(self) -> Iterator[Point]:
        """From the top down, with a step midway between layers of different length."""
        yield self.crest + self.lengths[0], self.height
        for place, (upper, lower) in enumerate(zip(self.lengths, self.lengths[1:], strict=False)):
            if np.any(upper != lower):
                x, y = self.on_face((self.levels[place] + self.levels[place + 1]) / 2)
                yield from ((x + upper, y), (x + lower, y))
        yield self.lengths[-1], 0.0

    def _water(self, far: Point) -> Water | None:
        if (water := self.section.water) is None:
            return None
        front = per_sample(water.front)
        line = [(0.0, front), (0.0, per_sample(water.behind))]
        if not self.wall.project.inputs[f"sections.{self.section.name}.water.front"].given:
            # No pond was asked for, and one over a toe slope would hold the slope up.
            line = [(far[0], minimum(far[1], front)), (far[0], front), *line]
        return Water(line, WATER.value)

    def _strips(self, traffic: Value, over_block: bool) -> Iterator[Strip]:
        surcharge = self.section.surcharge
        loads = [(per_sample(surcharge.offset), np.inf, per_sample(surcharge.dead), 0.0, per_sample(surcharge.live))]
        for footing in self.section.strip_loads:
            start = per_sample(footing.offset)
            width = maximum(per_sample(effective_width(footing.width, footing.eccentricity)), 1e-3)
            dead, thrust, live = (per_sample(p) / width for p in (footing.vertical, footing.horizontal, footing.live))
            loads.append((start, start + width, dead, thrust, live))
        clear = 0.0 if over_block else self.shortest
        for start, end, dead, thrust, live in loads:
            if np.any(dead) or np.any(thrust):
                yield Strip(self.crest + start, self.crest + end, dead, thrust, has_mass=True)
            if np.any(traffic * live):
                yield Strip(self.crest + maximum(start, clear), self.crest + maximum(end, clear), traffic * live)


def _soil(soil: Any, cohesive: bool = True) -> Soil:
    cohesion = per_sample(soil.cohesion) if cohesive else 0.0
    return Soil(per_sample(soil.unit_weight), cohesion, per_sample(soil.friction_angle))


def _left_to_right(points: list[Point]) -> list[Point]:
    return list(zip(accumulate((x for x, _ in points), maximum), (y for _, y in points), strict=True))
