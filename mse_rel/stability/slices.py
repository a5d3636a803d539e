"""The weights, loads and strengths of vertical slices.

Free water is carried as buoyancy: its pressure on the ground and an equal head on the base add up to the weight of
the water that the soil displaces below its level. Only the head above that level is left as pore pressure.
"""

from dataclasses import dataclass

import numpy as np

from mse_rel.stability.batch import pick
from mse_rel.stability.model import Array
from mse_rel.stability.section import Section

_NONE = np.zeros((1, 1))


@dataclass(frozen=True)
class Slices:
    """One column a slice. Horizontal forces point out of the slope; their moments are about the slice's base."""

    width: Array
    weight: Array
    buoyancy: Array
    load: Array
    thrust: Array
    thrust_moment: Array
    inertia: Array
    inertia_moment: Array
    cohesion: Array
    tan_phi: Array
    pore_pressure: Array

    @property
    def vertical(self) -> Array:
        return self.weight + (self.load - self.buoyancy)


def soil_slices(section: Section, x: Array, y: Array, width: Array) -> Slices:
    """Slices of the given widths that stand on the points (x, y)."""
    column = section.column(x)
    height = np.maximum(section.ground.at(x, column) - y, 0.0)
    stress = section.unit_weight[:, :1] * height
    stress_moment = stress * height if section.is_shaken else _NONE
    zone = np.zeros((1, 1), dtype=np.intp)
    for index, top in enumerate(section.tops):
        depth = np.maximum(top.at(x, column) - y, 0.0)
        extra = (section.unit_weight[:, index + 1, None] - section.unit_weight[:, index, None]) * depth
        stress = stress + extra
        zone = zone + (depth > 0)
        if section.is_shaken:
            stress_moment = stress_moment + extra * depth
    weight = stress * width

    pore_pressure = pick(section.ru, zone) * stress if section.ru.any() else _NONE
    buoyancy = load = thrust = thrust_moment = inertia = inertia_moment = _NONE
    if section.water:
        phreatic, level = section.water
        free_head = np.maximum(level - y, 0.0)
        buoyancy = section.water_weight * np.minimum(free_head, height) * width
        head = np.maximum(phreatic.at(x, column) - y, 0.0)
        pore_pressure = pore_pressure + section.water_weight * (head - free_head)
    if section.has_strips:
        load = pick(section.pressure, column) * width
    if section.traction.any():
        thrust = pick(section.traction, column) * width
        thrust_moment = thrust * height
    if section.is_shaken:
        carried = pick(section.pressure_mass, column) * width
        inertia = section.kh * (weight + carried)
        inertia_moment = section.kh * (0.5 * stress_moment * width + carried * height)
    cohesion, tan_phi = pick(section.cohesion, zone), pick(section.tan_phi, zone)
    return Slices(
        width, weight, buoyancy, load, thrust, thrust_moment, inertia, inertia_moment, cohesion, tan_phi, pore_pressure
    )


def line_load_slices(section: Section, y: Array, start: Array, end: Array) -> Slices:
    """A slice of no width under each line load, standing at `y`, and loaded if it lies between `start` and `end`."""
    x = section.load_x
    carried = (x >= start) & (x <= end)
    height = section.ground.at(x, section.column(x)) - y
    load, thrust = carried * section.load_vertical, carried * section.load_horizontal
    inertia = carried * section.kh * section.load_mass
    none, tan_phi = np.zeros_like(load), section.tan_phi_at(x, y)
    return Slices(none, none, none, load, thrust, thrust * height, inertia, inertia * height, none, tan_phi, none)
