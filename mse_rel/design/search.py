"""The length and the layout with the least reinforcement, for one set of layer depths.

Every length holds a bound on its amount. The length with the lowest is worked further: its bound is sharpened, then
its layout is chosen, then the wall is checked in full. The first wall to pass is the answer, and one that fails
teaches the screen something about all the others.
"""

import heapq
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import chain, count, repeat
from typing import Any

import numpy as np

from mse_rel.design.choices import Choices, Layout
from mse_rel.design.criteria import Criteria, Finding
from mse_rel.design.layouts import Problem, cheapest, least_rate
from mse_rel.design.screen import Screen, with_one_change

_MOST_CHECKS = 400
_SINGLE_STEPS = 10
_SAME = 1e-9
# The search for a circle may miss, by this much, one that was found on another wall.
_SEARCH_ERROR = 0.005


@dataclass(frozen=True)
class Design:
    step: int
    layout: Layout
    amount: float


class Search:
    """`is_exhaustive` stays true while every cheaper design is ruled out, and none merely passed over."""

    def __init__(self, choices: Choices, criteria: Criteria, lengths: np.ndarray) -> None:
        self.choices, self.criteria, self.lengths = choices, criteria, lengths
        self.screen = Screen(choices, criteria, lengths)
        self.is_exhaustive = True
        self._checked: dict[tuple[int, Layout], Finding | None] = {}
        self._rejected: dict[int, set[Layout]] = defaultdict(set)
        self._known = [choices.strongest(name) for name in choices.products]
        self._changes = choices.base.project.sizing.product_changes

    def wall(self, step: int, layout: Layout) -> Any:
        return self.choices.wall(float(self.lengths[step]), layout)

    def failure(self, step: int, layout: Layout) -> Finding | None:
        """The first thing that the whole wall fails."""
        if (step, layout) not in self._checked:
            found = self._checked[step, layout] = next(self.criteria.failures(self.wall(step, layout)), None)
            if found:
                self._rejected[step].add(layout)
                self.screen.learn(found, layout)
        return self._checked[step, layout]

    def lightest(self, ceiling: float) -> Design | None:
        """The best design with an amount under the ceiling."""
        found = self._best_first(ceiling * (1 - _SAME))
        if found is None and ceiling == np.inf and np.isfinite(self.choices.rate(self.last_resort[1])):
            found = None if self.failure(*self.last_resort) else self.last_resort
            self.is_exhaustive &= found is None
        if found is None:
            return None
        step, layout = self._polished(*found)
        return Design(step, layout, float(self.lengths[step] * self.choices.rate(layout)))

    @property
    def last_resort(self) -> tuple[int, Layout]:
        """The longest length still open, with the one product that leaves the fewest layers failing there."""
        step = int(np.flatnonzero(self.screen.open)[-1]) if self.screen.open.any() else len(self.lengths) - 1
        layouts = np.array([self.choices.strongest(name) for name in self.choices.products])
        strength = self.choices.strengths[self.choices.places, layouts].sum(axis=1)
        best = np.lexsort([strength, self.screen.fits([step], layouts).sum(axis=1)])[-1]
        return step, tuple(layouts[best].tolist())

    def _best_first(self, ceiling: float) -> tuple[int, Layout] | None:
        steps = np.flatnonzero(self.screen.open).tolist()
        if not steps or not np.isfinite(floor := self._floor(steps)):
            return None
        queue = [(_key(self.lengths[step] * floor), step) for step in steps]
        bounded: dict[int, int] = {}
        chosen: dict[int, tuple[int, Layout]] = {}
        while queue and queue[0][0] < ceiling:
            bound, step = heapq.heappop(queue)
            lessons = len(self._checked)
            if not self.screen.open[step]:
                continue
            if lessons > _MOST_CHECKS:
                self.is_exhaustive = False
                break
            problem = self._problem(step)
            if step in chosen and chosen[step][0] != lessons and len(problem.passing(np.array([chosen[step][1]]))):
                chosen[step] = lessons, chosen[step][1]
            if step in chosen and chosen[step][0] == lessons:
                layout = chosen[step][1]
                if (failure := self.failure(step, layout)) is None:
                    return step, layout
                self._pass_over(failure, step, layout)
                rate = 0.0
            elif bounded.get(step) != lessons:
                bounded[step], rate = lessons, least_rate(problem)
                self.is_exhaustive &= problem.is_small or not self.screen.surfaces
            elif (found := self._choose(problem, floor)) is not None:
                chosen[step], rate = (lessons, found), self.choices.rate(found)
            else:
                continue
            heapq.heappush(queue, (max(bound, _key(self.lengths[step] * rate)), step))
        return None

    def _floor(self, steps: list[int]) -> float:
        """The least rate at any length: that which passes all that more length cannot be counted on to cure."""
        samples = 2 if self.choices.stiffness is not None else 7
        spread = sorted({steps[round(share * (len(steps) - 1))] for share in np.linspace(0, 1, samples)})
        fits = partial(self.screen.fits, spread, without="pullout")
        layout = self._choose(self._bare_problem(self.screen.possible(fits), fits), 0.0)
        return np.inf if layout is None else float(self.choices.rate(layout))

    def _choose(self, problem: Problem, floor: float) -> Layout | None:
        at_floor = [layout for layout in self._known if self.choices.rate(layout) <= floor * (1 + _SAME)]
        if at_floor and len(passing := problem.passing(np.array(at_floor))):
            return tuple(passing[0].tolist())
        layout, tried_all = cheapest(problem, self._known)
        self.is_exhaustive &= tried_all
        if layout is not None and layout not in self._known:
            self._known.append(layout)
        return layout

    def _bare_problem(self, possible: np.ndarray, fits: Callable[[np.ndarray], np.ndarray]) -> Problem:
        choices = self.choices
        rates = np.where(possible, choices.rates, np.inf)
        return Problem(rates, choices.product_of, self._changes, fits, choices.stiffness is not None)

    def _problem(self, step: int) -> Problem:
        possible = self.screen.possible_at(step)
        problem = self._bare_problem(possible, partial(self.screen.fits, [step]))
        problem.rejected, problem.holds = self._rejected[step], partial(self.screen.on_surfaces, step)
        if possible.any(axis=1).all():
            problem.needs, problem.gains = self.screen.gains(step)
        return problem

    def _pass_over(self, failure: Finding, step: int, layout: Layout) -> None:
        """Where only length can cure a failure that the screen cannot foresee, stride ahead and then halve the gap."""
        state, is_index = failure.state, failure.target is not None
        if not self.screen.depends_on_length_alone(state) or (state.surface and failure.places and not is_index):
            return
        short, enough, last = step, None, len(self.lengths) - 1
        strides = chain(repeat(1, 0 if is_index else _SINGLE_STEPS), (2**power for power in count()))
        is_level = False
        while self.screen.open[short + 1 : enough].any():
            ahead = last if is_level else min(short + next(strides), last)
            trial = ahead if enough is None else (short + enough) // 2
            if found := self.criteria.again(self.wall(trial, layout), failure):
                self.screen.learn(found, layout)
                is_level = found.worst.cdr == failure.worst.cdr != 0
                self.is_exhaustive &= is_index or is_level or trial == short + 1
                short, failure = trial, found
            else:
                enough = trial
        self.screen.open[step : short + 1] = False

    def _polished(self, step: int, layout: Layout) -> tuple[int, Layout]:
        """Whatever the screen assumed, one step shorter fails, and so does any one layer that is made lighter."""
        while True:
            if step and self.screen.fits([step - 1], np.array([layout])).all() and not self.failure(step - 1, layout):
                step -= 1
                continue
            lighter = self._lighter(layout)
            if len(lighter):
                lighter = lighter[self.screen.fits([step], lighter).all(axis=1)]
            while len(lighter := lighter[self.screen.on_surfaces(step, lighter, 1 - _SEARCH_ERROR)]):
                trial, lighter = tuple(lighter[0].tolist()), lighter[1:]
                if not self.failure(step, trial):
                    layout = trial
                    break
            else:
                return step, layout

    def what_holds_each_layer(self, step: int, layout: Layout) -> dict[int, str]:
        """By a layer's place, the limit state that its next cheaper option fails."""
        nearest = {int(np.argmax(trial != layout)): trial for trial in self._lighter(layout)}
        if not nearest:
            return {}
        names = self.screen.first_failing(step, np.array(list(nearest.values())))
        for number, trial in enumerate(nearest.values()):
            if not names[number] and (failure := self.failure(step, tuple(trial.tolist()))):
                names[number] = failure.state.name
        return {place: name for place, name in zip(nearest, names, strict=True) if name}

    def _lighter(self, layout: Layout) -> np.ndarray:
        """The layouts with one layer cheaper and no more changes of product than are allowed; the cheapest first."""
        choices = self.choices
        cheaper = choices.rates < choices.rates[choices.places, layout][:, None] * (1 - _SAME)
        layouts = with_one_change(layout, *np.nonzero(cheaper))
        problem = Problem(choices.rates, choices.product_of, self._changes, np.isfinite, coupled=False)
        return problem.passing(layouts)


def _key(amount: float) -> float:
    """Of equal amounts the shorter wall comes first, whatever the last bits of each sum."""
    return float(f"{amount:.10g}")
