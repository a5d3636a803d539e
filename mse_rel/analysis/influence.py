"""Which inputs move a section's results, found by changing each of them in one broadcast evaluation."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from mse_rel.analysis.checks import Evaluation
from mse_rel.analysis.mechanics import with_values
from mse_rel.analysis.section import SectionResult
from mse_rel.codes.factors import MissingFactor
from mse_rel.formula.functions import Value
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import LimitState, Outcome
from mse_rel.walls.wall import Wall


def moving(section: SectionResult, values: Mapping[str, float], scales: Sequence[float]) -> tuple[set[str], set[str]]:
    """The inputs that move any result when scaled, and those among them that move one that has an index."""
    if not values:
        return set(), set()
    count = len(values)
    scale = np.vstack([np.ones((1, count)), *(1 + (each - 1) * np.eye(count) for each in scales)])
    wall = with_values(section.wall, {path: value * scale[:, [i]] for i, (path, value) in enumerate(values.items())})
    moved = np.zeros((2, count), dtype=bool)
    for result, width, indexed in _results(section, wall):
        rows = np.broadcast_to(result, (len(scale), width))
        moved[: 1 + indexed] |= _differ(rows[1:], rows[0]).any(axis=1).reshape(len(scales), count).any(axis=0)
    anywhere, in_index = ({path for path, flag in zip(values, flags, strict=True) if flag} for flags in moved)
    return anywhere, in_index


def switch_matters(section: SectionResult, path: str, other: bool) -> bool:
    switched = _results(section, with_values(section.wall, {path: other}))
    pairs = zip(_results(section, section.wall), switched, strict=True)
    return any(_differ(before[0], after[0]).any() for before, after in pairs)


def _differ(first: Value, second: Value) -> Value:
    return ~np.isclose(first, second, rtol=1e-10, atol=0, equal_nan=True)


def _outcome(state: LimitState, wall: Wall, evaluation: Evaluation) -> Outcome:
    try:
        return state.evaluate(wall, evaluation.code, evaluation.case)
    except MissingFactor:  # A moved load may need a factor that the wall as given does not.
        return state.evaluate(wall, evaluation.code.unfactored(), evaluation.case)


def _results(section: SectionResult, wall: Wall) -> Iterator[tuple[Value, int, bool]]:
    """The numbers of each check that the section made, for another wall; their width; and whether it has an index."""
    for checked in section.checked.values():
        for evaluation in checked.evaluations:
            with np.errstate(all="ignore"):
                if evaluation.factored.on_surfaces:
                    results = [evaluation.factored.on_surfaces(wall)]
                else:
                    outcome = _outcome(checked.state, wall, evaluation)
                    names = [outcome.load, outcome.resistance, *outcome.needs.values()]
                    if isinstance(wall, NailWall):  # The facing that does not govern is checked too.
                        names += outcome.columns
                    results = [*(outcome.sheet[name] for name in names), *(rule.holds for rule in outcome.rules)]
            indexed = evaluation.case == "static" and checked.state.statistical
            yield from ((result, evaluation.factored.width, indexed) for result in results)
