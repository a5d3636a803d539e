import numpy as np
import pytest
from fem_slope import unstressed
from hypothesis import given
from hypothesis import strategies as st
from nailed_cuts import random_wall, rows, small_wall, stratum

from mse_rel.fem.ground import Ground
from mse_rel.fem.mesh import Mesh
from mse_rel.fem.path import End, apply_load
from mse_rel.fem.soil import Soil
from mse_rel.fem.structure import facing_links, nail_links, nail_stations


def distorted_square():
    x, y = np.meshgrid(np.linspace(0, 3, 4), np.linspace(0, 3, 4), indexing="ij")
    x[1:3, 1:3] += [[0.3, -0.2], [-0.25, 0.1]]
    y[1:3, 1:3] += [[-0.2, 0.3], [0.15, -0.3]]
    return Mesh.from_grid(x, y)


def test_patch_of_distorted_elements_carries_a_uniform_stress_exactly():
    mesh = distorted_square()
    x, y = mesh.nodes.T
    rollers = np.concatenate([2 * np.flatnonzero(x == 0), 2 * np.flatnonzero(y == 0) + 1])
    body, state = unstressed(mesh, stratum(cohesion=1e6, modulus=1000, poisson_ratio=0.25), rollers)

    path = apply_load(body, state, 10 * mesh.surface_load(0, 3, body.unknowns)[body.free], 1e-10)

    # Hooke's law in plane strain under σy = -10: σz = νσy, εy = (1 - ν²)σy/E and εx = -ν(1 + ν)σy/E.
    assert path.state.stress == pytest.approx(np.tile([[-5], [5], [0], [-2.5]], 36), abs=1e-9)
    assert body.by_node(path.movement) == pytest.approx(mesh.nodes * [0.003125, -0.009375], abs=1e-11)


def test_unconfined_block_fails_at_its_mohr_coulomb_strength():
    mesh = distorted_square()
    x, y = mesh.nodes.T
    rollers = np.concatenate([2 * np.flatnonzero(x == 0), 2 * np.flatnonzero(y == 0) + 1])
    body, state = unstressed(mesh, stratum(cohesion=10, friction_angle=30), rollers)

    path = apply_load(body, state, 50 * mesh.surface_load(0, 3, body.unknowns)[body.free], 1e-3)

    assert path.end is not End.TARGET
    assert 50 * path.peak == pytest.approx(2 * 10 * np.tan(np.radians(60)), rel=0.005)


def principal(stress):
    centre, half_difference, shear, out_of_plane = stress[:, 0]
    radius = np.hypot(half_difference, shear)
    return np.sort([centre - radius, centre + radius, out_of_plane])


@given(
    stress=st.lists(st.floats(-500, 200), min_size=4, max_size=4),
    cohesion=st.floats(0.1, 50),
    friction=st.floats(0, 50),
    factor=st.floats(1, 3),
)
def test_return_lands_on_the_reduced_surface_without_dilating(stress, cohesion, friction, factor):
    soil = Soil.of([stratum(cohesion=cohesion, friction_angle=friction)], np.zeros(1, int))
    trial = np.array(stress)[:, None]
    returned = soil.stress(trial, np.zeros((3, 1)), 1 / factor)
    angle = np.arctan(np.tan(np.radians(friction)) / factor)

    def excess(values):
        least, _, most = principal(values)
        return most - least + (most + least) * np.sin(angle) - 2 * cohesion / factor * np.cos(angle)

    assert excess(returned) == pytest.approx(min(excess(trial), 0), abs=1e-8)
    assert returned[1] * trial[2] == pytest.approx(returned[2] * trial[1], abs=1e-6)
    if principal(trial).mean() * np.tan(angle) < cohesion / factor:
        assert principal(returned).sum() == pytest.approx(principal(trial).sum(), abs=1e-8)


