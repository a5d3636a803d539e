"""The value of one input at which a limit state just meets a target."""

import math
import warnings
from collections.abc import Callable, Iterator
from functools import cache
from itertools import zip_longest

import numpy as np

from mse_rel.analysis.checks import Checked, check
from mse_rel.analysis.mechanics import limit_states, wall_of
from mse_rel.codes.statistics import UNDERSTANDING
from mse_rel.design.indices import least_indices
from mse_rel.formula.units import KINDS, Unit, significant
from mse_rel.project import Project, ProjectError
from mse_rel.project.errors import quote, suggest
from mse_rel.project.words import canonical
from mse_rel.walls.wall import Wall

_STEPS = 12
_FIRST_STEP = 0.05
_TOLERANCE = 1e-9
_FARTHEST = 1e3
# A search for a slip surface, and sampling, give a result that moves in small steps.
_LARGEST_JUMP = 0.02


class NoSolution(ValueError):
    """No value of the input gives the target."""


class _NoResult(ValueError):
    """The limit state has no ratio or no index at one value of the input."""


def solve(
    project: Project,
    path: str,
    *,
    limit_state: str,
    section: str | None = None,
    ratio: float | None = None,
    beta: float | None = None,
    understanding: str | None = None,
    between: tuple[float, float] | None = None,
) -> float:
    """The value of the input at `path`, in the project's units, that just meets a target `ratio` or `beta`.

    The ratio is the lowest of all layers and cases under the section's code. The index is the lowest of all layers by
    the project's methods or, if `understanding` is given, by the closed form at that level. The search goes outward
    from the present value, over `between` or else all that a project file may give. Raises `ValueError` if none does.
    """
    target = _target(ratio, beta, understanding)
    if section is None and len(project.sections) > 1:
        raise ValueError(f"give the section: one of {', '.join(quote(each.name) for each in project.sections)}")
    name = project.sections[0].name if section is None else project.section(section).name
    states = [state.name for state in limit_states(wall_of(project, name))]
    if limit_state not in states:
        raise ValueError(f"{name} has no limit state {quote(limit_state)}. {suggest(limit_state, states)}")
    unit, start, low, high = _range(project, path, between)
    has_unit = unit.label not in ("", "°")

    def checked_at(value: float) -> tuple[Wall, Checked]:
        wall = wall_of(project.replace({path: f"{value:.15g} {unit.label}" if has_unit else value}), name)
        return wall, check(wall, next(state for state in limit_states(wall) if state.name == limit_state))

    @cache
    def excess(value: float) -> float:
        result = _result(*checked_at(value), ratio is None, understanding)
        return float(np.clip(result - target, -_FARTHEST, _FARTHEST))

    def shown(value: float) -> str:
        return f"{significant(value)} {unit.label}".strip()

    measure = f"the {'ratio' if beta is None else 'index'} of {limit_state} in {name}"
    try:
        if excess(start) == 0:
            return start
    except _NoResult as reason:
        raise NoSolution(f"{measure} cannot be found: {reason}") from None
    tried = {start: excess(start)}
    bracket = _bracket(excess, start, low, high, tried)
    if bracket is None:
        least, most = min(tried.values()) + target, max(tried.values()) + target
        reached = f"stays at {least:.3g}" if math.isclose(least, most) else f"runs from {least:.3g} to {most:.3g}"
        raise NoSolution(
            f"no value of {path} from {shown(min(tried))} to {shown(max(tried))} gives {target:g}: {measure} {reached}"
        )
    value = _passing_root(excess, *bracket)
    if excess(value) > _LARGEST_JUMP:
        raise NoSolution(f"{measure} jumps past {target:g} where {path} is {shown(value)}, and never equals it")
    for rule in _broken_rules(checked_at(value)[1]):
        warnings.warn(f"at {shown(value)}, {limit_state} in {name} still fails: {rule}", stacklevel=2)
    return value


def _broken_rules(checked: Checked) -> set[str]:
    return {rule.otherwise for each in checked.evaluations for rule in each.factored.rules if not np.all(rule.holds)}


