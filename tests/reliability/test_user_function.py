import math

import numpy as np
import pytest
from scipy import stats

from mse_rel.reliability import form, importance_sampling, monte_carlo, taylor

VARIABLES = {"r": stats.norm(10, 2), "s": stats.norm(4, 1.5)}


@pytest.mark.parametrize(
    "g",
    [
        lambda r, s: math.fsum([r, -s]),
        lambda r, s: r - s if r > 0 else -abs(r - s),
        lambda r, s: max(r - s, -50),
        lambda r, s: np.max([r - s, r - s - 1]),
        lambda r, s: r - np.mean(s),
        lambda r, s: np.column_stack([r, s]) @ [1, -1],
        lambda r, s: r[:] - s[:],
    ],
)
def test_any_style_of_function_gives_the_same_answer(g):
    assert form(g, VARIABLES).beta == pytest.approx(6 / 2.5)
    assert monte_carlo(g, VARIABLES, samples=2000) == monte_carlo(lambda r, s: r - s, VARIABLES, samples=2000)


def test_names_may_be_paths():
    assert form(lambda **x: 3 - x["soils.fill.phi"], {"soils.fill.phi": stats.norm()}).beta == pytest.approx(3)


def test_a_domain_error_is_an_undefined_margin():
    result = monte_carlo(lambda x: math.sqrt(x + 1), {"x": stats.norm()}, samples=4000)
    assert result.undefined == result.failures
    assert result.pf == pytest.approx(stats.norm.sf(1), rel=0.15)


def test_a_fault_in_the_function_reaches_the_user():
    with pytest.raises(KeyError):
        form(lambda **x: x["typo"], VARIABLES)


@pytest.mark.parametrize("method", [form, monte_carlo, importance_sampling, taylor])
@pytest.mark.parametrize(
    ("g", "cause"),
    [
        (3, "must be a function"),
        (lambda r, load: r, "by name"),
        (lambda r, s: None, "one real number"),
        (lambda r, s: r > s, "one real number"),
        (lambda r, s: [r, s], "one real number"),
    ],
)
def test_refusals(method, g, cause):
    with pytest.raises(ValueError, match=cause):
        method(g, VARIABLES)
