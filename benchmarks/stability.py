"""The circular search against pyslope and xslope on ACADS problem 1, and its cost on a reinforced wall.

Each rival runs at the cheapest of a ladder of settings that comes within 0.005 of our factor of safety.
pyslope has level strata only and no earthquake, so it runs on problem 1a alone.
"""

import contextlib
import io
import tempfile
import tracemalloc
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pyslope
from measure import best_time, report
from xslope import fileio
from xslope.search import circular_search

from mse_rel.stability import Element, Slope, Soil, Strip, Zone, bishop, search_circles

TOLERANCE = 0.005
GROUND = [(20, 25), (30, 25), (50, 35), (70, 35)]
LAYERED = Slope(
    GROUND,
    Soil(19.5, 0, 38),
    [
        Zone(Soil(19.5, 5.3, 23), [(20, 25), (30, 25), (50, 29), (54, 31), (70, 31)]),
        Zone(Soil(19.5, 7.2, 20), [(20, 25), (30, 25), (40, 27), (52, 24), (70, 24)]),
    ],
    base=20,
)
ACADS = {"1a": Slope(GROUND, Soil(20, 3, 19.6), base=20), "1c": LAYERED, "1d": replace(LAYERED, kh=0.15)}


def quietly(work):
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        return work()


def pyslope_runs(slope):
    def run(circles, slices):
        model = pyslope.Slope(height=10, angle=None, length=20)
        soil = slope.soil
        model.set_materials(pyslope.Material(soil.unit_weight, soil.friction_angle, soil.cohesion, 15))
        model.update_analysis_options(slices=slices, iterations=circles)
        model.analyse_slope()
        return model.get_min_FOS()

    if slope.zones:
        return []
    return [partial(run, circles, slices) for circles in (500, 1000, 2000, 5000, 10000) for slices in (10, 25)]


def xslope_runs(slope):
    soils = [slope.soil, *(zone.soil for zone in slope.zones)]
    # xslope wants each line only where its soil is present.
    tops = [GROUND[1:], slope.zones[0].top[1:], slope.zones[1].top] if slope.zones else [GROUND]
    description = {
        "unit_system": "si",
        "gamma_water": 9.81,
        "tcrack_depth": 0.0,
        "tcrack_water": 0.0,
        "k_seismic": slope.kh,
        "max_depth": slope.base,
        "materials": [
            {"name": f"soil {n}", "gamma": s.unit_weight, "option": "mc", "c": s.cohesion, "phi": s.friction_angle}
            | {"u": "none"}
            for n, s in enumerate(soils)
        ],
        "profile_lines": [{"mat_id": n, "coords": list(top)} for n, top in enumerate(tops)],
        "circles": [{"Xo": 40.0, "Yo": 45.0, "Depth": 24.0}],
    }
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "slope.xlsx")
        quietly(lambda: fileio.save_slope_data_to_xlsx(description, path, template=fileio.default_template_path()))
        data = quietly(lambda: fileio.load_slope_data(path))

    def run(slices, fs_tol):
        return circular_search(data, "bishop", num_slices=slices, fs_tol=fs_tol)[0][0]["FS"]

    return [partial(run, slices, fs_tol) for slices, fs_tol in ((10, 5e-3), (20, 5e-3), (20, 5e-4), (40, 5e-4))]


def compare(name, slope):
    factor = search_circles(slope).critical.factor
    ours = best_time(lambda: search_circles(slope), 15)
    report(f"ACADS {name}: factor of safety", factor)
    report(f"ACADS {name}: search, s", ours)
    times = []
    for rival, runs in (("pyslope", pyslope_runs(slope)), ("xslope", xslope_runs(slope))):
        for run in runs:
            theirs = quietly(run)
            if abs(theirs - factor) <= TOLERANCE or run is runs[-1]:
                times.append(best_time(partial(quietly, run)))
                report(f"ACADS {name}: difference from {rival} {run.args}", abs(theirs - factor), at_most=TOLERANCE)
                report(f"ACADS {name}: {rival}, s", times[-1])
                break
    report(f"ACADS {name}: times as fast as the faster rival", min(times) / ours, at_least=10)


def wall(friction_angle=30.0):
    layers = [Element((0, y), 8.4, 0, 50, bond=[(0, 15 * (12 - y))]) for y in np.arange(0.3, 12, 0.6)]
    zones = [Zone(Soil(19, 0, 30), [(8.4, 0), (8.4, 12)]), Zone(Soil(19, 5, friction_angle), [(0, 0)])]
    ground = [(-36, 0), (0, 0), (0, 12), (48, 12)]
    return Slope(ground, Soil(20, 0, 34), zones, strips=[Strip(0, np.inf, 12)], elements=layers, block=[(8.4, 0)])


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    for name, slope in ACADS.items():
        compare(name, slope)
    report("ACADS 1d: memory of the search, MB", peak_megabytes(lambda: search_circles(ACADS["1d"])), at_most=500)
    for kind in ("global", "compound"):
        search = partial(search_circles, wall(), exits=(0, 2), entries=(2, 3), kind=kind, min_depth=1.0)
        report(f"Wall of 20 layers: {kind} search, s", best_time(search, 5))
        report(f"Wall of 20 layers: memory of the {kind} search, MB", peak_megabytes(search), at_most=500)
    sampling = partial(bishop, wall(np.random.default_rng(1).normal(30, 2, 8000)), search().critical.surface)
    report("Wall of 20 layers: 8000 samples on one surface, s", best_time(sampling))


if __name__ == "__main__":
    main()
