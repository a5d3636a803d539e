import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mse_rel.reliability import taylor
from mse_rel.reliability.marginals import Lognormal, Normal
from mse_rel.reliability.space import Space
from mse_rel.reliability.taylor_series import taylor_batch

AB = {"a": Normal(2, 0.3), "b": Lognormal(1, 0.4)}


@given(st.floats(-0.9, 0.9))
def test_the_variance_of_a_sum(rho):
    result = taylor(lambda a, b: a + b, AB, {("a", "b"): rho})
    variance = 0.25 + 0.24 * rho
    assert result.sigma == pytest.approx(math.sqrt(variance))
    assert [row.share * variance for row in result.rows] == pytest.approx([0.09 + 0.12 * rho, 0.16 + 0.12 * rho])


def test_exact_for_a_lognormal_factor():
    factor = stats.lognorm(0.2, scale=1.5)
    assert taylor(lambda f: f, {"f": factor}).pf == pytest.approx(factor.cdf(1))


def test_tied_inputs_make_one_row():
    (row,) = taylor(lambda a, b: a * b, AB, {("a", "b"): -1}).rows
    assert (row.names, row.plus) == (("a", "b"), pytest.approx({"a": 2.3, "b": 0.6}))
    assert (row.f_plus, row.f_minus, row.delta, row.share) == pytest.approx((1.38, 2.38, -1, 1))


def test_each_column_has_its_own_result_or_reason():
    def factors(x):
        a = x["a"]
        return np.column_stack([a / 4, -a, 0 * a, a / 0, np.sqrt(a - 1.9), 0 * a + 2])

    good, *bad = taylor_batch(factors, Space(AB))
    assert good.beta < 0
    for result, cause in zip(bad, ["not positive", "not positive", "finite", "mean of a", "No uncertain"], strict=True):
        assert (result.beta, result.pf, result.converged) == (None, None, False)
        assert cause in result.message


def test_needs_moments():
    with pytest.raises(ValueError, match="'a' has none"):
        taylor(lambda a: a, {"a": stats.cauchy()})
