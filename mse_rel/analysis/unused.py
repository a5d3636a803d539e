"""The inputs that change no result."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mse_rel.analysis.experiments import idle_settings, inputs_used
from mse_rel.analysis.influence import moving, switch_matters
from mse_rel.analysis.mechanics import own_paths
from mse_rel.analysis.section import SectionResult
from mse_rel.codes.factors import Factor
from mse_rel.nail.envelope import envelope_factors
from mse_rel.nail.wall import NailWall
from mse_rel.project import Project
from mse_rel.walls.wall import Wall

_NUDGES = (0.99, 1.01)
_LEAPS = (0.05, 20.0)


class Idle(NamedTuple):
    """The inputs that change no result. A check reads those `not_governing`, and another value could change it."""

    unused: list[str]
    not_governing: list[str]


def idle_inputs(project: Project, sections: list[SectionResult]) -> Idle:
    """A zero is no load, and so is not listed."""
    given = {path: each.value for path, each in project.inputs.items() if each.given and each.value != 0}
    reached: set[str] = set()
    acting: set[str] = set()
    read: set[str] = set()
    indexed: set[str] = set()
    for section in sections:
        paths = own_paths(section.wall, given)
        reached.update(paths)
        if section.experiment:
            acting.update(inputs_used(section.wall))
            indexed.update(inputs_used(section.wall))
        moved, in_index = moving(section, {path: given[path] for path in paths if path not in indexed}, _NUDGES)
        acting |= moved
        indexed |= in_index
    for section in sections:
        doubtful = {
            path: given[path]
            for path in own_paths(section.wall, given)
            if path not in acting or (path in project.uncertain and path not in indexed)
        }
        moved, in_index = moving(section, doubtful, _LEAPS)
        read |= moved | set(_layout_inputs(section.wall))
        indexed |= in_index
    idle = [
        f"{block}.{name}"
        for block, names in (("soils", project.soils), ("products", project.products))
        for name in names
        if not any(path.startswith(f"{block}.{name}.") for path in reached)
    ]
    inert = [path for path in given if path in reached and path not in acting]
    unindexed = [path for path in project.uncertain if path in acting | read and path not in indexed]
    unused = [*idle, *(path for path in inert if path not in read), *_switches(project, sections)]
    unused += [*_settings(project, sections), *(f"the scatter of {path}" for path in unindexed)]
    return Idle(list(dict.fromkeys(unused)), [path for path in inert if path in read])


def _layout_inputs(wall: Wall) -> list[str]:
    """What the rules of layout read. They give warnings, not numbers."""
    section = wall.section
    if section.type != "mse":
        return [f"sections.{section.name}.facing.studs.head_diameter"]
    keys = ["embedment", "toe_slope.bench", *(["toe_slope.angle"] if section.embedment is not None else [])]
    if section.facing and section.facing.type == "block":
        keys += ["facing.thickness", *(["facing.block_height"] if wall.project.sizing.respace else [])]
    return [f"sections.{section.name}.{key}" for key in keys]


def _switches(project: Project, sections: list[SectionResult]) -> Iterator[str]:
    """The inputs that are no physical quantity, and so cannot be scaled."""
    for section in sections:
        given, own = section.wall.section, f"sections.{section.name}"
        if given.surcharge.is_soil and not switch_matters(section, f"{own}.surcharge.is_soil", False):
            yield f"{own}.surcharge.is_soil"
        searched = any(checked.state.surface and checked.evaluations for checked in section.checked.values())
        if given.minimum_factor_of_safety is not None and not searched and not section.experiment:
            yield f"{own}.minimum_factor_of_safety"
    for name, product in project.products.items():
        path = f"products.{name}.frictional_connection"
        if not getattr(product, "frictional_connection", True):
            users = [section for section in sections if own_paths(section.wall, {path: None})]
            if users and not any(switch_matters(section, path, True) for section in users):
                yield path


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
