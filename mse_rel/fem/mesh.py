"""Eight-node quadrilaterals with straight sides and 2×2 integration. Node n moves by unknowns 2n (x) and 2n + 1 (y)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

NODE_XI = np.array([-1, 1, 1, -1, 0, 1, 0, -1])
NODE_ETA = np.array([-1, -1, 1, 1, -1, 0, 1, 0])
GAUSS_XI, GAUSS_ETA = NODE_XI[:4] / np.sqrt(3), NODE_ETA[:4] / np.sqrt(3)
POINTS_PER_ELEMENT = 4


def shape(xi: np.ndarray, eta: np.ndarray) -> np.ndarray:
    """The serendipity shape functions at each point: (points, 8)."""
    xi, eta = xi[:, None], eta[:, None]
    a, b = xi * NODE_XI, eta * NODE_ETA
    mid_side = np.where(NODE_XI == 0, (1 - xi**2) * (1 + b), (1 - eta**2) * (1 + a)) / 2
    return np.where(NODE_XI * NODE_ETA != 0, (1 + a) * (1 + b) * (a + b - 1) / 4, mid_side)


def shape_gradient(xi: np.ndarray, eta: np.ndarray) -> np.ndarray:
    """(points, 2, 8). Central differences are exact, as the functions are quadratic in each direction."""
    return np.stack([shape(xi + 1, eta) - shape(xi - 1, eta), shape(xi, eta + 1) - shape(xi, eta - 1)], axis=1) / 2


@dataclass(frozen=True, eq=False)
class Mesh:
    nodes: np.ndarray
    elements: np.ndarray

    @classmethod
    def from_grid(cls, x: np.ndarray, y: np.ndarray) -> "Mesh":
        """Mesh the corners (x, y)[column, row]. Corners that coincide merge, and cells without area are left out."""
        column, row = (index.ravel() for index in np.indices((x.shape[0] - 1, x.shape[1] - 1)))
        points = np.stack([x, y], axis=-1)
        corners = points[column[:, None] + (NODE_XI[:4] > 0), row[:, None] + (NODE_ETA[:4] > 0)]
        corners = corners[_cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) > 1e-12]
        every = np.concatenate([corners, (corners + np.roll(corners, -1, axis=1)) / 2], axis=1).reshape(-1, 2)
        _, first, elements = np.unique(every.round(9) + 0.0, axis=0, return_index=True, return_inverse=True)
        return cls(every[first], elements.reshape(-1, 8))

    @cached_property
    def centres(self) -> np.ndarray:
        return self.nodes[self.elements[:, :4]].mean(axis=1)

    @cached_property
    def points(self) -> np.ndarray:
        """The integration points, element by element: (points, 2)."""
        return (shape(GAUSS_XI, GAUSS_ETA) @ self.nodes[self.elements]).reshape(-1, 2)

    @cached_property
    def volumes(self) -> np.ndarray:
        return np.linalg.det(self._jacobians).ravel()

    @cached_property
    def _jacobians(self) -> np.ndarray:
        return shape_gradient(GAUSS_XI, GAUSS_ETA) @ self.nodes[self.elements][:, None]

    def strain_operator(self, unknowns: int) -> sparse.csr_array:
        """Maps displacements to three blocks of point values: εx + εy, εx - εy and γxy."""
        gradient = np.linalg.solve(self._jacobians, shape_gradient(GAUSS_XI, GAUSS_ETA)[None]).reshape(-1, 2, 8)
        dx, dy = gradient[:, 0], gradient[:, 1]
        nodes = np.repeat(self.elements, POINTS_PER_ELEMENT, axis=0)
        values = np.block([[dx, dy], [dx, -dy], [dy, dx]])
        return operator(values, np.tile(np.hstack([2 * nodes, 2 * nodes + 1]), (3, 1)), unknowns)

    def weight(self, unit_weights: np.ndarray, unknowns: int) -> np.ndarray:
        """Nodal forces from each element's unit weight."""
        shares = self.volumes.reshape(-1, POINTS_PER_ELEMENT) @ shape(GAUSS_XI, GAUSS_ETA) * unit_weights[:, None]
        return -np.bincount(2 * self.elements.ravel() + 1, shares.ravel(), unknowns)

    def surface_load(self, start: float, end: float, unknowns: int) -> np.ndarray:
        """Nodal forces from a unit downward pressure, per metre in plan, on the top of the mesh between two x."""
        covered = self.elements[:, 4]
        edges = self.elements[~np.isin(self.elements[:, 6], covered)]
        left, right = self.nodes[edges[:, 3], 0], self.nodes[edges[:, 2], 0]
        low, high = np.clip(start, left, right), np.clip(end, left, right)
        forces = np.zeros(unknowns)
        for station in GAUSS_XI[:2]:
            x = (low + high + station * (high - low)) / 2
            xi = (2 * x - left - right) / (right - left)
            np.subtract.at(forces, 2 * edges + 1, shape(xi, np.ones_like(xi)) * (high - low)[:, None] / 2)
        return forces

    def box_supports(self) -> np.ndarray:
        """The unknowns held by a fixed base and rollers on both sides."""
        x, y = self.nodes.T
        base = np.flatnonzero(y < y.min() + 1e-7)
        sides = np.flatnonzero((x < x.min() + 1e-7) | (x > x.max() - 1e-7))
        return np.concatenate([2 * base, 2 * base + 1, 2 * sides])

    def interpolate(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For points in the mesh, the element that holds each and that element's shape functions there."""
        corners = self.nodes[self.elements[:, :4]]
        sides = np.roll(corners, -1, axis=1) - corners
        holders = np.array([_cross(sides, point - corners).min(axis=1).argmax() for point in points])
        nodes = self.nodes[self.elements[holders]]
        local = np.zeros_like(points)
        for _ in range(8):
            miss = points - np.einsum("pn,pnd->pd", shape(*local.T), nodes)
            local += np.linalg.solve((shape_gradient(*local.T) @ nodes).mT, miss[..., None])[..., 0]
        return holders, shape(*local.T)

    def part(self, chosen: np.ndarray) -> "Mesh":
        """Some of the elements, on the same nodes."""
        return Mesh(self.nodes, self.elements[chosen])


def operator(values: np.ndarray, columns: np.ndarray, unknowns: int) -> sparse.csr_array:
    """A sparse matrix whose row i has values[i] in columns[i]."""
    rows = np.repeat(np.arange(len(values), dtype=np.int32), values.shape[1])
    return sparse.csr_array((values.ravel(), (rows, columns.ravel().astype(np.int32))), (len(values), unknowns))


def _cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
