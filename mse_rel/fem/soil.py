"""Elastic, perfectly plastic Mohr-Coulomb soil that does not dilate.

Stress is (4, points), tension positive: the centre of Mohr's circle (σx + σy)/2, then (σx - σy)/2, τxy and σz.
The first three do work on the mesh's three strains.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mse_rel.fem.cut import Stratum


@dataclass(frozen=True, eq=False)
class Soil:
    """Properties at each integration point."""

    shear_modulus: np.ndarray
    lame: np.ndarray
    cohesion: np.ndarray
    tan_friction: np.ndarray

    @classmethod
    def of(cls, strata: Sequence[Stratum], index: np.ndarray) -> "Soil":
        table = [(shear_modulus(s), s.poisson_ratio, s.cohesion, s.friction_angle) for s in strata]
        shear, poisson, cohesion, friction = np.array(table, dtype=float).T[:, index].copy()
        return cls(shear, 2 * shear * poisson / (1 - 2 * poisson), cohesion, np.tan(np.radians(friction)))

    @property
    def moduli(self) -> np.ndarray:
        """Each of the first three stresses over its strain."""
        return np.stack([self.lame + self.shear_modulus, self.shear_modulus, self.shear_modulus])

    def stress(self, start: np.ndarray, strain: np.ndarray, strength: float) -> np.ndarray:
        """The stress after a strain increment, with c and tan φ multiplied by `strength`."""
        stress = start.copy()
        swelling = self.lame * strain[0]
        stress[0] += swelling + self.shear_modulus * strain[0]
        stress[1:3] += self.shear_modulus * strain[1:]
        stress[3] += swelling

        tangent = strength * self.tan_friction
        cosine = 1 / np.sqrt(1 + tangent**2)
        sine, size = tangent * cosine, 2 * strength * self.cohesion * cosine
        radius = np.sqrt(stress[1] ** 2 + stress[2] ** 2)
        major, minor = np.maximum(stress[0] + radius, stress[3]), np.minimum(stress[0] - radius, stress[3])
        excess = major - minor + (major + minor) * sine - size
        at = np.flatnonzero(excess > 0)
        centre, out_of_plane, radius = stress[0, at], stress[3, at], radius[at]
        lowest, highest = _return(major[at], minor[at], 2 * centre + out_of_plane, excess[at], sine[at], size[at])
        upper, lower, stress[3, at] = (
            np.minimum(np.maximum(principal, lowest), highest)
            for principal in (centre + radius, centre - radius, out_of_plane)
        )
        stress[0, at] = (upper + lower) / 2
        shrink = (upper - lower) / (2 * radius + 1e-300)
        stress[1, at] *= shrink
        stress[2, at] *= shrink
        return stress


def shear_modulus(stratum: Stratum) -> float:
    return stratum.modulus / (2 * (1 + stratum.poisson_ratio))


def _return(
    major: np.ndarray, minor: np.ndarray, total: np.ndarray, excess: np.ndarray, sine: np.ndarray, size: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The least and greatest principal stress on the yield surface, at the same sum of the three.

    The middle one keeps its value unless one of these passes it, which is a return to an edge.
    """
    middle = total - major - minor
    highest, lowest = major - excess / 2, minor + excess / 2
    upper_edge = (size + total * (1 - sine)) / (3 - sine)
    lower_edge = (total * (1 + sine) - size) / (3 + sine)
    on_upper, on_lower = highest < middle, lowest > middle
    highest = np.where(on_upper, upper_edge, np.where(on_lower, total - 2 * lower_edge, highest))
    lowest = np.where(on_upper, total - 2 * upper_edge, np.where(on_lower, lower_edge, lowest))
    beyond_apex = 2 * total * sine > 3 * size
    highest[beyond_apex] = lowest[beyond_apex] = size[beyond_apex] / (2 * sine[beyond_apex])
    return lowest, highest
