"""The nominal resistances of the facing at a nail's head (GEC-7, §6.6.5 to §6.6.7).

Each function writes one resistance for each facing and returns their names, or raises `NotChecked`.
"""

from typing import Any

from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum, pi, sqrt
from mse_rel.formula.units import INCH, PSF, PSI
from mse_rel.nail.wall import NailWall
from mse_rel.walls.limit_state import NotApplicable, NotChecked

_FLEXURE = "GEC-7, Eqs. 6.15 to 6.17; the ratio of the spacings is unverified"
_PUNCHING = "GEC-7, Eqs. 6.20 to 6.25"


@formula("C_F", "GEC-7, Table 6.5, interpolated")
def pressure_factor(h_F: Value, h_4: Value) -> Value:
    return minimum(2, maximum(1, 3 - h_F / h_4))


@formula("a_n", "GEC-7, §6.6.5")
def steel_at_head(a_m: Value, A_wal: Value, S_H: Value) -> Value:
    return a_m + A_wal / S_H


@formula("R_FF", _FLEXURE)
def flexural_capacity(C_F: Value, f_yF: Value, a_n: Value, a_m: Value, h_F: Value, S_H: Value, S_V: Value) -> Value:
    return 3.8 * C_F * f_yF * (a_n + a_m) * h_F * (S_H / S_V)


@formula("R_FF", "the weaker direction")
def weaker_direction(one: Value, other: Value) -> Value:
    return minimum(one, other)


@formula("h_c", _PUNCHING)
def plate_cone_depth(h_F: Value) -> Value:
    return h_F


@formula("D_c", _PUNCHING)
def plate_cone_diameter(L_BP: Value, h_c: Value) -> Value:
    return L_BP + h_c


@formula("h_c", f"{_PUNCHING}, within the facing")
def stud_cone_depth(L_st: Value, t_BP: Value, t_st: Value, h_F: Value) -> Value:
    return minimum(L_st + t_BP - t_st, h_F)


@formula("D_c", _PUNCHING)
def stud_cone_diameter(S_st: Value, h_c: Value) -> Value:
    return minimum(S_st + h_c, 2 * h_c)


@formula("R_FP", f"{_PUNCHING}, with no support from the soil")
def punching_capacity(v_1: Value, f_c: Value, f_1: Value, D_c: Value, h_c: Value) -> Value:
    return v_1 * sqrt(f_c / f_1) * pi * D_c * h_c


@formula("R_FH", "GEC-7, Eq. 6.26")
def stud_capacity(N_st: Value, D_st: Value, f_yst: Value) -> Value:
    return N_st * (pi * D_st**2 / 4) * f_yst


def flexure(sheet: Sheet, wall: NailWall) -> list[str]:
    facing = _facing(wall, "mesh_area", "yield_strength")
    sheet.give(h_4=Sourced(4 * INCH, "GEC-7, Table 6.5"))
    names = []
    for suffix, each in _layers(sheet, facing):
        part = sheet.part(suffix)
        part.give(f_yF=each.yield_strength, a_m=each.mesh_area)
        part.give(A_wal=0.0 if each.waler_area is None else each.waler_area)
        if each is facing:
            part.apply(pressure_factor)
        else:
            part.give(C_F=Sourced(1.0, "GEC-7, Table 6.5, final facing"))
        for direction, spacings in (("v", {}), ("h", {"S_H": "S_V", "S_V": "S_H"})):
            part.part(direction).apply(steel_at_head, None, **spacings)
            part.part(direction).apply(flexural_capacity, None, **spacings)
        part.apply(weaker_direction, one=f"R_FF.{suffix}.v", other=f"R_FF.{suffix}.h")
        names.append(f"R_FF.{suffix}")
    return names


def punching(sheet: Sheet, wall: NailWall) -> list[str]:
    facing = _facing(wall, "concrete_strength", "plate_width")
    if facing.final:
        _facing(wall, "studs", "plate_thickness")
    sheet.give(v_1=Sourced(580 * PSF, _PUNCHING), f_1=Sourced(PSI, _PUNCHING))
    names = []
    for suffix, each in _layers(sheet, facing):
        part = sheet.part(suffix)
        part.give(f_c=each.concrete_strength)
        if each is facing:
            sheet.give(L_BP=facing.plate_width)
            steps = plate_cone_depth, plate_cone_diameter
        else:
            stud = facing.studs
            sheet.give(L_st=stud.length, t_BP=facing.plate_thickness, t_st=stud.head_thickness, S_st=stud.spacing)
            steps = stud_cone_depth, stud_cone_diameter
        for step in (*steps, punching_capacity):
            part.apply(step)
        names.append(f"R_FP.{suffix}")
    return names


def studs(sheet: Sheet, wall: NailWall) -> list[str]:
    facing = _facing(wall)
    if facing.studs is None and facing.final is None and facing.mesh_area is not None:
        raise NotApplicable("one facing serves as both initial and final, so there are no studs")
    stud = _facing(wall, "studs").studs
    sheet.give(N_st=stud.count, D_st=stud.diameter, f_yst=stud.yield_strength)
    sheet.apply(stud_capacity)
    return ["R_FH"]


def facing_tags(wall: NailWall) -> tuple[str, ...]:
    """The words that choose the facing's factors."""
    stud = wall.section.facing.studs
    return ("nail", stud.grade) if stud else ("nail",)


def _facing(wall: NailWall, *needed: str) -> Any:
    facing = wall.section.facing
    if facing is None:
        raise NotChecked("no facing is given")
    if missing := [f"facing.{key}" for key in needed if getattr(facing, key) is None]:
        raise NotChecked(f"no {' or '.join(missing)} is given")
    return facing


def _layers(sheet: Sheet, facing: Any) -> list[tuple[str, Any]]:
    """Each facing with its suffix, and its thickness written to the sheet once."""
    layers = [(suffix, each) for suffix, each in (("initial", facing), ("final", facing.final)) if each]
    for suffix, each in layers:
        if f"h_F.{suffix}" not in sheet.values:
            sheet.part(suffix).give(h_F=each.thickness)
    return layers
