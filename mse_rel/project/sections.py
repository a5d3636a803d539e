"""The cross-sections of a wall."""

import re
from typing import Any, Literal

from pydantic import PrivateAttr

from mse_rel.formula.units import FOOT, System
from mse_rel.project import quantities
from mse_rel.project.blocks import Block, ListOf, Nested, key
from mse_rel.project.errors import Unreadable
from mse_rel.project.experiments import Experiments
from mse_rel.project.facings import MseFacing, NailFacing
from mse_rel.project.layers import LENGTH, Layer, LayerRun, Layers
from mse_rel.project.loads import Backslope, Seismic, StripLoad, Surcharge, ToeSlope, Water
from mse_rel.project.names import MSE_LIMIT_STATES, NAIL_LIMIT_STATES, Code
from mse_rel.project.numbers import Number, Physical
from mse_rel.project.reading import Address, Reading
from mse_rel.project.tree import Node, Scalar
from mse_rel.project.words import Choice, NameIn

_SOIL = NameIn("soils")
_BEARING = Physical("stress", 5, 50_000)
_BY_OTHERS = "Limit states that someone else checks."


class _Section(Block):
    name: str = key("A name that no other section has.")
    type: str
    station: str | None = key("Position along the wall: `12+50`, `1+250.5` or a length.", None)
    code: Code | None = key("Design code, in place of `design.code`.", None)
    height: float = key("Height from the base, embedment included.", form=Physical("length", 0.3, 150))
    length: float | None = key("Length of the layers that give none of their own.", None, LENGTH)
    batter: float = key(
        "Lean of the face from vertical, or a slope such as `1H:8V`.", 0.0, Physical("angle", 0, 45, incline="batter")
    )
    backslope: Backslope | None = key("Ground that rises behind the wall.", None)
    surcharge: Surcharge = key("Uniform pressure behind the face.", Surcharge.model_construct())
    strip_loads: tuple[StripLoad, ...] = key("Footings behind the face.", (), ListOf(Nested(StripLoad), most=50))
    water: Water | None = key("Water levels; drained if absent.", None)
    seismic: Seismic | None = key("The design earthquake.", None)
    layers: tuple[LayerRun, ...] = key("The reinforcement, in any order.", form=Layers())
    minimum_factor_of_safety: float | None = key(
        "Least factor of safety for overall stability, in place of the code's.", None, Number("ratio", 1, 5)
    )

    _system: System = PrivateAttr("SI")
    _order: tuple[int, ...] | None = PrivateAttr(None)

    @property
    def chainage(self) -> float | None:
        """The station in metres, if it can be read as a distance."""
        return chainage(self.station, self._system) if self.station else None

    def schedule(self) -> list[Layer]:
        """The layers one by one, from the top down."""
        layers = [
            Layer(
                depth,
                self.length if run.length is None else run.length,  # type: ignore[arg-type]
                run.product,
                run.coverage,
                run.strips,
                run.tributary,
                run.connection_strength,
            )
            for run in self.layers
            for depth in run.depths(self.height)
        ]
        return [layers[i] for i in self._layer_order()]

    def _layer_order(self) -> tuple[int, ...]:
        """Samples may move layers past each other, so a copy with other depths keeps the order of its original."""
        if (order := self._order) is not None:
            return order
        depths = [depth for run in self.layers for depth in run.depths(self.height)]
        return tuple(sorted(range(len(depths)), key=depths.__getitem__))


def chainage(station: str, system: System) -> float | None:
    """`12+50` counts hundreds of the project's unit; `1+250` is always kilometres and metres."""
    text = re.sub(r"^(sta(tion)?|ch(ainage)?|km)\.?\s*", "", station, flags=re.IGNORECASE)
    if parts := re.fullmatch(r"(-?[0-9]{1,6})\s*\+\s*([0-9]{2,3}(?:\.[0-9]*)?)", text):
        in_feet = system == "US" and len(parts[2].partition(".")[0]) == 2
        return float(parts[1] + parts[2]) * (FOOT if in_feet else 1)
    try:
        return None if station.lower().startswith("km") else quantities.to_si(text, "length", system)
    except Unreadable:
        return None


