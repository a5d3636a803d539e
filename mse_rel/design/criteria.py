"""What a layout has to meet, and the check of one wall against it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from mse_rel.analysis.checks import Checked, Evaluation, check
from mse_rel.analysis.mechanics import limit_states
from mse_rel.analysis.rows import Check
from mse_rel.analysis.statistics import statistics, target
from mse_rel.analysis.uncertainty import uncertain_paths
from mse_rel.design.indices import least_indices
from mse_rel.project import ProjectError
from mse_rel.reliability.closed_form import required_factor_of_safety
from mse_rel.walls.limit_state import Case, LimitState


@dataclass(frozen=True)
class Finding:
    """The rows of an evaluation that fail. With a `target` they fall short of it, and otherwise of the code.

    With no rows, a check that is made for the wall as given could not be made, for this `reason`.
    """

    state: LimitState
    evaluation: Evaluation
    places: tuple[int, ...]
    worst: Check
    target: float | None = None
    beta: float | None = None
    reason: str = ""

    def __str__(self) -> str:
        row = self.worst
        if not self.places:
            return f"{self.state.name} (not checked: {self.reason})"
        where = self.state.name + (f" at layer {row.layer}" if row.layer else "")
        where += "" if row.case == "static" else f", {row.case}"
        if self.target is None:
            ratio = "" if row.cdr is None else f"CDR {np.floor(row.cdr * 1000 + 1e-6) / 1000:.3f}"
            return f"{where} ({'; '.join(filter(None, [ratio, row.note]))})"
        if self.beta is None or not np.isfinite(self.beta):
            return f"{where} (no index: {self.reason or row.note})"
        return f"{where} (β {np.floor(self.beta * 1000) / 1000:.3f} against a target of {self.target:g})"


class Criteria:
    def __init__(self, wall: Any) -> None:
        self.meet = wall.project.sizing.meet
        self.code, self.level = wall.code, wall.project.reliability.understanding
        states = [state for state in limit_states(wall) if state.name not in wall.section.by_others]
        self.states, self._given = states, wall
        self.targets: dict[str, float] = {}
        if self.meet != "code":
            self.targets = {state.name: found.value for state in states if (found := target(wall, state.name))}

    def waives_ratio(self, state: LimitState, case: Case) -> bool:
        """An index is for the static case, so it stands in for no other."""
        return self.meet == "beta" and case == "static" and state.name in self.targets

    def lacks_index(self, wall: Any, state: LimitState) -> str | None:
        """Why none of the project's methods can give this limit state an index, if that is so."""
        settings, known = wall.project.reliability, statistics(wall, state)
        methods = set(settings.methods)
        samples_bias = settings.include_bias and known.sampled and methods & {"form", "monte-carlo"}
        if ("closed-form" in methods and not known.lacking) or samples_bias:
            return None
        if methods == {"closed-form"}:
            return known.lacking
        return None if uncertain_paths(wall) else "no input of this section is uncertain"

    def least_safety(self, wall: Any, state: LimitState) -> float:
        """The nominal factor of safety below which the closed form misses the target; 0 if it has no say."""
        known = statistics(wall, state)
        if "closed-form" not in wall.project.reliability.methods or known.lacking:
            return 0.0
        try:
            return float(required_factor_of_safety(self.targets[state.name], **known.at(self.level)))
        except ValueError:
            return 0.0

    def failures(self, wall: Any) -> Iterator[Finding]:
        """Those of the code first, since an index takes longer to find."""
        targeted = []
        for state in self.states:
            yield from self._against_code(checked := check(wall, state))
            if state.name in self.targets:
                targeted.append(checked)
        yield from filter(None, (self._shortfall(wall, checked) for checked in targeted))

    def again(self, wall: Any, like: Finding) -> Finding | None:
        """The same kind of failure of the same limit state, on another wall."""
        checked = check(wall, like.state)
        return next(self._against_code(checked), None) if like.target is None else self._shortfall(wall, checked)

    def _against_code(self, checked: Checked) -> Iterator[Finding]:
        state = checked.state
        for evaluation in checked.evaluations:
            if places := self._failing(state, evaluation):
                worst = min((evaluation.rows[place] for place in reversed(places)), key=lambda row: row.severity)
                yield Finding(state, evaluation, places, worst)
        for gap in (gap for gap in checked.gaps if gap.status == "not checked"):
            for evaluation in check(self._given, state).evaluations:
                if gap.case in (None, evaluation.case):
                    yield Finding(state, evaluation, (), evaluation.rows[0], reason=gap.reason)

    def _failing(self, state: LimitState, evaluation: Evaluation) -> tuple[int, ...]:
        if not self.waives_ratio(state, evaluation.case):
            return tuple(place for place, row in enumerate(evaluation.rows) if not row.passed)
        holds = np.ones(len(evaluation.rows), dtype=bool)
        for rule in evaluation.factored.rules:
            holds = holds & rule.holds
        return tuple(np.flatnonzero(~holds).tolist())

    def _shortfall(self, wall: Any, checked: Checked) -> Finding | None:
        state, static = checked.state, checked.static
        if not (checked.evaluations or checked.complete):
            raise no_index(wall, state, f"it is not checked, since {checked.gaps[0].reason}")
        if checked.evaluations and not state.statistical:
            raise no_index(wall, state, "its check is a rule, not a load against a resistance")
        if static is None:
            return None
        goal, indices = self.targets[state.name], least_indices(wall, state, static, self.level)
        if all(index.beta is None for index in indices):
            raise no_index(wall, state, indices[0].reason)
        if any(index.is_bound and (index.beta or 0) < goal for index in indices):
            problem = f"so few samples cannot show that {state.name} has an index of {goal:g}"
            raise wall.project.refuse("reliability.samples", problem, "Give more")
        betas = np.array([-np.inf if index.beta is None else index.beta for index in indices])
        if not (places := tuple(np.flatnonzero(betas < goal).tolist())):
            return None
        worst = min(reversed(places), key=lambda place: betas[place])
        return Finding(state, static, places, static.rows[worst], goal, indices[worst].beta, indices[worst].reason)


def no_index(wall: Any, state: LimitState, reason: str | None) -> ProjectError:
    problem = f"{state.name} in {wall.section.name} has a target but no reliability index: {reason}"
    return wall.project.refuse("reliability", problem, "Give what the index needs, or size to the code alone")