def test_sloping_facing_bends_as_a_cantilever():
    cut = small_wall(batter=20)
    ground = Ground(cut)
    face, count = ground.face(4), ground.mesh.nodes.size
    rotations = count + np.arange(len(face))
    links = facing_links(cut, ground.mesh, face, rotations, count + len(face))
    free = links.operator[:, np.concatenate([2 * face[:-1], 2 * face[:-1] + 1, rotations[:-1]])].toarray()
    load = np.zeros(free.shape[1])
    load[[0, len(face) - 1]] = np.cos(np.radians(20)), -np.sin(np.radians(20))

    deflection = load @ np.linalg.solve(free.T * links.stiffness @ free, load)

    rigidity = 23.5e6 * 0.15**3 / 12 / (1 - 0.2**2)
    assert deflection == pytest.approx((4 / np.cos(np.radians(20))) ** 3 / (3 * rigidity))


@pytest.mark.parametrize("bond", ["limited", "full"])
def test_nail_is_unstrained_by_a_rigid_movement(bond):
    cut = small_wall(batter=10, bond=bond, nails=rows([1], length=3, yield_strength=None))
    ground, row = Ground(cut), cut.nails[0]
    own = ground.mesh.nodes.size + np.arange(len(nail_stations(cut, row)))
    links = nail_links(cut, row, ground.mesh, ground.strata, own, own[-1] + 1)

    def moved(points):
        return np.array([0.3, -0.2]) + 0.01 * np.asarray(points)[..., ::-1] * [-1, 1]

    along = moved(cut.head(row)) @ [np.cos(np.radians(20)), -np.sin(np.radians(20))]
    movement = np.concatenate([moved(ground.mesh.nodes).ravel(), np.full(len(own), along)])
    assert links.operator @ movement == pytest.approx(0, abs=1e-10)


def test_ground_weighs_what_its_section_does():
    layers = [stratum(unit_weight=16), stratum(depth=1.3, unit_weight=21)]
    cut = small_wall(strata=layers, batter=15, backslope_angle=20, backslope_rise=2, surcharge=12, surcharge_offset=1.1)
    ground = Ground(cut)
    left, right = ground.mesh.nodes[:, 0].min(), ground.mesh.nodes[:, 0].max()
    lean = np.tan(np.radians(15))
    behind_crest = right - 4 * lean
    slope = 2 * behind_crest - 2**2 / np.tan(np.radians(20)) / 2
    upper = 1.3 * (right - lean * (4 + 2.7) / 2)
    lower = 2.7 * (right - lean * 2.7 / 2) + 4 * (right - left)

    loads = ground.loads(ground.remaining(4), ground.mesh.nodes.size)

    assert -loads.sum() == pytest.approx(16 * (slope + upper) + 21 * lower + 12 * (behind_crest - 1.1))


def test_level_strata_at_rest_are_in_equilibrium():
    ground = Ground(small_wall(batter=15, strata=[stratum(), stratum(depth=1.3, unit_weight=21, friction_angle=25)]))
    mesh = ground.mesh
    inner = mesh.strain_operator(mesh.nodes.size).T @ (ground.stress_at_rest()[:3] * mesh.volumes).ravel()
    unbalance = ground.loads(ground.remaining(0), mesh.nodes.size) - inner
    assert np.abs(np.delete(unbalance, mesh.box_supports())).max() < 1e-3 * np.abs(inner).max()


@given(st.integers(0, 10_000))
def test_any_wall_meshes_without_gaps_or_folds(seed):
    cut = random_wall(seed)
    ground = Ground(cut)
    assert ground.mesh.volumes.min() > 0
    face = ground.mesh.nodes[ground.face(cut.height)]
    assert face[[0, -1]] == pytest.approx(np.array([[cut.height * np.tan(np.radians(cut.batter)), cut.height], [0, 0]]))
    tips = np.array([cut.tip(row) for row in cut.nails])
    holders, weights = ground.mesh.interpolate(tips)
    assert np.einsum("pn,pnd->pd", weights, ground.mesh.nodes[ground.mesh.elements[holders]]) == pytest.approx(tips)
    assert weights.min() >= -1 / 3 - 1e-9
