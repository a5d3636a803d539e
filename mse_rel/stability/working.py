"""The working of Bishop's method on one circle, for a reviewer to follow."""

from dataclasses import dataclass

import numpy as np

from mse_rel.stability import formulas
from mse_rel.stability.arcs import locate
from mse_rel.stability.batch import total
from mse_rel.stability.bishop import Resistance, soil_resistance, solve_bishop, tie_resistance
from mse_rel.stability.mass import Mass
from mse_rel.stability.model import Arc, Array, Circle, Slope
from mse_rel.stability.results import Crossing, Outcome, crossings, require_one_surface
from mse_rel.stability.section import Section
from mse_rel.stability.spencer import solve_spencer


@dataclass(frozen=True)
class SliceTable:
    """One entry a slice, from exit to entry. A slice of no width carries a line load or the downward pull of a tie.

    With V = weight - buoyancy + load:
    resisting = (cohesion * width + max(V - pore_pressure * width, 0) * tan friction_angle) / m_alpha.
    `driving` is the moment of the weight and the surface loads, over the radius; a tie's moment is not in it.
    """

    x: Array
    width: Array
    weight: Array
    buoyancy: Array
    load: Array
    base_angle: Array
    cohesion: Array
    friction_angle: Array
    pore_pressure: Array
    m_alpha: Array
    resisting: Array
    driving: Array


@dataclass(frozen=True)
class Moments:
    """About the centre: the soil's strength, the elements, weight and loads, inertia, and buoyancy."""

    M_R: float
    M_T: float
    M_D: float
    M_E: float
    M_W: float


@dataclass(frozen=True)
class CircleWorking:
    """`factor` is Bishop's, and infinite if nothing drives the mass. `spencer` is None if it has no solution."""

    surface: Arc | Circle
    circle: Circle
    factor: float
    outcome: Outcome
    spencer: float | None
    moments: Moments
    slices: SliceTable
    crossings: tuple[Crossing, ...]
    m_alpha_is_held: bool


def explain_circle(slope: Slope, surface: Arc | Circle) -> CircleWorking:
    """The working on one surface of one slope. Raises `NoSurfaceError` if there is none."""
    return circle_working(Section(slope), surface)


def circle_working(section: Section, surface: Arc | Circle) -> CircleWorking:
    arcs = locate(section, surface)
    mass = Mass(section, arcs)
    safety = solve_bishop(mass)
    require_one_surface(safety)
    factor = np.maximum(safety.factor[:, None], 1e-9)
    table, is_held = _slice_table(mass, factor)
    radius = arcs.radius.item()
    moments = Moments(
        M_R=radius * float(table.resisting.sum()),
        M_T=mass.tie_moment.item(),
        M_D=radius * float(table.driving.sum()),
        M_E=mass.moment(mass.slices.inertia, mass.slices.inertia_moment).item(),
        M_W=0.0 - radius * total(mass.slices.buoyancy * mass.sin).item(),
    )
    ratio = formulas.bishop_active if mass.is_active else formulas.bishop_passive
    cut: tuple[Crossing, ...] = ()
    if section.ties.count:
        angle = np.arctan2(mass.tie_sin, mass.tie_cos) + np.arcsin(section.ties.sin)
        cut = crossings(section, mass.cuts, np.degrees(angle))
    spencer = solve_spencer(mass, safety)
    return CircleWorking(
        surface=surface,
        circle=Circle(section.sign * arcs.x.item(), arcs.y.item(), radius),
        factor=ratio(**vars(moments)) if 0 < safety.factor[0] < np.inf else float(safety.factor[0]),
        outcome=Outcome(safety.outcome[0]),
        spencer=float(spencer.factor[0]) if spencer.outcome[0] == Outcome.SOLVED else None,
        moments=moments,
        slices=table,
        crossings=cut,
        m_alpha_is_held=is_held,
    )


def _slice_table(mass: Mass, factor: Array) -> tuple[SliceTable, bool]:
    slices, radius = mass.slices, mass.arcs.radius
    driving = (slices.weight + slices.load) * mass.sin + slices.thrust * mass.cos - slices.thrust_moment / radius
    named = {name: getattr(slices, name) for name in SliceTable.__annotations__ if hasattr(slices, name)}
    parts = [_rows(mass, soil_resistance(mass), mass.sin, slices.tan_phi, factor) | named | {"driving": driving}]
    if ties := tie_resistance(mass):
        share = np.ones_like(factor) if mass.is_active else 1 / factor
        rows = _rows(mass, ties, mass.tie_sin, mass.tie_tan_phi, factor)
        load = share * mass.cuts.force * mass.section.ties.sin
        parts.append(rows | {"load": load, "resisting": share * rows["resisting"]})
    columns = {
        name: np.concatenate([np.broadcast_to(part.get(name, 0.0), part["x"].shape)[0] for part in parts])
        for name in (*SliceTable.__annotations__, "is_held")
    }
    order = np.argsort(columns["base_angle"], kind="stable")
    kept = order[
        ((columns["width"] > 1e-12 * radius.item()) | (columns["load"] != 0) | (columns["driving"] != 0))[order]
    ]
    is_held = bool(columns.pop("is_held")[kept].any())
    return SliceTable(**{name: values[kept] for name, values in columns.items()}), is_held


def _rows(mass: Mass, resistance: Resistance, sin: Array, tan_phi: Array, factor: Array) -> dict[str, Array]:
    m_alpha = resistance.m_alpha(factor)
    return {
        "x": mass.section.sign * (mass.arcs.x + mass.arcs.radius * sin),
        "base_angle": np.degrees(np.arctan2(sin, resistance.cos)),
        "friction_angle": np.degrees(np.arctan(tan_phi)),
        "m_alpha": m_alpha,
        "resisting": resistance.strength / m_alpha,
        "is_held": m_alpha > resistance.cos + resistance.friction / factor,
    }
