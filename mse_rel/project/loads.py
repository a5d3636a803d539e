"""What acts on a wall: ground slopes, surcharges, water and earthquakes."""

from collections.abc import Iterator
from typing import Any, Literal

from mse_rel.project.blocks import Block, Problem, key
from mse_rel.project.numbers import Physical

_SLOPE = Physical("angle", 0, 80, incline="slope")
_DISTANCE = Physical("length", 0, 500)
_PRESSURE = Physical("stress", 0, 2000)
_LINE_LOAD = Physical("line_load", 0, 10_000)
_LEVEL = Physical("length", -200, 200)
_SITE_FACTOR = Physical("ratio", 0.5, 5)


class Backslope(Block):
    """Ground that rises from the top of the wall."""

    angle: float = key("Angle above horizontal, or a slope such as `2H:1V`.", form=_SLOPE)
    rise: float | None = key("Height of the crest above the wall; endless if absent.", None, Physical("length", 0, 500))


class ToeSlope(Block):
    """Ground that falls away in front of the wall."""

    angle: float = key("Angle below horizontal, or a slope such as `2H:1V`.", form=_SLOPE)
    bench: float = key("Width of level ground before the slope starts.", 0.0, _DISTANCE)
    drop: float | None = key("Height of the slope; endless if absent.", None, _DISTANCE)
    bearing_factor: float | None = key(
        "Nγq for a footing near a slope, from the chart.", None, Physical("ratio", 0, 1000)
    )
    cohesion_factor: float | None = key(
        "Ncq for a footing near a slope, from the chart.", None, Physical("ratio", 0, 300)
    )


class Surcharge(Block):
    """Uniform pressure on the ground behind the face."""

    dead: float = key("Permanent pressure.", 0.0, _PRESSURE)
    live: float = key("Traffic pressure.", 0.0, _PRESSURE)
    offset: float = key("Distance from the face to where the pressure starts.", 0.0, _DISTANCE)
    is_soil: bool = key("Whether the permanent pressure is soil, and so takes the load factor of fill.", False)


class StripLoad(Block):
    """A strip footing on the ground behind the face. Loads are per length of wall."""

    width: float = key("Width of the footing.", form=Physical("length", 0.01, 100))
    offset: float = key("Distance from the face to the footing's front edge.", form=_DISTANCE)
    vertical: float = key("Permanent vertical load.", 0.0, _LINE_LOAD)
    live: float = key("Live vertical load.", 0.0, _LINE_LOAD)
    horizontal: float = key("Horizontal load, towards the face.", 0.0, _LINE_LOAD)
    eccentricity: float = key("Eccentricity of the vertical load on the footing.", 0.0, Physical("length", 0, 50))

    def problems(self) -> Iterator[Problem]:
        if 2 * self.eccentricity >= self.width:
            yield "eccentricity", "the load falls outside the footing", "Give less than half the width"


class Water(Block):
    """Water levels as heights above the base of the wall; negative below it."""

    behind: float = key("Level in and behind the wall; that in front if absent.", None, _LEVEL)
    front: float = key("Level in front; if absent, the base, or the level behind if that is lower.", None, _LEVEL)

    def problems(self) -> Iterator[Problem]:
        if self.behind is None and self.front is None:
            yield "", "no level is given", "Give 'behind', 'front' or both"
        elif self.behind is not None and self.front is not None and self.front > self.behind + 1e-9:
            yield "front", "the water in front is above the water behind", "Give the same level for both"

    def implied(self) -> dict[str, Any]:
        if self.behind is None:
            return {"behind": self.front}
        return {"front": min(self.behind, 0.0)} if self.front is None else {}


class Seismic(Block):
    """The design earthquake: `kh` alone, or the site's hazard."""

    kh: float | None = key("Horizontal seismic coefficient, used as given.", None, Physical("coefficient", 0, 1.5))
    pga: float | None = key("Peak ground acceleration on rock, in g.", None, Physical("coefficient", 0.001, 2.5))
    s1: float | None = key("Spectral acceleration at 1 s on rock, in g.", None, Physical("coefficient", 0.001, 3))
    site_class: Literal["A", "B", "C", "D", "E", "F"] | None = key("Site class.", None)
    f_pga: float | None = key("Site factor on `pga`; 1 for class B if absent.", None, _SITE_FACTOR)
    f_v: float | None = key("Site factor on `s1`; 1 for class B if absent.", None, _SITE_FACTOR)

    def problems(self) -> Iterator[Problem]:
        hazard = {name: getattr(self, name) for name in ("pga", "s1", "site_class", "f_pga", "f_v")}
        if self.kh is not None:
            if given := [name for name, value in hazard.items() if value is not None]:
                yield "kh", f"'kh' is given together with {', '.join(given)}", "Keep 'kh' alone, or remove it"
        elif self.site_class == "F":
            yield "site_class", "class F needs a study of the site", "Give 'kh' alone, from that study"
        elif missing := [name for name, value in hazard.items() if value is None and name not in self.implied()]:
            yield "", f"the earthquake lacks {', '.join(missing)}", "Give what is missing, or 'kh' alone"

    def implied(self) -> dict[str, Any]:
        return {name: 1.0 for name in ("f_pga", "f_v") if self.site_class == "B" and getattr(self, name) is None}
