"""How well the fill grips the reinforcement: the pullout factor F* and the scale factor α."""

from typing import Any

from mse_rel.formula import Sheet, Sourced, formula
from mse_rel.formula.functions import Value, log10, minimum, tan
from mse_rel.mse.wall import STEEL, TRANSITION_DEPTH, MseWall

DEFAULTS = "GEC-11, Eqs. 3-4 to 3-8"
_SCALE_FACTOR = {
    "geogrid": Sourced(0.8, "GEC-11, Table 3-6", "default"),
    "geotextile": Sourced(0.6, "GEC-11, Table 3-6", "default"),
    "geostrip": Sourced(0.6, "that of a geotextile, the lowest in GEC-11, Table 3-6", "unverified"),
}


@formula("F_star", f"{DEFAULTS}, default")
def geosynthetic_factor(phi_r: Value) -> Value:
    return 2 / 3 * tan(phi_r)


@formula("F_top", f"{DEFAULTS}, default for ribbed strips")
def strip_factor_at_top(C_u: Value) -> Value:
    return minimum(2, 1.2 + log10(C_u))


@formula("F_deep", f"{DEFAULTS}, default for ribbed strips")
def strip_factor_at_depth(phi_r: Value) -> Value:
    return tan(phi_r)


@formula("F_top", f"{DEFAULTS}, default")
def mat_factor_at_top(d_t: Value, S_t: Value) -> Value:
    return 20 * d_t / S_t


@formula("F_deep", f"{DEFAULTS}, default")
def mat_factor_at_depth(d_t: Value, S_t: Value) -> Value:
    return 10 * d_t / S_t


@formula("F_star", DEFAULTS)
def steel_factor(F_top: Value, F_deep: Value, z: Value, z_F: Value) -> Value:
    return F_top - (F_top - F_deep) * minimum(1, z / z_F)


def pullout_factors(sheet: Sheet, wall: MseWall) -> None:
    """Put F_star and alpha on the sheet, at its depths z."""
    for product, layers in wall.each_product(sheet):
        if product.type in STEEL:
            _steel(layers, product, wall.soil("reinforced").uniformity_coefficient)
            continue
        layers.give(alpha=_SCALE_FACTOR[product.type] if product.scale_factor is None else product.scale_factor)
        if product.pullout_factor is None:
            layers.apply(geosynthetic_factor)
        else:
            layers.give(F_star=product.pullout_factor)


def _steel(sheet: Sheet, product: Any, uniformity: Value) -> None:
    depth = product.pullout_factor_depth
    sheet.give(alpha=Sourced(1.0, "GEC-11, Table 3-6"), z_F=TRANSITION_DEPTH if depth is None else depth)
    if product.type == "bar-mat":
        sheet.give(d_t=product.transverse_diameter, S_t=product.transverse_spacing)
        defaults = (mat_factor_at_top, mat_factor_at_depth)
    else:
        sheet.give(C_u=Sourced(4.0, DEFAULTS, "default") if uniformity is None else uniformity)
        defaults = (strip_factor_at_top, strip_factor_at_depth)
    for given, default in zip((product.pullout_factor_top, product.pullout_factor_deep), defaults, strict=True):
        if given is None:
            sheet.apply(default)
        else:
            sheet.give(**{default.name: given})
    sheet.apply(steel_factor)
