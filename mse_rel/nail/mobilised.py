"""The forces that a slip surface needs from the nails.

A force read off the envelope is a capacity. All of them are therefore scaled by one number until the surface is just
in equilibrium with the soil's strength divided by the target factor of safety, or by its own factor if that is less.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mse_rel.formula.functions import Value, cos, sin, tan
from mse_rel.nail.ground import Situation, slope_of
from mse_rel.nail.surfaces import Critical, CriticalPlane, critical_circle, critical_plane, factor
from mse_rel.nail.wall import NailWall, once, plain
from mse_rel.stability import Element, Plane, explain_wedge
from mse_rel.stability.arcs import locate
from mse_rel.stability.bishop import soil_resistance, tie_resistance
from mse_rel.stability.mass import Mass
from mse_rel.stability.section import Section
from mse_rel.stability.wedge import Wedges
from mse_rel.walls.limit_state import Case
from mse_rel.walls.slip_circle import per_sample

_ENDLESS = 1e6
_LEAST_FACTOR = 0.01


class Balance(NamedTuple):
    """Forces along a surface, as columns of samples, and the distance from each head to the surface."""

    driving: Value
    soil: Value
    nails: Value
    distance: Value


@dataclass(frozen=True)
class Loading:
    """A surface of the nominal wall, the factor on the soil's strength, and each row's envelope force per nail."""

    surface: Critical
    soil_factor: float
    forces: Value

    def largest_force(self, wall: NailWall) -> float:
        """In any row of the nominal wall, scaled to what the surface needs."""
        return float(scale(self.balance(wall))[0] * self.forces.max())

    def balance(self, wall: NailWall) -> Balance:
        """For any sample, with the surface and the nails' shares of the load held."""
        slope = slope_of(wall, self.surface.situation)
        spacing = per_sample(wall.section.horizontal_spacing)
        held = [
            Element(each.head, _ENDLESS, each.inclination, force / spacing)
            for each, force in zip(slope.elements, self.forces, strict=True)
        ]
        section = Section(replace(slope, elements=held))
        surface = self.surface.search.critical.surface
        if isinstance(surface, Plane):
            return _on_plane(Wedges(section, surface), self.soil_factor)
        return _on_circle(Mass(section, locate(section, surface)), self.soil_factor)


def _on_plane(wedges: Wedges, soil_factor: float) -> Balance:
    terms = wedges.terms
    friction = tan(terms["phi"])
    soil = (terms["c"] * terms["L_s"] + terms["N"] * friction) / soil_factor
    if wedges.section.convention != "resisting":
        friction = friction / soil_factor
    nails = terms["T"] * (cos(terms["beta"]) + sin(terms["beta"]) * friction)
    return Balance(terms["D"], soil, nails, wedges.cuts.distance)


def _on_circle(mass: Mass, soil_factor: float) -> Balance:
    divisor, radius = np.full((1, 1), soil_factor), mass.arcs.radius
    nails = mass.tie_moment / radius
    if pressing := tie_resistance(mass):
        nails = nails + pressing.mobilised(divisor)[0]
    return Balance(mass.driving / radius, soil_resistance(mass).mobilised(divisor)[0], nails, mass.cuts.distance)


def scale(balance: Balance) -> Value:
    """The share of the envelope forces that is needed, for each surface or sample."""
    needed = np.maximum(balance.driving - balance.soil, 0.0)
    return (needed / np.where(balance.nails > 0, balance.nails, np.inf))[:, 0]


@once
def loading(wall: NailWall, case: Case) -> Loading:
    """Of the critical surfaces, the one that loads a nail most: a circle behind the nails loads none."""
    target, plane = plain(wall.target(wall.code, case)), critical_plane(wall, Situation(case))
    circle = critical_circle(wall, Situation(case))
    on_plane, on_circle = (min(max(factor(found), _LEAST_FACTOR), target) for found in (plane, circle))
    surfaces: list[tuple[Critical, float]] = [(plane, on_plane), (circle, on_circle)]
    if on_plane == target or plane.is_steep:
        surfaces.append((_neediest(plane, on_plane), on_plane))
    candidates = []
    for found, soil_factor in surfaces:
        forces = np.zeros(len(wall.layers))
        for crossing in found.search.critical.crossings:
            forces[crossing.element] = crossing.force * wall.section.horizontal_spacing
        candidates.append(Loading(found, soil_factor, forces))
    return max(candidates, key=lambda each: each.largest_force(wall))


def _neediest(found: CriticalPlane, target: float) -> CriticalPlane:
    """The plane that is critical at the scaled forces. The one that is critical at full force may need none."""
    tried = found.search.tried
    shares = scale(_on_plane(Wedges(Section(found.slope), tried), target))
    plane = Plane(tried.exit, float(np.ravel(tried.angle)[shares.argmax()]))
    return replace(found, search=replace(found.search, critical=explain_wedge(found.slope, plane)))


@once
def balance_of(wall: NailWall, case: Case) -> Balance:
    return loading(wall.nominal, case).balance(wall)
