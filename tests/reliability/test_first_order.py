import math

import numpy as np
import pystra
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from mse_rel.reliability import form
from mse_rel.reliability.first_order import form_batch
from mse_rel.reliability.marginals import Gumbel, Lognormal, Normal, Uniform
from mse_rel.reliability.space import Space

XYZ = dict.fromkeys("xyz", Normal(0, 1))


@given(st.floats(-20, 20), st.floats(0.05, 0.5), st.floats(0.05, 0.5), st.floats(-0.6, 0.6), st.integers(-9, 9))
def test_exact_for_two_lognormals_in_any_unit(beta, cov_r, cov_s, rho, power):
    log_r, log_s = math.log1p(cov_r**2), math.log1p(cov_s**2)
    mean = math.exp(beta * math.sqrt(log_r + log_s - 2 * math.log1p(rho * cov_r * cov_s)) + (log_r - log_s) / 2)
    variables = {"r": Lognormal(mean, mean * cov_r), "s": Lognormal(1, cov_s)}
    assert form(lambda r, s: (r - s) * 10.0**power, variables, {("r", "s"): rho}).beta == pytest.approx(beta, abs=1e-4)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("g", "beta"),
    [
        pytest.param(lambda x, y, z: 3 - x - 0.5 * y**2, math.sqrt(5), id="saddle"),
        pytest.param(lambda x, y, z: 3 - x - y * z, math.sqrt(5), id="saddle off the axes"),
        pytest.param(lambda x, y, z: 9 - x**2 - 0.5 * y**2, 3, id="no gradient at the mean"),
        pytest.param(lambda x, y, z: 8 - x * y * z, math.sqrt(12), id="no effect along any axis"),
        pytest.param(lambda x, y, z: np.minimum(1, 12 - x - y), 12 / math.sqrt(2), id="plateau"),
        pytest.param(lambda x, y, z: np.minimum(4 - x, 50 * (5 - y - z)), 5 / math.sqrt(2), id="hidden branch"),
        pytest.param(lambda x, y, z: np.maximum(np.maximum(1 - x, 2 - y), 2 - z), 3, id="corner of three faces"),
        pytest.param(lambda x, y, z: 4 + np.maximum(x, -1) - y, math.sqrt(10), id="clipped input"),
        pytest.param(lambda x, y, z: np.log(4 - x), 3, id="undefined beyond the surface"),
        pytest.param(lambda x, y, z: (x - 2) * (x - 2.5) * (9 - x), 2, id="three roots"),
        pytest.param(lambda x, y, z: np.exp(20 - x) - 1, 20, id="exponential"),
        pytest.param(lambda x, y, z: 3 - x + 1e-7 * np.sin(1e6 * y), 3, id="noise"),
        pytest.param(lambda x, y, z: x + y, 0, id="through the origin"),
    ],
)
def test_awkward_margins(g, beta, sign):
    result = form(lambda x, y, z: sign * g(x, y, z), XYZ)
    assert result.beta == pytest.approx(sign * beta, abs=1e-3), result.message


@pytest.mark.parametrize(
    ("g", "cause"),
    [
        (lambda x, y, z: 2.0, "No uncertain input"),
        (lambda x, y, z: 0.0, "No uncertain input"),
        (lambda x, y, z: np.inf + x, "No uncertain input"),
        (lambda x, y, z: (50 + x) * 0.3 / (50 + x), "No uncertain input"),
        (lambda x, y, z: 1 + x**2, "did not converge"),
        (lambda x, y, z: (3 - x) ** 2, "did not converge"),
        (lambda x, y, z: np.exp(-x), "did not converge"),
        (lambda x, y, z: np.maximum(3 - x, 0), "did not converge"),
        (lambda x, y, z: 100 - x, "within 37"),
        (lambda x, y, z: np.sqrt(2 - x) + 1, "did not converge"),
        (lambda x, y, z: np.sqrt(x - 1), "undefined"),
    ],
)
def test_no_index_is_given_without_a_design_point(g, cause):
    result = form(g, XYZ)
    assert (result.beta, result.pf, result.design_point, result.converged) == (None, None, None, False)
    assert cause in result.message


def test_a_jump_nearer_than_the_smooth_design_point_is_not_overlooked():
    assert form(lambda x, y, z: np.where(x > 2, -np.inf, 4 - y), XYZ).beta in (None, pytest.approx(2, abs=1e-3))


