"""Example 1 of Griffiths and Lane (1999): a 2:1 slope on a firm base, with φ = 20° and c/γH = 0.05."""

import numpy as np

from mse_rel.fem import Stratum
from mse_rel.fem.body import Body, State
from mse_rel.fem.mesh import Mesh
from mse_rel.fem.path import End, apply_load, reduce_strength
from mse_rel.fem.soil import Soil

HEIGHT, CREST, BASE = 10.0, 12.0, 32.0
SOIL = Stratum(unit_weight=20, cohesion=10, friction_angle=20, modulus=1e5, poisson_ratio=0.3)


def unstressed(mesh, stratum, held):
    """A body of one soil, and its state before any load."""
    points = len(mesh.volumes)
    return Body(mesh, Soil.of([stratum], np.zeros(points, int)), held), State(np.zeros((4, points)), np.zeros(0))


def slope_safety(columns=24, rows=10):
    across, up = np.meshgrid(np.linspace(0, 1, columns + 1), np.linspace(0, 1, rows + 1), indexing="ij")
    mesh = Mesh.from_grid(across * (BASE - (BASE - CREST) * up), up * HEIGHT)
    body, state = unstressed(mesh, SOIL, mesh.box_supports())
    weight = mesh.weight(np.full(len(mesh.elements), SOIL.unit_weight), body.unknowns)[body.free]
    tolerance = 1e-3 * np.linalg.norm(weight)
    loaded = apply_load(body, state, weight, tolerance)
    reduced = reduce_strength(body, loaded.state, weight, tolerance)
    assert (loaded.end, reduced.end) == (End.TARGET, End.LIMIT)
    return reduced.peak
