"""The reliability of a regression model against limits on its response."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mse_rel.analysis.indices import filled
from mse_rel.analysis.rows import Index
from mse_rel.analysis.uncertainty import space_of
from mse_rel.formula.units import show
from mse_rel.project import Project
from mse_rel.reliability.factorial import FactorialModel
from mse_rel.reliability.first_order import FormResult, form_batch
from mse_rel.reliability.sampling import monte_carlo_batch
from mse_rel.reliability.space import Margins, Values
from mse_rel.reliability.taylor_series import taylor_batch

_METHODS = ("taylor", "form", "monte-carlo")


@dataclass(frozen=True)
class Regression:
    """`form` has an entry for each of `limits`, whichever methods give the rows."""

    response: str
    model: FactorialModel
    limits: tuple[float, ...]
    form: list[FormResult]
    rows: list[Index]

    def extrapolated(self, place: int) -> list[str]:
        """The factors that lie outside the runs at the design point of one limit."""
        point = self.form[place].design_point
        return self.model.extrapolated(point) if point else []


def methods_of(project: Project) -> list[str]:
    return [method for method in _METHODS if method in project.reliability.methods] or ["form"]


def margins(response: str, model: FactorialModel, limits: Sequence[float]) -> Margins:
    """Negative where a factor of safety is under its limit, or a displacement over it."""
    sign = 1 if response == "factor_of_safety" else -1
    return lambda values: sign * (model.predict(values)[:, None] / np.array(limits) - 1)


def assess_regression(project: Project, response: str, model: FactorialModel, blanks: list[Index]) -> Regression:
    """`blanks` are rows that hold a limit and a target, one for each limit."""
    limits = tuple(blank.limit or 0.0 for blank in blanks)
    space, settings = space_of(project, model.levels), project.reliability
    if not limits or space is None:
        return Regression(response, model, (), [], [])
    margin = margins(response, model, limits)

    def ratio(values: Values) -> np.ndarray:
        return 1 + margin(values) if response == "factor_of_safety" else 1 / (1 - margin(values))

    found = Regression(response, model, limits, form_batch(margin, space), [])
    for method in methods_of(project):
        results: Sequence = found.form
        if method == "taylor":
            results = taylor_batch(ratio, space)
        elif method == "monte-carlo":
            results = monte_carlo_batch(margin, space, settings.samples, settings.seed)[0]
        for place, (blank, result) in enumerate(zip(blanks, results, strict=True)):
            row = filled(replace(blank, method=method), result)
            notes = (row.note, _extrapolation(project, found, place))
            found.rows.append(replace(row, note=" ".join(filter(None, notes)) or None))
    return found


def _extrapolation(project: Project, found: Regression, place: int) -> str | None:
    def value(path: str, number: float) -> str:
        return show(number, project.uncertain[path].kind, project.units)

    point = found.form[place].design_point or {}
    outside = [
        f"{path} is {value(path, point[path])}, and the runs cover "
        + " to ".join(value(path, level) for level in found.model.levels[path])
        for path in found.extrapolated(place)
    ]
    return f"The model is extrapolated: at the design point {'; '.join(outside)}." if outside else None
