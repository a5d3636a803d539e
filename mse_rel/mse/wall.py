"""An MSE section as arrays over its layers, from the top down."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from mse_rel.formula import Sheet, Sourced
from mse_rel.formula.functions import Value
from mse_rel.formula.units import FOOT
from mse_rel.mse.guidance import layout_warnings
from mse_rel.walls.limit_state import ROUNDING, NotChecked
from mse_rel.walls.wall import WATER, Wall, by_layer, present

TRANSITION_DEPTH = Sourced(20 * FOOT, "GEC-11, Fig. 4-10")
STEEL = ("steel-strip", "bar-mat")


class MseWall(Wall):
    @property
    def steel(self) -> bool:
        return self.products[0][0].type in STEEL

    @property
    def flexible_face(self) -> bool:
        return self.section.facing is not None and self.section.facing.type in ("wrapped", "wire")

    @property
    def panel_width(self) -> Value:
        return self.section.facing and self.section.facing.panel_width

    def soil(self, role: str) -> Any:
        name = getattr(self.section, f"{role}_soil")
        if name is None:
            raise NotChecked(f"no {role}_soil is given")
        return self.project.soils[name]

    def need_soils(self, *roles: str) -> None:
        if missing := [f"{role}_soil" for role in roles if getattr(self.section, f"{role}_soil") is None]:
            raise NotChecked(f"no {' or '.join(missing)} is given")

    @cached_property
    def band(self) -> tuple[Value, Value]:
        """The depths of the top and the bottom of the soil that each layer carries."""
        depths = [layer.depth for layer in self.layers]
        middles = [(upper + lower) / 2 for upper, lower in pairwise(depths)]
        return by_layer([0.0, *middles]), by_layer([*middles, self.section.height])

    @cached_property
    def tributary(self) -> Value:
        top, bottom = self.band
        given = by_layer(math.nan if layer.tributary is None else layer.tributary for layer in self.layers)
        return np.where(np.isnan(given), bottom - top, given)

    @cached_property
    def coverage(self) -> Value:
        def ratio(layer: Any) -> Value:
            product = self.project.products[layer.product]
            if layer.coverage is not None:
                return layer.coverage
            if product.type not in STEEL:
                return 1.0
            return (layer.strips or 1) * element_width(product) / self.panel_width

        return by_layer(ratio(layer) for layer in self.layers)

    @cached_property
    def batter(self) -> Value:
        """The batter that the earth pressures see: under 10° counts as vertical (GEC-11, §4.4.4)."""
        return self.section.batter * (self.section.batter >= 10 - ROUNDING)

    def over_block(self, load: Value, offset: Value) -> Value:
        """A load as the internal checks take it: in full if any of it stands over the reinforcement."""
        if not present(load):
            return 0.0
        over = offset < self.length.max(axis=-1, keepdims=True) - ROUNDING
        return load if over.all() else load * over if over.any() else 0.0

    def tags(self, product: Any) -> tuple[str, ...]:
        """The words that choose a product's resistance factors."""
        material = "steel" if product.type in STEEL else "geosynthetic"
        return "mse", product.type, material, "flexible" if self.flexible_face else "rigid", self.section.load_method

    def each_product(self, sheet: Sheet) -> Iterator[tuple[Any, Sheet]]:
        return ((product, sheet.only(layers)) for product, layers in self.products)

    def sheet(self) -> Sheet:
        section, fill = self.section, self.soil("reinforced")
        slope = section.backslope
        return Sheet(
            H=section.height,
            z=self.depth,
            L=self.length,
            S_v=self.tributary,
            R_c=self.coverage,
            omega=self.batter,
            beta_s=slope.angle if slope else 0.0,
            S=slope.rise if slope and slope.rise is not None else math.inf,
            gamma_r=fill.unit_weight,
            phi_r=fill.friction_angle,
            gamma_w=WATER,
        )

    def warnings(self) -> list[str]:
        return layout_warnings(self)


def element_width(product: Any) -> Value:
    """The width of one strip, or of one mat between its outer wires."""
    return product.width if product.width is not None else (product.wires - 1) * product.wire_spacing
