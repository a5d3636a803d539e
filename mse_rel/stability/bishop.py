"""Bishop's simplified method."""

import numpy as np

from mse_rel.stability.arcs import locate
from mse_rel.stability.batch import clip, total
from mse_rel.stability.mass import Mass
from mse_rel.stability.model import Arc, Array, Circle, Slope
from mse_rel.stability.results import Safety
from mse_rel.stability.section import Section

# Under the toe m_alpha can reach zero, and the resistance infinity. Holding it here errs on the safe side.
LEAST_M_ALPHA = 0.2
_LEAST_FACTOR = 1e-9
_ITERATIONS = 60


class Resistance:
    """Terms of the form strength / m_alpha."""

    def __init__(self, strength: Array, sin: Array, cos: Array, tan_phi: Array) -> None:
        self.strength, self.cos, self.friction = strength, cos, sin * tan_phi
        self.floor = np.minimum(cos, LEAST_M_ALPHA)

    def m_alpha(self, factor: Array) -> Array:
        return np.maximum(self.cos + self.friction / factor, self.floor)

    def mobilised(self, factor: Array) -> tuple[Array, Array]:
        """The sum of the terms divided by the factor, and the rate at which that falls with the factor."""
        m_alpha = self.m_alpha(factor)
        terms = self.strength / m_alpha
        held = m_alpha == self.floor
        growth = np.where(held, self.floor, self.cos) if held.any() else self.cos
        return total(terms) / factor, np.einsum("ij,ij->i", terms, growth / m_alpha)[:, None] / factor**2


def bishop(slope: Slope, surface: Arc | Circle) -> Safety:
    """Bishop's factor of safety, for a batch of slopes, of surfaces, or of both in step."""
    section = Section(slope)
    return solve_bishop(Mass(section, locate(section, surface)))


def soil_resistance(mass: Mass) -> Resistance:
    slices = mass.slices
    effective = np.maximum(mass.vertical - slices.pore_pressure * slices.width, 0.0)
    return Resistance(slices.cohesion * slices.width + effective * slices.tan_phi, mass.sin, mass.cos, slices.tan_phi)


def tie_resistance(mass: Mass) -> Resistance | None:
    """The friction that inclined elements add by pressing the mass down."""
    ties = mass.section.ties
    if not ties.is_inclined:
        return None
    return Resistance(mass.cuts.force * ties.sin * mass.tie_tan_phi, mass.tie_sin, mass.tie_cos, mass.tie_tan_phi)


def solve_bishop(mass: Mass, tolerance: float = 1e-9) -> Safety:
    """Newton's method on the reciprocal of the mobilised shear, which is nearly linear in the factor.

    Convergence is quadratic, so the error left is far below the last step, which `tolerance` bounds.
    """
    soil, ties = soil_resistance(mass), tie_resistance(mass)
    radius = mass.arcs.radius
    wanted = (mass.net_driving > 0) & mass.arcs.exists
    demand = np.where(wanted, mass.net_driving / radius, 1.0)
    pull = 0.0 if mass.is_active else mass.tie_moment / radius
    factor = np.maximum((total(soil.strength / soil.m_alpha(np.ones((1, 1)))) + pull) / demand, 0.1)
    for _ in range(_ITERATIONS):
        shear, fall = soil.mobilised(factor)
        if ties:
            added, added_fall = ties.mobilised(factor)
            if not mass.is_active:
                added, added_fall = added / factor, (added_fall + added / factor) / factor
            shear, fall = shear + added, fall + added_fall
        if not mass.is_active:
            shear, fall = shear + pull / factor, fall + pull / factor**2
        has_strength = (shear > 0) & (fall > 0)
        step = np.where(has_strength, shear * (shear / demand - 1), -factor) / np.where(has_strength, fall, 1.0)
        previous, factor = factor, np.maximum(clip(factor + step, factor / 8, factor * 1e3), _LEAST_FACTOR)
        converged = np.abs(factor - previous) <= tolerance * factor
        if (converged | ~wanted).all():
            break
    return Safety.of(np.where(factor > _LEAST_FACTOR, factor, 0.0), mass.net_driving, mass.arcs.exists, converged)
