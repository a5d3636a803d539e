import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mse_rel

SR18 = mse_rel.load("sr18")
WALL_D = {"section": "Wall D"}


def lowest(project, limit_state):
    checks = mse_rel.analyse(project).checks
    return checks[(checks.section == "Wall D") & (checks.limit_state == limit_state)].cdr.min()


def test_the_lightest_geogrid_for_wall_d():
    """Bathurst and Allen pick J = 115 kN/m, for which β is 1.03."""
    path = "products.HDPE-1D.stiffness"
    found = mse_rel.solve(SR18, path, **WALL_D, limit_state="soil_failure", beta=1, understanding="low")
    rows = mse_rel.analyse(SR18.replace({path: found})).reliability
    rows = rows[(rows.section == "Wall D") & (rows.limit_state == "soil_failure") & (rows.understanding == "low")]
    assert found == pytest.approx(113, abs=1.5)
    assert 1 <= rows.beta.min() < 1 + 1e-6


@settings(max_examples=5)
@given(st.floats(0.2, 20))
def test_strength_is_in_proportion_to_the_ratio_of_rupture(ratio):
    found = mse_rel.solve(SR18, "products.HDPE-1D.ultimate_strength", **WALL_D, limit_state="rupture", ratio=ratio)
    assert found == pytest.approx(62.5 * ratio / lowest(SR18, "rupture"))


def test_the_answer_is_in_the_units_of_the_project():
    project = mse_rel.load("gec11-e1")
    assert mse_rel.solve(project, "sections.E1.length", limit_state="minimum_length", ratio=1) == pytest.approx(14)


def test_an_input_with_a_unit_of_its_own():
    path = "sections.Wall D.facing.thickness"
    found = mse_rel.solve(SR18, path, **WALL_D, limit_state="rupture", ratio=6)
    assert lowest(SR18.replace({path: f"{found} mm"}), "rupture") == pytest.approx(6)


def test_an_input_that_is_not_given_needs_a_range():
    asked = {"limit_state": "rupture", "ratio": 1, **WALL_D}
    found = mse_rel.solve(SR18, "design.factors.rupture", between=(0.1, 1), **asked)
    assert found == pytest.approx(0.8 / lowest(SR18, "rupture"))
    with pytest.raises(ValueError, match="give `between`"):
        mse_rel.solve(SR18, "design.factors.rupture", **asked)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"limit_state": "rupture", "ratio": 1}, "no value of .* gives 1: the ratio of rupture in Wall D stays at"),
        ({"limit_state": "pullout", "ratio": 1, "between": (4, 5)}, "from 4 m to 5 m"),
        ({"limit_state": "bearing", "ratio": 1}, "no retained_soil"),
        ({"limit_state": "minimum_length", "beta": 1}, "no reliability index"),
        ({"limit_state": "pulout", "ratio": 1}, "Did you mean 'pullout'"),
        ({"limit_state": "pullout"}, "one target"),
        ({"limit_state": "pullout", "beta": 2, "understanding": "poor"}, "none, high, typical, low"),
    ],
)
def test_a_clear_error(asked, message):
    with pytest.raises(ValueError, match=message):
        mse_rel.solve(SR18, "sections.Wall D.length", **WALL_D, **asked)


def test_a_value_that_meets_the_ratio_and_breaks_a_rule_is_flagged():
    with pytest.warns(UserWarning, match="still fails: the anchored length is under the minimum"):
        mse_rel.solve(mse_rel.load("sr18"), "sections.Wall D.length", section="Wall D", limit_state="pullout", ratio=1)
