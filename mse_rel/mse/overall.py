"""Global stability, on circles that pass behind and under the block, and compound stability, on those that cut it."""

from dataclasses import replace
from functools import partial

import numpy as np

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum, tan
from mse_rel.mse.anchorage import pullout_factors
from mse_rel.mse.connection import connection_resistance, connection_strength
from mse_rel.mse.ground import Ground
from mse_rel.mse.pullout import anchorage_stress, grip, seismic_pullout_factor
from mse_rel.mse.reinforcement_load import water_pressures
from mse_rel.mse.rupture import rupture_resistance
from mse_rel.mse.strength import long_term_strength
from mse_rel.mse.wall import MseWall
from mse_rel.stability import Element
from mse_rel.walls.acceleration import accelerations
from mse_rel.walls.limit_state import Case, LimitState, Outcome, SlipSurface
from mse_rel.walls.slip_circle import (
    Circles,
    Model,
    circle_outcome,
    critical_circle,
    find_circle,
    least_factor,
    per_sample,
)
from mse_rel.walls.wall import present

_REMARKS = {
    "global": ("Each circle passes under the toe and behind the end of every layer, so no layer acts on it.",),
    "compound": (
        "Each circle leaves the face or the ground in front, cuts at least one layer, and reaches the surface behind "
        "the shortest layer. Surfaces that lie wholly in the reinforced fill are left to the internal checks.",
        "The layers are passive: their unfactored forces resist, and are divided by the factor of safety as the "
        "soil's strength is. For a factor above 1 this gives less than taking them off the driving moment.",
    ),
}


@formula("z_p", "geometry of the section")
def cover_at_end(z: Value, L: Value, omega_f: Value, beta_s: Value, S: Value) -> Value:
    return minimum(z, L / tan(omega_f)) + minimum(maximum(0, L - z * tan(omega_f)) * tan(beta_s), S)


def layer_limits(wall: MseWall, case: Case) -> Sheet:
    """Unfactored, for each layer: T_r, T_rc (NaN if no connection strength is given), and p_c at `crest` and `end`."""
    sheet, surcharge, seismic = wall.sheet(), wall.section.surcharge, case == "seismic"
    sheet.give(phi_t=1.0, phi_c=1.0, q_e=0.0, q_D=0.0 if present(surcharge.offset) else surcharge.dead)
    long_term_strength(sheet, wall)
    sheet.apply(rupture_resistance)
    connection_strength(sheet, wall)
    for product, layers in wall.each_product(sheet):
        frictional = seismic and not wall.steel and product.frictional_connection
        layers.give(f_E=Sourced(0.8, "GEC-11, Eqs. 7-17 to 7-19") if frictional else 1.0)
    sheet.apply(connection_resistance)

    if water := wall.section.water:
        sheet.give(h_w=water.behind, h_wf=water.front)
    water_pressures(sheet, wall)
    pullout_factors(sheet, wall)
    if seismic:
        sheet.apply(seismic_pullout_factor)
    crest, end = sheet.part("crest"), sheet.part("end")
    end.give(omega_f=wall.section.batter)
    end.apply(cover_at_end)
    crest.give(z_p=np.minimum(wall.depth, end["z_p"]))
    for part in (crest, end):
        part.apply(anchorage_stress)
        part.apply(grip, F_star="F_E" if seismic else "F_star")
    return sheet


def _layers(ground: Ground, limits: Sheet) -> list[Element]:
    def limit(name: str, place: int) -> Value:
        return maximum(per_sample(limits[name], place), 0.0)

    elements = []
    for place, (level, length) in enumerate(zip(ground.levels, ground.lengths, strict=True)):
        head = ground.on_face(level)
        under_face = np.clip(ground.crest - head[0], 0.0, length)
        bond = [(0.0, 0.0), (under_face, limit("p_c.crest", place)), (length, limit("p_c.end", place))]
        connection = limit("T_rc", place)
        elements.append(
            Element(head, length, 0.0, limit("T_r", place), None if np.isnan(connection).any() else connection, bond)
        )
    return elements


def _has_traffic(wall: MseWall) -> bool:
    return any(present(load.live) for load in (wall.section.surcharge, *wall.section.strip_loads))


def _loading(wall: MseWall, code: Code, case: Case) -> Sheet:
    sheet, section = Sheet(), wall.section
    if case == "seismic":
        sheet.give(H=section.height)
        accelerations(sheet, section.seismic)
        if _has_traffic(wall):
            sheet.give(gamma_EQ=code.value("traffic_seismic"))
    return sheet


def _circles(wall: MseWall, name: str, code: Code, case: Case, over_block: bool) -> Circles:
    ground, loading = Ground(wall), _loading(wall, code, case)
    kh = per_sample(loading.values.get("k_av", 0.0))
    slope, at = ground.slope(kh, loading.values.get("gamma_EQ", 1.0), over_block, marks_layers=name == "compound")
    if name == "compound":
        layers = _layers(ground, layer_limits(wall, case))
        return Circles(replace(slope, elements=layers), (0, at.crest), (at.back, at.last), "compound")
    layers = [
        Element(ground.on_face(level), length, tensile_capacity=0.0)
        for level, length in zip(ground.levels, ground.lengths, strict=True)
    ]
    return Circles(replace(slope, elements=layers), (0, at.foot), (at.crest, at.last), "global")


def _worse_placing(wall: MseWall, name: str, code: Code, case: Case) -> tuple[Model, bool]:
    """Live load over the block adds friction as well as weight, so it is tried both on and off."""
    on, off = (partial(_circles, name=name, code=code, case=case, over_block=over) for over in (True, False))
    if _has_traffic(wall):
        loaded, cleared = (find_circle(model(wall)).search.critical.factor for model in (on, off))
        if cleared < loaded:
            return off, False
    return on, True


def evaluate(name: str, wall: MseWall, code: Code, case: Case) -> Outcome:
    wall.need_soils("retained", "foundation")
    sheet = _loading(wall, code, case)
    sheet.give(FS_min=least_factor(wall, code, case))
    model, over_block = _worse_placing(wall, name, code, case)
    for remark in _REMARKS[name]:
        sheet.remark(remark)
    if not over_block:
        sheet.remark("The live load is kept off the reinforced block, where it would raise the factor of safety.")
    if present(wall.soil("reinforced").cohesion):
        sheet.remark("The cohesion of the reinforced fill is not counted.")
    return circle_outcome(sheet, wall, [model], name=name)


def _limit_state(name: str, title: str) -> LimitState:
    surface = SlipSurface(lambda wall, row: critical_circle(wall, _worse_placing(wall, name, wall.code, "static")[0]))
    return LimitState(name, title, partial(evaluate, name), surface=surface)


GLOBAL = _limit_state("global", "Global stability")
COMPOUND = _limit_state("compound", "Compound stability")
