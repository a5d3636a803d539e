"""Soils and reinforcement products."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from mse_rel.project.blocks import Block, Either, Problem, key
from mse_rel.project.numbers import Number, Physical, Whole

UNIT_WEIGHT = Physical("unit_weight", 5, 35, low_with_unit=0.1)
STEEL_STRENGTH = Physical("strength", 100e3, 2500e3)
CONCRETE_STRENGTH = Physical("concrete_strength", 3e3, 150e3)
BAR_DIAMETER = Physical("size", 0.002, 0.15)
_PULLOUT_FACTOR = Physical("coefficient", 0.01, 10)
_REDUCTION = Physical("ratio", 1, 10)


class Soil(Block):
    """A soil, under a name of your choice in `soils`."""

    unit_weight: float = key("Total unit weight. A lightweight fill below the range needs its unit.", form=UNIT_WEIGHT)
    friction_angle: float = key("Friction angle; 0 for undrained clay.", form=Physical("angle", 0, 60))
    cohesion: float = key("Cohesion, or undrained strength.", 0.0, Physical("stress", 0, 5000))
    uniformity_coefficient: float | None = key("D60/D10, for the pullout of strips.", None, Physical("ratio", 1, 1000))
    bond_strength: float | None = key("Ultimate bond between grout and soil.", None, Physical("stress", 1, 5000))
    modulus: float | None = key("Young's modulus, for finite elements.", None, Physical("strength", 200, 1e8))
    poisson_ratio: float | None = key("Poisson's ratio.", None, Physical("ratio", 0, 0.499, ceiling=0.499))
    ground: Literal["stiff", "sandy", "fine-grained"] | None = key(
        "Class of ground, for the estimate of a nail wall's displacement.", None
    )

    def problems(self) -> Iterator[Problem]:
        if self.friction_angle == 0 and self.cohesion == 0:
            yield "friction_angle", "the soil has neither friction nor cohesion", "Give it a strength"


class _Product(Block):
    type: str
    unit_cost: float | None = key(
        "Cost, for sizing; only ratios between products matter.", None, Number("ratio", 1e-6, 1e9)
    )


class ReductionFactors(Block):
    """The parts of a geosynthetic's reduction factor."""

    installation: float = key("Factor for installation damage.", form=_REDUCTION)
    creep: float = key("Factor for creep.", form=_REDUCTION)
    durability: float = key("Factor for durability.", form=_REDUCTION)


class Connection(Block):
    """Long-term strength of the connection to a block facing, against the normal load on it."""

    intercept: float = key("Strength at no normal load.", form=Physical("line_load", 0, 1000))
    friction_angle: float = key("Slope of strength against normal load.", form=Physical("angle", 0, 80))
    maximum: float | None = key("Greatest strength.", None, Physical("line_load", 0.1, 3000))

    def problems(self) -> Iterator[Problem]:
        if self.intercept == 0 and self.friction_angle == 0:
            yield "", "the connection has no strength", "Give an intercept or a friction angle"
        if self.maximum is not None and self.maximum < self.intercept:
            yield "maximum", "the maximum is below the intercept", "Check both"


class Geosynthetic(_Product):
    """A polymer reinforcement, under a name of your choice in `products`."""

    type: Literal["geogrid", "geotextile", "geostrip"] = key("Kind of product.")
    ultimate_strength: float = key(
        "Minimum average roll value, per width of product.", form=Physical("line_load", 0.1, 5000)
    )
    reduction_factor: float | ReductionFactors = key(
        "Ultimate over long-term strength.", form=Either(Physical("ratio", 1, 30), ReductionFactors)
    )
    stiffness: float | None = key(
        "Secant stiffness at 2% strain and 1000 hours, per width of product.", None, Physical("line_load", 1, 1e5)
    )
    pullout_factor: float | None = key("Pullout resistance factor F*.", None, _PULLOUT_FACTOR)
    scale_factor: float | None = key("Scale effect correction α.", None, Physical("coefficient", 0.1, 1))
    interface_friction: float | None = key(
        "Coefficient of friction for sliding on the product; not an angle.", None, Physical("coefficient", 0.01, 2)
    )
    connection: Connection | None = key("Strength of the connection to a block facing.", None)
    connection_creep_ratio: float | None = key(
        "Long-term over short-term connection strength.", None, Physical("ratio", 0.05, 1, ceiling=1)
    )
    frictional_connection: bool = key("Whether the connection relies on friction.", True)


