"""The ground of a cut before it is dug: its mesh, strata, loads and stresses at rest."""

import math

import numpy as np

from mse_rel.fem.cut import NailedCut
from mse_rel.fem.grid import lay_out
from mse_rel.fem.mesh import POINTS_PER_ELEMENT, Mesh


class Ground:
    def __init__(self, cut: NailedCut) -> None:
        self.cut = cut
        self._grid = grid = lay_out(cut)
        self._lean = math.tan(math.radians(cut.batter))
        self._crest = self._lean * cut.height

        fan = np.outer(grid.rise, np.linspace(0, 1, grid.slope_rows + 1)[1:])
        y = np.hstack([np.tile(grid.levels, (len(grid.columns), 1)), cut.height + fan])
        # Columns follow the batter, and straighten towards the model's two upright edges.
        x = grid.columns[:, None] + self._lean * np.clip(y, 0, cut.height)
        in_front = np.minimum(grid.columns / -grid.columns[0], 0)
        x += in_front[:, None] * self._lean * np.clip(y, 0, cut.height)
        x[-1] = grid.columns[-1] + self._crest
        self.mesh = Mesh.from_grid(x, y)

        tops = [stratum.depth for stratum in cut.strata[1:]]
        self.strata = np.searchsorted(tops, cut.height - self.mesh.centres[:, 1])

    def remaining(self, depth: float) -> np.ndarray:
        """Which elements are left when the cut is `depth` deep."""
        x, y = self.mesh.centres.T
        return (x > self._lean * y) | (y < self._level(depth))

    def face(self, depth: float) -> np.ndarray:
        """The nodes of the face from the crest down to `depth`."""
        x, y = self.mesh.nodes.T
        on_face = (abs(x - self._lean * y) < 1e-7) & (y > self._level(depth) - 1e-7) & (y < self.cut.height + 1e-7)
        nodes = np.flatnonzero(on_face)
        return nodes[np.argsort(-y[nodes])]

    def loads(self, chosen: np.ndarray, unknowns: int) -> np.ndarray:
        """The weight of the chosen elements, and the surcharge."""
        unit_weights = np.array([stratum.unit_weight for stratum in self.cut.strata])[self.strata[chosen]]
        pressure = self.mesh.surface_load(self._crest + self.cut.surcharge_offset, math.inf, unknowns)
        return self.mesh.part(chosen).weight(unit_weights, unknowns) + self.cut.surcharge * pressure

    def stress_at_rest(self) -> np.ndarray:
        """The weight of the soil above each point, with K0 = 1 - sin φ."""
        x, y = self.mesh.points.T
        strata, depth = self.cut.strata, self.cut.height - y
        tops = [-np.interp(x - self._crest, self._grid.columns, self._grid.rise), *(s.depth for s in strata[1:])]
        vertical = -sum(
            stratum.unit_weight * (np.clip(depth, top, bottom) - top)
            for stratum, top, bottom in zip(strata, tops, [*tops[1:], math.inf], strict=True)
        )
        at_rest = 1 - np.sin(np.radians([stratum.friction_angle for stratum in strata]))
        horizontal = np.repeat(at_rest[self.strata], POINTS_PER_ELEMENT) * vertical
        return np.stack([(horizontal + vertical) / 2, (horizontal - vertical) / 2, np.zeros_like(x), horizontal])

    def _level(self, depth: float) -> float:
        return self._grid.levels[np.abs(self._grid.levels - (self.cut.height - depth)).argmin()]
