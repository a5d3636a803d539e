"""A search for the critical circle, as the worked outcome of a limit state."""

import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Formula, Sheet
from mse_rel.formula.functions import Value
from mse_rel.stability import CircleSearch, NoSurfaceError, Slope, bishop, formulas, search_circles
from mse_rel.walls.limit_state import Case, NotChecked, Outcome
from mse_rel.walls.wall import by_layer

_METHOD = "Bishop's simplified method, moments about the centre"
_ACTIVE = Formula("FS", _METHOD, formulas.bishop_active)
_PASSIVE = Formula("FS", _METHOD, formulas.bishop_passive)
_MOMENTS = {"M_R": "M_soil", "M_T": "M_ties", "M_D": "M_weight", "M_E": "M_inertia", "M_W": "M_buoyancy"}


@dataclass(frozen=True)
class Circles:
    """A slope and the circles to try on it, as `search_circles` takes them."""

    slope: Slope
    exits: tuple[float, float] | None = None
    entries: tuple[float, float] | None = None
    kind: Literal["any", "global", "compound"] = "any"
    min_depth: Value = 0.0


@dataclass(frozen=True)
class SlipCircle:
    """What one search was given and what it found."""

    slope: Slope
    search: CircleSearch


Model = Callable[[Any], Circles]
"""From a wall, which may be sampled, to its circles."""


def per_sample(value: Value, place: int = 0) -> Value:
    """An input, or one layer's entry of an array over the layers, as a slope takes it: a number or a row of samples."""
    values = np.asarray(value, dtype=float)
    if values.ndim:
        values = values[..., place if values.shape[-1] > 1 else 0]
    return values.item() if values.size == 1 else values


def least_factor(wall: Any, code: Code, case: Case, key: str = "global") -> Value:
    """The factor of safety to reach. The section's own minimum is a static one."""
    if case == "seismic":
        return code.value(f"{key}_seismic")
    given = wall.section.minimum_factor_of_safety
    return code.value(key) if given is None else given


def find_circle(circles: Circles) -> SlipCircle:
    """The search, made once for the same circles however many codes ask for it."""
    try:
        return _search(pickle.dumps(circles))
    except NoSurfaceError as error:
        raise NotChecked(f"the search for a slip circle gave no result: {error}") from None


@lru_cache(maxsize=64)
def _search(pickled: bytes) -> SlipCircle:
    circles: Circles = pickle.loads(pickled)  # A slope holds lists and arrays, so it cannot be the key itself.
    found = search_circles(circles.slope, circles.exits, circles.entries, circles.kind, circles.min_depth)
    return SlipCircle(circles.slope, found)


def critical_circle(wall: Any, model: Model) -> Callable[[Any], Value]:
    """Searches this wall, and returns the factor of safety of any sampled wall on the circle found, as (samples,)."""
    surface = find_circle(model(wall)).search.critical.surface
    return lambda sampled: bishop(model(sampled).slope, surface).factor


def circle_outcome(
    sheet: Sheet, wall: Any, models: Sequence[Model], layers: tuple[int, ...] | None = None, name: str = "global"
) -> Outcome:
    """One row for each model, on a sheet that holds FS_min. `detail` is a tuple of `SlipCircle`, one for each row.

    There is one model unless `layers` is given. `name` is the limit state that the warnings speak of.
    """
    found = tuple(find_circle(model(wall)) for model in models)
    workings = [each.search.critical for each in found]

    def rows(values: list[Value]) -> Value:
        return values[0] if layers is None else by_layer(values)

    sheet.give(
        x_centre=rows([working.circle.x for working in workings]),
        y_centre=rows([working.circle.y for working in workings]),
        R_circle=rows([working.circle.radius for working in workings]),
    )
    sheet.give(**{ours: rows([getattr(w.moments, theirs) for w in workings]) for theirs, ours in _MOMENTS.items()})
    driven = np.isfinite(rows([working.factor for working in workings]))
    ratio = _ACTIVE if found[0].slope.convention == "active" else _PASSIVE
    if driven.any():
        sheet.only(True if driven.all() else driven).apply(ratio, **_MOMENTS)
    if not driven.all():
        sheet.only(~driven if driven.any() else True).give(FS=np.inf)
    columns: tuple[str, ...] = ("R_circle",)
    if all(working.spencer is not None for working in workings):
        sheet.give(FS_Spencer=rows([working.spencer or 0.0 for working in workings]))
        columns = (*columns, "FS_Spencer")
    else:
        sheet.remark("Spencer's method has no solution on the critical circle, so Bishop's factor stands alone.")
    if any(working.m_alpha_is_held for working in workings):
        sheet.remark("Near the exit m_α is held at its floor of 0.2, which lowers the resistance.")

    def on_surfaces(sampled: Any) -> Value:
        factors = [bishop(model(sampled).slope, w.surface).factor for model, w in zip(models, workings, strict=True)]
        return np.column_stack(np.broadcast_arrays(*factors))

    edges = dict.fromkeys(edge for each in found for edge in each.search.on_edge)
    warnings = [f"{name}: the critical circle lies on {edge}, so a lower factor may lie beyond it" for edge in edges]
    return Outcome(
        sheet, "FS_min", "FS", layers, columns, detail=found, warnings=tuple(warnings), on_surfaces=on_surfaces
    )
