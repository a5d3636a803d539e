"""Cuts for the finite-element tests and benchmarks."""

import csv
import math
from pathlib import Path

import numpy as np

from mse_rel.fem import NailedCut, NailRow, Stratum


def stratum(**changes):
    values = {"unit_weight": 18.9, "cohesion": 5, "friction_angle": 35, "modulus": 30e3, "poisson_ratio": 0.3}
    return Stratum(**{**values, "bond_strength": 100, **changes})


def rows(depths, **changes):
    values = {"length": 6, "inclination": 20, "horizontal_spacing": 1.5, "hole_diameter": 0.13, "grout_strength": 25e3}
    values |= {"bar_area": math.pi * 0.025**2 / 4, "bar_modulus": 200e6, "yield_strength": 415e3}
    return [NailRow(depth=depth, **{**values, **changes}) for depth in depths]


def paper_wall(yield_strength=None, soil=None, **changes):
    """The wall of Sivakumar Babu and Singh (2010), whose nails are elastic and cannot slip.

    The soil's stiffness, the facing and the depth of the first row are not printed, and are the case study's.
    """
    values = {"height": 10, "facing_thickness": 0.2, "facing_modulus": 23.5e6, "surcharge": 10, "bond": "full"}
    values |= {"strata": [stratum(**soil or {})], "nails": rows((1, 3, 5, 7, 9), yield_strength=yield_strength)}
    return NailedCut(**{**values, **changes})


def paper_runs():
    """The paper's Table 3: for each run its soil, its factor of safety and its displacement in m."""
    with (Path(__file__).parents[1] / "parameters" / "soil-nail-runs.csv").open(encoding="utf-8") as file:
        table = [[float(cell) for cell in line[1:]] for line in list(csv.reader(file))[1:]]
    return [
        ({"cohesion": c, "friction_angle": phi, "unit_weight": gamma}, factor, millimetres / 1000)
        for c, phi, gamma, millimetres, factor in table
    ]


def small_wall(**changes):
    """A wall of two lifts on a mesh coarse enough to run in a moment."""
    values = {"height": 4, "facing_thickness": 0.15, "facing_modulus": 23.5e6, "mesh_size": 1}
    return NailedCut(**{**values, "strata": [stratum()], "nails": rows((1, 3), length=3), **changes})


def random_wall(seed, **changes):
    random = np.random.default_rng(seed)
    draw, either = random.uniform, lambda *options: options[random.integers(len(options))]
    height, spacing = draw(4, 14), draw(1.2, 2)
    strata = [
        stratum(
            depth=depth,
            unit_weight=draw(16, 22),
            cohesion=either(0, draw(1, 10), draw(1, 10), draw(10, 30)),
            friction_angle=draw(24, 42),
            modulus=draw(10e3, 150e3),
            poisson_ratio=draw(0.2, 0.4),
            bond_strength=draw(40, 200),
        )
        for depth in [0, draw(0.2, 0.6) * height, draw(0.7, 1.3) * height][: either(1, 2, 3)]
    ]
    nails = rows(
        np.arange(spacing / 2, height - 0.2, spacing),
        length=draw(0.5, 1.1) * height,
        inclination=draw(5, 25),
        horizontal_spacing=draw(1.2, 2),
        bar_area=draw(3e-4, 1e-3),
    )
    return NailedCut(
        height=height,
        strata=strata,
        nails=nails,
        facing_thickness=draw(0.1, 0.25),
        facing_modulus=23.5e6,
        batter=either(0, draw(2, 20)),
        backslope_angle=either(0, draw(5, 22)),
        backslope_rise=either(None, draw(1, 4)),
        surcharge=either(0, draw(5, 30)),
        surcharge_offset=either(0, draw(0.5, 4)),
        bond=either("limited", "limited", "full"),
        **changes,
    )
