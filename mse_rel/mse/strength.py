"""The long-term strength of the reinforcement, for each unit of its own width."""

from typing import Any

from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, maximum, minimum, pi
from mse_rel.formula.units import MIL
from mse_rel.mse.wall import MseWall, element_width
from mse_rel.project import ReductionFactors

LOSSES = "GEC-11, Table 3-8, in non-aggressive fill"


@formula("RF", "GEC-11, Eq. 3-12")
def reduction_factor(RF_ID: Value, RF_CR: Value, RF_D: Value) -> Value:
    return RF_ID * RF_CR * RF_D


@formula("T_al", "GEC-11, Eq. 3-12")
def geosynthetic_strength(T_ult: Value, RF: Value) -> Value:
    return T_ult / RF


@formula("t_z", LOSSES)
def zinc_life(d_z: Value, r_z1: Value, r_z2: Value, t_early: Value) -> Value:
    return minimum(d_z / r_z1, t_early) + maximum(0, d_z - r_z1 * t_early) / r_z2


@formula("E_R", LOSSES)
def thickness_lost(r_s: Value, t_d: Value, t_z: Value) -> Value:
    return 2 * r_s * maximum(0, t_d - t_z)


@formula("A_c", "GEC-11, Eq. 3-10")
def strip_area(b: Value, t_s: Value, E_R: Value) -> Value:
    return b * maximum(0, t_s - E_R)


@formula("A_c", "GEC-11, Eq. 3-10, for round wires")
def mat_area(n_w: Value, d_l: Value, E_R: Value) -> Value:
    return n_w * pi * maximum(0, d_l - E_R) ** 2 / 4


@formula("T_al", "GEC-11, Eq. 3-11")
def steel_strength(F_y: Value, A_c: Value, b: Value) -> Value:
    return F_y * A_c / b


def long_term_strength(sheet: Sheet, wall: MseWall) -> None:
    """Put T_al on the sheet."""
    for product, layers in wall.each_product(sheet):
        if wall.steel:
            _steel(layers, product, wall.project.design.life)
        else:
            _geosynthetic(layers, product)


def _geosynthetic(sheet: Sheet, product: Any) -> None:
    parts = product.reduction_factor
    sheet.give(T_ult=product.ultimate_strength)
    if isinstance(parts, ReductionFactors):
        sheet.give(RF_ID=parts.installation, RF_CR=parts.creep, RF_D=parts.durability)
        sheet.apply(reduction_factor)
    else:
        sheet.give(RF=parts, RF_CR=Sourced(1.0, "RF is not split, so creep is charged to all the load", "default"))
    sheet.apply(geosynthetic_strength)


def _steel(sheet: Sheet, product: Any, life: Value) -> None:
    sheet.give(F_y=product.yield_strength, b=element_width(product))
    if product.corroded_area is not None:
        sheet.give(A_c=product.corroded_area)
    else:
        sheet.give(d_z=product.zinc, t_d=life, t_early=Sourced(2.0, LOSSES))
        sheet.give(r_z1=Sourced(0.58 * MIL, LOSSES), r_z2=Sourced(0.16 * MIL, LOSSES), r_s=Sourced(0.47 * MIL, LOSSES))
        sheet.apply(zinc_life)
        sheet.apply(thickness_lost)
        if product.type == "bar-mat":
            sheet.give(n_w=product.wires, d_l=product.wire_diameter)
            sheet.apply(mat_area)
        else:
            sheet.give(t_s=product.thickness)
            sheet.apply(strip_area)
    sheet.apply(steel_strength)
