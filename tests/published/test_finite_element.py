"""The finite-element model against published solutions.

Prandtl (1921): a strip on weightless clay fails under (2 + π) c.
Griffiths and Lane (1999), "Slope stability analysis by finite elements", Géotechnique 49(3), example 1: 1.38 to 1.40.
Sivakumar Babu and Singh (2010), "Reliability analyses of a prototype soil nail wall using regression models", Table 3.
That paper prints neither the soil's modulus and dilation, nor its mesh's size and extent, nor the facing.
"""

from functools import cache

import numpy as np
import pytest
from fem_slope import slope_safety, unstressed
from nailed_cuts import paper_runs, paper_wall, stratum

from mse_rel.fem import run
from mse_rel.fem.mesh import Mesh
from mse_rel.fem.path import End, apply_load


def test_prandtl_footing():
    x = np.concatenate([np.linspace(0, 2, 21), [2.25, 2.5, 3, 3.5, 4.5, 6]])
    y = -np.array([4, 3, 2.2, 1.7, 1.4, 1.2, 1, 0.8, 0.6, 0.45, 0.3, 0.2, 0.1, 0])
    mesh = Mesh.from_grid(*np.meshgrid(x, y, indexing="ij"))
    body, state = unstressed(mesh, stratum(cohesion=10, friction_angle=0), mesh.box_supports())
    pressure = 80
    load = pressure * mesh.surface_load(0, 1, body.unknowns)[body.free]

    path = apply_load(body, state, load, 1e-3 * np.linalg.norm(load))

    assert path.end is End.LIMIT
    assert path.peak * pressure == pytest.approx((2 + np.pi) * 10, rel=0.05)


def test_griffiths_and_lane_slope():
    assert 1.35 <= slope_safety() <= 1.42


@cache
def eight_runs(mesh_size):
    """Ours and the paper's, for each response."""
    soils, factors, displacements = zip(*paper_runs(), strict=True)
    ours = [run(paper_wall(soil=soil, mesh_size=mesh_size)) for soil in soils]
    assert all(result.completed for result in ours)
    return {
        "factor_of_safety": ([result.factor_of_safety for result in ours], factors),
        "displacement": ([result.displacement for result in ours], displacements),
    }


@pytest.mark.slow
@pytest.mark.parametrize("mesh_size", [1.0, 0.5])
@pytest.mark.parametrize(("response", "least"), [("factor_of_safety", 0.97), ("displacement", 0.9)])
def test_eight_runs_follow_the_papers_pattern(mesh_size, response, least):
    assert np.corrcoef(*eight_runs(mesh_size)[response])[0, 1] > least


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mesh_size", "response", "within"),
    [
        (1.0, "factor_of_safety", 0.16),
        (1.0, "displacement", 0.4),
        (0.5, "factor_of_safety", 0.16),
        pytest.param(
            0.5,
            "displacement",
            0.4,
            marks=pytest.mark.xfail(strict=True, reason="on this mesh four runs exceed the paper's by 43% to 88%"),
        ),
    ],
)
def test_eight_runs_are_near_the_papers(mesh_size, response, within):
    ours, published = eight_runs(mesh_size)[response]
    assert ours == pytest.approx(published, rel=within)


def critical_wedge():
    """The paper's Equation 11 on its worst plane, with the nails at ψ + i to it and 100 kPa of bond."""
    plane, dip = np.radians(np.arange(35, 75, 0.1))[:, None], np.radians(20)
    crossing = np.array([1, 3, 5, 7, 9]) * np.cos(plane) / np.sin(plane + dip)
    pull = np.minimum(np.pi * 0.13 * 100 * np.maximum(6 - crossing, 0), 203.7).sum(axis=1, keepdims=True) / 1.5
    weight = (18.9 * 10 / 2 + 10) * 10 / np.tan(plane)
    friction = (weight * np.cos(plane) + pull * np.sin(plane + dip)) * np.tan(np.radians(35))
    return ((5 * 10 / np.sin(plane) + friction + pull * np.cos(plane + dip)) / (weight * np.sin(plane))).min()


@pytest.mark.slow
def test_limited_bond_agrees_with_limit_equilibrium():
    assert critical_wedge() == pytest.approx(1.20, abs=0.015)
    assert run(paper_wall(415e3, bond="limited")).factor_of_safety == pytest.approx(critical_wedge(), rel=0.1)
