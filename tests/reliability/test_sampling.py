import numpy as np
import pytest
from scipy import stats

from mse_rel.reliability import importance_sampling, monte_carlo, sampling
from mse_rel.reliability.first_order import form_batch
from mse_rel.reliability.marginals import Normal
from mse_rel.reliability.space import Space

XY = dict.fromkeys("xy", Normal(0, 1))


def layers(values):
    return np.column_stack([1 - values["x"], 2 - values["y"], np.ones_like(values["x"])])


def test_the_seed_decides_the_result_and_the_chunk_does_not(monkeypatch):
    space = Space(XY, {("x", "y"): 0.4})
    first = sampling.monte_carlo_batch(layers, space, 20_001, 5)
    monkeypatch.setattr(sampling, "CHUNK", 777)
    assert sampling.monte_carlo_batch(layers, space, 20_001, 5) == first
    assert sampling.monte_carlo_batch(layers, space, 20_001, 6)[1].failures != first[1].failures


def test_any_failure_is_the_union():
    each, union = sampling.monte_carlo_batch(layers, Space(XY), 200_000, 1)
    assert union.pf == pytest.approx(1 - stats.norm.cdf(1) * stats.norm.cdf(2), rel=4 * union.cov)
    assert [result.beta for result in each] == pytest.approx([1, 2, None], abs=0.03)
    assert each[2].beta_bound is None
    assert "No uncertain input" in each[2].message


@pytest.mark.parametrize("offset", [-10, 0, 2, 10])
def test_the_interval_is_exact(offset):
    result = monte_carlo(lambda x, y: offset - x, XY, samples=1e3)
    assert result.interval == pytest.approx(tuple(stats.binomtest(result.failures, 1000).proportion_ci()))


@pytest.mark.parametrize("sign", [1, -1])
def test_samples_all_on_one_side_give_a_bound(sign):
    result = monte_carlo(lambda x, y: sign * 10 - x, XY, samples=1000)
    assert (result.beta, result.converged) == (None, False)
    assert result.beta_bound == pytest.approx(sign * stats.norm.isf(1 - 0.025 ** (1 / 1000)))


def test_an_undefined_margin_is_a_counted_failure():
    result = monte_carlo(lambda x, y: np.log(x + 2), XY, samples=100_000)
    assert result.pf == pytest.approx(stats.norm.sf(1), rel=0.03)
    assert result.undefined / result.samples == pytest.approx(stats.norm.sf(2), rel=0.08)
    assert f"{result.undefined:,}" in result.message


@pytest.mark.parametrize("beta", [6, -6, 0, 0.5, -1.5, 30])
def test_importance_sampling_confirms_an_index(beta):
    result = importance_sampling(lambda x, y: beta - 0.6 * x - 0.8 * y, XY, samples=40_000)
    assert result.beta == pytest.approx(beta, abs=0.02)
    assert result.pf == pytest.approx(stats.norm.sf(beta), rel=4 * result.cov, abs=0)


def test_importance_sampling_sees_curvature_and_its_interval_covers():
    """RP22 of otbenchmark, turned onto the axes."""
    results = [importance_sampling(lambda x, y: 2.5 - x + 0.2 * y**2, XY, None, 1000, seed) for seed in range(200)]
    assert 180 <= sum(result.interval[0] < 4.207306e-3 < result.interval[1] for result in results) <= 198


def test_importance_sampling_needs_a_design_point():
    space = Space(XY)
    results = sampling.importance_sampling_batch(layers, space, form_batch(layers, space), 20_000, 1)
    assert [result.beta for result in results] == pytest.approx([1, 2, None], abs=0.03)
    assert "no design point" in results[2].message


@pytest.mark.parametrize("method", [monte_carlo, importance_sampling])
@pytest.mark.parametrize("option", [{"samples": 0}, {"samples": 2.5}, {"samples": "9"}, {"seed": -1}, {"seed": None}])
def test_refusals(method, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        method(lambda x, y: 1 - x, XY, **option)


def test_a_batch_of_the_wrong_shape_is_refused():
    with pytest.raises(ValueError, match="shape"):
        sampling.monte_carlo_batch(lambda values: values["x"], Space(XY), 10, 1)
