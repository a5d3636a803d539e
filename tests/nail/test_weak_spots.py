"""Walls on which a plain reading of the methods would pass in silence."""

import math

import pytest

from mse_rel.analysis.indices import assess
from mse_rel.nail.ground import Situation
from mse_rel.nail.surfaces import critical_plane

STRONG = {"length": 30, "maximum_nail_force": None, "surcharge": None}
SEAM = {"soils.seam": {"unit_weight": 120, "friction_angle": 8, "bond_strength": "5 psi", "ground": "stiff"}}


def strata(top, bottom):
    return [{"soil": name, "depth": z} for name, z in (("silty sand", 0), ("seam", top), ("silty sand", bottom))]


@pytest.mark.parametrize("convention", ["active", "passive", "resisting"])
def test_steep_nails_give_a_real_wedge_and_a_force_that_holds_it(appendix, wall, checked, convention):
    steep = wall(appendix, inclination=28, nail_force=convention, **STRONG)
    terms = critical_plane(steep, Situation()).search.critical.terms
    assert -terms.T * math.cos(math.radians(terms.beta)) <= terms.D
    # Rankine's thrust on the 25 ft face, less cohesion, is 9.2 kip/ft: about 9 kip for each of five rows at 5 ft.
    assert checked(steep, "pullout").rows[0].load > 9 * 4.448


def test_the_taylor_series_searches_again_at_each_point(appendix, wall, checked):
    scatter = {"soils.silty sand.bond_strength": {"mean": "14.5 psi", "cov": 0.5}}
    uncertain = wall(appendix, scatter, **STRONG)
    found = checked(uncertain, "wedge")
    (row,) = assess(uncertain, found.state, found.static, ("taylor",)).taylor[0].rows
    weak = wall(appendix, {"soils.silty sand.bond_strength": "7.25 psi"}, **STRONG)
    assert row.f_minus == pytest.approx(checked(weak, "wedge").rows[0].cdr)


def test_the_block_slides_on_a_seam_just_under_its_base(appendix, wall, checked):
    on_base, under = (checked(wall(appendix, SEAM, soil=strata(top, 27)), "sliding") for top in (25, 26))
    assert under.rows[0].cdr == pytest.approx(on_base.rows[0].cdr)
    assert under.rows[0].resistance == pytest.approx(125 * 25 * 17.387 * math.tan(math.radians(8)) * 0.014594, rel=1e-3)


def test_a_deeper_seam_gives_a_warning(appendix, wall, checked):
    (warning,) = checked(wall(appendix, SEAM, soil=strata(30, 31)), "sliding").static.factored.warnings
    assert "seam is a weak seam" in warning


def test_a_clay_with_a_little_friction_leaves_heave_not_checked(appendix, wall, checked):
    clay = {"soils.seam": {"unit_weight": 120, "friction_angle": 2, "cohesion": 1200, "bond_strength": "5 psi"}}
    assert not checked(wall(appendix, clay, soil=strata(25, 60)), "basal_heave").complete


def test_a_given_force_under_the_computed_one_gives_a_warning(appendix, wall, checked):
    low, high = (checked(wall(appendix, maximum_nail_force=f"{kips} kip"), "tendon").static for kips in (5, 45))
    assert "maximum_nail_force is under" in low.factored.warnings[0]
    assert not high.factored.warnings


def test_an_estimate_outside_its_range_says_so_in_its_row(prototype, wall, checked):
    assert "outside its range" in checked(wall(prototype), "displacement").rows[0].note
