"""The force envelopes of the nails, the free body of a wedge, and the stages of a cut."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mse_rel.figures import drafting
from mse_rel.figures.style import BLUE, GREY, INK, RUST, canvas, label, legend_below, panels, scale, series, styled
from mse_rel.formula.functions import cos, sin
from mse_rel.formula.units import System, show
from mse_rel.nail.stage import Lift
from mse_rel.nail.surfaces import Critical, CriticalPlane, factor
from mse_rel.stability import envelope, outline

_SOIL = "#f1e9d8"


def surface_line(found: Critical) -> np.ndarray:
    return outline(found.slope, found.search.critical.surface)[0]


def wedge_corners(found: CriticalPlane) -> np.ndarray:
    """From the toe, up the face and along the ground to the top of the plane."""
    end = surface_line(found)[-1]
    return np.array([*(point for point in found.slope.ground[1:] if point[0] < end[0]), end], dtype=float)


def _ground(found: Critical, front: float, back: float) -> np.ndarray:
    points = np.array(found.slope.ground, dtype=float)
    end = back, np.interp(back, *points[2:].T)
    return np.array([(front, 0.0), *(point for point in points[1:] if point[0] < back), end])


@styled
def envelopes_and_wedge(found: CriticalPlane, spacing: float, system: System) -> Figure:
    height, (run, top) = float(found.slope.ground[2][1]), surface_line(found)[-1]
    side_by_side = run < 1.6 * height
    figure, axes = canvas(3.4 if side_by_side else 4.4)
    back, lowest = _envelopes(axes, found, spacing, system)
    _free_body(axes, found, (back + 0.2 * height, 0.0) if side_by_side else (0.0, lowest - top - 0.4 * height))
    axes.margins(0.04)
    return figure


def _envelopes(axes: Axes, found: CriticalPlane, spacing: float, system: System) -> tuple[float, float]:
    """Each envelope stands on its nail. Returns how far the drawing reaches, back and down."""
    nails, plane = found.slope.elements, surface_line(found)
    height = float(found.slope.ground[2][1])
    distances = [np.linspace(0, nail.length, 61) for nail in nails]
    forces = [envelope(nail, along) for nail, along in zip(nails, distances, strict=True)]
    largest = max(max(force.max() for force in forces), 1e-9)
    rise = 0.7 * np.abs(np.diff([nail.head[1] for nail in nails])).min(initial=height / 3) / largest
    tips = []
    for nail, along, force in zip(nails, distances, forces, strict=True):
        x, y = nail.head[0] + along * cos(nail.inclination), nail.head[1] - along * sin(nail.inclination)
        axes.fill_between(x, y, y + rise * force, facecolor="#c9d8ea", edgecolor=BLUE, lw=0.5)
        axes.plot(x[[0, -1]], y[[0, -1]], color=INK, lw=1.1)
        tips.append((x[-1], y[-1]))
    for cut in found.search.critical.crossings:
        x, y = cut.point
        axes.plot([x, x], [y, y + rise * cut.force], color=INK, lw=1.4)
        if len(nails) <= 16:
            text = f"  {show(cut.force * spacing, 'force', system, 3)}"
            axes.text(*tips[cut.element], text, va="center", fontsize=7)
    back = max(plane[-1, 0], *(x for x, _ in tips)) + 0.25 * height
    axes.plot(*_ground(found, -0.1 * height, back).T, color=INK)
    axes.plot(*plane.T, color=RUST, lw=1.6)
    lowest = min(0.0, *(y for _, y in tips)) - 0.05 * height
    axes.text(0, lowest, f"The tallest envelope is {show(largest * spacing, 'force', system, 3)}", va="top", fontsize=7)
    axes.update_datalim([(0, lowest - 0.06 * height)])
    return back, lowest


def _free_body(axes: Axes, found: CriticalPlane, origin: tuple[float, float]) -> None:
    working, corners = found.search.critical, wedge_corners(found) + np.array(origin)
    terms, size = working.terms, 0.17 * (corners[1, 1] - origin[1])
    axes.fill(*corners.T, facecolor=_SOIL, edgecolor=INK, lw=0.8)
    along, across = np.array([cos(terms.theta), sin(terms.theta)]), np.array([-sin(terms.theta), cos(terms.theta)])
    toe, top, centre = corners[0], corners[-1], corners.mean(axis=0)

    def force(text: str, tail: np.ndarray, direction: Sequence[float] | np.ndarray, named_at: float) -> None:
        vector = size * np.asarray(direction)
        drafting.arrow(axes, tuple(tail), tuple(tail + vector), width=1.1)
        place = tail + named_at * vector
        axes.text(place[0], place[1], text, ha="center", va="center", style="italic")
        axes.update_datalim([place])

    force("W", centre, (0, -1), -0.2)
    force("N + U" if terms.U else "N", toe + 0.6 * (top - toe) - size * across, across, -0.3)
    force("S", toe + 0.72 * (top - toe) - 0.25 * size * across, along, 1.2)
    if terms.Q:
        force("Q", (corners[1] + top) / 2 + np.array([0, size]), (0, -1), -0.2)
    if terms.P:
        force("P", centre + np.array([-0.2 * size, 0]), (-1, 0), 1.2)
    if terms.T:
        dip = terms.beta - terms.theta
        force("T", toe + 0.3 * (top - toe), (cos(dip), -sin(dip)), 1.2)
    axes.plot([toe[0], toe[0] + 1.6 * size], [toe[1]] * 2, color=GREY, lw=0.5)
    axes.text(toe[0] + 0.5 * size, toe[1] - 0.06 * size, f"{terms.theta:.1f}°", va="top", fontsize=7)


@styled
def stages(lifts: Sequence[Lift], target: float, system: System) -> Figure:
    figure, (plot, section) = panels(2, height=2.9)
    size = scale("length", system)
    depths = np.array([lift.plane.slope.ground[2][1] for lift in lifts], dtype=float)
    highest = 3 * target
    for index, kind in enumerate(("circle", "plane")):
        factors = np.array([factor(getattr(lift, kind)) for lift in lifts])
        plot.plot(np.minimum(factors, 2 * highest), depths / size, label=f"Critical {kind}", **series(index))
    plot.axvline(target, color=RUST, linestyle="-.", label=f"Least allowed, {target:.2f}")
    plot.set(xlabel="Factor of safety", ylabel=label("Depth of the open cut", "length", system))
    plot.set(xlim=(0, min(plot.get_xlim()[1] + 0.2, highest)), ylim=(1.05 * depths[-1] / size, 0))

    last, worst = lifts[-1].plane, min(lifts, key=lambda lift: factor(lift.governing))
    crest = np.array(last.slope.ground[2], dtype=float)
    back = crest[0] + 0.3 * crest[1]
    for lift in lifts:
        toe = crest - np.array(lift.plane.slope.ground[2], dtype=float)
        line = surface_line(lift.governing) + toe
        section.plot(*line.T / size, color=RUST if lift is worst else GREY, lw=1.8 if lift is worst else 0.7)
        section.plot(np.array([toe[0] - 0.12 * crest[1], toe[0]]) / size, [toe[1] / size] * 2, color=GREY, lw=0.6)
        back = max(back, line[-1, 0])
    for nail in last.slope.elements:
        head = np.array(nail.head, dtype=float)
        tip = head + nail.length * np.array([cos(nail.inclination), -sin(nail.inclination)])
        section.plot(*np.array([head, tip]).T / size, color=BLUE, lw=0.8)
        back = max(back, tip[0])
    section.plot(*_ground(last, -0.2 * crest[1], 1.1 * back).T / size, color=INK)
    section.set(xlabel=label("x, from the toe", "length", system), ylabel=label("y", "length", system), aspect="equal")
    section.grid(False)
    legend_below(figure)
    return figure
