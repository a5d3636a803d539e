import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_rel.reliability import Bias, closed_form
from mse_rel.reliability.closed_form import required_factor_of_safety, sample_closed_form
from mse_rel.reliability.correlation import CorrelationError

LOAD, RUPTURE, PULLOUT = Bias(0.96, 0.36), Bias(1.10, 0.10), Bias(2.23, 0.55, -0.46)
biases = st.builds(Bias, st.floats(0.5, 3), st.floats(0.05, 0.6), st.floats(-0.3, 0.3))
covs = st.floats(0, 0.3)


def test_by_hand():
    # w_Q = 1.04 × 1.1296 = 1.174784, w_R = 1.01: ln(2.291667 × 1.078495) / √ln 1.186532 = 0.904846 / 0.413563
    result = closed_form(2, LOAD, RUPTURE, 0.2, 0, 0)
    assert (result.ofs, result.beta, result.a) == pytest.approx((2.291667, 2.18793, 2.41801), abs=1e-4)
    assert result.a * math.log(2) + result.b == pytest.approx(result.beta)


@pytest.mark.filterwarnings("error")
def test_broadcasts_and_reaches_both_ends():
    result = closed_form([0, 40, math.inf], LOAD, RUPTURE, [[0], [0.2]], 0, 0)
    assert result.beta.shape == (2, 3)
    assert (result.beta[0, 0], result.pf[0, 0], result.pf[0, 2]) == (-math.inf, 1, 0)
    assert 0 < result.pf[0, 1] < 1e-20


@given(st.floats(-2, 8), biases, biases, covs, covs, st.floats(-1, 0.3))
def test_the_required_factor_gives_the_target(target, load, resistance, cov_load, cov_resistance, rho):
    case = load, resistance, cov_load, cov_resistance, rho
    assert closed_form(required_factor_of_safety(target, *case), *case).beta == pytest.approx(target, abs=1e-9)


@pytest.mark.parametrize(
    "case",
    [(LOAD, RUPTURE, 0.2, 0, -1), (Bias(0.96, 0.36, 0.3), PULLOUT, 0.3, 0.3, -0.5), (LOAD, PULLOUT, 0, 0, -1)],
)
def test_sampling_agrees(case):
    sampled = sample_closed_form(1.2, *case, samples=300_000)
    assert sampled.pf == pytest.approx(closed_form(1.2, *case).pf, rel=4 * sampled.cov)


def test_sampling_refuses_the_pullout_correlations():
    with pytest.raises(CorrelationError, match=r"= -1;.*= -0\.46"):
        sample_closed_form(2, LOAD, PULLOUT, 0.2, 0.2, -1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Bias(0, 0.1), "mean"),
        (lambda: Bias(1, -0.1), "COV"),
        (lambda: Bias(1, 0.1, 2), "dependency"),
        (lambda: closed_form([1, -1], LOAD, RUPTURE), "factor of safety"),
        (lambda: closed_form(math.nan, LOAD, RUPTURE), "factor of safety"),
        (lambda: closed_form(2, LOAD, RUPTURE, -0.1), "cov_load"),
        (lambda: closed_form(2, LOAD, RUPTURE, 0, 0, 1.5), "rho_nominal"),
        (lambda: closed_form(2, (1, 0.1), RUPTURE), "Bias"),
        (lambda: closed_form(2, LOAD, RUPTURE, 2, 2, -1), "lognormal"),
        (lambda: closed_form(2, Bias(1, 0), Bias(1, 0)), "variance"),
        (lambda: closed_form(2, Bias(1, 0), Bias(1, 0), 0.2, 0.2, 1), "variance"),
        (lambda: closed_form(2, Bias(1, 0.3, -1), Bias(1, 0), 0.3), "variance"),
        (lambda: required_factor_of_safety(math.nan, LOAD, RUPTURE), "target"),
        (lambda: sample_closed_form(np.ones(2), LOAD, RUPTURE), "one case"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
