"""The dimensioned drawing of an MSE section. The origin is at the toe."""

from itertools import groupby

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mse_rel.figures import drafting
from mse_rel.figures.style import BLUE, GREY, INK, RUST, canvas, styled
from mse_rel.formula.functions import Value, tan
from mse_rel.formula.units import show
from mse_rel.mse.active_zone import active_width
from mse_rel.mse.wall import MseWall
from mse_rel.walls.limit_state import NotChecked

FILL, RETAINED, FOUNDATION = "#f1e9d8", "#e4e0d8", "#d3cec4"


def ground_above(wall: MseWall, behind_crest: Value) -> Value:
    """The level of the ground at distances behind the top of the face."""
    slope = wall.section.backslope
    rise = np.minimum(behind_crest * tan(slope.angle), slope.rise or np.inf) if slope else 0 * behind_crest
    return wall.section.height + rise


def ground_corners(wall: MseWall, reach: float) -> np.ndarray:
    """The distances behind the top of the face at which the ground bends, out to `reach`."""
    slope = wall.section.backslope
    crest = slope.rise / tan(slope.angle) if slope and slope.rise and slope.angle else reach
    return np.array([0.0, min(crest, reach), reach])


class _Drawing:
    def __init__(self, wall: MseWall, axes: Axes) -> None:
        self.wall, self.section, self.axes = wall, wall.section, axes
        self.height = self.section.height
        self.lean = float(tan(self.section.batter))
        self.top = self.height * self.lean
        self.longest = float(wall.length.max())
        self.step = max(self.height, self.longest) / 20
        loaded = [load.offset + load.width for load in self.section.strip_loads]
        self.reach = max(
            self.longest + 13 * self.step, *(x + 4 * self.step for x in [*loaded, self.section.surcharge.offset])
        )
        self.front = -(13 if self.section.toe_slope else 8) * self.step
        facing = self.section.facing
        self.face = (facing and facing.thickness) or 0.3 * self.step
        self.embedment = self.section.embedment or 0.0

    def length(self, value: float) -> str:
        return show(value, "length", self.wall.project.units)

    def soils(self) -> float:
        behind = ground_corners(self.wall, self.reach)
        xs, ys = self.top + behind, ground_above(self.wall, behind)
        front_x, front_y = [self.front, 0.0], [self.embedment] * 2
        if toe := self.section.toe_slope:
            edge = max(-toe.bench - self.face, self.front)
            drop = min((edge - self.front) * tan(toe.angle), toe.drop or np.inf)
            front_x = [self.front, edge - drop / tan(toe.angle), edge, 0.0]
            front_y = [self.embedment - drop] * 2 + front_y
        floor = min(*front_y, 0.0) - 5 * self.step
        axes = self.axes
        axes.fill([*front_x, 0, xs[-1], xs[-1], self.front], [*front_y, 0, 0, floor, floor], color=FOUNDATION, lw=0)
        axes.fill([0, *xs, xs[-1]], [0, *ys, 0], color=RETAINED, lw=0)
        top, bottom = self.wall.band
        levels = self.height - np.column_stack([top, bottom]).ravel()
        back = levels * self.lean + np.repeat(self.wall.length, 2)
        axes.fill([0, self.top, *back], [0, self.height, *levels], facecolor=FILL, edgecolor=GREY, lw=0.4)
        axes.plot(xs, ys, color=INK)
        axes.plot(front_x, front_y, color=INK)
        axes.plot([0, xs[-1]], [0, 0], color=GREY, lw=0.5)
        face_x = [0, self.top, self.top - self.face, -self.face]
        axes.fill(face_x, [0, self.height, self.height, 0], facecolor="#aaaaaa", edgecolor=INK, lw=0.6)
        self._describe("retained", xs[-1] - self.step / 2, self.step / 2, "right", "bottom")
        self._describe("foundation", xs[-1] - self.step / 2, floor + self.step / 2, "right", "bottom")
        self._describe("reinforced", self.front, ys.max() + 2.5 * self.step, "left", "bottom")
        return floor

    def _describe(self, role: str, x: float, y: float, ha: str, va: str) -> None:
        try:
            soil = self.wall.soil(role)
        except NotChecked:
            text = f"{role.capitalize()} soil:\nnot given"
        else:
            system = self.wall.project.units
            name = getattr(self.section, f"{role}_soil")
            text = f"{role.capitalize()} soil: {name[:24]}\nγ = {show(soil.unit_weight, 'unit_weight', system)}"
            text += f", φ = {soil.friction_angle:.4g}°"
            if soil.cohesion and role != "reinforced":
                text += f", c = {show(soil.cohesion, 'stress', system)}"
        self.axes.text(x, y, text, ha=ha, va=va, fontsize=7)

    def layers(self) -> None:
        wall, axes = self.wall, self.axes
        levels = self.height - wall.depth
        starts = levels * self.lean
        axes.hlines(levels, starts, starts + wall.length, color=BLUE, lw=1.1)
        every = -(-len(levels) // 25)
        for place in range(len(levels) - 1, -1, -every):
            x = starts[place] - self.face - 0.3 * self.step
            axes.text(x, levels[place], str(wall.number(place)), ha="right", va="center", fontsize=6.5)
        runs = groupby(enumerate(wall.layers), key=lambda each: (each[1].product, each[1].length, each[1].strips))
        written = np.inf
        for (product, length, strips), members in runs:
            places = [place for place, _ in members]
            x = starts[places[0]] + self.longest + 0.5 * self.step
            axes.plot([x, x], [levels[places[0]], levels[places[-1]]], color=INK, lw=0.5, marker="_")
            middle = (levels[places[0]] + levels[places[-1]]) / 2
            if written - middle > 0.7 * self.step:
                text = f"{f'{strips} × ' if strips else ''}{product[:20]}, {self.length(length)}"
                axes.text(x + 0.4 * self.step, middle, text, va="center", fontsize=7)
                written = middle

    def failure_surface(self) -> None:
        sheet = self.wall.sheet()
        line = sheet.part("line")
        depths = np.linspace(0, self.height, 81)
        line.give(z=depths)
        active_width(line, self.wall)
        levels = self.height - depths
        self.axes.plot(levels * self.lean + line["L_a"], levels, color=RUST, linestyle="--", lw=0.9)

    def loads(self) -> None:
        section, system, step = self.section, self.wall.project.units, self.step
        surcharge = section.surcharge
        parts = [
            f"{name} {show(q, 'stress', system)}"
            for name, q in (("dead", surcharge.dead), ("live", surcharge.live))
            if q
        ]
        if parts:
            behind = np.linspace(surcharge.offset, self.reach, 9)
            text = "Surcharge: " + ", ".join(parts)
            drafting.pressure(self.axes, self.top + behind, ground_above(self.wall, behind), step, text)
        for number, load in enumerate(section.strip_loads, 1):
            left = self.top + load.offset
            middle, base = left + load.width / 2, float(ground_above(self.wall, load.offset + load.width / 2))
            self.axes.bar(middle, 0.6 * step, load.width, bottom=base, color="#aaaaaa", edgecolor=INK, lw=0.6, zorder=4)
            drafting.arrow(self.axes, (middle, base + 3 * step), (middle, base + 0.6 * step), width=1.2)
            if load.horizontal:
                drafting.arrow(
                    self.axes, (middle, base + 1.6 * step), (middle - 2 * step, base + 1.6 * step), width=1.2
                )
            self.axes.text(middle, base + 3.1 * step, f"Footing {number}", ha="center", va="bottom", fontsize=7)
        if section.water:
            for start, end, level in (
                (0, self.top + self.reach, section.water.behind),
                (0, self.front, section.water.front),
            ):
                if level > -5 * step:
                    drafting.water_level(self.axes, start + max(level, 0) * self.lean, end, level)
        if section.seismic:
            seismic = section.seismic
            text = f"kh = {seismic.kh:g}" if seismic.kh is not None else f"PGA = {seismic.pga:g} g"
            self.axes.text(self.front, self.height + 1.2 * step, f"Earthquake: {text}", fontsize=7)

    def dimensions(self, floor: float) -> None:
        axes, step, section = self.axes, self.step, self.section
        x = -self.face - 3.2 * step
        axes.hlines([0, self.height], x - 0.5 * step, [-self.face, self.top - self.face], color=GREY, lw=0.4)
        drafting.dimension(axes, (x, 0), (x, self.height), f"H = {self.length(self.height)}")
        base = float(self.wall.length[-1])
        axes.vlines([0, base], -1.8 * step, 0, color=GREY, lw=0.4)
        drafting.dimension(axes, (0, -1.3 * step), (base, -1.3 * step), f"L = {self.length(base)}")
        if self.embedment:
            axes.text(
                x - 0.6 * step,
                self.embedment + 0.2 * step,
                f"embedded\n{self.length(self.embedment)}",
                ha="right",
                fontsize=7,
            )
        if section.batter:
            axes.text(x - 0.6 * step, 0.85 * self.height, f"batter\n{section.batter:.3g}°", ha="right", fontsize=7)
        if slope := section.backslope:
            along = ground_corners(self.wall, self.reach)[1] / 2
            text = f"{slope.angle:.3g}°" + (f", rise {self.length(slope.rise)}" if slope.rise else "")
            below = float(ground_above(self.wall, along)) - 0.3 * step
            axes.text(self.top + along + 0.6 * step, below, text, va="top", fontsize=7)
        drafting.scale_bar(axes, (self.front + step / 2, floor + step), 5 * step, self.wall.project.units)


@styled
def mse_section(wall: MseWall) -> Figure:
    figure, axes = canvas(4.4)
    drawing = _Drawing(wall, axes)
    floor = drawing.soils()
    drawing.layers()
    drawing.failure_surface()
    drawing.loads()
    drawing.dimensions(floor)
    axes.margins(0.01)
    return figure
