"""Sizing a project: for each section, the length and the products with the least reinforcement that passes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from mse_rel.analysis.checks import check
from mse_rel.analysis.mechanics import wall_of
from mse_rel.analysis.uncertainty import refuse_impossible_correlations
from mse_rel.design import spacing, writing
from mse_rel.design.choices import Choices, alone, candidates
from mse_rel.design.criteria import Criteria
from mse_rel.design.quantities import amount
from mse_rel.design.search import Design, Search
from mse_rel.formula.units import FOOT, show
from mse_rel.project import Project, RunsTable
from mse_rel.project.layers import LENGTH

STEPS = {"SI": 0.1, "US": 0.5 * FOOT}
_LONGEST_IN_HEIGHTS = 3
_LONGEST_OF_A_LOW_WALL = 6.0


class SizingFault(RuntimeError):
    """The project as it would be written is not the wall that was found."""


@dataclass
class SizedSection:
    """`wall` is None if nothing passes, and `obstacles` then says why. Amounts are costs if `by_cost`.

    `notes` concern the search, and `cautions` the file that is written.
    """

    name: str
    by_cost: bool
    before: float
    wall: Any = None
    layers: list[writing.Written] = field(default_factory=list)
    after: float = math.nan
    is_least: bool = False
    governs_length: str = ""
    governs_layers: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    by_others: tuple[str, ...] = ()
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Sized:
    """`project` is None unless every section has a layout that passes."""

    project: Project | None
    sections: list[SizedSection]


def size(project: Project) -> Sized:
    """Size every section as the project's `sizing` block asks."""
    refuse_impossible_correlations(project)
    schedules = writing.Schedules(project)
    separated = schedules.separated()
    sections = [size_section(schedules, separated, section.name) for section in project.sections]
    if any(section.wall is None for section in sections):
        return Sized(None, sections)
    sized = schedules.rewritten({each.name: (each.wall.section.length, each.layers) for each in sections})
    for section in sections:
        _confirm(alone(wall_of(sized, section.name)), section)
    return Sized(sized, sections)


def size_section(schedules: writing.Schedules, separated: Project, name: str) -> SizedSection:
    given, base = wall_of(schedules.project, name), alone(wall_of(separated, name))
    products, notes = candidates(base)
    if not products:
        problem = f"there is no product that {name} can take" + "".join(f"; {note}" for note in notes)
        raise separated.refuse("sizing.products", problem, "Add one of the section's material")
    unpriced = [each for each in products if separated.products[each].unit_cost is None]
    if 0 < len(unpriced) < len(products):
        notes.append(f"{', '.join(unpriced)} has no unit_cost, so all products are compared by strength, not by cost")
    found = SizedSection(name, not unpriced, amount(given, not unpriced), notes=notes)

    criteria, lengths = Criteria(base), _lengths(given)
    # A nail wall has one bar throughout, so each bar is a search of its own.
    groups = [[each] for each in products] if base.section.type == "nail" else [products]
    best: tuple[Search, Design] | None = None
    searches = []
    for wall in _arrangements(base, found.notes):
        for group in groups:
            searches.append(search := Search(Choices(wall, group, found.by_cost), criteria, lengths))
            if design := search.lightest(best[1].amount if best else np.inf):
                best = search, design
    found.notes += dict.fromkeys(note for search in searches for note in search.screen.notes)
    if best is None:
        found.obstacles = _obstacles(searches, given)
        return found
    found.is_least = all(search.is_exhaustive for search in searches)
    _describe(found, *best, searches)
    search, design = best
    layers = schedules.layers[name]
    layers = layers if search.choices.base is base else writing.moved(found.wall, layers[0])
    found.layers = writing.chosen(layers, [search.choices.options[position] for position in design.layout])
    found.cautions += _cautions(given, found.wall, schedules)
    return found


def _lengths(wall: Any) -> np.ndarray:
    project = wall.project
    usual = max(_LONGEST_IN_HEIGHTS * wall.section.height, _LONGEST_OF_A_LOW_WALL, wall.length.max())
    step, longest = STEPS[project.units], project.sizing.maximum_length or min(usual, LENGTH.high)
    if not (count := math.floor(longest / step + 1e-9)):
        problem = f"this is shorter than one step of {show(step, 'length', project.units)}"
        raise project.refuse("sizing.maximum_length", problem, "Give a greater length")
    return np.round(step * np.arange(1, count + 1), 10)