def test_says_when_the_margin_is_undefined_nearer_than_the_design_point():
    result = form(lambda x, y, z: 3 - x + 0 * np.sqrt(y + 1), XYZ)
    assert result.beta == pytest.approx(3)
    assert "undefined" in result.message


@pytest.mark.parametrize("order", ["xyz", "zyx"])
def test_importances_do_not_depend_on_order_or_on_idle_inputs(order):
    result = form(lambda x, y, z: 9 - 3 * x - 4 * y, {n: XYZ[n] for n in order}, {("x", "y"): 0.5, ("x", "z"): 0.6})
    assert result.beta == pytest.approx(9 / math.sqrt(37))
    assert result.importances == pytest.approx({"x": 0.36, "y": 0.64, "z": 0}, abs=1e-6)


def test_tied_inputs_count_as_one():
    result = form(lambda x, y, z: 6 - x + y, XYZ, {("x", "y"): -1})
    assert result.design_point == pytest.approx({"x": 3, "y": -3, "z": 0})
    assert result.importances == pytest.approx({"x": 0.5, "y": 0.5, "z": 0})


def test_a_batch_shares_its_calls():
    calls = []

    def margins(x):
        calls.append(x)
        return np.arange(-5, 15) - x["x"][:, None]

    assert [result.beta for result in form_batch(margins, Space(XYZ))] == pytest.approx(range(-5, 15), abs=1e-6)
    assert len(calls) <= 4


def test_a_hard_margin_does_not_disturb_the_others():
    def margins(values):
        x, y, _ = values.values()
        return np.column_stack([0 * x + 1, np.maximum(3 - x, 4 - y), x * np.nan, x - 2, np.maximum(1 - x, y + 1)])

    betas = [result.beta for result in form_batch(margins, Space(XYZ))]
    assert betas == pytest.approx([None, 5, None, -2, math.sqrt(2)], abs=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_random_systems_of_planes(seed):
    random = np.random.default_rng(seed)
    size = int(random.integers(2, 8))
    normals = random.normal(1, 1, (3, size))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    distances, scales = random.uniform(1, 6, 3), random.lognormal(0, 1, 3)

    def margins(x):
        planes = scales * (distances - np.column_stack(list(x.values())) @ normals.T)
        return np.column_stack([planes.min(axis=1), planes.max(axis=1)])

    series, parallel = form_batch(margins, Space({f"x{i}": Normal(0, 1) for i in range(size)}))
    corner = optimize.minimize(
        lambda u: u @ u, np.ones(size), constraints=optimize.LinearConstraint(normals, distances)
    )
    assert (series.beta, parallel.beta) == pytest.approx((distances.min(), math.sqrt(corner.fun)), abs=1e-3)


@pytest.mark.filterwarnings("ignore::RuntimeWarning:pystra")
@pytest.mark.parametrize("seed", range(12))
def test_agrees_with_pystra(seed):
    random = np.random.default_rng(seed)
    families = random.permutation([Normal, Lognormal, Uniform, Gumbel])
    variables = {n: family(10, random.uniform(0.5, 2)) for n, family in zip("abcd", families, strict=True)}
    matrix = np.eye(4)
    matrix[0, 1] = matrix[1, 0] = random.uniform(-0.5, 0.5)
    matrix[1, 3] = matrix[3, 1] = random.uniform(-0.5, 0.5)
    capacity = random.uniform(1.2, 2)

    def g(a, b, c, d):
        return capacity * a * np.sqrt(b / 10) - 0.5 * c - 0.05 * d**2

    model = pystra.StochasticModel()
    for name, marginal in variables.items():
        model.addVariable(getattr(pystra, type(marginal).__name__)(name, marginal.mean, marginal.sd))
    model.setCorrelation(pystra.CorrelationMatrix(matrix))
    options = pystra.AnalysisOptions()
    options.setE1(1e-6)
    options.setStepSize(0.5)  # its own line search does not converge on one of these problems
    theirs = pystra.Form(analysis_options=options, stochastic_model=model, limit_state=pystra.LimitState(g))
    theirs.run()
    ours = form(g, variables, {("a", "b"): matrix[0, 1], ("b", "d"): matrix[1, 3]})
    assert ours.beta == pytest.approx(theirs.getBeta(), abs=1e-3)


def test_any_scipy_distribution():
    assert form(lambda x: 30 - x, {"x": stats.gamma(3)}).pf == pytest.approx(stats.gamma(3).sf(30), rel=1e-4, abs=0)
