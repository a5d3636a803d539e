"""Slip surfaces as polylines, for drawing."""

import numpy as np

from mse_rel.stability.arcs import locate
from mse_rel.stability.batch import join
from mse_rel.stability.model import Arc, Array, Circle, Plane, Slope
from mse_rel.stability.section import Section
from mse_rel.stability.wedge import Wedges

_POINTS = 41


def outline(slope: Slope, surface: Arc | Circle | Plane) -> Array:
    """Points from the exit to the entry and up any crack, shaped (surfaces, points, 2); NaN if there is no surface."""
    section = Section(slope)
    if isinstance(surface, Plane):
        wedges = Wedges(section, surface)
        x, exists = join(wedges.start, wedges.end), wedges.exists
        y = wedges.level(x)
    else:
        arcs = locate(section, surface)
        first, last = (np.arcsin(np.clip((x - arcs.x) / arcs.radius, -1, 1)) for x in (arcs.start, arcs.end))
        angle, exists = first + (last - first) * np.linspace(0, 1, _POINTS), arcs.exists
        x, y = arcs.x + arcs.radius * np.sin(angle), arcs.y - arcs.radius * np.cos(angle)
    if section.crack.any():
        x, y = join(x, x[:, -1:]), join(y, y[:, -1:] + section.crack)
    return np.where(exists[:, :, None], np.stack(np.broadcast_arrays(section.sign * x, y), axis=2), np.nan)
