"""The forces on the soil above circular surfaces, and their moments about the centres."""

import numpy as np

from mse_rel.stability.arcs import Arcs, reach_of_elements, slice_edges
from mse_rel.stability.batch import clip, join, total
from mse_rel.stability.model import Array
from mse_rel.stability.reinforcement import Cuts, is_stretched
from mse_rel.stability.section import Section
from mse_rel.stability.slices import Slices, line_load_slices, soil_slices

SLICES = 40
_LEAST_COSINE = 1e-9


class Mass:
    """Slices with the sine and cosine of their base angles, and the same for the points where elements are cut.

    A line load or an element acts on a slice of no width, so the result does not jump as it passes a slice edge.
    """

    def __init__(self, section: Section, arcs: Arcs, count: int = SLICES) -> None:
        self.section, self.arcs = section, arcs
        self.is_active = section.convention == "active"
        edges = slice_edges(section, arcs, count)
        cosines = np.sqrt(np.maximum(1 - edges * edges, _LEAST_COSINE**2))
        sin, cos = edges[:, 1:] + edges[:, :-1], cosines[:, 1:] + cosines[:, :-1]
        scale = 1 / np.sqrt(sin * sin + cos * cos)
        self.sin, self.cos = sin * scale, cos * scale
        x, y = arcs.x + arcs.radius * self.sin, arcs.y - arcs.radius * self.cos
        self.slices = soil_slices(section, x, y, arcs.radius * (edges[:, 1:] - edges[:, :-1]))
        if section.load_x.size:
            self._add_line_loads()
        self.vertical = self.slices.vertical
        self.driving = arcs.radius * total(self.vertical * self.sin)
        if self.slices.thrust.any() or section.is_shaken:
            horizontal, moment = self.slices.thrust + self.slices.inertia, self.slices.thrust_moment
            self.driving = self.driving + self.moment(horizontal, moment + self.slices.inertia_moment)
        self.tie_moment = np.zeros((1, 1))
        if section.ties.count:
            self._cut_elements()
        self.net_driving = self.driving - self.tie_moment if self.is_active else self.driving

    def moment(self, horizontal: Array, about_base: Array) -> Array:
        """The driving moment of horizontal forces on the slices."""
        return total(self.arcs.radius * horizontal * self.cos - about_base)

    def _base_angle(self, x: Array) -> tuple[Array, Array]:
        sin = (clip(x, self.arcs.start, self.arcs.end) - self.arcs.x) / self.arcs.radius
        return sin, np.sqrt(np.maximum(1 - sin * sin, _LEAST_COSINE**2))

    def _add_line_loads(self) -> None:
        sin, cos = self._base_angle(self.section.load_x)
        loads = line_load_slices(self.section, self.arcs.y - self.arcs.radius * cos, self.arcs.start, self.arcs.end)
        fields = zip(vars(self.slices).values(), vars(loads).values(), strict=True)
        self.slices = Slices(*(join(widen(soil, self.sin), widen(load, sin)) for soil, load in fields))
        self.sin, self.cos = join(self.sin, sin), join(self.cos, cos)

    def _cut_elements(self) -> None:
        ties = self.section.ties
        is_cut, distance, entering = reach_of_elements(self.section, self.arcs)
        x, y = ties.point(distance)
        self.tie_sin, self.tie_cos = self._base_angle(x)
        force, cos_beta = is_cut * ties.force(distance), self.tie_cos
        if (is_cut & (entering > 0)).any():
            force = np.minimum(force, ties.grip(entering, distance))
        if ties.is_inclined:
            cos_beta = self.tie_cos * ties.cos - self.tie_sin * ties.sin
            sin_beta = self.tie_sin * ties.cos + self.tie_cos * ties.sin
            self.tie_tan_phi = self.section.tan_phi_at(x, y)
            force = force * is_stretched(sin_beta, cos_beta, self.tie_tan_phi)
        self.cuts = Cuts(is_cut, distance, force)
        self.tie_moment = self.arcs.radius * total(force * cos_beta)


def widen(values: Array, like: Array) -> Array:
    """`values` with as many columns as `like`."""
    return np.broadcast_to(values, (len(values), like.shape[1]))