def _arrangements(wall: Any, notes: list[str]) -> list[Any]:
    if not wall.project.sizing.respace:
        return [wall]
    others = [] if (reason := spacing.why_depths_stay(wall)) else spacing.respaced(wall)
    if not others:
        notes.append(f"the depths are kept: {reason or 'no spacing in whole courses is within the guidance'}")
    return [wall, *others]


def _obstacles(searches: list[Search], given: Any) -> list[str]:
    """What still fails in the attempt that comes closest; and if length brings that on, what needs the length."""
    attempts = []
    for search in searches:
        if np.isfinite(search.choices.rates).any(axis=1).all():
            step, layout = search.last_resort
            strength = search.choices.strengths[search.choices.places, layout].sum()
            attempts.append((list(search.criteria.failures(search.wall(step, layout))), strength, search, step, layout))
    if not attempts:
        problem = f"no product is left for {given.section.name}; {'; '.join(searches[0].screen.notes)}"
        raise given.project.refuse("sizing.products", problem, "Give the products what they lack")
    failures, _, search, step, layout = min(attempts, key=lambda attempt: (len(attempt[0]), -attempt[1]))
    found = {step: failures}
    if (present := int(np.abs(search.lengths - given.length.max()).argmin())) < step:
        shorter = list(search.criteria.failures(search.wall(present, layout)))
        if not {each.state.name for each in shorter} & {each.state.name for each in failures}:
            found[present] = shorter
    products = " and ".join(dict.fromkeys(search.choices.options[position].product for position in layout))
    return [
        f"{failure}, with {products} at a length of {show(search.lengths[step], 'length', given.project.units)}"
        for step, failures in found.items()
        for failure in failures
    ]


def _describe(found: SizedSection, search: Search, design: Design, searches: list[Search]) -> None:
    step, layout = design.step, design.layout
    found.wall, found.after = search.wall(step, layout), design.amount
    shorter = search.failure(step - 1, layout) if step else None
    found.governs_length = f"one step shorter fails {shorter}" if shorter else "it is the shortest that can be given"
    if found.wall.section.type == "nail":
        rate = search.choices.rate(layout)
        lighter = [other for other in searches if other.choices.rate(layout) < rate]
        if lighter and (failure := max(lighter, key=lambda o: o.choices.rate(layout)).failure(step, layout)):
            found.governs_layers = [f"the next lighter bar fails {failure}"]
        return
    layers: dict[str, list[int]] = {}
    for place, name in search.what_holds_each_layer(step, layout).items():
        layers.setdefault(name, []).append(found.wall.number(place))
    found.governs_layers = [f"one grade lighter in {_numbers(each)} fails {name}" for name, each in layers.items()]


def _numbers(layers: list[int]) -> str:
    runs = np.split(ordered := np.sort(layers), np.flatnonzero(np.diff(ordered) > 1) + 1)
    spans = ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]} to {run[-1]}" for run in runs)
    return f"layer{'s' * (len(layers) > 1)} {spans}"


def _cautions(given: Any, wall: Any, schedules: writing.Schedules) -> Iterator[str]:
    kept = len(given.layers) == len(wall.layers) and np.allclose(given.depth, wall.depth)
    changed = [
        wall.number(place)
        for place, (old, new) in enumerate(zip(given.layers, wall.layers, strict=False))
        if kept and old.connection_strength is not None and old.product != new.product
    ]
    if changed:
        yield f"the connection_strength of {_numbers(changed)} was given for another product and is kept: confirm it"
    if schedules.is_from_table(wall.section.name):
        yield "the layers are written into the project file; their table is left as it was, and no longer read"
    if getattr(wall.section, "maximum_nail_force", None) is not None:
        yield "maximum_nail_force was given for the old layout and is kept: remove it to have the force computed"
    experiments = wall.section.experiments
    if experiments and isinstance(experiments.runs, RunsTable):
        yield "the table of runs under `experiments` was made for the old layout: run it again"


def _confirm(wall: Any, section: SizedSection) -> None:
    """The last word is with the project as it will be read back."""
    criteria = Criteria(wall)
    if failure := next(criteria.failures(wall), None):
        raise SizingFault(f"{section.name}, as it would be written, fails {failure}; nothing was written")
    checked = [check(wall, state) for state in criteria.states]
    section.not_checked = [each.state.name for each in checked if not each.complete]
    section.by_others = wall.section.by_others
    section.cautions += dict.fromkeys(chain(wall.warnings(), *(each.warnings for each in checked)))