def _target(ratio: float | None, beta: float | None, understanding: str | None) -> float:
    target = ratio if beta is None else beta
    if target is None or (ratio is not None and beta is not None):
        raise ValueError("give one target: ratio or beta")
    if not math.isfinite(target) or (beta is None and target <= 0):
        raise ValueError(f"a target of {target:g} cannot be met; give a finite number, and a ratio above zero")
    if understanding is not None and beta is None:
        raise ValueError("the level of understanding changes no ratio; give it only with beta")
    if understanding is not None and understanding not in UNDERSTANDING:
        raise ValueError(f"there is no level of understanding {quote(understanding)}. {suggest('', UNDERSTANDING)}")
    return target


def _range(project: Project, path: str, between: tuple[float, float] | None) -> tuple[Unit, float, float, float]:
    """The unit, and in it the value to start from and the two ends."""
    if between is not None and not (len(between) == 2 and all(map(math.isfinite, between)) and np.ptp(between) > 0):
        raise ValueError("between takes two different finite numbers, in the project's units")
    known = project.inputs.get(canonical(path, project.inputs, [each.name for each in project.sections]) or path)
    if known is None:
        if between is None:
            problem = f"{quote(path)} is not a physical input that has a value, so give `between` or check the path"
            raise ValueError(f"{problem}. {suggest(path, project.inputs)}")
        return Unit("", 1, 0), sum(between) / 2, min(between), max(between)
    unit = KINDS[known.kind].unit(project.units)
    low, high = sorted(between or (known.low / unit.size, known.high / unit.size))
    return unit, min(max(known.value / unit.size, low), high), low, high


def _result(wall: Wall, checked: Checked, as_index: bool, understanding: str | None) -> float:
    if not checked.evaluations:
        raise _NoResult(checked.gaps[0].reason)
    if not as_index:
        return min(math.inf if row.cdr is None else row.cdr for row in checked.rows)
    if checked.static is None or not checked.state.statistical:
        raise _NoResult("it has no reliability index")
    level = understanding or wall.project.reliability.understanding
    methods = ("closed-form",) if understanding else None
    indices = least_indices(wall, checked.state, checked.static, level, methods)
    if reasons := [index.reason for index in indices if index.beta is None]:
        raise _NoResult(reasons[0])
    # A bound from sampling is no index: it would stay the same however safe the wall became.
    return min(math.inf if index.is_bound or index.beta is None else index.beta for index in indices)


def _bracket(
    excess: Callable[[float], float], start: float, low: float, high: float, tried: dict[float, float]
) -> tuple[float, float] | None:
    """Two values on either side of the target, from steps that go each way in turn."""

    def walk(end: float) -> Iterator[tuple[float, float]]:
        span = abs(end - start)
        if span == 0:
            return
        first = min(_FIRST_STEP * (abs(start) or span), span / _STEPS)
        values = start + np.sign(end - start) * np.geomspace(first, span, _STEPS)
        if 0 < end < start:
            values = start * (end / start) ** np.geomspace(0.01, 1, _STEPS)
        last, refused = start, None
        for step in range(2 * _STEPS):
            if refused is None and step >= _STEPS:
                return
            value = float(np.clip(values[step], low, high)) if refused is None else (last + refused) / 2
            try:
                tried[value] = excess(value)
            except (ProjectError, _NoResult):
                refused = value
                continue
            yield last, value
            last = value

    for pairs in zip_longest(walk(low), walk(high)):
        for pair in filter(None, pairs):
            if (tried[pair[0]] >= 0) != (tried[pair[1]] >= 0):
                return pair
    return None


def _passing_root(excess: Callable[[float], float], one: float, other: float) -> float:
    from scipy.optimize import brentq

    seen: dict[float, float] = {}

    def recorded(value: float) -> float:
        seen[value] = excess(value)
        return seen[value]

    root = brentq(recorded, one, other, xtol=_TOLERANCE * abs(other - one), rtol=_TOLERANCE)
    return float(min((value for value in seen if seen[value] >= 0), key=lambda value: abs(value - root)))
