"""A limit state as a function of the uncertain inputs, which is all that a reliability method sees."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from mse_rel.analysis.mechanics import own_paths, with_values
from mse_rel.analysis.statistics import SourcedBias
from mse_rel.formula.functions import Value
from mse_rel.project import Project
from mse_rel.reliability.marginals import Gumbel, Lognormal, Normal, Uniform
from mse_rel.reliability.space import Space, Values
from mse_rel.walls.limit_state import ROUNDING, LimitState, Outcome
from mse_rel.walls.wall import Wall, by_layer

LOAD_BIAS, RESISTANCE_BIAS = "load bias", "resistance bias"
_DISTRIBUTIONS: dict[str, Any] = {"normal": Normal, "lognormal": Lognormal, "uniform": Uniform, "gumbel": Gumbel}
_PLACES_LAYERS = re.compile(r"height|layers\.\d+\.(depth|elevation|spacing)")
_LEAST_GAP = 1e-3


def space_of(project: Project, paths: Iterable[str], biases: Iterable[SourcedBias] = ()) -> Space | None:
    """These uncertain inputs with their correlations, and the biases as independent lognormal variables."""
    inputs = {path: project.uncertain[path] for path in paths}
    variables: dict[str, Any] = {path: _DISTRIBUTIONS[u.distribution](u.mean, u.sd) for path, u in inputs.items()}
    for each in biases:
        name = LOAD_BIAS if each.key == "load" else RESISTANCE_BIAS
        variables[name] = Lognormal(each.bias.mean, each.bias.mean * each.bias.cov)
    if not variables:
        return None
    correlations = {c.between: c.rho for c in project.reliability.correlations if set(c.between) <= inputs.keys()}
    return Space(variables, correlations)


def refuse_impossible_correlations(project: Project) -> None:
    if not project.reliability.correlations:
        return
    try:
        space_of(project, dict.fromkeys(path for c in project.reliability.correlations for path in c.between))
    except ValueError as error:
        raise project.refuse("reliability.correlations", str(error), "Change or remove one of them") from None


def uncertain_paths(wall: Wall) -> list[str]:
    return own_paths(wall, wall.project.uncertain)


def held_in_range(project: Project, values: Mapping[str, Value]) -> Values:
    """The rule for a sample that leaves the physical range: it is held at the bound."""
    bounds = project.uncertain
    return {path: np.clip(x, bounds[path].low, bounds[path].high) for path, x in values.items() if path in bounds}


def held_together(wall: Wall, inputs: Values) -> Values:
    """Inputs that are each in range may still make no wall. Such a sample is held at the last wall that can exist."""
    section, inputs = wall.section, dict(inputs)
    own = f"sections.{section.name}."
    if placing := [path for path in inputs if path.startswith(own) and _PLACES_LAYERS.fullmatch(path, len(own))]:
        before = _gaps(wall)
        after = _gaps(with_values(wall, {path: inputs[path][:, None] for path in placing}))
        closed = after < np.minimum(before, _LEAST_GAP) - ROUNDING
        share = np.where(closed, np.maximum(before - _LEAST_GAP, 0) / np.where(closed, before - after, 1), 1)
        share = share.min(axis=-1)
        for path in placing:
            nominal = wall.project.inputs[path].value
            inputs[path] = np.where(share < 1, nominal + share * (inputs[path] - nominal), inputs[path])
    behind, front = f"{own}water.behind", f"{own}water.front"
    if behind in inputs or front in inputs:
        highest = np.maximum(inputs.get(behind, section.water.behind), 0)
        inputs[front] = np.minimum(inputs.get(front, section.water.front), highest)
    return inputs


def _gaps(wall: Wall) -> Value:
    """From the top of the wall to the first layer, between the layers, and from the last to the base."""
    return np.diff(by_layer([0.0, *(layer.depth for layer in wall.layers), wall.section.height]), axis=-1)


def nominal_ratio(state: LimitState) -> Callable[[Wall], Value]:
    """Unfactored resistance over unfactored load; NaN outside the method's range, which counts as a failure."""

    def ratio(wall: Wall) -> Value:
        outcome: Outcome = state.evaluate(wall, wall.code.unfactored(), "static")
        return np.where(outcome.in_range, outcome.sheet["CDR"], np.nan)

    return ratio


class Margin:
    """Called with samples, gives the log of each row's factor of safety. `held` counts the samples held in range."""

    def __init__(self, wall: Wall, ratio: Callable[[Wall], Value], width: int, limit: float = 1.0) -> None:
        self.wall, self.ratio, self.width, self.limit = wall, ratio, width, limit
        self.held = 0

    def factor_of_safety(self, values: Values) -> Value:
        project = self.wall.project
        inputs = held_together(self.wall, held_in_range(project, values))
        count = len(next(iter(values.values())))
        moved = [
            held != (values[path] if path in values else project.inputs[path].value) for path, held in inputs.items()
        ]
        self.held += int(np.any(moved, axis=0).sum())
        sampled = with_values(self.wall, {path: column[:, None] for path, column in inputs.items()})
        bias = np.reshape(values.get(RESISTANCE_BIAS, 1.0) / values.get(LOAD_BIAS, 1.0), (-1, 1))
        return np.broadcast_to(self.ratio(sampled) * (bias / self.limit), (count, self.width))

    def __call__(self, values: Values) -> Value:
        # The log is close to linear in the inputs, so FORM needs few steps.
        return np.log(np.clip(self.factor_of_safety(values), 1e-12, 1e12))
