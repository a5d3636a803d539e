"""The factorial experiment of a nail section: its runs, its regression models and their reliability."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from mse_rel.analysis.finite_element import is_modelled, make_runs, nailed_cut, planned_cuts
from mse_rel.analysis.mechanics import own_paths
from mse_rel.analysis.plan import planned_runs
from mse_rel.analysis.regression import Regression, assess_regression, methods_of
from mse_rel.analysis.rows import EffectRow, Index, RunRow
from mse_rel.analysis.statistics import target
from mse_rel.analysis.uncertainty import uncertain_paths
from mse_rel.fem import COMPLETED
from mse_rel.formula import Sourced
from mse_rel.formula.units import KINDS, show, significant
from mse_rel.project import Project, ProjectError, RunsTable
from mse_rel.project.errors import refusal
from mse_rel.reliability.factorial import FactorialModel, fit_factorial
from mse_rel.reliability.runs import CENTRE, RunsError
from mse_rel.walls.wall import Wall

RESPONSE_KINDS = {"factor_of_safety": "ratio", "displacement": "size"}
_LIMIT_STATES = {"factor_of_safety": "global", "displacement": "displacement"}
# A centre point this far from the model, as a share of the centre's result, is a warning.
CURVED = 0.05
_ASCII = str.maketrans({"°": "deg", "²": "^2", "³": "^3", "µ": "u", "·": "*"})


@dataclass
class Experiment:
    """`lacking` says why a response has no regression. With no results, `runs` are those to make."""

    runs: list[RunRow]
    regressions: dict[str, Regression] = field(default_factory=dict)
    lacking: dict[str, str] = field(default_factory=dict)
    rows: list[Index] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def effects(self) -> list[EffectRow]:
        return [
            EffectRow(self.runs[0].section, response, each.term, each.effect, each.contribution, each.kept)
            for response, regression in self.regressions.items()
            for each in regression.model.effects
        ]


def refuse_unusable_experiments(project: Project) -> None:
    """Find every fault that can be found without making a run."""
    sections: list[Any] = [section for section in project.sections if section.experiments]
    for section in sections:
        if is_modelled(section):
            planned_cuts(project, section.name)
        elif section.experiments.runs is None:
            planned_runs(project, section.name)
        else:
            _fit_table(section.experiments)


def run_experiment(wall: Wall) -> Experiment:
    project, name, settings = wall.project, wall.section.name, wall.section.experiments
    if settings.runs is None:
        found = Experiment([RunRow(name, run.label, run.factors) for run in planned_runs(project, name)])
        found.warnings.append("the experiment has no results yet, so it lists the runs to make and gives no index")
        return found
    if isinstance(settings.runs, RunsTable):
        models = _fit_table(settings)
        labelled = zip(next(iter(models.values())).labels, settings.runs.rows, strict=True)
        found = Experiment(
            [RunRow(name, label, r.factors, r.factor_of_safety, r.displacement) for label, r in labelled]
        )
    else:
        found, models = _by_finite_elements(wall)
    for response, model in models.items():
        found.regressions[response] = assess_regression(project, response, model, _blanks(wall, response))
        found.rows += found.regressions[response].rows
    for response, reason in found.lacking.items():
        blanks = _blanks(wall, response)
        note = f"There is no regression model: {reason}."
        found.rows += [replace(row, method=method, note=note) for method in methods_of(project) for row in blanks]
    found.warnings += _warnings(wall, found)
    return found


def _fit(runs: Sequence[Any], response: str, settings: Any) -> FactorialModel:
    columns = {path: [run.factors[path] for run in runs] for path in settings.factors}
    return fit_factorial(columns, [getattr(run, response) for run in runs], settings.terms.get(response))


def _fit_table(settings: Any) -> dict[str, FactorialModel]:
    table, models = settings.runs, {}
    for response in RESPONSE_KINDS:
        if getattr(table.rows[0], response) is None:
            continue
        try:
            models[response] = _fit(table.rows, response, settings)
        except RunsError as error:
            line = table.rows[error.row - 1].line if error.row else None
            label = table.rows[error.row - 1].label if error.row else None
            problem = f"run '{label}': {error}" if label else str(error)
            remedy = "Give a row with its results for each combination of two levels (quoted here in m, kN and kPa)"
            raise refusal(table.path, line, problem, remedy) from None
    if "displacement" in models and models["displacement"].intercept <= 0:
        problem = "the mean displacement is not positive, so every limit would seem to be met"
        raise refusal(table.path, None, problem, "Give movement out of the face as positive")
    return models


def _by_finite_elements(wall: Wall) -> tuple[Experiment, dict[str, FactorialModel]]:
    project, name, settings = wall.project, wall.section.name, wall.section.experiments
    made = make_runs(project, name, planned_cuts(project, name))
    found = Experiment(
        [
            RunRow(name, planned.label, planned.factors, run.factor_of_safety, run.displacement, run.outcome)
            for planned, run in zip(planned_runs(project, name), made, strict=True)
        ]
    )
    if failed := [f"run {run.label}: {run.outcome}" for run in found.runs if run.outcome != COMPLETED]:
        found.lacking = dict.fromkeys(RESPONSE_KINDS, f"not every run was completed ({'; '.join(failed)})")
        return found, {}
    models = {}
    for response in RESPONSE_KINDS:
        try:
            models[response] = _fit(found.runs, response, settings)
        except RunsError as error:
            found.lacking[response] = error.reason
    return found, models


def limits_of(wall: Any, response: str) -> tuple[float, ...]:
    if response == "displacement":
        return tuple(dict.fromkeys(wall.section.allowable_displacement))
    least = wall.target(wall.code)
    return (least.value if isinstance(least, Sourced) else least,)


def _blanks(wall: Wall, response: str) -> list[Index]:
    state = _LIMIT_STATES[response]
    goal = target(wall, state)
    return [
        Index(wall.section.name, state, None, None, "", "regression", limit=limit, target=goal.value if goal else None)
        for limit in limits_of(wall, response)
    ]


def _warnings(wall: Wall, found: Experiment) -> Iterator[str]:
    units, settings = wall.project.units, wall.section.experiments
    yield from (f"there is no regression model: {reason}" for reason in dict.fromkeys(found.lacking.values()))
    for response, regression in found.regressions.items():
        kind, words = RESPONSE_KINDS[response], response.replace("_", " ")
        if beyond := sorted(limit for place, limit in enumerate(regression.limits) if regression.extrapolated(place)):
            limits = ", ".join(show(limit, kind, units) for limit in beyond)
            yield f"the regression of the {words} is extrapolated: the design point lies outside the runs at {limits}"
        if (curve := regression.model.curvature) and abs(curve.difference) > CURVED * abs(curve.centre_mean):
            fitted, observed = (show(x, kind, units) for x in (regression.model.intercept, curve.centre_mean))
            yield f"the {words} is curved: the regression gives {fitted} at the centre, and the centre run {observed}"
    if found.regressions and (fixed := [path for path in uncertain_paths(wall) if path not in settings.factors]):
        yield f"the regression's indices leave out the scatter of inputs that are not factors: {'; '.join(fixed)}"
    if is_modelled(wall.section) and settings.bond == "full":
        yield "the finite-element runs have nails that can neither slip nor yield, so they overstate the wall's safety"
    source = "finite elements" if is_modelled(wall.section) else "the runs"
    (least,), allowed = limits_of(wall, "factor_of_safety"), limits_of(wall, "displacement")
    if (safety := _at_centre(found, "factor_of_safety")) is not None and safety < least:
        yield f"{source} give a factor of safety of {safety:.2f} at the means, under {least:g}"
    if (movement := _at_centre(found, "displacement")) is not None and allowed and movement > allowed[0]:
        moved, limit = (show(x, "size", units) for x in (movement, allowed[0]))
        yield f"{source} give a displacement of {moved} at the means, over the allowable {limit}"


def _at_centre(found: Experiment, response: str) -> float | None:
    """From the centre runs or, where there are none, from the regression."""
    observed = [value for run in found.runs if run.label == CENTRE and (value := getattr(run, response)) is not None]
    if observed:
        return sum(observed) / len(observed)
    return found.regressions[response].model.intercept if response in found.regressions else None


def inputs_used(wall: Wall) -> set[str]:
    """The inputs that the experiment takes, whether or not any check does."""
    project, name, settings = wall.project, wall.section.name, wall.section.experiments
    used = set(settings.factors)
    if is_modelled(wall.section):
        cut = nailed_cut(project, name, {})
        for path in own_paths(wall, project.inputs):
            try:
                if nailed_cut(project, name, {path: 0.999 * project.inputs[path].value}) != cut:
                    used.add(path)
            except ProjectError:
                used.add(path)
    return used


def idle_settings(section: Any) -> Iterator[str]:
    settings, prefix = section.experiments, f"sections.{section.name}.experiments"
    if not is_modelled(section):
        yield from [f"{prefix}.bond"] if settings.bond == "full" else []
        yield from [f"{prefix}.mesh_size"] if settings.mesh_size else []
    if settings.runs is None and settings.terms:
        yield f"{prefix}.terms"


def runs_to_make_csv(project: Project) -> dict[str, str]:
    """For each experiment with no `runs`, a file name and a table that can be filled in and named as `runs`."""
    tables = {}
    for number, section in enumerate(project.sections, 1):
        if section.experiments is None or section.experiments.runs is not None:
            continue
        kinds = {path: project.uncertain[path].kind for path in section.experiments.factors} | RESPONSE_KINDS
        units = {column: KINDS[kind].unit(project.units) for column, kind in kinds.items()}
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        labels = {column: unit.label.translate(_ASCII) for column, unit in units.items()}
        writer.writerow(["run", *(f"{column} ({label})" if label else column for column, label in labels.items())])
        for run in planned_runs(project, section.name):
            levels = [significant(value / units[path].size, 6) for path, value in run.factors.items()]
            writer.writerow([run.label, *levels, "", ""])
        tables[f"runs-to-make-{number}.csv"] = text.getvalue()
    return tables
