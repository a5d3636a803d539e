import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from mse_rel.reliability import factorial_runs, fit_factorial
from mse_rel.reliability.runs import RunsError

LEVELS = {"c": (4.01, 5.99), "phi": (31.54, 38.47), "gamma": (17.04, 20.76)}
SQUARE = {"a": [-1, 1, -1, 1], "b": [-1, -1, 1, 1]}


def table(levels=LEVELS, centre=False):
    runs = factorial_runs(levels, centre)
    return {name: [run.factors[name] for run in runs] for name in levels}


def test_the_runs_to_make():
    runs = factorial_runs({"x": stats.norm(10, 2), "y": (0, 1)})
    assert [run.label for run in runs] == ["(1)", "a", "b", "ab", "centre"]
    assert [run.factors["x"] for run in runs] == pytest.approx([6.7, 13.3, 6.7, 13.3, 10])
    assert [run.factors["y"] for run in runs] == [0, 0, 1, 1, 0.5]


@given(st.integers(2, 7), st.integers(0, 6), st.integers(0, 10**6))
def test_a_polynomial_is_recovered_from_shuffled_and_repeated_runs(count, repeats, seed):
    random = np.random.default_rng(seed)
    design = table({f"x{i}": (i - 3, 2 * i + 1) for i in range(count)}, centre=True)
    rows = random.permutation([*range(2**count + 1), *random.integers(0, 2**count + 1, repeats)])
    columns = {name: np.array(column)[rows] for name, column in design.items()}

    def truth(x):
        return 3 + 2 * x["x0"] - x["x1"] + 0.5 * x["x0"] * x["x1"]

    model = fit_factorial(columns, truth(columns), ["a", "B", "BA"])
    elsewhere = {name: random.normal(size=(3, 1) if name == "x0" else 4) for name in design}
    assert model.predict(elsewhere) == pytest.approx(truth(elsewhere))
    assert model.residuals == pytest.approx(0, abs=1e-9)
    assert sum(effect.contribution for effect in model.effects) == pytest.approx(100)
    assert (model.curvature.difference, model.curvature.p_value) == (pytest.approx(0, abs=1e-9), None)


def test_rounded_levels_and_centre_are_recognised():
    columns = table()
    columns["phi"][0] = 31.535
    for name, centre in zip(columns, (5, 35, 18.9), strict=True):
        columns[name] += [centre] * 6
    model = fit_factorial(columns, range(14))
    assert model.levels == LEVELS
    assert model.labels == ("(1)", "a", "b", "ab", "c", "ac", "bc", "abc", *["centre"] * 6)
    assert model.extrapolated({"c": 5.99, "phi": 30, "gamma": 19, "other": 0}) == ["phi"]


def test_curvature_by_hand():
    # Corners average 4 and centres 6: SS = 4 × 3 × 2²/7, against a pure error of 2 on 2 degrees of freedom.
    columns = {name: [*column, 0, 0, 0] for name, column in SQUARE.items()}
    curvature = fit_factorial(columns, [1, 3, 5, 7, 5, 6, 7]).curvature
    assert (curvature.centre_mean, curvature.difference, curvature.f_statistic) == pytest.approx((6, -2, 48 / 7))
    assert curvature.p_value == pytest.approx(stats.f.sf(48 / 7, 1, 2))


def test_replicates_by_hand():
    # Cell means of 1, 3, 5 and 7, each ±1: SS of A, B and error are 8, 32 and 8.
    model = fit_factorial({name: column * 2 for name, column in SQUARE.items()}, [0, 2, 4, 6, 2, 4, 6, 8], ["A", "B"])
    assert [effect.contribution for effect in model.effects] == pytest.approx([100 / 6, 400 / 6, 0])
    assert model.r_squared == pytest.approx(5 / 6)
    assert [effect.normal_score for effect in model.effects] == pytest.approx(stats.norm.ppf([1 / 2, 5 / 6, 1 / 6]))


def test_a_kept_interaction_keeps_its_main_effects():
    x = {name: np.array(column) for name, column in table(dict.fromkeys("abc", (-1, 1))).items()}
    assert set(fit_factorial(x, x["a"] * x["c"]).coefficients) == {"A", "C", "AC"}


def test_when_no_effect_stands_out_the_main_effects_are_kept():
    model = fit_factorial(SQUARE, [1, 3, 4, 9])
    assert set(model.coefficients) == {"A", "B"}
    assert "No effect exceeds" in model.rule


@pytest.mark.parametrize("row", range(8))
@pytest.mark.parametrize("value", [35, 33, 45.4, 3847, 0])
def test_a_third_level_names_its_row(row, value):
    columns = table()
    columns["phi"][row] = value
    with pytest.raises(RunsError, match=f"row {row + 1}: phi is {value}, a third level") as refusal:
        fit_factorial(columns, range(8))
    assert refusal.value.row == row + 1


def test_a_centre_point_that_is_off_centre_names_the_factor():
    columns = table(centre=True)
    columns["gamma"][8] = 19.5
    with pytest.raises(RunsError, match=r"row 9: gamma is 19\.5"):
        fit_factorial(columns, range(9))


@pytest.mark.parametrize("blank", [None, "", " ", np.nan, "n/a", np.inf])
def test_a_blank_result_names_its_row(blank):
    with pytest.raises(RunsError, match="row 3: the result"):
        fit_factorial(SQUARE, [1, 2, blank, 4])


def test_a_missing_run_is_named():
    with pytest.raises(RunsError, match=r"'ac' \(c = 5.99, phi = 31.54, gamma = 20.76\) is missing") as refusal:
        fit_factorial({name: column[:5] + column[6:] for name, column in table().items()}, range(7))
    assert refusal.value.row is None


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: factorial_runs({"a": (0, 1)}), "2 to 7"),
        (lambda: factorial_runs(dict.fromkeys("abcdefgh", (0, 1))), "2 to 7"),
        (lambda: factorial_runs({"a": (0, 1), "b": (1, 1)}), "'b'"),
        (lambda: fit_factorial({"a": [], "b": []}, []), "no runs"),
        (lambda: fit_factorial(SQUARE, [1, 2, 3]), "3 results"),
        (lambda: fit_factorial(SQUARE, [2, 2, 2, 2]), "every run"),
        (lambda: fit_factorial(SQUARE | {"b": [1] * 4}, range(4)), "b is 1 in every run"),
        (lambda: fit_factorial(SQUARE, range(4), ["C"]), "'C' is not a term"),
        (lambda: fit_factorial(SQUARE, range(4), []), "at least one"),
        (lambda: fit_factorial(SQUARE, range(4), "AB"), "list"),
        (lambda: fit_factorial(SQUARE, range(4)).predict({"a": 0}), "value for b"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
