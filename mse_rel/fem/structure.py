"""Nails and facing, per metre of wall, as links: each turns one combination of the unknowns into one force."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from mse_rel.fem.cut import NailedCut, NailRow
from mse_rel.fem.mesh import Mesh, operator
from mse_rel.fem.soil import shear_modulus

FACING_POISSON_RATIO = 0.2
RIGID = 100.0  # a tie that must not slip is this many times as stiff as the soil around the hole


@dataclass(frozen=True, eq=False)
class Links:
    """Elastic up to a force of `limit`. Strength reduction lowers the limit of those that are `bond`."""

    operator: sparse.csr_array
    stiffness: np.ndarray
    limit: np.ndarray
    bond: np.ndarray

    @classmethod
    def of(
        cls,
        rows: sparse.csr_array,
        stiffness: np.ndarray | float,
        limit: np.ndarray | float = math.inf,
        bond: bool = False,
    ) -> "Links":
        count = rows.shape[0]
        return cls(rows, np.full(count, stiffness), np.full(count, limit), np.full(count, bond))

    @classmethod
    def join(cls, parts: Sequence["Links"]) -> "Links":
        return cls(
            sparse.vstack([part.operator for part in parts], format="csr"),
            np.concatenate([part.stiffness for part in parts]),
            np.concatenate([part.limit for part in parts]),
            np.concatenate([part.bond for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.stiffness)

    def force(self, start: np.ndarray, stretch: np.ndarray, strength: float) -> np.ndarray:
        limit = np.where(self.bond, strength * self.limit, self.limit)
        return np.minimum(np.maximum(start + self.stiffness * stretch, -limit), limit)


def nail_stations(cut: NailedCut, row: NailRow) -> np.ndarray:
    """Distances from the head to the nail's nodes, two to an element."""
    return np.linspace(0, row.length, max(4, round(2 * row.length / cut.element_size)) + 1)


def along_nail(cut: NailedCut, row: NailRow, distances: np.ndarray) -> np.ndarray:
    head = np.array(cut.head(row))
    return head + np.outer(distances / row.length, cut.tip(row) - head)


def nail_links(cut: NailedCut, row: NailRow, mesh: Mesh, strata: np.ndarray, own: np.ndarray, unknowns: int) -> Links:
    """The bar's segments from head to tip, then its ties. `own` are its unknowns: movement along it at each station.

    `mesh` is the ground behind the finished face, and `strata` the stratum of each of its elements.
    """
    stations = nail_stations(cut, row)
    step, spacing = stations[1], row.horizontal_spacing
    segments = operator(np.tile([-1.0, 1.0], (len(own) - 1, 1)), np.column_stack([own[:-1], own[1:]]), unknowns)
    bar = Links.of(segments, row.axial_stiffness / step / spacing, row.yield_force / spacing)

    holders, weights = mesh.interpolate(along_nail(cut, row, stations))
    soil_unknowns = np.hstack([2 * mesh.elements[holders], 2 * mesh.elements[holders] + 1])
    dip = math.radians(row.inclination)
    slip = operator(
        np.column_stack([np.ones(len(own)), -math.cos(dip) * weights, math.sin(dip) * weights]),
        np.column_stack([own, soil_unknowns]),
        unknowns,
    )
    around = [cut.strata[index] for index in strata[holders]]
    share = np.full(len(own), step / spacing)
    share[[0, -1]] /= 2
    # Concentric cylinders of soil in shear, from the hole out to half the spacing.
    cylinder = 2 * math.pi / max(1.0, math.log(spacing / row.hole_diameter))
    stiffness = cylinder * share * [shear_modulus(stratum) for stratum in around]
    if cut.bond == "limited":
        capacity = math.pi * row.hole_diameter * share * [stratum.bond_strength for stratum in around]
        head = Links.of(slip[:1], RIGID * stiffness[0] / step)
        return Links.join([bar, head, Links.of(slip[1:], stiffness[1:], capacity[1:], bond=True)])
    parts = [bar, Links.of(slip, RIGID * stiffness)]
    if cut.bends(row):
        across = operator(np.hstack([math.sin(dip) * weights, math.cos(dip) * weights]), soil_unknowns, unknowns)
        kinks = (across[:-2] - 2 * across[1:-1] + across[2:]) / step
        parts.append(Links.of(kinks, row.bending_stiffness / step / spacing))
    return Links.join(parts)


def facing_links(cut: NailedCut, mesh: Mesh, nodes: np.ndarray, rotations: np.ndarray, unknowns: int) -> Links:
    """Elastic beams between successive nodes: each stretches, bends evenly, and bends in an S."""
    span = np.diff(mesh.nodes[nodes], axis=0)
    length = np.hypot(*span.T)
    c, s = span.T / length
    one, zero = np.ones_like(c), np.zeros_like(c)
    a, b = nodes[:-1], nodes[1:]
    columns = np.column_stack([2 * a, 2 * a + 1, 2 * b, 2 * b + 1, rotations[:-1], rotations[1:]])
    axial = cut.facing_modulus * cut.facing_thickness / (1 - FACING_POISSON_RATIO**2)
    bending = axial * cut.facing_thickness**2 / 12
    modes = [
        ([-c, -s, c, s, zero, zero], axial / length),
        ([zero, zero, zero, zero, one, -one], bending / length),
        ([-2 * s / length, 2 * c / length, 2 * s / length, -2 * c / length, one, one], 3 * bending / length),
    ]
    return Links.join([Links.of(operator(np.column_stack(row), columns, unknowns), k) for row, k in modes])
