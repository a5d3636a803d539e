"""A slope and its slip surfaces, in any consistent units, with angles in degrees.

Every `Value` is a number or a one-dimensional array of samples. A polyline runs from left to right, may step
vertically, and (but for the ground) continues level beyond its ends. A station is a place on the ground: the index
of a vertex plus the fraction of the way to the next, so it keeps its meaning when a sampled height moves the vertices.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import NDArray

Array = NDArray[Any]
Value = float | Array
Point = tuple[Value, Value]
Polyline = Sequence[Point]
Convention = Literal["active", "passive", "resisting"]


@dataclass(frozen=True)
class Soil:
    """Mohr-Coulomb soil. `ru` adds that share of the overburden to the pore pressure."""

    unit_weight: Value
    cohesion: Value
    friction_angle: Value
    ru: Value = 0.0


@dataclass(frozen=True)
class Zone:
    """Soil that replaces whatever was laid before it, everywhere below `top`."""

    soil: Soil
    top: Polyline


@dataclass(frozen=True)
class Water:
    """A phreatic line. Free water stands at the level of its front end; above that level it stops at the ground."""

    line: Polyline
    unit_weight: Value = 9.81


@dataclass(frozen=True)
class Strip:
    """Load per unit of plan width between two x, either of which may be infinite.

    `horizontal` is positive out of the slope. With `has_mass`, kh acts on the vertical load.
    """

    start: Value
    end: Value
    vertical: Value
    horizontal: Value = 0.0
    has_mass: bool = False


@dataclass(frozen=True)
class LineLoad:
    """A force per length of wall on the ground at `x`, with the signs of `Strip`."""

    x: Value
    vertical: Value
    horizontal: Value = 0.0
    has_mass: bool = False


@dataclass(frozen=True)
class Element:
    """A straight tie that runs from `head` into the slope, at `inclination` below horizontal.

    Forces are per length of wall. `bond` is a polyline of (distance from the head, resistance per unit length).
    A limit that is left out does not apply.
    """

    head: Point
    length: Value
    inclination: Value = 0.0
    tensile_capacity: Value | None = None
    head_capacity: Value | None = None
    bond: Polyline = ()


@dataclass(frozen=True)
class Slope:
    """`soil` fills all that lies below the ground, and `zones` are laid over it in order.

    `base` is the level of a rigid base. `block` lists points, such as the heel of a wall, that a global surface must
    enclose along with the elements.
    """

    ground: Polyline
    soil: Soil
    zones: Sequence[Zone] = ()
    faces: Literal["left", "right"] = "left"
    base: Value | None = None
    water: Water | None = None
    kh: Value = 0.0
    strips: Sequence[Strip] = ()
    line_loads: Sequence[LineLoad] = ()
    crack_depth: Value = 0.0
    elements: Sequence[Element] = ()
    convention: Convention = "active"
    block: Sequence[Point] = ()


@dataclass(frozen=True)
class Circle:
    """A circle fixed in space. The slip surface is its rearmost stretch below the ground."""

    x: Value
    y: Value
    radius: Value


@dataclass(frozen=True)
class Arc:
    """A circular surface that follows the geometry, from station `exit` at the front to station `entry` at the back.

    `bulge` runs from 0, the flattest arc that stays in the ground (and with `is_global` encloses the reinforcement
    and the block), to 1, the deepest that neither overhangs nor cuts the base.
    """

    exit: Value
    entry: Value
    bulge: Value
    is_global: bool = False


@dataclass(frozen=True)
class Plane:
    """A plane that rises into the slope from station `exit`, at `angle` above horizontal."""

    exit: Value
    angle: Value
