"""The empirical estimate of the movement at the top of the wall (GEC-7, §5.9.2)."""

from collections.abc import Iterator
from typing import Any

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, tan
from mse_rel.formula.sheet import Status
from mse_rel.formula.units import show
from mse_rel.nail.ground import Situation
from mse_rel.nail.surfaces import critical_circle, critical_plane, factor
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import ROUNDING, Case, LimitState, NotChecked, Outcome

# Height over displacement, and the coefficient of its reach; from the stiffest ground to the softest.
_GROUND = {"stiff": (1000.0, 0.8), "sandy": (500.0, 1.25), "fine-grained": (333.0, 1.5)}
_LEAST_SANDY_FRICTION = 28.0
_NEGLIGIBLE_SURCHARGE = 0.05


@formula("delta_h", "GEC-7, Eq. 5.30")
def top_displacement(H: Value, n_delta: Value) -> Value:
    return H / n_delta


@formula("D_DEF", "GEC-7, Eq. 5.31")
def reach_of_movement(C_DEF: Value, omega: Value, H: Value) -> Value:
    return C_DEF * (1 - tan(omega)) * H


def estimate(wall: NailWall) -> Sheet:
    """A sheet with delta_h and D_DEF, for the softest ground that the face cuts."""
    soils = [each.soil for each in wall.nominal.retained]
    softest = max(soils, key=lambda soil: (list(_GROUND).index(ground_class(soil)), soil.ground is not None))
    ground, sheet = ground_class(softest), wall.sheet()
    status: Status = "on file" if softest.ground else "default"
    ratio, reach = (Sourced(value, f"GEC-7, Table 5.12, {ground} ground", status) for value in _GROUND[ground])
    sheet.give(n_delta=ratio, C_DEF=reach)
    sheet.apply(top_displacement)
    sheet.apply(reach_of_movement)
    if softest.ground is None:
        sheet.remark(
            f"The class of ground is not given, and is taken as {ground}: by default a soil is sandy if its friction "
            f"angle is {_LEAST_SANDY_FRICTION:g}° or more, and otherwise fine-grained."
        )
    if breach := outside_range(wall.nominal):
        sheet.remark(f"The wall may move more than this, because {breach}.")
    return sheet


def outside_range(wall: NailWall) -> str | None:
    breaches = list(_breaches(wall))
    return f"the estimate is outside its range ({'; '.join(breaches)})" if breaches else None


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    sheet, allowed = estimate(wall), wall.section.allowable_displacement
    if not allowed:
        size = show(sheet["delta_h"], "size", wall.project.units)
        raise NotChecked(f"no allowable_displacement is given; the estimate is {size}")
    sheet.give(delta_all=allowed[0])
    breach = outside_range(wall.nominal)
    warnings = (f"displacement: {breach}",) if breach else ()
    return Outcome(sheet, "delta_h", "delta_all", columns=("D_DEF",), warnings=warnings, caveat=breach)


def ground_class(soil: Any) -> str:
    return soil.ground or ("sandy" if soil.friction_angle >= _LEAST_SANDY_FRICTION else "fine-grained")


def _breaches(wall: NailWall) -> Iterator[str]:
    section = wall.section
    if (ratio := wall.length.mean() / section.height) < 0.7 - ROUNDING:
        yield f"L/H is {ratio:.2f}, under 0.7"
    footings = sum(load.vertical + load.live for load in section.strip_loads) / section.height
    overburden = wall.mean(lambda soil: soil.unit_weight) * section.height
    if section.surcharge.dead + section.surcharge.live + footings > _NEGLIGIBLE_SURCHARGE * overburden:
        yield f"the surcharge is over {_NEGLIGIBLE_SURCHARGE:.0%} of the overburden at the base"
    if section.backslope and section.backslope.angle > 0:
        yield "the ground rises behind the wall"
    safety = min(factor(critical_plane(wall, Situation())), factor(critical_circle(wall, Situation())))
    if safety < 1.5:
        yield f"the factor of safety is {safety:.3f}, under 1.5"


DISPLACEMENT = LimitState("displacement", "Displacement", evaluate, lambda wall: ("service",), statistical=False)
