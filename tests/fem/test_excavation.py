import re
from functools import cache

import numpy as np
import pytest
from nailed_cuts import random_wall, rows, small_wall, stratum

from mse_rel.fem import CannotModel, path, run, run_all


@cache
def plain():
    return run(small_wall())


def test_a_run_holds_what_the_figures_need():
    result = plain()
    assert result.completed
    assert [stage.depth for stage in result.stages] == [2, 4]
    assert result.displacement == result.stages[-1].displacement == -result.face_displacement[0, 0]
    assert result.face[[0, -1]].tolist() == [[0, 4], [0, 0]]
    assert result.factor_of_safety == result.reduction_curve[:, 1].max()
    assert result.elements.max() + 1 == len(result.nodes) == len(result.mechanism.displacement)
    assert len(result.elements) == len(result.element_strata) == len(result.mechanism.shear_strain)
    assert not np.any((result.nodes[:, 0] < 0) & (result.nodes[:, 1] > 0))
    assert np.hypot(*result.nodes[result.elements[result.mechanism.shear_strain.argmax()]].mean(axis=0)) < 5
    assert [nail.depth for nail in result.nails] == [1, 3]
    assert all(nail.force.max() > 0 for nail in result.nails)
    assert "4 m under the toe" in " ".join(result.assumptions)
    assert "modulus is 30 MPa" in " ".join(result.assumptions)


def test_stage_safety_adds_factors_and_changes_nothing_else():
    staged = run(small_wall(), stage_safety=True)
    assert plain().stages[0].factor_of_safety is None
    assert staged.stages[0].factor_of_safety > staged.factor_of_safety
    assert (staged.factor_of_safety, staged.displacement) == (plain().factor_of_safety, plain().displacement)


@pytest.mark.parametrize(
    "change",
    [
        {"surcharge": 20},
        {"backslope_angle": 20},
        {"strata": [stratum(), stratum(depth=2.5, friction_angle=28)]},
        {"strata": [stratum(), stratum(depth=2.5, bond_strength=40)]},
        {"nails": rows((1, 3), length=3, yield_strength=50e3)},
        {"nails": rows((1, 3), length=2)},
    ],
)
def test_what_weakens_a_wall_lowers_its_factor(change):
    assert run(small_wall(**change)).factor_of_safety < 0.97 * plain().factor_of_safety


@pytest.mark.parametrize("change", [{"batter": 15}, {"bond": "full"}])
def test_what_strengthens_a_wall_raises_its_factor(change):
    assert run(small_wall(**change)).factor_of_safety > 1.03 * plain().factor_of_safety


@pytest.mark.parametrize(
    ("load", "relief"),
    [({"surcharge": 20}, {"surcharge_offset": 5}), ({"backslope_angle": 20}, {"backslope_rise": 0.5})],
)
def test_a_load_kept_back_from_the_crest_matters_less(load, relief):
    assert run(small_wall(**load, **relief)).factor_of_safety > 1.03 * run(small_wall(**load)).factor_of_safety


def test_nail_forces_stop_at_yield_and_at_the_bond():
    yielding = run(small_wall(nails=rows((1, 3), length=3, yield_strength=25e3)))
    assert max(nail.force.max() for nail in yielding.nails) == pytest.approx(25e3 * np.pi * 0.025**2 / 4)

    slipping = run(small_wall(strata=[stratum(cohesion=8, bond_strength=15)]))
    shares = [nail.force / (np.pi * 0.13 * 15 * (3 - nail.distance)) for nail in slipping.nails]
    assert np.max(shares) == pytest.approx(1, abs=0.03)


def test_displacement_is_inversely_proportional_to_stiffness():
    stiffer = small_wall(
        strata=[stratum(modulus=60e3)],
        nails=rows((1, 3), length=3, bar_modulus=400e6, grout_modulus=47e6),
        facing_modulus=47e6,
    )
    assert run(stiffer).displacement == pytest.approx(plain().displacement / 2, rel=0.01)


def test_collapse_has_no_factor_and_keeps_the_lifts_that_stood():
    result = run(small_wall(strata=[stratum(cohesion=20), stratum(depth=2.5, cohesion=10, friction_angle=0)]))
    assert result.outcome == "collapse at lift 2"
    assert (result.factor_of_safety, result.displacement) == (None, None)
    assert len(result.stages) == len(result.nails) == 1
    assert result.mechanism.shear_strain.max() == 1


def test_a_backslope_steeper_than_its_sand_never_stands():
    result = run(small_wall(backslope_angle=40, strata=[stratum(cohesion=0, friction_angle=25)]))
    assert result.outcome.endswith("before excavation")
    assert result.stages == ()


def test_a_search_cut_short_gives_no_result(monkeypatch):
    monkeypatch.setattr(path, "MAX_STEPS", 5)
    result = run(small_wall())
    assert result.outcome == "strength reduction did not converge"
    assert (result.factor_of_safety, result.displacement) == (None, None)


def test_rock_is_beyond_the_search():
    assert run(small_wall(strata=[stratum(cohesion=5000)])).outcome == "factor of safety over 20"


def test_a_mechanism_on_the_base_is_pointed_out():
    clay = run(small_wall(strata=[stratum(cohesion=25, friction_angle=0)], base_depth=1, bond="full"))
    assert "reaches the model's base" in " ".join(clay.assumptions)
    assert "reaches the model's base" not in " ".join(plain().assumptions)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: small_wall(nails=rows([3], length=20)), "leaves the mesh"),
        (lambda: small_wall(nails=rows([5])), "below the toe"),
        (lambda: small_wall(nails=[]), "at least one row"),
        (lambda: small_wall(mesh_size=2), "too coarse"),
        (lambda: small_wall(mesh_size=1e-12), "limit of 6000 elements"),
        (lambda: small_wall(mesh_size=0.07), "limit of 6000 elements"),
        (lambda: small_wall(batter=-5), "batter"),
        (lambda: small_wall(height=float("nan")), "height"),
        (lambda: small_wall(bond="glued"), "'limited' or 'full'"),
        (lambda: small_wall(surcharge=10, surcharge_offset=100), "outside"),
        (lambda: small_wall(strata=[stratum(depth=1)]), "depth 0"),
        (lambda: small_wall(strata=[stratum(), stratum()]), "from the top down"),
        (lambda: small_wall(strata=[stratum(bond_strength=None)]), "bond strength"),
        (lambda: small_wall(strata=[stratum(poisson_ratio=0.5)]), "poisson ratio"),
        (lambda: small_wall(strata=[stratum(cohesion=0, friction_angle=0)]), "cohesion or friction"),
        (lambda: small_wall(nails=rows([1], hole_diameter=0.01)), "larger than its hole"),
    ],
)
def test_what_cannot_be_modelled_is_refused_before_any_run(make, cause):
    with pytest.raises(CannotModel, match=cause):
        run_all([small_wall(), make()], progress=lambda done, total: pytest.fail("work began"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_random_wall_ends_in_a_result_or_a_named_outcome(seed):
    """The fifth lift of wall 15 snaps again and again, and the solver stalls with 99% of it released."""
    result = run(random_wall(seed))
    if result.completed:
        assert 1 <= result.factor_of_safety < 20
        assert np.isfinite(result.displacement)
    else:
        named = "no convergence at lift 5" if seed == 15 else r"collapse at lift \d+|factor of safety under 1"
        assert re.fullmatch(named, result.outcome)
        assert (result.factor_of_safety, result.displacement) == (None, None)