class _Steel(_Product):
    one_of: ClassVar[tuple[tuple[str, str], ...]] = (("zinc", "corroded_area"),)

    yield_strength: float = key("Yield strength of the steel.", form=STEEL_STRENGTH)
    zinc: float | None = key("Thickness of the galvanizing; 0 for bare steel.", None, Physical("coating", 0, 1e-3))
    corroded_area: float | None = key(
        "Area of one strip or mat at the end of its life.", None, Physical("steel_area", 1e-6, 0.02)
    )
    pullout_factor_top: float | None = key("F* at the top of the wall.", None, _PULLOUT_FACTOR)
    pullout_factor_deep: float | None = key("F* at and below `pullout_factor_depth`.", None, _PULLOUT_FACTOR)
    pullout_factor_depth: float | None = key("Depth at which F* stops changing.", None, Physical("length", 0.1, 100))
    connection_strength: float | None = key(
        "Long-term connection strength of one strip or mat.", None, Physical("force", 0.1, 5000)
    )


class SteelStrip(_Steel):
    """A ribbed steel strip, under a name of your choice in `products`."""

    type: Literal["steel-strip"] = key("Kind of product.")
    width: float = key("Width of a strip.", form=Physical("size", 0.005, 1))
    thickness: float | None = key("Thickness as made; needed with `zinc`.", None, Physical("size", 5e-4, 0.05))

    def problems(self) -> Iterator[Problem]:
        if self.zinc is not None and self.thickness is None:
            yield "thickness", "the loss to corrosion needs the strip's thickness", "Give it"
        if self.corroded_area and self.thickness and self.corroded_area > self.width * self.thickness * (1 + 1e-9):
            yield "corroded_area", "the corroded area is more than width times thickness", "Check all three"


class BarMat(_Steel):
    """A bar mat or welded wire grid, under a name of your choice in `products`."""

    one_of = (*_Steel.one_of, ("wire_spacing", "width"))

    type: Literal["bar-mat"] = key("Kind of product.")
    wires: int = key("Number of longitudinal wires in a mat.", form=Whole(2, 100))
    wire_diameter: float = key("Diameter of a longitudinal wire.", form=BAR_DIAMETER)
    wire_spacing: float | None = key("Spacing of the longitudinal wires.", None, Physical("size", 0.01, 2))
    width: float | None = key("Width between the outer wires.", None, Physical("size", 0.01, 10))
    transverse_diameter: float = key("Diameter of a transverse wire.", form=BAR_DIAMETER)
    transverse_spacing: float = key("Spacing of the transverse wires.", form=Physical("size", 0.02, 3))


class Nail(_Product):
    """A grouted soil nail, under a name of your choice in `products`."""

    one_of = (("bar_diameter", "bar_area"),)

    type: Literal["nail"] = key("Kind of product.")
    bar_diameter: float | None = key("Diameter of the bar.", None, BAR_DIAMETER)
    bar_area: float | None = key("Area of the bar.", None, Physical("steel_area", 3e-6, 0.02))
    hole_diameter: float = key("Diameter of the drill hole.", form=Physical("size", 0.01, 1))
    yield_strength: float = key("Yield strength of the bar.", form=STEEL_STRENGTH)
    modulus: float | None = key("Young's modulus of the bar.", None, Physical("strength", 1e7, 5e8))
    grout_strength: float | None = key("Compressive strength of the grout.", None, CONCRETE_STRENGTH)

    def problems(self) -> Iterator[Problem]:
        if (self.bar_diameter or 1.128 * (self.bar_area or 0) ** 0.5) > self.hole_diameter:
            yield "hole_diameter", "the hole is smaller than the bar", "Check both, and their units"


Product = Geosynthetic | SteelStrip | BarMat | Nail
