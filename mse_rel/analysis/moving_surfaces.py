"""The critical slip surface moves with the inputs, so the reliability methods search for it again."""

from collections.abc import Callable, Mapping

import numpy as np

from mse_rel.analysis.mechanics import with_values
from mse_rel.analysis.uncertainty import Margin, held_in_range, held_together
from mse_rel.formula.functions import Value
from mse_rel.reliability.first_order import FormResult, form_batch
from mse_rel.reliability.space import Space, Values
from mse_rel.walls.limit_state import NotChecked, SlipSurface
from mse_rel.walls.wall import Wall

_SEARCHES = 6
_FARTHEST_PROBE = 6.0
_HARDLY_FELT = 0.005
_SETTLED = 0.01


class Surfaces:
    """Every surface found is kept. In `margin`, a row's factor of safety is the least over its surfaces."""

    def __init__(self, surface: SlipSurface, first: Margin) -> None:
        self._search, self._wall, self._first = surface.critical, first.wall, first.ratio
        self._kept: list[tuple[int, Callable[[Wall], Value]]] = []
        self.margin = Margin(first.wall, self._least, first.width, first.limit)

    def _least(self, sampled: Wall) -> Value:
        columns = list(np.atleast_2d(self._first(sampled)).T)
        for row, on_surface in self._kept:
            columns[row] = np.fmin(columns[row], on_surface(sampled))
        return np.column_stack(np.broadcast_arrays(*columns))

    def _finds_worse(self, row: int, point: Mapping[str, float]) -> bool:
        wall = self._wall
        held = held_together(wall, held_in_range(wall.project, {name: np.array([x]) for name, x in point.items()}))
        at_point = with_values(wall, {path: x.item() for path, x in held.items()})
        try:
            critical = self._search(at_point, row)
        except NotChecked:
            return False
        if worse := not np.ravel(critical(at_point))[0] >= self._least(at_point)[0, row] * (1 - 1e-4):
            self._kept.append((row, critical))
        return worse

    def searched_factor_of_safety(self, values: Values) -> Value:
        """With a search at each of a few points."""
        for point in zip(*values.values(), strict=True):
            for row in range(self.margin.width):
                self._finds_worse(row, dict(zip(values, point, strict=True)))
        return self.margin.factor_of_safety(values)

    def form(self, space: Space) -> list[FormResult]:
        """Search at each design point until the index settles."""
        results, moving = form_batch(self.margin, space), set(range(self.margin.width))
        for turn in range(_SEARCHES):
            for row in sorted(moving):
                points = [point] if (point := results[row].design_point) else []
                points += _probes(space, results[row]) if turn == 0 else []
                if not [point for point in points if self._finds_worse(row, point)]:
                    moving.remove(row)
            if not moving:
                break
            before, results = results, form_batch(self.margin, space)
            moving = {row for row in moving if abs((results[row].beta or 0) - (before[row].beta or 0)) > _SETTLED}
        unsettled = FormResult(message="The search did not converge: the critical surface kept moving.")
        return [unsettled if row in moving else result for row, result in enumerate(results)]


def _probes(space: Space, result: FormResult) -> list[dict[str, float]]:
    """Each input that the present surface hardly feels, at both extremes: it may govern on another surface."""
    reach = _FARTHEST_PROBE if result.beta is None else min(result.beta, _FARTHEST_PROBE)
    if reach <= 0:
        return []
    medians = {name: float(x) for name, x in space.to_physical(np.zeros(space.dimension)).items()}
    return [
        medians | {name: float(marginal.from_normal(np.array(side * reach)))}
        for name, marginal in space.marginals.items()
        if not result.importances or result.importances[name] < _HARDLY_FELT
        for side in (-1, 1)
    ]
