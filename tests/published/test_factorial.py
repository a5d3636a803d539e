"""Published two-level factorial models.

Montgomery, Design and Analysis of Experiments, Example 6.2: the filtration rate. The effects from CD on, and the
figures of Lenth's method, are from an independent calculation on its data.

Sivakumar Babu and Singh (2010), Reliability analyses of a prototype soil nail wall using regression models. Errata:
Equations 6b and 7b each have a sign that disagrees with Table 5, and the indices of displacement are printed without
their signs. The paper prints 3.36 for normal variables; the other indices are from an independent calculation.
"""

import csv
from pathlib import Path

import pytest

from mse_rel.reliability import factorial_runs, fit_factorial, form
from mse_rel.reliability.marginals import Lognormal, Normal

FILTRATION = [45, 71, 48, 65, 68, 60, 80, 65, 43, 100, 45, 104, 75, 86, 70, 96]
SOIL = {"c": (5, 0.6), "phi": (35, 2.1), "gamma": (18.9, 1.134)}
CORRELATIONS = {("c", "phi"): -0.25, ("c", "gamma"): 0.25, ("phi", "gamma"): 0.25}


@pytest.fixture
def filtration():
    runs = factorial_runs(dict.fromkeys("ABCD", (-1, 1)), centre=False)
    return fit_factorial({name: [run.factors[name] for run in runs] for name in "ABCD"}, FILTRATION)


@pytest.fixture
def nail_wall():
    """The models of displacement and of the factor of safety."""
    with (Path(__file__).parents[2] / "parameters" / "soil-nail-runs.csv").open(encoding="utf-8") as table:
        _, c, phi, gamma, displacement, safety = zip(*list(csv.reader(table))[1:], strict=True)
    factors = {"c": c, "phi": phi, "gamma": gamma}
    return fit_factorial(factors, displacement, ["A", "B", "C", "AB"]), fit_factorial(factors, safety, ["A", "B", "C"])


def soil(family):
    return {name: family(*moments) for name, moments in SOIL.items()}


def test_filtration_effects(filtration):
    expected = {"A": 21.625, "B": 3.125, "C": 9.875, "D": 14.625, "AB": 0.125, "AC": -18.125, "AD": 16.625}
    expected |= {"BC": 2.375, "BD": -0.375, "CD": -1.125, "ABC": 1.875, "ABD": 4.125, "ACD": -1.625}
    expected |= {"BCD": -2.625, "ABCD": 1.375}
    assert {effect.term: effect.effect for effect in filtration.effects} == pytest.approx(expected, abs=1e-9)
    squares = {effect.term: effect.sum_of_squares for effect in filtration.effects}
    assert (squares["A"], squares["AC"], squares["BD"]) == pytest.approx((1870.5625, 1314.0625, 0.5625), abs=1e-9)
    assert sum(squares.values()) == pytest.approx(5730.9375, abs=1e-9)


def test_filtration_model(filtration):
    assert filtration.intercept == pytest.approx(70.0625)
    assert filtration.coefficients == pytest.approx(
        {"A": 10.8125, "C": 4.9375, "D": 7.3125, "AC": -9.0625, "AD": 8.3125}
    )
    assert "6.748" in filtration.rule
    assert "2.625" in filtration.rule
    assert filtration.residuals @ filtration.residuals == pytest.approx(195.125)
    assert (filtration.r_squared, filtration.adjusted_r_squared) == pytest.approx((0.9660, 0.9489), abs=5e-5)


def test_nail_wall_table_2():
    runs = factorial_runs(soil(Lognormal))
    assert list(runs[0].factors.values()) == pytest.approx([4.01, 31.54, 17.04], abs=0.012)
    assert list(runs[7].factors.values()) == pytest.approx([5.99, 38.47, 20.76], abs=0.012)


@pytest.mark.parametrize(
    ("response", "column", "printed"),
    [
        (0, "effect", [-7.16, -18.00, 5.54, 6.53, 0.06, -2.68, -0.51]),
        (0, "sum_of_squares", [102.53, 647.64, 61.38, 85.28, 0.01, 14.36, 0.51]),
        (0, "contribution", [11.25, 71.04, 6.73, 9.35, 0.00, 1.58, 0.06]),
        (1, "effect", [0.05, 0.46, 0.00, -0.04, -0.01, 0.00, -0.02]),
        (1, "sum_of_squares", [0.01, 0.41, 0.00, 0.00, 0.00, 0.00, 0.00]),
        (1, "contribution", [1.18, 97.88, 0.01, 0.76, 0.05, 0.01, 0.11]),
    ],
)
def test_nail_wall_table_5(nail_wall, response, column, printed):
    assert [getattr(effect, column) for effect in nail_wall[response].effects] == pytest.approx(printed, abs=0.00501)


@pytest.mark.parametrize(("family", "beta"), [(Normal, 3.37), (Lognormal, 3.75)])
def test_nail_wall_stability(nail_wall, family, beta):
    result = form(lambda **x: nail_wall[1].predict(x) - 1.35, soil(family), CORRELATIONS)
    assert result.beta == pytest.approx(beta, abs=0.005)
    assert "phi" in nail_wall[1].extrapolated(result.design_point)


@pytest.mark.parametrize(
    ("limit", "beta"), [(10, -3.05), (15, -2.39), (20, -1.63), (25, -0.76), (30, 0.22), (40, 2.17), (50, 3.99)]
)
def test_nail_wall_displacement(nail_wall, limit, beta):
    result = form(lambda **x: limit - nail_wall[0].predict(x), soil(Lognormal), CORRELATIONS)
    assert result.beta == pytest.approx(beta, abs=0.005)


def test_nail_wall_displacement_at_the_means(nail_wall):
    assert nail_wall[0].predict({"c": 5, "phi": 35, "gamma": 18.9}) == pytest.approx(28.6, abs=0.06)
