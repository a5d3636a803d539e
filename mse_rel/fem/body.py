"""Soil and links assembled into one body, with its elastic stiffness factorised once."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from mse_rel.fem.mesh import POINTS_PER_ELEMENT, Mesh
from mse_rel.fem.soil import Soil
from mse_rel.fem.structure import Links


@dataclass(frozen=True, eq=False)
class State:
    """The stress at each integration point and the force in each link."""

    stress: np.ndarray
    forces: np.ndarray


class Body:
    """Vectors passed to and from a body hold only its `free` unknowns: those that are used and not held."""

    def __init__(self, mesh: Mesh, soil: Soil, held: np.ndarray, links: Links | None = None) -> None:
        self.mesh, self.soil = mesh, soil
        self.links = Links.of(sparse.csr_array((0, 2 * len(mesh.nodes))), 0.0) if links is None else links
        self.unknowns = self.links.operator.shape[1]
        strain = sparse.vstack([mesh.strain_operator(self.unknowns), self.links.operator], format="csr")
        strain.eliminate_zeros()
        self.free = np.setdiff1d(strain.indices, held)
        self._strain = strain[:, self.free]
        self._soil_rows = 3 * len(mesh.volumes)
        self._translations = np.searchsorted(self.free, 2 * len(mesh.nodes))
        volumes = np.concatenate([np.tile(mesh.volumes, 3), np.ones(len(self.links))])
        self._gather = (self._strain.T @ sparse.diags_array(volumes)).tocsr()
        moduli = np.concatenate([soil.moduli.ravel(), self.links.stiffness])
        stiffness = (self._gather @ sparse.diags_array(moduli) @ self._strain).tocsc()
        self._factors = splu(
            stiffness, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, relax=1, options={"SymmetricMode": True}
        )

    def elastic_movement(self, forces: np.ndarray) -> np.ndarray:
        return self._factors.solve(forces, "T")

    def deform(self, start: State, movement: np.ndarray, strength: float = 1.0) -> State:
        strain = self._strain @ movement
        return State(
            self.soil.stress(start.stress, strain[: self._soil_rows].reshape(3, -1), strength),
            self.links.force(start.forces, strain[self._soil_rows :], strength),
        )

    def resistance(self, state: State) -> np.ndarray:
        """The nodal forces that a state balances."""
        return self._gather @ np.concatenate([state.stress[:3].ravel(), state.forces])

    def largest(self, movement: np.ndarray) -> float:
        """The largest component of any node's movement."""
        return float(np.abs(movement[: self._translations]).max())

    def by_node(self, movement: np.ndarray) -> np.ndarray:
        every = np.zeros(self.unknowns)
        every[self.free] = movement
        return every[: self.mesh.nodes.size].reshape(-1, 2)

    def shear_strain(self, movement: np.ndarray) -> np.ndarray:
        """The greatest shear strain in the plane, averaged over each element."""
        _, difference, shear = (self._strain @ movement)[: self._soil_rows].reshape(3, -1, POINTS_PER_ELEMENT)
        return np.hypot(difference, shear).mean(axis=1)
