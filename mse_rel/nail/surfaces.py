"""The critical plane and circle of a nail wall, each searched for once."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from mse_rel.formula.functions import Value
from mse_rel.nail.ground import BACK, CREST, FRONT, TOE, Situation, has_live_load, slope_of
from mse_rel.nail.wall import NailWall, once
from mse_rel.stability import (
    CircleSearch,
    NoSurfaceError,
    Plane,
    PlaneSearch,
    Slope,
    bishop,
    search_planes,
    wedge,
)
from mse_rel.stability.section import Section
from mse_rel.stability.wedge import Wedges
from mse_rel.walls.limit_state import NotChecked
from mse_rel.walls.slip_circle import Circles, find_circle

_SCREENING_ANGLES = np.arange(4.0, 90.0, 2.0)


@dataclass(frozen=True)
class CriticalPlane:
    situation: Situation
    slope: Slope
    search: PlaneSearch

    @property
    def is_steep(self) -> bool:
        """Whether the nails pull the wedge down its plane."""
        terms = self.search.critical.terms
        return terms.T > 0 and terms.beta > 90

    def factor_of(self, wall: NailWall) -> Value:
        """The factor of safety of any sampled wall on this plane, shaped (samples,)."""
        return wedge(slope_of(wall, self.situation), self.search.critical.surface).factor


@dataclass(frozen=True)
class CriticalCircle:
    situation: Situation
    slope: Slope
    search: CircleSearch
    exits: tuple[float, float]

    def circles(self, wall: NailWall) -> Circles:
        return _circles(wall, self.situation, self.exits)

    def factor_of(self, wall: NailWall) -> Value:
        """The factor of safety of any sampled wall on this circle, shaped (samples,)."""
        return bishop(slope_of(wall, self.situation), self.search.critical.surface).factor


Critical = CriticalPlane | CriticalCircle


def factor(found: Critical) -> float:
    return found.search.critical.factor


@once
def critical_plane(wall: NailWall, situation: Situation) -> CriticalPlane:
    """Through the toe, with or without the live load."""
    situations = [situation, replace(situation, live=False)] if has_live_load(wall) else [situation]
    try:
        found = [CriticalPlane(each, slope := slope_of(wall, each), search_planes(slope, TOE)) for each in situations]
    except NoSurfaceError as error:
        raise NotChecked(f"the search for a plane gave no result: {error}") from None
    return min(found, key=factor)


@once
def critical_circle(wall: NailWall, situation: Situation) -> CriticalCircle:
    """From the toe, from the ground in front of it and, on the finished wall, from the weakest place on the face."""
    found = _search(wall, situation, (FRONT, TOE))
    if situation.lift is None and (station := _weakest_exit(wall, situation)):
        found = min(found, _search(wall, situation, (station, station)), key=factor)
    if has_live_load(wall):
        unloaded = replace(situation, live=False)
        if replace(found, situation=unloaded).factor_of(wall)[0] < factor(found) * (1 - 1e-6):
            found = min(found, _search(wall, unloaded, found.exits), key=factor)
    return found


def _circles(wall: NailWall, situation: Situation, exits: tuple[float, float]) -> Circles:
    return Circles(slope_of(wall, situation), exits, (CREST, BACK))


def _search(wall: NailWall, situation: Situation, exits: tuple[float, float]) -> CriticalCircle:
    found = find_circle(_circles(wall, situation, exits))
    return CriticalCircle(situation, found.slope, found.search, exits)


def _weakest_exit(wall: NailWall, situation: Situation) -> float | None:
    """Of the places midway between rows and at the foot of a weaker stratum, the one with the weakest plane.

    Limit equilibrium gives the facing no strength, so a surface that leaves just above a head would govern falsely.
    """
    height = wall.section.height
    depths = [(upper + lower) / 2 for upper, lower in pairwise(wall.depth)]
    for upper, lower in pairwise(wall.strata):
        weaker = upper.soil.cohesion < lower.soil.cohesion or upper.soil.friction_angle < lower.soil.friction_angle
        if weaker and wall.depth[0] < lower.top < height:
            depths.append(lower.top * (1 - 1e-6))
    if not depths:
        return None
    stations, angles = (grid.ravel() for grid in np.meshgrid(CREST - np.array(depths) / height, _SCREENING_ANGLES))
    factors = np.nan_to_num(Wedges(Section(slope_of(wall, situation)), Plane(stations, angles)).score(), nan=np.inf)
    return float(stations[factors.argmin()])
