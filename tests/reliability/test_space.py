import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mse_rel.reliability.correlation import CorrelationError
from mse_rel.reliability.marginals import Gumbel, Lognormal, Normal, Uniform, as_marginal
from mse_rel.reliability.space import Space

NORMALS = dict.fromkeys("abcde", Normal(0, 1))
marginals = st.sampled_from([Normal(3, 1), Lognormal(3, 1), Uniform(3, 1), Gumbel(3, 1), stats.gamma(6)])


def sample(space, count=100_000):
    return space.to_physical(np.random.default_rng(0).standard_normal((count, space.dimension)))


@pytest.mark.parametrize(
    ("frozen", "family"),
    [
        (stats.norm(10, 2), Normal),
        (stats.lognorm(0.3, scale=5), Lognormal),
        (stats.uniform(1, 3), Uniform),
        (stats.gumbel_r(4, 1), Gumbel),
        (stats.lognorm(0.3, loc=2), None),
        (stats.weibull_min(2), None),
    ],
)
def test_quantiles_match_scipy_far_into_both_tails(frozen, family):
    marginal, z = as_marginal("x", frozen), np.array([0, 1, 5, 9, 20])
    assert family is None or type(marginal) is family
    assert (marginal.mean, marginal.sd) == pytest.approx((frozen.mean(), frozen.std()))
    assert marginal.from_normal(z) == pytest.approx(frozen.isf(stats.norm.sf(z)), rel=1e-9)
    assert marginal.from_normal(-z) == pytest.approx(frozen.ppf(stats.norm.sf(z)), rel=1e-9)


def test_gumbel_goes_on_where_the_probability_underflows():
    marginal = as_marginal("x", stats.gumbel_r())
    assert marginal.from_normal([36, 50]) == pytest.approx(-stats.norm.logsf([36, 50]))


@given(marginals, marginals, st.sampled_from([-0.7, 0.4, 0.85]))
def test_samples_have_the_correlation_asked_for(first, second, rho):
    x = sample(Space({"a": first, "b": second}, {("b", "a"): rho}), 40_000)
    assert np.corrcoef(x["a"], x["b"])[0, 1] == pytest.approx(rho, abs=0.02)


def test_tied_inputs_move_as_one_and_share_correlations():
    variables = {"a": Normal(0, 1), "c": Normal(0, 1), "b": Gumbel(5, 1), "d": Normal(1, 2)}
    space = Space(variables, {("b", "d"): -1, ("a", "b"): 1, ("d", "c"): 0.5})
    x = sample(space)
    assert (space.dimension, tuple(x)) == (2, ("a", "c", "b", "d"))
    assert stats.spearmanr(x["a"], x["b"]).statistic == pytest.approx(1)
    assert np.allclose(x["d"], 1 - 2 * x["a"])
    assert np.corrcoef(x["a"], x["c"])[0, 1] == pytest.approx(-0.5, abs=0.01)


def test_a_singular_matrix_that_exists_is_honoured():
    x = sample(Space(NORMALS, {("a", "b"): -0.5, ("a", "c"): -0.5, ("b", "c"): -0.5}), 100)
    assert x["a"] + x["b"] + x["c"] == pytest.approx(0, abs=1e-9)


def test_an_impossible_matrix_names_only_the_entries_at_fault():
    at_fault = {("b", "c"): 0.9, ("b", "d"): 0.9, ("c", "d"): -0.9}
    with pytest.raises(CorrelationError, match=r"rho\(c, d\) = -0\.9") as refusal:
        Space(NORMALS, {("a", "b"): 0.1, ("d", "e"): 0.2} | at_fault)
    assert refusal.value.entries == at_fault


def test_a_large_impossible_matrix_is_narrowed_down():
    chain = {(f"x{i}", f"x{i + 1}"): 0.1 for i in range(39)} | {("x20", "x21"): 0.8, ("x21", "x22"): 0.8}
    with pytest.raises(CorrelationError, match="count as 0") as refusal:
        Space({f"x{i}": Normal(0, 1) for i in range(40)}, chain)
    assert list(refusal.value.entries) == [("x20", "x21"), ("x21", "x22")]


@pytest.mark.parametrize(
    ("variables", "correlations", "cause"),
    [
        (NORMALS, {("a", "z"): 0.1}, "'z' is not one of"),
        (NORMALS, {("a", "b"): 1.1}, "between -1 and 1"),
        (NORMALS, {("a", "b"): np.nan}, "between -1 and 1"),
        (NORMALS, {("a", "a"): 0.5}, "two different"),
        (NORMALS, {("a", "b"): 0.1, ("b", "a"): 0.2}, "twice"),
        (NORMALS, [(("a", "b"), 0.1), (("a", "b"), 0.2)], "twice"),
        (NORMALS, {"ab": 0.1}, "pairs of names"),
        (NORMALS, np.eye(5), "pairs of names"),
        (NORMALS, {("a", "b"): 1, ("a", "c"): 0.2, ("b", "c"): 0.3}, "conflict"),
        (NORMALS, {("a", "b"): 1, ("b", "c"): 1, ("a", "c"): -1}, "conflict"),
        (dict.fromkeys("ab", Lognormal(1, 1)), {("a", "b"): -0.8}, r"from -0\.5000 to 1\.0000"),
        (dict.fromkeys("abc", Lognormal(1, 0.8)), {("a", "b"): -0.45, ("a", "c"): -0.45, ("b", "c"): -0.45}, "Nataf"),
        ({"a": stats.cauchy(), "b": stats.norm()}, {("a", "b"): 0.5}, "finite variance"),
    ],
)
def test_refused_correlations(variables, correlations, cause):
    with pytest.raises(CorrelationError, match=cause):
        Space(variables, correlations)


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Space({}), "at least one"),
        (lambda: Space({"a": 3.0}), "'a' must be a frozen"),
        (lambda: Space({"a": stats.norm}), "'a' must be a frozen"),
        (lambda: Space({"a": stats.poisson(3)}), "discrete"),
        (lambda: Space({"a": stats.norm(0, -1)}), "SciPy rejects"),
        (lambda: Space({"a": stats.norm([0, 1])}), "arrays"),
        (lambda: Normal(1, -1), "standard deviation"),
        (lambda: Lognormal(0, 1), "positive mean"),
    ],
)
def test_refused_variables(build, cause):
    with pytest.raises(ValueError, match=cause):
        build()


def test_importing_loads_no_slow_library():
    slow = "{'scipy.stats', 'scipy.optimize', 'pandas', 'matplotlib'}"
    code = f"import sys, mse_rel.reliability; print(*{slow} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == []
