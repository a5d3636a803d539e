"""The mesh and the results of a finite-element run."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from mse_rel.analysis.finite_element import Made
from mse_rel.fem import Run
from mse_rel.figures.style import BLUE, INK, RUST, WIDTH, label, legend_below, panels, scale, series, styled
from mse_rel.formula.units import System, show

# Elements are filled in a few greys, each as one path, which keeps the drawing small.
_STRAINS = ((0.04, "#dddddd"), (0.12, "#aaaaaa"), (0.3, "#707070"), (0.6, "#303030"))


@styled
def mesh_and_mechanisms(mesh: Made, mechanisms: Mapping[str, Made], system: System) -> Figure:
    """The whole mesh, and under it the shear strain of each failure near the wall."""
    size = scale("length", system)
    figure = Figure(figsize=(WIDTH, 4.6 if mechanisms else 2.4), layout="constrained")
    grid = figure.add_gridspec(2 if mechanisms else 1, len(mechanisms) or 1)
    whole = figure.add_subplot(grid[0, :], title=f"Mesh: {len(mesh.run.elements):,} elements left after digging")
    _fill(whole, _corners(mesh.run) / size, "none", "#999999")
    _wall(whole, mesh, size)
    for place, (title, made) in enumerate(mechanisms.items()):
        assert made.run.mechanism
        axes, strain = figure.add_subplot(grid[1, place], title=title), made.run.mechanism.shear_strain
        corners, height = _corners(made.run) / size, made.cut.height / size
        bands = np.digitize(strain, [least for least, _ in _STRAINS])
        for band, (_, grey) in enumerate(_STRAINS, 1):
            _fill(axes, corners[bands == band], grey, "none")
        axes.plot(*(_boundary(made.run) / size).T, color=INK, lw=0.6)
        _wall(axes, made, size)
        (left, bottom), (right, top) = (f(corners[strain >= _STRAINS[1][0]], axis=(0, 1)) for f in (np.min, np.max))
        reach = max(right, *(made.cut.tip(row)[0] / size for row in made.cut.nails))
        axes.set_xlim(min(left, 0) - 0.3 * height, reach + 0.3 * height)
        axes.set_ylim(min(bottom, 0) - 0.15 * height, max(top, height) + 0.05 * height)
    for axes in figure.axes:
        axes.set(aspect="equal", xlabel=label("x", "length", system), ylabel=label("y", "length", system))
        axes.locator_params(nbins=5)
    return figure


def _corners(run: Run) -> np.ndarray:
    return run.nodes[run.elements[:, :4]]


def _boundary(run: Run) -> np.ndarray:
    """The sides that belong to one element only, with NaN between them."""
    sides = np.sort(run.elements[:, [0, 1, 1, 2, 2, 3, 3, 0]].reshape(-1, 2), axis=1)
    distinct, counts = np.unique(sides, axis=0, return_counts=True)
    ends = run.nodes[distinct[counts == 1]]
    return np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2)


def _fill(axes: Axes, quads: np.ndarray, face: str, edge: str) -> None:
    if len(quads):
        path = Path.make_compound_path_from_polys(quads)
        axes.add_artist(PathPatch(path, facecolor=face, edgecolor=edge, linewidth=0.2))
        axes.update_datalim([quads.min(axis=(0, 1)), quads.max(axis=(0, 1))])


def _wall(axes: Axes, made: Made, size: float) -> None:
    axes.plot(*(made.run.face / size).T, color=INK, lw=1.6)
    ends = [(made.cut.head(row), made.cut.tip(row), (np.nan, np.nan)) for row in made.cut.nails[: len(made.run.nails)]]
    axes.plot(*(np.reshape(ends, (-1, 2)) / size).T, color=RUST, lw=1.2)


@styled
def excavation_results(made: Made, system: System) -> Figure:
    """The deformed face, the nails' forces, and the factor of safety and the displacement at each stage."""
    figure, (face, nails, safety, movement) = panels(2, 4.4, 2)
    run, length, size = made.run, scale("length", system), scale("size", system)
    face.plot(-run.face_displacement[:, 0] / size, run.face[:, 1] / length, color=INK)
    face.axvline(0, color="#999999", lw=0.6)
    face.set(title="Deformed face", xlabel=label("Outward displacement", "size", system))
    face.set_ylabel(label("Height above the toe", "length", system))
    for place, nail in enumerate(run.nails):
        look: dict[str, Any] = series(place) | {"markevery": 0.25, "lw": 1.0 + 0.6 * (place // 5)}
        text = f"Nail at {show(nail.depth, 'length', system, 3)}"
        nails.plot(nail.distance / length, nail.force / scale("force", system), label=text, **look)
    nails.set(title="Force in each nail, by its depth", xlabel=label("Distance from the head", "length", system))
    nails.set_ylabel(label("Tension", "force", system))
    depths = np.array([stage.depth for stage in run.stages]) / length
    safety.plot(depths, np.array([stage.factor_of_safety for stage in run.stages], dtype=float), "o-", color=BLUE)
    safety.set(title="Factor of safety by stage", ylabel="Factor of safety")
    movement.plot(depths, [stage.displacement / size for stage in run.stages], "o-", color=BLUE)
    movement.set(title="Top of the face by stage", ylabel=label("Displacement", "size", system))
    for axes in (safety, movement):
        axes.set_xlabel(label("Depth dug", "length", system))
    legend_below(figure)
    return figure
