"""What a run is given: the cut, its ground and its nails, in m, kN, kPa and degrees."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

THINNEST_LAYER = 0.05


class CannotModel(ValueError):
    """The finite-element model cannot represent this cut."""


@dataclass(frozen=True, kw_only=True)
class Stratum:
    """A level layer whose top is `depth` below the crest. `bond_strength` is the ultimate grout-to-ground stress."""

    depth: float = 0.0
    unit_weight: float
    cohesion: float
    friction_angle: float
    modulus: float
    poisson_ratio: float
    bond_strength: float | None = None

    def __post_init__(self) -> None:
        _not_negative(self, "a stratum", "depth", "cohesion")
        _positive(self, "a stratum", "unit_weight", "modulus", "bond_strength")
        _between(self, "a stratum", "friction_angle", 0, 60)
        _between(self, "a stratum", "poisson_ratio", 0, 0.49)
        if self.cohesion == 0 and self.friction_angle == 0:
            raise CannotModel("The finite-element model needs each stratum to have cohesion or friction.")


@dataclass(frozen=True, kw_only=True)
class NailRow:
    """Nails with their heads `depth` below the crest.

    With a `yield_strength` of None they stay elastic. Grout with neither modulus nor strength adds no stiffness.
    """

    depth: float
    length: float
    inclination: float
    horizontal_spacing: float
    bar_area: float
    bar_modulus: float
    yield_strength: float | None
    hole_diameter: float
    grout_strength: float | None = None
    grout_modulus: float | None = None

    def __post_init__(self) -> None:
        _positive(self, "a nail row", "depth", "length", "horizontal_spacing", "hole_diameter")
        _positive(self, "a nail row", "bar_area", "bar_modulus", "yield_strength", "grout_strength", "grout_modulus")
        _between(self, "a nail row", "inclination", 0, 60)
        if self.grout_area < -1e-9 * self.bar_area:
            raise CannotModel(f"The bar of the nail row at {self.depth:g} m is larger than its hole.")
        if self.horizontal_spacing <= self.hole_diameter:
            raise CannotModel(f"The holes of the nail row at {self.depth:g} m are wider than their spacing.")

    @property
    def grout_area(self) -> float:
        return math.pi * self.hole_diameter**2 / 4 - self.bar_area

    @property
    def axial_stiffness(self) -> float:
        """EA of one bar with its uncracked grout, in kN."""
        return self.bar_modulus * self.bar_area + self._grout_stiffness * self.grout_area

    @property
    def bending_stiffness(self) -> float:
        """EI of one round bar in the middle of its uncracked grout, in kN·m²."""
        bar, hole = self.bar_area**2 / (4 * math.pi), math.pi * self.hole_diameter**4 / 64
        return self.bar_modulus * bar + self._grout_stiffness * (hole - bar)

    @property
    def yield_force(self) -> float:
        return (self.yield_strength or math.inf) * self.bar_area

    @property
    def _grout_stiffness(self) -> float:
        return self.grout_modulus or concrete_modulus(self.grout_strength or 0.0)


@dataclass(frozen=True, kw_only=True)
class NailedCut:
    """A nailed excavation in dry ground.

    The backslope starts at the crest and levels off after `backslope_rise`, or never if that is None. The surcharge
    starts `surcharge_offset` behind the crest. `mesh_size` defaults to H/20, and `base_depth`, under the toe, to H.
    """

    height: float
    strata: tuple[Stratum, ...]
    nails: tuple[NailRow, ...]
    facing_thickness: float
    facing_modulus: float
    batter: float = 0.0
    backslope_angle: float = 0.0
    backslope_rise: float | None = None
    surcharge: float = 0.0
    surcharge_offset: float = 0.0
    bond: Literal["limited", "full"] = "limited"
    mesh_size: float | None = None
    base_depth: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "strata", tuple(self.strata))
        object.__setattr__(self, "nails", tuple(self.nails))
        _positive(self, "the wall", "height", "facing_thickness", "facing_modulus", "mesh_size", "base_depth")
        _not_negative(self, "the wall", "backslope_rise", "surcharge", "surcharge_offset")
        _between(self, "the wall", "batter", 0, 45)
        _between(self, "the wall", "backslope_angle", 0, 45)
        if self.bond not in ("limited", "full"):
            raise CannotModel(f"The bond must be 'limited' or 'full', not {self.bond!r}.")
        if self.element_size > self.height / 4:
            raise CannotModel(
                f"A mesh size of {self.element_size:g} m is too coarse: use at most H/4, {self.height / 4:g} m."
            )
        self._check_strata()
        self._check_nails()

    @property
    def element_size(self) -> float:
        return self.mesh_size or self.height / 20

    @property
    def depth_under_toe(self) -> float:
        return self.base_depth or self.height

    @property
    def lifts(self) -> list[float]:
        """The depth dug to at each stage: midway between one row and the next, and at last the toe."""
        depths = sorted(row.depth for row in self.nails)
        midway = [(upper + lower) / 2 for upper, lower in pairwise(depths) if lower - upper > THINNEST_LAYER]
        return [*midway, self.height]

    def bends(self, row: NailRow) -> bool:
        """Only a nail that can neither slip nor yield is a beam: elastic bending would lend others false strength."""
        return self.bond == "full" and row.yield_strength is None

    def head(self, row: NailRow) -> tuple[float, float]:
        """Where a row meets the face. The origin is the toe; x runs into the ground and y up."""
        elevation = self.height - row.depth
        return elevation * math.tan(math.radians(self.batter)), elevation

    def tip(self, row: NailRow) -> tuple[float, float]:
        x, y = self.head(row)
        dip = math.radians(row.inclination)
        return x + row.length * math.cos(dip), y - row.length * math.sin(dip)

    def _check_strata(self) -> None:
        if not self.strata or self.strata[0].depth != 0:
            raise CannotModel("The finite-element model needs a first stratum whose top is at depth 0.")
        if any(lower.depth - upper.depth < THINNEST_LAYER for upper, lower in pairwise(self.strata)):
            raise CannotModel(f"Strata must be listed from the top down, each at least {THINNEST_LAYER:g} m thick.")
        if self.bond == "limited" and any(stratum.bond_strength is None for stratum in self.strata):
            raise CannotModel("With the bond limited, the finite-element model needs every stratum's bond strength.")

    def _check_nails(self) -> None:
        if not self.nails:
            raise CannotModel("The finite-element model needs at least one row of nails.")
        for row in self.nails:
            if row.depth > self.height:
                raise CannotModel(f"The nail row at {row.depth:g} m is below the toe of the {self.height:g} m wall.")
            if self.tip(row)[1] <= -self.depth_under_toe:
                raise CannotModel(
                    f"The nail row at {row.depth:g} m leaves the mesh: it ends {-self.tip(row)[1]:.2f} m under the "
                    f"toe, and the model's base is {self.depth_under_toe:g} m under it."
                )


def concrete_modulus(strength: float) -> float:
    """E = 4700 √f'c, with both in MPa (ACI 318); here both are in kPa."""
    return 4.7e6 * math.sqrt(strength / 1000)


def _refuse(owner: str, name: str, wanted: str, value: float) -> CannotModel:
    return CannotModel(
        f"The finite-element model needs the {name.replace('_', ' ')} of {owner} to be {wanted}, not {value:g}."
    )


def _positive(item: object, owner: str, *names: str) -> None:
    for name in names:
        if (value := getattr(item, name)) is not None and not 0 < value < math.inf:
            raise _refuse(owner, name, "positive", value)


def _not_negative(item: object, owner: str, *names: str) -> None:
    for name in names:
        if (value := getattr(item, name)) is not None and not 0 <= value < math.inf:
            raise _refuse(owner, name, "zero or more", value)


def _between(item: object, owner: str, name: str, low: float, high: float) -> None:
    if not low <= (value := getattr(item, name)) <= high:
        raise _refuse(owner, name, f"from {low:g} to {high:g}", value)
