import math

import numpy as np
import pytest
from scipy import stats

from mse_rel.reliability.bias import bias_statistics


def test_by_hand():
    result = bias_statistics([3, 2, 8], [1, 2, 4])
    assert (result.count, result.mean, result.cov) == pytest.approx((3, 2, 0.5))
    assert list(result.ordered) == [1, 2, 3]
    assert result.normal_scores == pytest.approx(stats.norm.ppf([1 / 6, 1 / 2, 5 / 6]))
    assert result.fitted[1] == pytest.approx(2 / math.sqrt(1.25))


@pytest.mark.parametrize("power", [0.3, 1])
def test_the_dependency_agrees_with_scipy(power):
    random = np.random.default_rng(1)
    predicted = random.uniform(5, 50, 25)
    measured = predicted**power * random.lognormal(0, 0.2, 25)
    result, expected = bias_statistics(measured, predicted), stats.pearsonr(measured / predicted, predicted)
    assert (result.dependency, result.p_value) == pytest.approx(tuple(expected))
    assert result.significant is (power != 1)


@pytest.mark.parametrize(
    ("measured", "predicted", "cause"),
    [([1, 3], [1, 2], "at least 3"), ([1, 2, 3], [2, 2, 2], "predicted"), ([0.1, 0.3, 0.7], [1, 3, 7], "Every bias")],
)
def test_a_dependency_that_cannot_be_found(measured, predicted, cause):
    result = bias_statistics(measured, predicted)
    assert (result.dependency, result.p_value, result.significant) == (None, None, False)
    assert cause in result.message


@pytest.mark.parametrize(
    ("measured", "predicted", "cause"),
    [
        ([1], [1], "at least 2"),
        ([1, 2], [1], "2 measured"),
        ([1, 2], [1, 0], "row 2: predicted"),
        ([-1, 2], [1, 1], "row 1: measured"),
        ([1, None], [1, 1], "row 2: measured is blank"),
        (3, 3, "list"),
    ],
)
def test_refusals(measured, predicted, cause):
    with pytest.raises(ValueError, match=cause):
        bias_statistics(measured, predicted)
