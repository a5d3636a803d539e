"""Strip footings: how their loads spread into the reinforced fill (GEC-11, Figs. 4-12 and 4-13)."""

from collections.abc import Callable, Iterator
from typing import Any

from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum, tan
from mse_rel.mse.wall import MseWall
from mse_rel.walls.wall import present

LoadFactor = Callable[[str], Sourced]


@formula("b_e", "GEC-11, Fig. 4-12")
def effective_width(b_f: Value, e_f: Value) -> Value:
    return b_f - 2 * e_f


@formula("P_u", "GEC-11, §4.4.7")
def factored_footing_load(gamma_ES: Value, gamma_DC: Value, gamma_LS: Value, P_D: Value, P_L: Value) -> Value:
    return maximum(gamma_ES * (P_D + P_L), gamma_DC * P_D + gamma_LS * P_L)


@formula("D", "GEC-11, Fig. 4-12; unverified above the depth at which the spread meets the face")
def spread_width(b_e: Value, c_f: Value, z: Value) -> Value:
    return b_e + minimum(z / 2, c_f) + z / 2


@formula("dsigma_v", "GEC-11, Fig. 4-12")
def spread_stress(P_u: Value, D: Value) -> Value:
    return P_u / D


@formula("L_1", "GEC-11, Fig. 4-13")
def horizontal_reach(c_f: Value, b_e: Value, phi_r: Value) -> Value:
    return (c_f + b_e) * tan(45 + phi_r / 2)


@formula("dsigma_H", "GEC-11, Fig. 4-13")
def horizontal_footing_stress(gamma_ES: Value, P_H: Value, L_1: Value, z: Value) -> Value:
    return gamma_ES * (2 * P_H / L_1) * maximum(0, 1 - z / L_1)


@formula("L_f", "geometry of the spread")
def loaded_anchorage(L: Value, L_a: Value, c_f: Value, b_e: Value, z: Value) -> Value:
    return maximum(0, minimum(L, c_f + b_e + z / 2) - maximum(L_a, c_f - z / 2))


@formula("N_f", "GEC-11, §4.4.7.h, on the anchorage that the spread reaches")
def anchorage_load(P_D: Value, L_f: Value, D: Value) -> Value:
    return P_D * L_f / D


def footings(sheet: Sheet, wall: MseWall) -> Iterator[tuple[str, Any]]:
    """Each footing's suffix, with its geometry written to the sheet once."""
    for number, footing in enumerate(wall.section.strip_loads, 1):
        suffix = f"f{number}"
        if f"b_e.{suffix}" not in sheet.values:
            part = sheet.whole().part(suffix)
            part.give(b_f=footing.width, c_f=footing.offset, e_f=footing.eccentricity)
            part.require(part.apply(effective_width) > 0, "the load of a footing falls outside it")
        yield suffix, footing


def footings_over_block(sheet: Sheet, wall: MseWall) -> Iterator[tuple[str, Any]]:
    return ((suffix, f) for suffix, f in footings(sheet, wall) if present(wall.over_block(1.0, f.offset)))


def factor_footings(sheet: Sheet, wall: MseWall, factor: LoadFactor) -> None:
    for suffix, footing in footings_over_block(sheet, wall):
        part = sheet.part(suffix)
        loads = {"P_D": footing.vertical, "P_L": footing.live, "P_H": footing.horizontal}
        part.give(**{name: wall.over_block(load, footing.offset) for name, load in loads.items()})
        if "gamma_ES" not in sheet:
            sheet.give(gamma_ES=factor("dead_surcharge"), gamma_DC=factor("component"), gamma_LS=factor("traffic"))
        part.apply(factored_footing_load)
        part.apply(horizontal_reach)


def footing_stresses(at: Sheet, wall: MseWall) -> None:
    """The factored vertical and horizontal stress from all footings, at the depth z of this part of the sheet."""
    vertical, horizontal = [], []
    for suffix, _ in footings_over_block(at, wall):
        part = at.part(suffix)
        own = {name: f"{name}.{suffix}" for name in ("b_e", "c_f", "P_u", "P_H", "L_1")}
        for step in (spread_width, spread_stress, horizontal_footing_stress):
            part.apply(step, **own)
        vertical.append(part.resolve("dsigma_v"))
        horizontal.append(part.resolve("dsigma_H"))
    at.add("sigma_fv", vertical, "all footings")
    at.add("sigma_fh", horizontal, "all footings")


def anchorage_loads(sheet: Sheet, wall: MseWall) -> None:
    """The footings' dead load on the anchored length of each layer."""
    terms = []
    for suffix, _ in footings_over_block(sheet, wall):
        part = sheet.part(suffix)
        if "D" not in part:
            part.apply(spread_width)
        part.apply(loaded_anchorage)
        part.apply(anchorage_load)
        terms.append(part.resolve("N_f"))
    sheet.add("N_fs", terms, "all footings")
