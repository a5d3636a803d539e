"""Sliding of the soil above each layer along that layer."""

from mse_rel.codes.factors import Code
from mse_rel.formula import Formula, formula
from mse_rel.formula.functions import Value, minimum, tan
from mse_rel.mse import free_body
from mse_rel.mse.anchorage import geosynthetic_factor
from mse_rel.mse.sliding import sliding_resistance
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import Case, LimitState, Outcome

default_interface = Formula("mu_i", "GEC-11, Eq. 3-9, default", geosynthetic_factor.function)


@formula("mu", "soil on soil, between the elements")
def soil_friction(phi_r: Value) -> Value:
    return tan(phi_r)


@formula("mu", "the interface where the layer lies, and soil on soil between")
def layer_friction(R_c: Value, mu_i: Value, phi_r: Value) -> Value:
    return R_c * minimum(mu_i, tan(phi_r)) + (1 - R_c) * tan(phi_r)


def evaluate(wall: MseWall, code: Code, case: Case) -> Outcome:
    wall.need_soils("retained")
    sheet = wall.sheet()
    sheet.give(phi_s=code.resistance_factor("sliding", case))
    free_body.above_layers(sheet, wall)
    forces = free_body.resultants(sheet, wall, code, case, "sliding")
    if wall.steel:
        sheet.apply(soil_friction)
    else:
        for product, layers in wall.each_product(sheet):
            if product.interface_friction is None:
                layers.apply(default_interface)
            else:
                layers.give(mu_i=product.interface_friction)
        sheet.apply(layer_friction)
    sheet.apply(sliding_resistance)
    return Outcome(sheet, "F_u", "R_s", wall.every_layer, ("B", "V_u", "mu"), detail=forces)


LAYER_SLIDING = LimitState("layer_sliding", "Sliding on a layer", evaluate)
