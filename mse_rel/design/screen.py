"""Rules out lengths and layouts many at a time, by the limit states themselves and by what failed checks have shown.

A search for a slip surface is slow, and so is sampling. So a surface on which one layout fails is kept and tried on the
others, and a layer that misses its target marks the factor of safety that the same option has to exceed there.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from mse_rel.analysis.checks import check
from mse_rel.analysis.uncertainty import nominal_ratio
from mse_rel.design.choices import Choices, Layout
from mse_rel.design.criteria import Criteria, Finding, no_index
from mse_rel.walls.limit_state import ROUNDING, Case, LimitState

_CELLS_AT_ONCE = 100_000
_JUST_OVER = 1 + 1e-7


@dataclass(frozen=True, eq=False)
class _Test:
    """A limit state in one case. `layout` is one for which it is checked, and `unchecked` marks options where not."""

    state: LimitState
    case: Case
    layout: Layout
    unchecked: np.ndarray
    by_layer: bool


@dataclass(frozen=True, eq=False)
class Surface:
    """`ratio` gives the factor of safety over the least allowed on a surface on which `layout` failed."""

    name: str
    ratio: Callable[[Any], np.ndarray]
    layout: Layout


class Screen:
    """`open` marks the lengths not yet ruled out. Options that cannot be checked are struck from `choices`."""

    def __init__(self, choices: Choices, criteria: Criteria, lengths: np.ndarray) -> None:
        self.choices, self.criteria, self.lengths = choices, criteria, lengths
        self.notes: list[str] = []
        self.surfaces: list[Surface] = []
        self.open = np.ones(len(lengths), dtype=bool)
        self._tests: list[_Test] = []
        self._least: dict[str, np.ndarray] = {}
        self._walls: dict[tuple[int, Layout], Any] = {}
        self._gains: dict[tuple[int, Surface], tuple[float, np.ndarray]] = {}
        self._possible: dict[int, np.ndarray] = {}
        self._keep_connections()
        uniform = {name: choices.strongest(name) for name in choices.products}
        walls = {name: choices.walls(choices.base.length.max(), layout) for name, layout in uniform.items()}
        for state in criteria.states:
            # The forces in nails come from a search, so none of their checks can be made for many lengths at once.
            if state.surface is None and choices.base.section.type == "mse":
                self._add_tests(state, uniform, walls)
        for test in self._tests:
            self._close(test)

    def _keep_connections(self) -> None:
        """A layer's own connection strength was found for its product, and must not mask another product's."""
        base = self.choices.base
        for name in self.choices.products:
            product = base.project.products[name]
            if getattr(product, "connection", None) or getattr(product, "connection_strength", None):
                masked = [layer.connection_strength is not None and layer.product != name for layer in base.layers]
                reason = "it has connection data, so it cannot replace a layer that has its own connection_strength"
                self._strike(name, reason, np.array(masked))

    def _add_tests(self, state: LimitState, uniform: dict[str, Layout], walls: dict[str, Any]) -> None:
        choices = self.choices
        made = {name: {e.case: e for e in check(wall, state).evaluations} for name, wall in walls.items()}
        for evaluation in check(choices.base, state).evaluations:
            for name in (name for name in walls if evaluation.case not in made[name]):
                own = [layer.connection_strength is not None for layer in choices.base.layers]
                kept = np.array(own) & (state.name == "connection")
                self._strike(name, f"{state.name} could not be checked with it", ~kept)
        for case in dict.fromkeys(case for each in made.values() for case in each):
            first = next(name for name in made if case in made[name])
            unchecked = np.array([case not in made[option.product] for option in choices.options])
            by_layer = made[first][case].factored.layers is not None and not choices.is_fixed
            self._tests.append(_Test(state, case, uniform[first], unchecked, by_layer))
        if state.name not in self.criteria.targets or not any(made.values()):
            return
        lacking = {name: self.criteria.lacks_index(wall, state) for name, wall in walls.items()}
        if all(lacking.values()):
            raise no_index(choices.base, state, next(iter(lacking.values())))
        for name in filter(lacking.get, lacking):
            self._strike(name, f"{state.name} would have no index, since {lacking[name]}", choices.places)
        least = np.array([self.criteria.least_safety(wall, state) for wall in walls.values()])
        self._least[state.name] = np.tile(least[choices.product_of] * (1 - ROUNDING), (len(choices.places), 1))

    def _strike(self, product: str, reason: str, layers: np.ndarray) -> None:
        choices = self.choices
        positions = np.flatnonzero(choices.product_of == choices.products.index(product))
        if np.isfinite(choices.rates[np.ix_(layers, positions)]).any():
            choices.rates[np.ix_(layers, positions)] = np.inf
            self.notes.append(f"{product} is left out: {reason}")

    def depends_on_length_alone(self, state: LimitState) -> bool:
        if state.surface:
            return self.choices.is_fixed or state.name == "global"
        return not any(test.by_layer for test in self._tests if test.state is state)

    def _wall(self, step: int, layout: Layout) -> Any:
        if (step, layout) not in self._walls:
            self._walls[step, layout] = self.choices.walls(float(self.lengths[step]), layout)
        return self._walls[step, layout]

    def _passes(self, test: _Test, wall: Any, layouts: np.ndarray) -> np.ndarray:
        outcome = test.state.evaluate(wall, self.criteria.code, test.case)
        ratio = outcome.sheet["CDR"]
        passes: Any = np.True_
        if not self.criteria.waives_ratio(test.state, test.case):
            passes = outcome.in_range & ((ratio >= 1 - ROUNDING) | (outcome.sheet[outcome.load] == 0))
        for rule in outcome.rules:
            passes = passes & rule.holds
        if test.case == "static" and test.state.name in self._least:
            rows = np.array(outcome.layers or [0])
            passes = passes & (nominal_ratio(test.state)(wall) >= self._least[test.state.name][rows, layouts[:, rows]])
        return passes | (np.isnan(ratio) & test.unchecked[layouts]) if test.by_layer else passes

    def _close(self, test: _Test) -> None:
        if not test.by_layer and self.open.any():
            wall = self.choices.walls(self.lengths[self.open, None], test.layout)
            self.open[self.open] = np.atleast_2d(self._passes(test, wall, np.array([test.layout]))).all(axis=1)

    def fits(self, steps: Iterable[int], layouts: np.ndarray, without: str = "") -> np.ndarray:
        """Whether each layer of each layout passes every limit state but `without`, each at one of these lengths."""
        steps, found = list(steps), []
        for part in np.array_split(layouts, -(-layouts.size // _CELLS_AT_ONCE)):
            fits = np.isfinite(self.choices.rates[self.choices.places, part])
            batches: dict[tuple[int, Layout], Any] = {}
            for test in (test for test in self._tests if test.by_layer and test.state.name != without):
                somewhere = np.zeros_like(fits)
                for key in ((step, test.layout) for step in steps):
                    if key not in batches:
                        batches[key] = self.choices.batch(self._wall(*key), part)
                    somewhere |= self._passes(test, batches[key], part)
                fits &= somewhere
            found.append(fits)
        return np.concatenate(found)

    def first_failing(self, step: int, layouts: np.ndarray) -> list[str]:
        """For each layout, the name of a limit state that it fails; empty if the screen knows of none."""
        names = np.full(len(layouts), "", dtype=object)
        for surface in self.surfaces:
            ratios = surface.ratio(self.choices.batch(self._wall(step, surface.layout), layouts))
            names[np.broadcast_to(ratios, len(layouts)) < 1] = surface.name
        for test in (test for test in reversed(self._tests) if test.by_layer):
            wall = self.choices.batch(self._wall(step, test.layout), layouts)
            names[~self._passes(test, wall, layouts).all(axis=1)] = test.state.name
        return names.tolist()

    def possible_at(self, step: int) -> np.ndarray:
        if step not in self._possible:
            self._possible[step] = self.possible(lambda layouts: self.fits([step], layouts))
        return self._possible[step]

    def possible(self, fits: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """Whether each option passes in each layer, with the most favourable choice of the other layers.

        Under the Stiffness Method a load is least when the closest layers, down to some spacing, are the stiffest and
        the rest the softest: that gives the most local stiffness for the global stiffness that it adds.
        """
        choices = self.choices
        allowed, stiffness = np.isfinite(choices.rates), choices.stiffness
        if stiffness is None:
            positions = np.arange(len(choices.options))
            return allowed & fits(np.where(allowed, positions, allowed.argmax(axis=1)[:, None]).T).T
        stiffest = np.where(allowed, stiffness, -np.inf).argmax(axis=1)
        softest = np.where(allowed, stiffness, np.inf).argmin(axis=1)
        spacing = choices.base.tributary.round(9)
        possible = np.zeros_like(allowed)
        others = np.array([np.where(spacing <= most, stiffest, softest) for most in [0, *np.unique(spacing)]])
        places, positions = np.nonzero(allowed)
        layouts = np.concatenate([with_one_change(layout, places, positions) for layout in others])
        own = fits(layouts)[np.arange(len(layouts)), np.tile(places, len(others))]
        possible[places, positions] = own.reshape(len(others), -1).any(axis=0)
        return possible

    def on_surfaces(self, step: int, layouts: np.ndarray, least: float = 1 - ROUNDING) -> np.ndarray:
        """Whether each layout reaches this ratio on every surface kept."""
        holds = np.ones(len(layouts), dtype=bool)
        for surface in reversed(self.surfaces):
            if holds.any():
                wall = self.choices.batch(self._wall(step, surface.layout), layouts[holds])
                holds[holds] = surface.ratio(wall) >= least
        return holds

    def gains(self, step: int) -> tuple[np.ndarray, np.ndarray]:
        """The surfaces as sums over the layers: a layout's `gains[surface, layer, option]` must add up to `needs`.

        A layer's pull adds to the resisting moment, so this is close to exact.
        """
        choices = self.choices
        for surface in (surface for surface in self.surfaces if (step, surface) not in self._gains):
            places, positions = np.nonzero(self.possible_at(step))
            layouts = np.vstack([surface.layout, with_one_change(surface.layout, places, positions)])
            wall = choices.batch(self._wall(step, surface.layout), layouts)
            ratios = np.broadcast_to(surface.ratio(wall), len(layouts))
            gain = np.zeros(choices.rates.shape)
            gain[places, positions] = ratios[1:] - ratios[0]
            self._gains[step, surface] = 1 - ratios[0], gain
        found = [self._gains[step, surface] for surface in self.surfaces]
        return np.array([need for need, _ in found]), np.reshape([g for _, g in found], (-1, *choices.rates.shape))

    def learn(self, failure: Finding, layout: Layout) -> None:
        state, outcome = failure.state, failure.evaluation.factored
        if state.surface and failure.places:
            self._keep_surface(failure, layout)
        elif failure.target is not None and state.name in self._least:
            least = self._least[state.name]
            for place in failure.places:
                layer = outcome.layers[place] if outcome.layers else 0
                options = layout[layer] if outcome.layers else slice(None)
                safety = (failure.evaluation.rows[place].factor_of_safety or 0.0) * _JUST_OVER
                least[layer, options] = np.maximum(least[layer, options], safety)
            self._possible.clear()
            for test in self._tests:
                if test.state is state:
                    self._close(test)

    def _keep_surface(self, failure: Finding, layout: Layout) -> None:
        outcome, places = failure.evaluation.factored, list(failure.places)
        if (factors := outcome.on_surfaces) is None:
            return
        least = np.broadcast_to(outcome.sheet[outcome.load], outcome.width)[places]
        if failure.target is not None:
            least = np.array([failure.evaluation.rows[place].factor_of_safety or np.nan for place in places])
            least *= _JUST_OVER

        def ratio(wall: Any) -> np.ndarray:
            # A surface that does not exist on another wall says nothing of it.
            ratios = np.atleast_2d(factors(wall))[:, places] / least
            return np.nan_to_num(ratios, nan=10.0, posinf=10.0).min(axis=1)

        if not self.depends_on_length_alone(failure.state):
            self.surfaces.append(Surface(failure.state.name, ratio, layout))
        elif self.open.any():
            self.open[self.open] = ratio(self.choices.walls(self.lengths[self.open, None], layout)) >= 1 - ROUNDING


def with_one_change(layout: Any, places: np.ndarray, positions: np.ndarray) -> np.ndarray:
    layouts = np.tile(layout, (len(places), 1))
    layouts[np.arange(len(places)), places] = positions
    return layouts
