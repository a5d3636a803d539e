"""Spencer's method on circles: force and moment equilibrium, with parallel forces between the slices."""

import numpy as np

from mse_rel.stability.arcs import locate
from mse_rel.stability.batch import clip, join, total
from mse_rel.stability.bishop import solve_bishop
from mse_rel.stability.mass import Mass, widen
from mse_rel.stability.model import Arc, Array, Circle, Slope
from mse_rel.stability.results import Outcome, Safety
from mse_rel.stability.section import Section

# First guesses of the inclination of the side forces, as shares of the inclination of the chord.
_STARTS = (0.7, 1.2, 0.0, -0.5)
_ITERATIONS = 25
_TOLERANCE = 1e-10


def spencer(slope: Slope, surface: Arc | Circle) -> Safety:
    """Spencer's factor of safety, batched as `bishop` is. A root at which any m_alpha is not positive is refused."""
    section = Section(slope)
    mass = Mass(section, locate(section, surface))
    return solve_spencer(mass, solve_bishop(mass))


def solve_spencer(mass: Mass, first_guess: Safety) -> Safety:
    wanted = (first_guess.outcome == Outcome.SOLVED) & (first_guess.factor > 0)
    terms, excess = _terms(mass)
    arcs = mass.arcs
    chord = np.arctan2(arcs.level(arcs.end) - arcs.level(arcs.start), arcs.end - arcs.start)
    factor = np.full((len(wanted), 1), np.nan)
    for share in _STARTS:
        rows = np.flatnonzero(wanted & np.isnan(factor[:, 0]))
        if rows.size:
            theta, offset, *chosen = (
                np.broadcast_to(values, (len(wanted), values.shape[1]))[rows] for values in (chord, excess, *terms)
            )
            factor[rows] = 1 / _newton(chosen, offset, 1 / first_guess.factor[rows, None], share * theta)
    return Safety.of(factor, mass.net_driving, arcs.exists, ~np.isnan(factor))


def _terms(mass: Mass) -> tuple[list[Array], Array]:
    """Each slice's sine, cosine and tan phi, and its unbalanced shear as a polynomial in 1 / F.

    Also the shear by which the horizontal loads would overstate their moment if they acted at the base.
    """
    slices, sin, cos = mass.slices, mass.sin, mass.cos
    horizontal = slices.thrust + slices.inertia
    length = slices.width / cos
    normal = mass.vertical * cos - horizontal * sin - slices.pore_pressure * length
    strength = slices.cohesion * length + normal * slices.tan_phi
    terms = [sin, cos, widen(slices.tan_phi, sin), mass.vertical * sin + horizontal * cos, -strength, 0 * sin]
    ties = mass.section.ties
    if ties.count:
        sin, cos, force = mass.tie_sin, mass.tie_cos, mass.cuts.force
        tan_phi = widen(mass.section.tan_phi_at(*ties.point(mass.cuts.distance)), sin)
        pull, grip = force * (cos * ties.cos - sin * ties.sin), force * (sin * ties.cos + cos * ties.sin) * tan_phi
        powers = [-pull, -grip, 0 * sin] if mass.is_active else [0 * sin, -pull, -grip]
        terms = [join(soil, tie) for soil, tie in zip(terms, [sin, cos, tan_phi, *powers], strict=True)]
    return terms, total(slices.thrust_moment + slices.inertia_moment) / mass.arcs.radius


def _newton(terms: list[Array], excess: Array, inverse: Array, theta: Array) -> Array:
    """1 / F at which the side forces and their moments both sum to zero; NaN if it is not found."""
    sin, cos, tan_phi, constant, linear, square = terms
    is_loaded = (constant != 0) | (linear != 0) | (square != 0)
    alpha = np.arctan2(sin, cos)
    with np.errstate(all="ignore"):
        for _ in range(_ITERATIONS):
            # m_alpha is positive while theta lies within a right angle of every one of these.
            neutral = alpha - np.arctan(tan_phi * inverse)
            low = np.where(is_loaded, neutral, -np.inf).max(axis=1, keepdims=True) - np.pi / 2
            high = np.where(is_loaded, neutral, np.inf).min(axis=1, keepdims=True) + np.pi / 2
            theta = clip(theta, low + 1e-3, high - 1e-3)
            along, across = cos * np.cos(theta) + sin * np.sin(theta), sin * np.cos(theta) - cos * np.sin(theta)
            m_alpha = np.where(is_loaded, along + across * tan_phi * inverse, 1.0)
            side = (constant + inverse * (linear + inverse * square)) / m_alpha
            by_inverse = (linear + 2 * inverse * square - side * across * tan_phi) / m_alpha
            by_theta = -side * (across - along * tan_phi * inverse) / m_alpha
            force, moment = total(side), total(side * along) - excess
            a, b = total(by_inverse), total(by_theta)
            c, d = total(by_inverse * along), total(by_theta * along + side * across)
            step, turn = (b * moment - d * force) / (a * d - b * c), (c * force - a * moment) / (a * d - b * c)
            scale = total(np.abs(constant))
            converged = (np.abs(force) + np.abs(moment) < _TOLERANCE * scale) & (low < high)
            damping = 1 / np.maximum(np.maximum(np.abs(turn) / 0.3, np.abs(step) / (0.3 * inverse)), 1.0)
            if converged.all():
                break
            inverse = np.where(converged, inverse, inverse + damping * step)
            theta = np.where(converged, theta, theta + damping * turn)
    return np.where(converged, inverse + np.where(np.abs(step) < 1e-7 * inverse, step, 0.0), np.nan)
