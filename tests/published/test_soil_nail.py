"""Sivakumar Babu and Singh (2010), "Reliability analyses of a prototype soil nail wall using regression models".

Errata: Equations 6b and 7b each have one wrong sign; the printed 3.36 is the index for normal inputs, not lognormal
ones; the index for displacement is plotted without its sign; and Equation 11 has ψ − i for ψ + i.
"""

import math

import numpy as np
import pytest
from scipy.optimize import minimize

import mse_rel
from mse_rel.analysis.results import Analysis
from mse_rel.report.chapters.case_study import tally
from mse_rel.studies import study_of
from mse_rel.studies.soil_nail import STUDY, modelled_twin, with_printed_angle
from mse_rel.studies.soil_nail_sweeps import FRICTION, SECTION, Sweeps, regression_of

MEANS, COVS = np.array([5, 35, 18.9]), np.array([0.12, 0.06, 0.06])
CORRELATION = np.array([[1, -0.25, 0.25], [-0.25, 1, 0.25], [0.25, 0.25, 1]])
TWIN = "Finite elements"


@pytest.fixture(scope="module")
def analysis():
    return Analysis(mse_rel.load("soil-nail").replace({f"sections.{TWIN}": None}))


def by_form(analysis, response):
    return [row for row in regression_of(analysis, response).rows if row.method == "form"]


def lognormal_index(margin, means=MEANS):
    """The signed distance to the limit state, by a general optimiser and the exact correlation of the logarithms."""
    covariance = np.log1p(CORRELATION * np.outer(COVS, COVS))
    root, medians = np.linalg.cholesky(covariance), means / np.sqrt(1 + COVS**2)
    on_limit = {"type": "eq", "fun": lambda u: margin(*(medians * np.exp(root @ u)))}
    found = minimize(lambda u: u @ u, np.full(3, 0.1), constraints=on_limit, tol=1e-10)
    return math.copysign(math.sqrt(found.fun), margin(*medians))


def coded(c, phi, gamma):
    return (c - 5) / 0.99, (phi - 35.005) / 3.465, (gamma - 18.9) / 1.86


def corrected_7b(*soil):
    a, b, c = coded(*soil)
    return 1.795 + 0.025 * a + 0.2275 * b - 0.02 * c


def corrected_6b(*soil):
    a, b, c = coded(*soil)
    return 28.64 - 3.58 * a - 9 * b + 3.27 * c + 2.77 * a * b


def equation_11(c, phi, gamma, bond=100, dip=20):
    """With the nails' pull at ψ + dip to the plane; the paper prints dip = −20."""
    psi, bar = math.radians(45 + phi / 2), 415e3 * math.pi * 0.025**2 / 4
    anchored = [6 - (10 - z) * math.cos(psi) / math.sin(psi + math.radians(20)) for z in (1, 3, 5, 7, 9)]
    pull = sum(min(math.pi * 0.13 * bond * length, bar) for length in anchored) / 1.5
    weight, angle = (gamma * 50 + 100) / math.tan(psi), psi + math.radians(dip)
    friction = (weight * math.cos(psi) + pull * math.sin(angle)) * math.tan(math.radians(phi))
    return (c * 10 / math.sin(psi) + pull * math.cos(angle) + friction) / (weight * math.sin(psi))


def test_the_printed_values_are_reproduced_but_for_the_two_wrong_signs(analysis):
    assert study_of(analysis.project) is STUDY
    comparisons = STUDY.compare(analysis)
    assert tally(comparisons) == (42, 2, 0)
    for value in (value for each in comparisons for value in each.values if value.note):
        assert value.computed == pytest.approx(-value.given, abs=0.001)


def test_the_index_for_stability(analysis):
    assert Sweeps(analysis).normal_index() == pytest.approx(3.36, abs=0.02)
    (row,) = by_form(analysis, "factor_of_safety")
    assert row.beta == pytest.approx(lognormal_index(lambda *soil: corrected_7b(*soil) - 1.35), abs=0.005)
    assert (row.limit_state, row.model, row.limit, row.met) == ("global", "regression", 1.35, True)
    assert "extrapolated" in row.note


def test_the_indices_for_displacement_keep_their_signs(analysis):
    rows = sorted(by_form(analysis, "displacement"), key=lambda row: row.limit)
    expected = [lognormal_index(lambda *soil, y=y: y - corrected_6b(*soil)) for y in (10, 15, 20, 25, 30, 40, 50)]
    assert [row.beta for row in rows] == pytest.approx(expected, abs=0.01)
    assert [row.beta < 0 for row in rows] == [True] * 4 + [False] * 3


def test_the_plane_of_equation_11(analysis):
    means = {path: np.array([each.mean]) for path, each in analysis.project.uncertain.items()}
    for bond in (100, 50):
        assert Sweeps(analysis).on_plane(means, bond).item() == pytest.approx(equation_11(*MEANS, bond), rel=1e-4)
    assert with_printed_angle(analysis) == pytest.approx(equation_11(*MEANS, dip=-20), rel=1e-4)


def test_the_index_against_the_mean_friction_angle(analysis):
    sweeps, high = Sweeps(analysis), np.array([5, 38.47, 18.9])
    for curves, safety in ((sweeps.regression_indices(), corrected_7b), (sweeps.plane_indices(), equation_11)):
        expected = lognormal_index(lambda *soil, safety=safety: safety(*soil) - 1.35, high)
        assert curves[FRICTION][-1] == pytest.approx(expected, abs=0.01)


def test_the_wall_fails_when_its_nails_can_pull_out_and_the_study_says_so(analysis):
    assert not analysis.section(SECTION).checked["wedge"].passed and not analysis.passed
    assert STUDY.findings(analysis)[0].startswith("The wall does not reach a factor of safety of 1.35")


def test_the_study_is_shown_without_the_finite_element_section(analysis):
    study = mse_rel.chapter("soil_nail_study", analysis.project)
    assert modelled_twin(analysis) is None and not study.finite_elements()._nodes()
    assert "+ 2.77" in study.published()._html()
    assert [node["kind"] for block in (study.responses(), study.indices()) for node in block._nodes()].count(
        "figure"
    ) == 2
    experiment = mse_rel.chapter("experiments", analysis.project)
    assert "97.88" in experiment.models()._html() and "extrapolated" in experiment.reliability()._html()


def test_another_wall_is_not_set_beside_the_published_runs():
    project = mse_rel.load("soil-nail")
    assert modelled_twin(Analysis(project)) == TWIN
    assert modelled_twin(Analysis(project.replace({f"sections.{TWIN}.length": 8}))) is None


@pytest.mark.slow
def test_our_own_runs_follow_the_published_ones():
    """From the project file. The displacements are compared in test_finite_element.py."""
    project = mse_rel.load("soil-nail")
    found = Analysis(project)
    ours, theirs = (found.section(name).experiment.runs[:8] for name in (TWIN, SECTION))
    computed, printed = ([run.factor_of_safety for run in runs] for runs in (ours, theirs))
    assert np.corrcoef(computed, printed)[0, 1] > 0.97
    assert computed == pytest.approx(printed, rel=0.16)
    plane = found.section(TWIN).checked["wedge"].rows[0].factor_of_safety
    assert found.section(TWIN).at_means.limited.run.factor_of_safety == pytest.approx(plane, rel=0.1)
    assert "can pull out" in mse_rel.chapter("soil_nail_study", project).finite_elements()._html()
