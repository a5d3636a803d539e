"""The soil nail paper's studies, in which one factor moves between its levels and the others stay at their means."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mse_rel.analysis.mechanics import with_values
from mse_rel.analysis.regression import Regression, margins
from mse_rel.analysis.results import Analysis
from mse_rel.analysis.uncertainty import held_in_range, space_of
from mse_rel.nail import factor_on_plane
from mse_rel.reliability.first_order import form_batch
from mse_rel.reliability.marginals import Normal
from mse_rel.reliability.space import Space, Values

SECTION = "Published runs"
FRICTION = "soils.site.friction_angle"
ALLOWABLE_BOND = 50.0
CODED = np.linspace(-1, 1, 5)
Curves = dict[str, np.ndarray]
"""For each factor, a value at each of `CODED`."""


def regression_of(analysis: Analysis, response: str) -> Regression:
    experiment = analysis.section(SECTION).experiment
    assert experiment
    return experiment.regressions[response]


@dataclass(frozen=True)
class Sweeps:
    analysis: Analysis

    @property
    def means(self) -> Curves:
        levels = regression_of(self.analysis, "factor_of_safety").model.levels
        return {path: np.interp(CODED, (-1, 1), pair) for path, pair in levels.items()}

    def response(self, response: str) -> Curves:
        model, uncertain = regression_of(self.analysis, response).model, self.analysis.project.uncertain
        centre = {path: uncertain[path].mean for path in model.levels}
        return {path: model.predict({**centre, path: means}) for path, means in self.means.items()}

    def regression_indices(self, normal: bool = False) -> Curves:
        model = regression_of(self.analysis, "factor_of_safety").model
        return self._indices(model.predict, self._space(normal))

    def plane_indices(self, bond: float | None = None) -> Curves:
        return self._indices(lambda values: self.on_plane(values, bond), self._space(normal=False))

    def normal_index(self) -> float | None:
        regression = regression_of(self.analysis, "factor_of_safety")
        margin = margins(regression.response, regression.model, regression.limits)
        return form_batch(margin, self._space(normal=True))[0].beta

    def on_plane(self, values: Values, bond: float | None = None) -> np.ndarray:
        """The factor of safety on the plane at 45° + φ/2, with the project's bond or another."""
        held = held_in_range(self.analysis.project, values)
        wall = with_values(self.analysis.section(SECTION).wall, {path: x[:, None] for path, x in held.items()})
        return factor_on_plane(wall, 45 + held[FRICTION] / 2, bond)  # type: ignore[arg-type]

    def _space(self, normal: bool) -> Space:
        project = self.analysis.project
        if not normal:
            space = space_of(project, self.means)
            assert space
            return space
        variables = {path: Normal(project.uncertain[path].mean, project.uncertain[path].sd) for path in self.means}
        return Space(variables, {each.between: each.rho for each in project.reliability.correlations})

    def _indices(self, safety: Callable[[Values], np.ndarray], space: Space) -> Curves:
        """Moving a mean at a fixed COV only scales its variable, so one space serves every point of every curve."""
        (limit,), means = regression_of(self.analysis, "factor_of_safety").limits, self.means
        scales = {
            path: np.concatenate(
                [means[each] / space.marginals[each].mean if each == path else CODED**0 for each in means]
            )
            for path in means
        }

        def at_every_point(values: Values) -> np.ndarray:
            scaled = {path: np.outer(values[path], scale).ravel() for path, scale in scales.items()}
            return np.minimum(safety(scaled), 1e3).reshape(-1, len(means) * len(CODED)) / limit - 1

        indices = np.array([result.beta for result in form_batch(at_every_point, space)], dtype=float)
        return dict(zip(means, indices.reshape(len(means), -1), strict=True))
