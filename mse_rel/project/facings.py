"""The facings of both kinds of wall."""

from collections.abc import Iterator
from typing import Literal

from mse_rel.project.blocks import Block, Problem, key
from mse_rel.project.materials import BAR_DIAMETER, CONCRETE_STRENGTH, STEEL_STRENGTH, UNIT_WEIGHT
from mse_rel.project.numbers import Physical, Whole

_THICKNESS = Physical("size", 0.01, 3)
_MODULUS = Physical("strength", 1e3, 5e8)
_MESH = Physical("steel_per_length", 1e-5, 0.02)
_WALERS = Physical("steel_area", 0, 0.02)


class MseFacing(Block):
    """The facing of an MSE wall."""

    type: Literal["block", "panel", "wrapped", "wire"] = key("Kind of facing; `wrapped` and `wire` are flexible.")
    thickness: float | None = key("Thickness, from front to back.", None, _THICKNESS)
    modulus: float | None = key("Young's modulus, for the facing stiffness factor.", None, _MODULUS)
    effective_height: float | None = key(
        "Height of facing that bends as one, for the facing stiffness factor.", None, Physical("length", 0.02, 150)
    )
    stiffness_factor: float | None = key(
        "Facing stiffness factor, in place of `modulus`.", None, Physical("coefficient", 0.1, 1, ceiling=1)
    )
    panel_width: float | None = key("Width of wall that a layer's `strips` serve.", None, Physical("length", 0.1, 20))
    unit_weight: float | None = key("Unit weight of the blocks with their infill.", None, UNIT_WEIGHT)
    block_height: float | None = key("Height of a course of blocks.", None, Physical("length", 0.03, 3))

    def problems(self) -> Iterator[Problem]:
        if self.stiffness_factor is not None and self.modulus is not None:
            yield "stiffness_factor", "'modulus' gives this factor too", "Keep one of them"
        if self.stiffness_factor is not None and self.type in ("wrapped", "wire"):
            yield "stiffness_factor", f"a {self.type} face is flexible, so its factor is 1", "Remove the key"
        if self.modulus is not None and (self.thickness is None or self.effective_height is None):
            yield "modulus", "the modulus acts only with 'thickness' and 'effective_height'", "Give both"


class FinalFacing(Block):
    """The permanent facing of a nail wall."""

    thickness: float = key("Thickness.", form=_THICKNESS)
    concrete_strength: float = key("Compressive strength of the concrete.", form=CONCRETE_STRENGTH)
    yield_strength: float = key("Yield strength of the reinforcement.", form=STEEL_STRENGTH)
    mesh_area: float = key("Area of steel per length, each way.", form=_MESH)
    waler_area: float | None = key("Area of added steel at each nail head, each way.", None, _WALERS)


class Studs(Block):
    """The headed studs that join a bearing plate to the final facing."""

    count: int = key("Number on each plate.", 4, Whole(1, 16))
    diameter: float = key("Diameter of the shaft.", form=BAR_DIAMETER)
    length: float = key("Overall length.", form=Physical("size", 0.02, 1))
    head_diameter: float = key("Diameter of the head.", form=BAR_DIAMETER)
    head_thickness: float = key("Thickness of the head.", form=Physical("size", 0.001, 0.1))
    spacing: float = key("Distance between studs.", form=Physical("size", 0.02, 1))
    yield_strength: float = key("Yield strength.", form=STEEL_STRENGTH)
    grade: Literal["A307", "A325"] = key("Grade of steel, which sets the factors.", "A307")

    def problems(self) -> Iterator[Problem]:
        if self.head_diameter <= self.diameter:
            yield "head_diameter", "the head is no wider than the shaft", "Check both diameters"
        if self.head_thickness >= self.length:
            yield "head_thickness", "the head is as thick as the stud is long", "Check both"


class NailFacing(Block):
    """The initial facing of a nail wall."""

    type: Literal["shotcrete"] = key("Kind of facing.")
    thickness: float = key("Thickness.", form=_THICKNESS)
    concrete_strength: float | None = key("Compressive strength of the shotcrete.", None, CONCRETE_STRENGTH)
    yield_strength: float | None = key("Yield strength of the reinforcement.", None, STEEL_STRENGTH)
    mesh_area: float | None = key("Area of steel per length, each way.", None, _MESH)
    waler_area: float | None = key("Area of waler bars at each nail head, each way.", None, _WALERS)
    plate_width: float | None = key("Side of the bearing plate.", None, Physical("size", 0.05, 1.5))
    plate_thickness: float | None = key("Thickness of the bearing plate.", None, Physical("size", 0.003, 0.15))
    modulus: float | None = key("Young's modulus, for finite elements.", None, _MODULUS)
    final: FinalFacing | None = key("The permanent facing.", None)
    studs: Studs | None = key("The studs in the permanent facing.", None)
