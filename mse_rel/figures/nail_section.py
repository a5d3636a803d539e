"""The dimensioned drawing of a soil nail section. The origin is at the toe."""

from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mse_rel.figures import drafting
from mse_rel.figures.style import BLUE, GREY, INK, canvas, styled
from mse_rel.formula.functions import Value, cos, sin, tan
from mse_rel.formula.units import show
from mse_rel.nail.wall import NailWall

_STRATA = ("#f1e9d8", "#ddd6c6", "#e9ebec", "#cfd4d0")


class _Drawing:
    def __init__(self, wall: NailWall, axes: Axes) -> None:
        self.wall, self.section, self.axes = wall, wall.section, axes
        section = self.section
        self.height, self.lean = section.height, float(tan(section.batter))
        self.crest = self.height * self.lean
        self.step = max(self.height, wall.length.max()) / 20
        self.levels = self.height - wall.depth
        self.tip_levels = self.levels - wall.length * sin(section.inclination)
        loaded = [section.surcharge.offset, *(load.offset + load.width for load in section.strip_loads)]
        self.back = max(wall.tip_reach.max() + 16 * self.step, self.crest + max(loaded) + 4 * self.step)
        self.front = -7 * self.step
        deepest = max(self.height - wall.strata[-1].top - 2 * self.step, -0.6 * self.height)
        self.floor = min(self.tip_levels.min() - 2 * self.step, -4 * self.step, deepest)
        self.face = section.facing.thickness if section.facing else 0.2 * self.step

    def show(self, value: float, kind: str = "length") -> str:
        return show(value, kind, self.wall.project.units)

    def ground(self, x: Value) -> Value:
        slope = self.section.backslope
        rise = np.minimum((x - self.crest) * tan(slope.angle), self.rise) if slope else 0 * x
        return self.height + rise

    @property
    def rise(self) -> float:
        return np.inf if self.section.backslope.rise is None else self.section.backslope.rise

    def soils(self) -> None:
        axes, slope = self.axes, self.section.backslope
        bend = min(self.crest + self.rise / tan(slope.angle), self.back) if slope and slope.angle else self.back
        behind = np.array([self.crest, bend, self.back])
        x, y = [self.front, 0, *behind], [0, 0, *self.ground(behind)]
        earth = axes.fill([*x, self.back, self.front], [*y, self.floor, self.floor], color=_STRATA[0], lw=0)[0]
        across, unseen = [self.front, self.back], []
        for place, stratum in enumerate(self.wall.strata):
            top, soil = self.height - stratum.top, stratum.soil
            if place and top > self.floor:
                look = {"facecolor": _STRATA[place % len(_STRATA)], "edgecolor": GREY, "lw": 0.4}
                axes.fill_between(across, self.floor, top, **look).set_clip_path(earth)  # type: ignore[arg-type]
            name = stratum.name[:24] + (f", from {self.show(stratum.top)} down" if place else "")
            if top - max(self.height - stratum.bottom, self.floor) < 1.7 * self.step:
                unseen.append(name)
                continue
            text = f"{name}\nγ = {self.show(soil.unit_weight, 'unit_weight')}, φ = {soil.friction_angle:.4g}°"
            text += f", c = {self.show(soil.cohesion, 'stress')}"
            axes.text(self.back - self.step / 3, top - self.step / 5, text, ha="right", va="top", fontsize=7)
        if unseen:
            text = "Thin or deep strata: " + "; ".join(unseen[:3]) + ("; and others" if unseen[3:] else "")
            axes.text(self.back, self.floor - 1.2 * self.step, text, ha="right", va="top", fontsize=7)
            axes.update_datalim([(self.back, self.floor - 2 * self.step)])
        axes.plot(x, y, color=INK)
        face = [0, self.crest, self.crest - self.face, -self.face]
        axes.fill(face, [0, self.height, self.height, 0], facecolor="#aaaaaa", edgecolor=INK, lw=0.6)
        if slope and slope.angle:
            middle = (self.crest + bend) / 2
            text = f"{slope.angle:.3g}°" + (f", rise {self.show(slope.rise)}" if slope.rise else "")
            axes.text(middle + 0.6 * self.step, self.ground(middle) - 0.3 * self.step, text, va="top", fontsize=7)

    def nails(self) -> None:
        wall, axes, angle = self.wall, self.axes, self.section.inclination
        heads = self.levels * self.lean
        axes.plot([heads, wall.tip_reach], [self.levels, self.tip_levels], color=BLUE, lw=1.3)
        for place in range(len(heads) - 1, -1, -(len(heads) // 25 + 1)):
            x = heads[place] - self.face - 0.3 * self.step
            axes.text(x, self.levels[place], str(wall.number(place)), ha="right", va="center", fontsize=6.5)
        written = np.inf
        for (product, length), run in groupby(enumerate(wall.layers), lambda row: (row[1].product, row[1].length)):
            places = [place for place, _ in run]
            first, along = places[0], 0.4 * self.step
            if written - self.levels[first] > 0.8 * self.step:
                written = self.levels[first]
                rows = f"{wall.number(first)} to {wall.number(places[-1])}: " if places[1:] else ""
                x, y = heads[first] + along * cos(angle), written - along * sin(angle) - 0.15 * self.step
                text = f"{rows}{product[:20]}, {self.show(length)}"
                axes.text(x, y, text, rotation=-angle, rotation_mode="anchor", va="top", fontsize=7)

    def loads(self) -> None:
        section, axes, step = self.section, self.axes, self.step
        pressures = {"dead": section.surcharge.dead, "live": section.surcharge.live}
        if parts := [f"{name} {self.show(q, 'stress')}" for name, q in pressures.items() if q]:
            x = np.linspace(self.crest + section.surcharge.offset, self.back, 9)
            drafting.pressure(axes, x, self.ground(x), step, "Surcharge: " + ", ".join(parts))
        for number, load in enumerate(section.strip_loads, 1):
            middle = self.crest + load.offset + load.width / 2
            base = float(self.ground(middle))
            axes.bar(middle, 0.6 * step, load.width, bottom=base, color="#aaaaaa", edgecolor=INK, lw=0.6, zorder=4)
            drafting.arrow(axes, (middle, base + 3 * step), (middle, base + 0.6 * step), width=1.2)
            if load.horizontal:
                drafting.arrow(axes, (middle, base + 1.6 * step), (middle - 2 * step, base + 1.6 * step), width=1.2)
            axes.text(middle, base + 3.1 * step, f"Footing {number}", ha="center", va="bottom", fontsize=7)
        if water := section.water:
            for end, level in ((self.back, water.behind), (self.front, water.front)):
                if level > self.floor:
                    drafting.water_level(axes, max(level, 0) * self.lean, end, level)

    def dimensions(self) -> None:
        axes, step, section = self.axes, self.step, self.section
        chain, overall = -self.face - 2.2 * step, -self.face - 4.2 * step
        axes.hlines([0, self.height], overall - step / 2, [-self.face, self.crest - self.face], color=GREY, lw=0.4)
        drafting.dimension(axes, (overall, 0), (overall, self.height), f"H = {self.show(self.height)}")
        marks = np.array([self.height, *self.levels, 0.0])
        axes.plot([chain] * len(marks), marks, color=INK, lw=0.5, marker="_")
        for upper, gap in zip(marks, -np.diff(marks), strict=False):
            if gap > 1.6 * step:
                text, y = self.show(gap), upper - gap / 2
                axes.text(chain - 0.1 * step, y, text, rotation=90, ha="right", va="center", fontsize=6.5)
        notes = [f"Nails at {section.inclination:.3g}°, {self.show(section.horizontal_spacing)} apart along the wall"]
        if section.batter:
            notes.append(f"batter {section.batter:.3g}°")
        if seismic := section.seismic:
            notes.append(f"kh = {seismic.kh:g}" if seismic.kh is not None else f"PGA = {seismic.pga:g} g")
        axes.text(self.back, self.floor - 0.7 * step, "; ".join(notes), ha="right", va="center", fontsize=7)
        drafting.scale_bar(axes, (self.front, self.floor - 0.7 * step), 4.5 * step, self.wall.project.units)


@styled
def nail_section(wall: NailWall) -> Figure:
    figure, axes = canvas(4.4)
    drawing = _Drawing(wall, axes)
    drawing.soils()
    drawing.nails()
    drawing.loads()
    drawing.dimensions()
    axes.margins(0.01)
    return figure
