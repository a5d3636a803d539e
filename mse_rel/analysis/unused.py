"""Finds the inputs that change no result, by nudging each of them in one broadcast evaluation."""

from collections.abc import Iterable, Iterator

import numpy as np

from mse_rel.analysis.experiments import idle_settings, inputs_used
from mse_rel.analysis.mechanics import own_paths, with_values
from mse_rel.analysis.section import SectionResult
from mse_rel.codes.factors import Factor
from mse_rel.nail.envelope import envelope_factors
from mse_rel.nail.wall import NailWall
from mse_rel.project import Project

_NUDGE = 0.01


def unused_inputs(project: Project, sections: list[SectionResult]) -> list[str]:
    """The paths of the inputs given that have no effect. A zero is no load, and so is not listed."""
    given = {path: each for path, each in project.inputs.items() if each.given and each.value != 0}
    reached: set[str] = set()
    acting: set[str] = set()
    for section in sections:
        paths = own_paths(section.wall, given)
        reached.update(paths)
        acting.update(inputs_used(section.wall) if section.experiment else ())
        acting.update(_acting(section, {path: given[path].value for path in paths if path not in acting}))
    idle = [
        f"{block}.{name}"
        for block, names in (("soils", project.soils), ("products", project.products))
        for name in names
        if not any(path.startswith(f"{block}.{name}.") for path in reached)
    ]
    inert = [path for path in given if path in reached and path not in acting]
    return [*idle, *inert, *_settings(project, sections)]


def _acting(section: SectionResult, values: dict[str, float]) -> Iterable[str]:
    if not values:
        return []
    count = len(values)
    scale = np.vstack([np.ones((1, count)), 1 + _NUDGE * np.eye(count), 1 - _NUDGE * np.eye(count)])
    wall = with_values(section.wall, {path: value * scale[:, [i]] for i, (path, value) in enumerate(values.items())})
    moved = np.zeros(2 * count, dtype=bool)
    for checked in section.checked.values():
        for evaluation in checked.evaluations:
            if evaluation.factored.on_surfaces:
                results = [evaluation.factored.on_surfaces(wall)]
            else:
                outcome = checked.state.evaluate(wall, evaluation.code, evaluation.case)
                results = [outcome.sheet[name] for name in (outcome.load, outcome.resistance, *outcome.needs.values())]
                results += [rule.holds for rule in outcome.rules]
                if isinstance(wall, NailWall):  # The facing that does not govern is checked too.
                    results += [outcome.sheet[name] for name in outcome.columns]
            for result in results:
                rows = np.broadcast_to(result, (2 * count + 1, evaluation.factored.width))
                moved |= ~np.isclose(rows[1:], rows[0], rtol=1e-10, atol=0, equal_nan=True).all(axis=1)
    return [path for path, up, down in zip(values, moved[:count], moved[count:], strict=True) if up or down]


def factors_used(sections: Iterable[SectionResult]) -> Iterator[tuple[str, str, Factor]]:
    """The code, the name on the sheet and the factor, for each use of a factor."""
    for section in sections:
        if isinstance(section.wall, NailWall):
            yield from envelope_factors(section.wall)
        for checked in section.checked.values():
            for evaluation in (*checked.evaluations, *checked.compared):
                for entry in evaluation.factored.sheet.entries:
                    if isinstance(entry.origin, Factor):
                        yield evaluation.code.name, entry.name, entry.origin


def _settings(project: Project, sections: list[SectionResult]) -> Iterator[str]:
    design, settings = project.design, project.reliability
    used = {(code, factor.key) for code, _, factor in factors_used(sections)}
    own = {section.wall.code.name for section in sections}
    yield from (f"design.factors.{key}" for key in design.factors if not any((code, key) in used for code in own))
    for code, factors in design.code_factors.items():
        yield from (f"design.factors.{code}.{key}" for key in factors if (code, key) not in used)
    if design.stress_at and not any(section.wall.section.type == "mse" for section in sections):
        yield "design.stress_at"

    samples_bias = settings.include_bias and {"form", "monte-carlo"} & set(settings.methods)
    biases = {
        bias.key
        for section in sections
        for each in section.reliability.values()
        if samples_bias or ("closed-form" in settings.methods and not each.statistics.lacking)
        for bias in each.statistics.sampled
    }
    yield from (f"reliability.bias.{key}" for key in settings.bias if key not in biases)
    indexed = {row.limit_state for section in sections for row in section.indices}
    yield from (f"reliability.targets.{key}" for key in settings.targets if key not in indexed)
    experiments = [section.wall.section for section in sections if section.experiment]
    yield from (path for section in experiments for path in idle_settings(section))
    if set(settings.methods) <= {"closed-form"}:
        varied = [set(section.experiments.factors) for section in experiments]
        yield from (f"the scatter of {path}" for path in project.uncertain if not any(path in each for each in varied))
        if settings.correlations and not any(set(c.between) <= each for c in settings.correlations for each in varied):
            yield "reliability.correlations"
