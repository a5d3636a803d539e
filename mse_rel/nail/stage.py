"""The stability of each open lift, before its own row of nails is in place (GEC-7, §5.2)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import formula
from mse_rel.formula.functions import Value, minimum
from mse_rel.nail.envelope import limits
from mse_rel.nail.ground import Situation, cut_depth
from mse_rel.nail.surfaces import Critical, CriticalCircle, CriticalPlane, critical_circle, critical_plane, factor
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome, SlipSurface, static_only
from mse_rel.walls.wall import by_layer


@formula("FS", "the lesser of the circle and the plane")
def lesser_factor(FS_circle: Value, FS_plane: Value) -> Value:
    return minimum(FS_circle, FS_plane)


@dataclass(frozen=True)
class Lift:
    circle: CriticalCircle
    plane: CriticalPlane

    @property
    def governing(self) -> Critical:
        return self.circle if factor(self.circle) <= factor(self.plane) else self.plane

    def factor_of(self, wall: NailWall) -> Value:
        return np.fmin(self.circle.factor_of(wall), self.plane.factor_of(wall))


def open_lift(wall: NailWall, place: int) -> Lift:
    situation = Situation(lift=place)
    return Lift(critical_circle(wall, situation), critical_plane(wall, situation))


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    lifts = tuple(open_lift(wall, place) for place in wall.every_layer)
    sheet = wall.sheet()
    sheet.give(
        FS_min=code.value("stage", "nail"),
        h_cut=by_layer(cut_depth(wall, place) for place in wall.every_layer),
        FS_circle=by_layer(factor(lift.circle) for lift in lifts),
        FS_plane=by_layer(factor(lift.plane) for lift in lifts),
    )
    sheet.apply(lesser_factor)
    for text in limits(wall, case).sheet.remarks:
        sheet.remark(text)
    warnings = [
        f"stage: a critical surface lies on {edge}, so a lower factor may lie beyond it"
        for edge in dict.fromkeys(edge for lift in lifts for edge in lift.governing.search.on_edge)
    ]
    return Outcome(
        sheet,
        "FS_min",
        "FS",
        wall.every_layer,
        ("h_cut", "FS_circle", "FS_plane"),
        detail=lifts,
        warnings=tuple(warnings),
        on_surfaces=lambda sampled: np.column_stack(np.broadcast_arrays(*(each.factor_of(sampled) for each in lifts))),
    )


def _critical(wall: NailWall, row: int) -> Callable[[NailWall], Value]:
    return open_lift(wall, row).factor_of


STAGE = LimitState(
    "stage",
    "Stability during construction",
    evaluate,
    static_only,
    surface=SlipSurface(_critical, lambda wall: wall.code.value("stage", "nail").value),
)
