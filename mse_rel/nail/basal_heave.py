"""Heave of the floor of the cut where it stands on undrained soil (GEC-7, §5.6.6). The nails are ignored."""

from typing import Any

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum, tan
from mse_rel.nail.displacement import ground_class
from mse_rel.nail.earth_pressure import retained_soil
from mse_rel.nail.ground import has_live_load
from mse_rel.nail.wall import NailWall, least, plain
from mse_rel.walls.limit_state import Case, LimitState, NotApplicable, NotChecked, Outcome


@formula("B_h", "GEC-7, §5.6.6")
def failing_width(B_x: Value, D_B: Value) -> Value:
    return minimum(0.707 * B_x, D_B)


@formula("Q_h", "the surcharge, the backslope and the footings on that width")
def surface_load(q_wg: Value, x_s: Value, gamma_top: Value, beta_s: Value, S: Value, B_h: Value, V_top: Value) -> Value:
    return q_wg * maximum(0, B_h - x_s) + gamma_top * minimum(B_h * tan(beta_s) / 2, S) * B_h + V_top


@formula("q_h", "GEC-7, Eq. 5.12")
def base_pressure(gamma_n: Value, H: Value, Q_h: Value, S_u1: Value, B_h: Value) -> Value:
    return maximum(0, gamma_n * H + (Q_h - S_u1 * H) / B_h)


def evaluate(wall: NailWall, code: Code, case: Case) -> Outcome:
    sheet, section = _width(wall), wall.section
    soils = _undrained_soils(wall, float(_width(wall.nominal)["B_h"]))
    retained_soil(sheet, wall)
    share = plain(wall.live_share(case)) if has_live_load(wall) else 0.0
    surcharge, footings = section.surcharge, 0.0
    for load in section.strip_loads:
        width = np.maximum(load.width - 2 * load.eccentricity, 1e-3)
        footings += (load.vertical + share * load.live) * np.clip((sheet["B_h"] - load.offset) / width, 0, 1)
    sheet.give(q_wg=surcharge.dead + share * surcharge.live, V_top=footings, gamma_top=wall.strata[0].soil.unit_weight)
    sheet.apply(surface_load)
    sheet.apply(base_pressure)
    if case == "seismic":
        sheet.give(gamma_EV=Sourced(1.0, "GEC-7, Table 5.2, in an earthquake"))
        sheet.remark("The method has no inertia force: only its factors and the live load change in an earthquake.")
    else:
        sheet.give(gamma_EV=code.load_factor("earth_vertical"))
    sheet.give(
        N_c=Sourced(5.14, "GEC-7, Fig. 5.11, its least value"),
        S_u=least([soil.cohesion for soil in soils]),
        phi_BH=code.resistance_factor("basal_heave", case, "nail"),
    )
    sheet.add("q_hu", ["gamma_EV q_h"], "GEC-7, Eq. 5.13")
    sheet.add("q_R", ["phi_BH N_c S_u"], "GEC-7, Eq. 5.13")
    return Outcome(sheet, "q_hu", "q_R", columns=("B_h", "q_h", "S_u"))


def _width(wall: NailWall) -> Sheet:
    """A sheet with the width of ground that sinks, the shear on its side, and where the surcharge starts on it."""
    sheet, section = wall.sheet(), wall.section
    width, depth = section.excavation_width, section.stiff_layer_depth
    if width is None and depth is None:
        sheet.give(B_h=Sourced(section.height, "the wall's height", "default"), S_u1=0.0, x_s=0.0)
        sheet.remark("With no excavation_width or stiff_layer_depth, the shear behind the wall is not counted.")
        return sheet
    if width is None:
        sheet.give(B_h=Sourced(depth, "the depth to stiff soil, in a wide cut"))
    else:
        sheet.give(B_x=width, D_B=np.inf if depth is None else depth)
        sheet.apply(failing_width)
    sheet.give(S_u1=wall.mean(lambda soil: soil.cohesion), x_s=section.surcharge.offset)
    return sheet


def _undrained_soils(wall: NailWall, reach: float) -> list[Any]:
    height, nominal = wall.nominal.section.height, wall.nominal.strata
    places = wall.strata_between(height, height + reach)
    if undrained := [place for place in places if nominal[place].soil.friction_angle == 0]:
        return [wall.strata[place].soil for place in undrained]
    for stratum in (nominal[place] for place in places):
        if stratum.soil.ground == "fine-grained":
            raise NotChecked(f"{stratum.name} is fine-grained, but only its drained strength is given")
        if ground_class(stratum.soil) == "fine-grained":
            raise NotChecked(
                f"{stratum.name} has the friction of a fine-grained soil; give its undrained strength with a "
                "friction_angle of 0, or its class of ground"
            )
    raise NotApplicable("the ground just below the base is neither fine-grained nor undrained")


BASAL_HEAVE = LimitState("basal_heave", "Basal heave", evaluate)