class MseSection(_Section):
    """A cross-section of a reinforced soil wall."""

    type: Literal["mse"] = key("Kind of wall.")
    load_method: Literal["stiffness", "simplified", "coherent-gravity"] = key(
        "How the load in each layer is found.", "simplified"
    )
    reinforced_soil: str = key("Name of the soil between the layers.", form=_SOIL)
    retained_soil: str | None = key("Name of the soil behind the layers.", None, _SOIL)
    foundation_soil: str | None = key("Name of the soil under the wall.", None, _SOIL)
    embedment: float | None = key("Depth of the base below the ground in front.", None, Physical("length", 0, 50))
    factored_bearing_resistance: float | None = key("From the geotechnical report.", None, _BEARING)
    service_bearing_resistance: float | None = key("Pressure allowed by settlement.", None, _BEARING)
    toe_slope: ToeSlope | None = key("Ground that falls in front of the wall.", None)
    facing: MseFacing | None = key("The facing.", None)
    by_others: tuple[str, ...] = key(_BY_OTHERS, (), ListOf(Choice(MSE_LIMIT_STATES)))

    @property
    def experiments(self) -> None:
        """Only nail walls have them."""
        return None


class Stratum(Block):
    """One of the horizontal strata of a nail wall's ground."""

    soil: str = key("Name of the soil.", form=_SOIL)
    depth: float = key("Depth of its top below the top of the wall; 0 for the first.", form=Physical("length", 0, 500))


class _Ground(ListOf):
    def read(self, node: Node, address: Address, reading: Reading) -> Any:
        if isinstance(node, Scalar):
            return _SOIL.read(node, address, reading)
        return super().read(node, address, reading)

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"anyOf": [_SOIL.schema(definitions), super().schema(definitions)]}

    def describe(self) -> str:
        return f"{_SOIL.describe()}, or a {super().describe()}"


class NailSection(_Section):
    """A cross-section of a soil nail wall."""

    type: Literal["nail"] = key("Kind of wall.")
    soil: str | tuple[Stratum, ...] = key(
        "The ground: one soil, or strata from the top down.", form=_Ground(Nested(Stratum), 1, 50)
    )
    inclination: float = key("Angle of the nails below horizontal.", form=Physical("angle", 0, 60, incline="slope"))
    horizontal_spacing: float = key("Spacing of the nails along the wall.", form=Physical("length", 0.2, 10))
    nail_force: Literal["active", "passive", "resisting"] = key(
        "How nails enter the factor of safety: `active` uses allowable forces, the others nominal ones.", "active"
    )
    overdig: float = key("Depth of the open cut below the row about to be drilled.", 0.6, Physical("length", 0, 10))
    maximum_nail_force: float | None = key(
        "Design force of a nail, in place of the computed one.", None, Physical("force", 0.5, 10_000)
    )
    allowable_displacement: tuple[float, ...] = key(
        "Horizontal, at the top of the face. The first is the limit; the rest are plotted.",
        (),
        ListOf(Number("size", 1e-4, 3), most=50),
    )
    excavation_width: float | None = key("Width of the cut, for basal heave.", None, Physical("length", 0.5, 2000))
    stiff_layer_depth: float | None = key(
        "Depth from the base to stiff soil, for basal heave.", None, Physical("length", 0.05, 500)
    )
    facing: NailFacing | None = key("The facing.", None)
    by_others: tuple[str, ...] = key(_BY_OTHERS, (), ListOf(Choice(NAIL_LIMIT_STATES)))
    experiments: Experiments | None = key("A factorial experiment.", None)

    @property
    def strata(self) -> tuple[Stratum, ...]:
        return (Stratum(soil=self.soil, depth=0.0),) if isinstance(self.soil, str) else self.soil


Section = MseSection | NailSection
