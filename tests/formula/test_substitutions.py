import pkgutil
from collections import Counter
from functools import cache
from importlib import import_module

import pytest
from pencil import agrees, work_out
from sample_walls import PARAMETERS, VARIATIONS, example, variation, worked

from mse_rel.analysis.checks import check
from mse_rel.analysis.indices import assess
from mse_rel.analysis.mechanics import limit_states, wall_of
from mse_rel.codes.factors import Factor
from mse_rel.codes.statistics import UNDERSTANDING
from mse_rel.formula import Formula
from mse_rel.formula.printing import work
from mse_rel.formula.quantities import quantity
from mse_rel.mse.overall import layer_limits
from mse_rel.report.chapters.closed_form import closed_form_sheet

EXAMPLES = sorted(path.stem for path in PARAMETERS.glob("*.yaml"))


@cache
def evaluations(name):
    project = variation(name) if name in VARIATIONS else example(name)
    walls = [wall_of(project, section.name) for section in project.sections]
    checked = [check(wall, state) for wall in walls for state in limit_states(wall)]
    return [evaluation for each in checked for evaluation in (*each.evaluations, *each.compared)]


def wrong_lines(sheet, targets, place, omit=()):
    lines = [line for system in ("SI", "US") for line in work(sheet, targets, place, system, omit).lines]
    assert lines
    return [line for line in lines if line.substitution and not agrees(line.substitution, line.result)]


def test_the_pencil_knows_precedence_degrees_and_units():
    assert work_out(r"-2^{2} + 3 \times \left(1 - \frac{1}{4}\right) - 1").value == -2.75
    assert work_out(r"\tan^{2}\left(45^{\circ} - \frac{30^{\circ}}{2}\right)").value == pytest.approx(1 / 3)
    assert agrees(r"65\;\text{ksi} \times 0.2\;\text{in²}", r"13000\;\text{lb}")
    assert not agrees(r"65\;\text{ksi} \times 0.2\;\text{in²}", r"13020\;\text{lb}")
    assert not agrees(r"\tan\left(45\right)", "1")
    with pytest.raises(AssertionError, match="unlike dimensions"):
        agrees(r"2\;\text{m} \times 3\;\text{m}", r"6\;\text{m}")


@pytest.mark.parametrize("name", [*EXAMPLES, *VARIATIONS])
def test_each_substitution_gives_its_result_where_a_formula_is_first_used(name):
    seen = set()
    for evaluation in evaluations(name):
        sheet = evaluation.factored.sheet
        if new := {entry.name for entry in sheet.entries if entry.formula and entry.formula not in seen}:
            assert not wrong_lines(sheet, new, evaluation.governing)
        seen |= {entry.formula for entry in sheet.entries if hasattr(entry.formula, "function")}
    assert seen


@pytest.mark.slow
@pytest.mark.parametrize("name", [*EXAMPLES, *VARIATIONS])
def test_each_substitution_of_every_layer_gives_its_result_with_and_without_factors(name):
    assert evaluations(name)
    for evaluation in evaluations(name):
        factored, nominal = evaluation.factored.sheet, evaluation.nominal.sheet
        ones = {entry.name for entry in nominal.entries if isinstance(entry.origin, Factor)}
        for place in range(len(evaluation.rows)):
            assert not wrong_lines(factored, factored.values, place)
            assert not wrong_lines(nominal, nominal.values, place, ones)


@pytest.mark.parametrize("name", VARIATIONS)
def test_no_two_quantities_on_a_sheet_share_a_symbol(name):
    for evaluation in evaluations(name):
        symbols = Counter(quantity(each).symbol for each in evaluation.factored.sheet.values)
        assert [symbol for symbol, count in symbols.items() if count > 1] == []


@pytest.mark.parametrize("name", ["sr18", "prototype-geogrid"])
def test_the_lines_of_the_closed_form_give_the_index_of_the_results(name):
    wall = wall_of(example(name), example(name).sections[0].name)
    for state in limit_states(wall)[:3]:
        static = check(wall, state).static
        found = assess(wall, state, static)
        for level in UNDERSTANDING:
            for row, index in zip(static.rows, [r for r in found.rows if r.understanding == level], strict=True):
                sheet = closed_form_sheet(found, row.factor_of_safety, level)
                assert not wrong_lines(sheet, ["beta"], 0)
                assert sheet["beta"] == pytest.approx(index.beta)


def test_these_walls_reach_every_formula_and_each_name_is_in_the_table():
    outcomes = [each.factored for name in (*VARIATIONS, *EXAMPLES) for each in evaluations(name)]
    active = example("gec7-c").replace({"sections.0.nail_force": "active"})
    outcomes.append(worked(active, "global").factored)
    sheets = [*(outcome.sheet for outcome in outcomes), layer_limits(wall_of(variation("plain"), "A"), "static")]
    entries = [entry for sheet in sheets for entry in sheet.entries]
    assert all(quantity(entry.name).symbol for entry in entries)
    reached = {getattr(entry.formula, "function", None) for entry in entries}
    defined = {
        f"{module.name}.{name}": value
        for package in ("mse_rel.mse", "mse_rel.walls")
        for module in pkgutil.iter_modules(import_module(package).__path__, f"{package}.")
        for name, value in vars(import_module(module.name)).items()
        if isinstance(value, Formula)
    }
    assert len(defined) > 100
    assert [name for name, formula in defined.items() if formula.function not in reached] == []
