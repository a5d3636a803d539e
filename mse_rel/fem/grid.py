"""Where the mesh lines of a cut lie: evenly spaced around the nails, and growing towards the model's edges."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mse_rel.fem.cut import CannotModel, NailedCut

MAX_ELEMENTS = 6000
GROWTH = 0.35  # metres of element size gained for each metre outside the fine zone
SAME_LINE = 0.02  # lines nearer than this are one, as slivers between them would spoil the solution


@dataclass(frozen=True, eq=False)
class Grid:
    """`columns` are distances behind the face, `levels` are heights over the toe, and `rise` is the backslope's
    height over the crest at each column. The backslope is a fan of `slope_rows` rows that meet at the crest."""

    columns: np.ndarray
    levels: np.ndarray
    rise: np.ndarray
    slope_rows: int

    @property
    def element_count(self) -> int:
        behind = int(np.count_nonzero(self.columns > 0))
        return (len(self.columns) - 1) * (len(self.levels) - 1) + behind * self.slope_rows


def lay_out(cut: NailedCut) -> Grid:
    """The mesh lines, or CannotModel if they would make too many elements."""
    height, size = cut.height, cut.element_size
    reach = max(cut.tip(row)[0] - cut.head(row)[0] for row in cut.nails)
    lowest = min(0.0, *(cut.tip(row)[1] for row in cut.nails))
    gradient = math.tan(math.radians(cut.backslope_angle))
    top = math.inf if cut.backslope_rise is None else cut.backslope_rise
    fine_width, back = reach + height / 2, reach + 2 * height
    if min(top, gradient * back) < SAME_LINE:
        gradient = 0.0
    back += 2 * min(top, gradient * back)
    if fine_width * (height - lowest) > MAX_ELEMENTS * size**2:
        raise _too_fine(cut)
    if cut.surcharge and cut.surcharge_offset >= back:
        raise CannotModel(
            f"The surcharge starts {cut.surcharge_offset:g} m behind the crest, outside the finite-element model, "
            f"which ends at {back:.1f} m."
        )

    slope_end = [top / gradient] if gradient else []
    columns = _lines([-1.5 * height, 0.0, back], slope_end, (-height / 5, fine_width), size)
    boundaries = [height - depth for depth in (*(stratum.depth for stratum in cut.strata), *cut.lifts)]
    levels = _lines([-cut.depth_under_toe, 0.0, height], boundaries, (lowest - height / 10, height), size)
    # The failure surface crosses the slope steeply, so its rows can be twice as tall as the wall's.
    slope_rows = math.ceil(min(top, gradient * fine_width) / (2 * size))
    grid = Grid(columns, levels, np.clip(columns * gradient, 0, top), slope_rows)
    if grid.element_count > MAX_ELEMENTS:
        raise _too_fine(cut)
    return grid


def _too_fine(cut: NailedCut) -> CannotModel:
    return CannotModel(
        f"A mesh size of {cut.element_size:g} m needs more than the limit of {MAX_ELEMENTS} elements. "
        "Use a larger mesh size."
    )


def _lines(required: list[float], wanted: list[float], fine: tuple[float, float], size: float) -> np.ndarray:
    """Lines through the required positions, and through those wanted that are inside and apart from the others."""
    fixed = list(required)
    for position in wanted:
        if required[0] < position < required[-1] and all(abs(position - other) > SAME_LINE for other in fixed):
            fixed.append(position)

    def count_to(position: float) -> float:
        inside = min(max(position, fine[0]), fine[1])
        beyond = position - inside
        return inside / size + math.copysign(math.log1p(GROWTH * abs(beyond) / size) / GROWTH, beyond)

    def position_at(count: np.ndarray) -> np.ndarray:
        inside = np.clip(count, fine[0] / size, fine[1] / size)
        return size * (inside + np.sign(count - inside) * np.expm1(GROWTH * np.abs(count - inside)) / GROWTH)

    lines = [required[0]]
    for start, end in pairwise(sorted(fixed)):
        first, last = count_to(start), count_to(end)
        pieces = max(1, math.ceil(last - first - 0.25))
        lines += [*position_at(np.linspace(first, last, pieces + 1)[1:-1]), end]
    return np.array(lines)
