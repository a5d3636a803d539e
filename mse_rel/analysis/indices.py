"""The reliability of one limit state of one wall, by each method that the project asks for."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from mse_rel.analysis.checks import Evaluation
from mse_rel.analysis.moving_surfaces import Surfaces
from mse_rel.analysis.rows import Index, finite
from mse_rel.analysis.statistics import Statistics, statistics, target
from mse_rel.analysis.uncertainty import Margin, nominal_ratio, space_of, uncertain_paths
from mse_rel.codes.statistics import UNDERSTANDING
from mse_rel.formula import Sourced
from mse_rel.reliability import closed_form
from mse_rel.reliability.first_order import FormResult, form_batch
from mse_rel.reliability.sampling import SamplingResult, monte_carlo_batch
from mse_rel.reliability.space import Space
from mse_rel.reliability.taylor_series import TaylorResult, taylor_batch
from mse_rel.walls.limit_state import LimitState
from mse_rel.walls.wall import Wall

NOTHING_UNCERTAIN = "No input of this section is uncertain."
_TAYLOR_HELD = "One standard deviation takes an input out of its physical range, so it was held at the bound."
_NO_BIAS = "A bias with no statistics is left out, so the index may be too high."


@dataclass
class Reliability:
    """The rows, and what each method found for each layer. `any_layer` is the failure of at least one layer."""

    statistics: Statistics
    target: Sourced | None
    limit: float | None
    rows: list[Index] = field(default_factory=list)
    taylor: list[TaylorResult] = field(default_factory=list)
    form: list[FormResult] = field(default_factory=list)
    sampling: list[SamplingResult] = field(default_factory=list)
    any_layer: SamplingResult | None = None
    held: int = 0
    lacks_bias: bool = False
    margin: Margin | None = None
    space: Space | None = None


def assess(wall: Wall, state: LimitState, static: Evaluation, methods: tuple[str, ...] | None = None) -> Reliability:
    settings = wall.project.reliability
    methods = methods or settings.methods
    limit = state.surface.limit(wall) if state.surface else None
    found = Reliability(statistics(wall, state), target(wall, state.name), limit)
    blanks = [
        Index(
            row.section,
            state.name,
            row.layer,
            row.depth,
            "",
            limit=limit,
            target=found.target.value if found.target else None,
        )
        for row in static.rows
    ]
    if "closed-form" in methods and not found.statistics.lacking:
        found.rows += _closed_form(found, static, blanks)

    paths = uncertain_paths(wall)
    ratio = static.nominal.on_surfaces or nominal_ratio(state)
    margin = Margin(wall, ratio, len(blanks), limit or 1.0)
    if surfaces := state.surface and Surfaces(state.surface, margin):
        margin = surfaces.margin
    if "taylor" in methods:
        if space := space_of(wall.project, paths):
            safety = surfaces.searched_factor_of_safety if surfaces else margin.factor_of_safety
            found.taylor = taylor_batch(safety, space)
        rows = _rows(blanks, "taylor", found.taylor)
        found.rows += [replace(row, note=row.note or _TAYLOR_HELD) for row in rows] if margin.held else rows
    if not {"form", "monte-carlo"} & set(methods):
        return found

    space = space_of(wall.project, paths, found.statistics.sampled if settings.include_bias else ())
    if space and surfaces:
        found.form = surfaces.form(space)
    elif space and "form" in methods:
        found.form = form_batch(margin, space)
    found.margin, found.space = margin, space
    rows = _rows(blanks, "form", found.form) if "form" in methods else []
    if "monte-carlo" in methods:
        if space:
            margin.held = 0
            found.sampling, found.any_layer = monte_carlo_batch(margin, space, settings.samples, settings.seed)
            found.held = margin.held
        rows += [replace(row, samples_held=found.held) for row in _rows(blanks, "monte-carlo", found.sampling)]
    found.lacks_bias = bool(space and settings.include_bias and found.target and found.statistics.lacking)
    found.rows += [replace(row, note=row.note or _NO_BIAS) for row in rows] if found.lacks_bias else rows
    return found


def _closed_form(found: Reliability, static: Evaluation, blanks: list[Index]) -> list[Index]:
    rows = []
    safety = np.array([np.inf if row.factor_of_safety is None else row.factor_of_safety for row in static.rows])
    for level in UNDERSTANDING:
        level_blanks = [replace(blank, method="closed-form", understanding=level) for blank in blanks]
        try:
            result = closed_form(safety / (found.limit or 1.0), **found.statistics.at(level))
        except ValueError as error:
            rows += [replace(blank, note=str(error)) for blank in level_blanks]
            continue
        for blank, check, ofs, beta, pf in zip(
            level_blanks, static.rows, result.ofs, result.beta, result.pf, strict=True
        ):
            if np.isfinite(beta):
                met = None if blank.target is None else bool(beta >= blank.target)
                rows.append(replace(blank, ofs=float(ofs), beta=float(beta), pf=float(pf), met=met, converged=True))
            else:
                certain = check.factor_of_safety == 0
                met = False if certain and blank.target is not None else None
                note = check.note or ("the resistance is zero" if certain else "no unfactored load drives it")
                rows.append(replace(blank, ofs=finite(ofs), pf=1.0 if certain else None, met=met, note=note))
    return rows


def _rows(blanks: list[Index], method: str, results: list[Any]) -> list[Index]:
    if not results:
        return [replace(blank, method=method, note=NOTHING_UNCERTAIN) for blank in blanks]
    return [filled(replace(blank, method=method), result) for blank, result in zip(blanks, results, strict=True)]


def filled(blank: Index, result: TaylorResult | FormResult | SamplingResult) -> Index:
    """A row with a method's result, judged against the row's target."""
    row = replace(blank, beta=result.beta, pf=result.pf, converged=result.converged, note=result.message or None)
    met = None if row.target is None or row.beta is None else bool(row.beta >= row.target)
    if isinstance(result, SamplingResult):
        row = replace(row, samples=result.samples, beta_bound=result.beta_bound)
        if result.interval and (result.converged or result.beta_bound is not None):
            row = replace(row, pf_low=result.interval[0], pf_high=result.interval[1])
        else:
            row = replace(row, pf=None)
        if row.target is not None and result.beta_bound is not None:
            above = result.beta_bound >= row.target
            # A lower bound can only confirm the target, and an upper bound can only refute it.
            met = (above or None) if result.failures == 0 else (None if above else False)
    return replace(row, met=met)
