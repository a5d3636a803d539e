"""One run: the ground at rest, each lift with its nails and facing, and then strength reduction."""

import math

import numpy as np
from scipy import sparse

from mse_rel.fem.assumptions import assumptions, cautions
from mse_rel.fem.body import Body, State
from mse_rel.fem.cut import NailedCut, NailRow
from mse_rel.fem.ground import Ground
from mse_rel.fem.mesh import POINTS_PER_ELEMENT
from mse_rel.fem.path import GREATEST_FACTOR, End, Path, apply_load, reduce_strength
from mse_rel.fem.result import COMPLETED, Mechanism, NailForces, Run, Stage
from mse_rel.fem.soil import Soil
from mse_rel.fem.structure import Links, along_nail, facing_links, nail_links, nail_stations

TOLERANCE = 1e-3


def excavate(cut: NailedCut, stage_safety: bool) -> Run:
    site = _Site(cut)
    stages: list[Stage] = []
    for number, depth in enumerate([0.0, *cut.lifts]):
        path = site.dig(depth)
        if path.end is not End.TARGET:
            when = f"at lift {number}" if number else "before excavation"
            if path.end is End.LIMIT:
                return site.result(f"collapse {when}", stages, path)
            return site.result(f"no convergence {when}", stages)
        if number:
            reduction = site.reduce_strength() if stage_safety or depth == cut.height else None
            factor = reduction.peak if reduction and reduction.end is End.LIMIT and reduction.peak >= 1 else None
            stages.append(Stage(float(depth), -float(site.displacement[site.face[0], 0]), factor))
    assert reduction is not None
    if reduction.end is End.LIMIT:
        return site.result(COMPLETED if factor else "factor of safety under 1", stages, reduction)
    if reduction.end is End.TARGET:
        return site.result(f"factor of safety over {GREATEST_FACTOR:g}", stages)
    return site.result("strength reduction did not converge", stages)


class _Site:
    """The wall as far as it has been built. A lift that fails changes only `body`."""

    def __init__(self, cut: NailedCut) -> None:
        self.cut = cut
        self.ground = ground = Ground(cut)
        self.face = ground.face(0.0)
        self.displacement = np.zeros_like(ground.mesh.nodes)
        self._stress = ground.stress_at_rest()

        counts = [ground.mesh.nodes.size, len(ground.face(cut.height))]
        counts += [len(nail_stations(cut, row)) for row in cut.nails]
        self._unknowns = sum(counts)
        _, self._rotations, *self._nail_unknowns = np.split(np.arange(self._unknowns), np.cumsum(counts)[:-1])
        self._links = Links.of(sparse.csr_array((0, self._unknowns)), 0.0)
        self._forces = np.zeros(0)
        self._first_link: dict[int, int] = {}

    def dig(self, depth: float) -> Path:
        """Remove the ground down to `depth`, place its nails and facing unstressed, and release the load on them."""
        self._remaining = self.ground.remaining(depth)
        points = np.repeat(self._remaining, POINTS_PER_ELEMENT)
        links, first_link = self._install(depth)
        soil = Soil.of(self.cut.strata, np.repeat(self.ground.strata[self._remaining], POINTS_PER_ELEMENT))
        self.body = Body(self.ground.mesh.part(self._remaining), soil, self.ground.mesh.box_supports(), links)
        self._load = self.ground.loads(self._remaining, self._unknowns)[self.body.free]
        start = State(self._stress[:, points], np.pad(self._forces, (0, len(links) - len(self._forces))))
        self._tolerance = TOLERANCE * self._force_scale(depth)
        path = apply_load(self.body, start, self._load, self._tolerance)
        if path.end is End.TARGET:
            self._state, self._links, self._first_link = path.state, links, first_link
            self._stress[:, points], self._forces = path.state.stress, path.state.forces
            self.face = self.ground.face(depth)
            if depth:
                self.displacement += self.body.by_node(path.movement)
        return path

    def reduce_strength(self) -> Path:
        return reduce_strength(self.body, self._state, self._load, self._tolerance)

    def result(self, outcome: str, stages: list[Stage], failure: Path | None = None) -> Run:
        completed = outcome == COMPLETED
        nodes = self.ground.mesh.nodes
        used, elements = np.unique(self.body.mesh.elements, return_inverse=True)
        mechanism, notes = None, assumptions(self.cut, self.ground.mesh)
        if failure:
            strain, movement = self.body.shear_strain(failure.last_step), self.body.by_node(failure.last_step)
            movement /= np.hypot(*movement.T).max()
            mechanism = Mechanism(strain / strain.max(), movement[used])
            if completed:
                notes += cautions(self.body.mesh, movement, failure.curve[:, 1])
        return Run(
            outcome=outcome,
            factor_of_safety=stages[-1].factor_of_safety if completed else None,
            displacement=stages[-1].displacement if completed else None,
            stages=tuple(stages),
            nodes=nodes[used],
            elements=elements.reshape(-1, 8),
            element_strata=self.ground.strata[self._remaining],
            face=nodes[self.face],
            face_displacement=self.displacement[self.face],
            nails=tuple(self._nail_forces(self.cut.nails[i], first) for i, first in sorted(self._first_link.items())),
            mechanism=mechanism,
            reduction_curve=failure.curve if completed and failure else np.zeros((0, 2)),
            assumptions=tuple(notes),
        )

    def _install(self, depth: float) -> tuple[Links, dict[int, int]]:
        """The links with those of this lift added, and where each row's links start among them."""
        parts, first_link = [self._links], dict(self._first_link)
        kept = self.ground.remaining(self.cut.height)
        retained, strata = self.ground.mesh.part(kept), self.ground.strata[kept]
        for index, row in enumerate(self.cut.nails):
            if row.depth <= depth and index not in first_link:
                first_link[index] = sum(map(len, parts))
                parts.append(nail_links(self.cut, row, retained, strata, self._nail_unknowns[index], self._unknowns))
        face = self.ground.face(depth)
        new = slice(len(self.face) - 1, len(face))
        parts.append(facing_links(self.cut, self.ground.mesh, face[new], self._rotations[new], self._unknowns))
        return Links.join(parts), first_link

    def _force_scale(self, depth: float) -> float:
        """The root sum of squares of nodal forces, were the cut's full overburden to press on all of its face."""
        height = depth or self.cut.lifts[0]
        pressure = min(stratum.unit_weight for stratum in self.cut.strata) * height + self.cut.surcharge
        return pressure * math.sqrt(height * self.cut.element_size)

    def _nail_forces(self, row: NailRow, first: int) -> NailForces:
        stations = nail_stations(self.cut, row)
        middles = (stations[:-1] + stations[1:]) / 2
        force = self._forces[first : first + len(middles)] * row.horizontal_spacing
        return NailForces(float(row.depth), middles, along_nail(self.cut, row, middles), force)
