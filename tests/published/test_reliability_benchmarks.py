"""Benchmark problems of structural reliability.

RP8, RP14, RP22, RP25 and the four-branch system (Waarts 2000) are from OpenTURNS' otbenchmark, which gives their
probabilities of failure; their FORM indices are from an independent calculation. The correlated problem is Pystra's
introductory example. The Taylor series cases are from Duncan (2000), J. Geotech. Geoenviron. Eng. 126(4), 307-316.
"""

import math

import numpy as np
import pytest
from scipy import stats

from mse_rel.reliability import form, monte_carlo, taylor
from mse_rel.reliability.correlation import resolve
from mse_rel.reliability.marginals import Gumbel, Lognormal, Normal, Uniform
from mse_rel.reliability.taylor_series import lognormal_index

STANDARD = {"x1": stats.norm(), "x2": stats.norm()}
PYSTRA = {"x1": Lognormal(500, 100), "x2": Normal(2000, 400), "x3": Uniform(5, 0.5)}
PYSTRA_CORRELATIONS = {("x1", "x2"): 0.3, ("x1", "x3"): 0.2, ("x2", "x3"): 0.2}


def rp8(x1, x2, x3, x4, x5, x6):
    return x1 + 2 * x2 + 2 * x3 + x4 - 5 * x5 - 5 * x6


def rp14(x1, x2, x3, x4, x5):
    return x1 - 32 / (np.pi * x2**3) * np.sqrt(x3**2 * x4**2 / 16 + x5**2)


def rp22(x1, x2):
    return 2.5 - (x1 + x2) / np.sqrt(2) + 0.1 * (x1 - x2) ** 2


def pystra_example(x1, x2, x3, k=1):
    return k - x2 / (1000 * x3) - (x1 / (200 * x3)) ** 2


def four_branches(x1, x2):
    s, d = (x1 + x2) / np.sqrt(2), x1 - x2
    return np.minimum(3 + 0.1 * d**2 - np.abs(s), 7 / np.sqrt(2) - np.abs(d))


def rp25(x1, x2):
    return np.maximum(x1**2 - 8 * x2 + 16, -16 * x1 + x2 + 32)


RP8 = {f"x{i}": Lognormal(120, 12) for i in range(1, 5)} | {"x5": Lognormal(50, 10), "x6": Lognormal(40, 8)}
RP14 = {
    "x1": stats.uniform(70, 10),
    "x2": Normal(39, 0.1),
    "x3": Gumbel(1500, 350),
    "x4": Normal(400, 0.1),
    "x5": Normal(250000, 35000),
}
WEAK = {"r": Lognormal(10, 2.5), "s": Lognormal(12, 2.4)}

# The problem; its probability of failure; FORM's index; the design point.
PROBLEMS = {
    "RP8": ((rp8, RP8), 7.908e-4, 3.2116, (115.20, 111.40, 111.40, 115.20, 80.23, 54.96)),
    "RP14": ((rp14, RP14), 7.7285e-4, 3.1945, (72.17, 38.985, 3049.2, 400.00, 288559)),
    "RP22": ((rp22, STANDARD), 4.207306e-3, 2.5, (1.7678, 1.7678)),
    "RP22 reversed": ((lambda x1, x2: -rp22(x1, x2), STANDARD), 0.995793, -2.5, (1.7678, 1.7678)),
    "Pystra": ((pystra_example, PYSTRA, PYSTRA_CORRELATIONS), 3.284e-2, 1.753976, (631.50, 2310.35, 4.5174)),
    "four branches": ((four_branches, STANDARD), 2.222795e-3, 3.0, (2.1213, 2.1213)),
    "RP25": ((rp25, STANDARD), 4.148566e-5, 3.3689, (2.1615, 2.5840)),
    "negative index": ((lambda r, s: r - s, WEAK), 0.72936, -0.61087, (10.908, 10.908)),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_form(name):
    problem, _, beta, point = PROBLEMS[name]
    result = form(*problem)
    assert result.converged
    assert result.beta == pytest.approx(beta, abs=1e-4)
    assert result.pf == pytest.approx(stats.norm.sf(beta), rel=1e-3)
    # The four branches have two design points, each the other's mirror image.
    assert np.abs(list(result.design_point.values())) == pytest.approx(point, rel=5e-4)


@pytest.mark.parametrize("name", PROBLEMS)
def test_monte_carlo(name):
    problem, pf, _, _ = PROBLEMS[name]
    assert monte_carlo(*problem, samples=10**6).pf == pytest.approx(pf, abs=4 * math.sqrt(pf * (1 - pf) / 10**6))


def test_pystra_example_with_more_capacity():
    result = form(lambda **x: pystra_example(**x, k=1.7), PYSTRA, PYSTRA_CORRELATIONS)
    assert result.beta == pytest.approx(3.7347, abs=2e-4)


def test_pystra_example_in_normal_space():
    normal = resolve(PYSTRA, PYSTRA_CORRELATIONS).normal
    assert normal[np.triu_indices(3, 1)] == pytest.approx([0.3030, 0.2067, 0.2047], abs=1e-4)


@pytest.mark.parametrize(("factor", "cov", "pf", "within"), [(1.50, 0.17, 0.0102, 5e-5), (1.17, 0.16, 0.18, 5e-3)])
def test_duncans_retaining_wall_and_slope(factor, cov, pf, within):
    assert taylor(lambda f: f, {"f": Normal(factor, factor * cov)}).pf == pytest.approx(pf, abs=within)


def test_duncans_index():
    assert lognormal_index(1.50, 0.17) == pytest.approx(2.32, abs=5e-3)


def test_a_stand_in_for_duncans_wall():
    """The inputs are not verified against the paper, but they give its V of 0.17."""
    result = taylor(
        lambda fluid, friction, fill, concrete: (
            1.5 * (40 / fluid) * (friction / 0.5) * (0.7 * fill / 120 + 0.3 * concrete / 150)
        ),
        {"fluid": Normal(40, 5), "friction": Normal(0.5, 0.05), "fill": Normal(120, 7), "concrete": Normal(150, 2)},
    )
    assert [row.f_plus for row in result.rows] == pytest.approx([1.33, 1.65, 1.56, 1.50], abs=0.007)
    assert [row.f_minus for row in result.rows] == pytest.approx([1.71, 1.35, 1.44, 1.49], abs=0.007)
    assert (result.sigma, result.cov) == pytest.approx((0.2501, 0.1668), abs=1e-4)
    assert result.beta == pytest.approx(2.365, abs=1e-3)
