"""Seeded walls for sizing, and an exhaustive search that shares nothing with it but the checks."""

import itertools
import json
import math

import numpy as np

from mse_rel.analysis.checks import check
from mse_rel.analysis.mechanics import limit_states, wall_of
from mse_rel.analysis.section import analyse_section
from mse_rel.project import load


def loaded(folder, content, name="wall.yaml"):
    file = folder / name
    file.write_text(content if isinstance(content, str) else json.dumps(content, indent=1), encoding="utf-8")
    return load(file)


def random_wall(seed, layers=4, products=3, method="stiffness", ground=False, priced=False, **sizing):
    """Unevenly spaced geogrids whose strength, stiffness and grip do not rise together."""
    rng = np.random.default_rng(seed)

    def between(low, high, decimals=2):
        return round(float(rng.uniform(low, high)), decimals)

    gaps = rng.uniform(0.4, 0.9, layers)
    height = round(float(gaps.sum() + 0.2), 2)
    scale = (height + 1) * (2.2 if method == "stiffness" else 5.0)
    grids = {}
    for grade in range(products):
        strength = round(scale * 5 ** (grade / max(products - 1, 1)) * between(0.9, 1.1), 1)
        grids[f"G{grade}"] = {
            "type": "geogrid",
            "ultimate_strength": strength,
            "reduction_factor": between(2.4, 3.2),
            "stiffness": round(strength * between(7, 13), 1),
        }
        if priced:
            grids[f"G{grade}"] |= {"unit_cost": round(2 + strength / scale * between(0.5, 1), 2)}
            grids[f"G{grade}"] |= {"pullout_factor": between(0.12, 0.6)}
    section = {
        "name": "A",
        "type": "mse",
        "height": height,
        "length": height,
        "load_method": method,
        "reinforced_soil": "fill",
        "surcharge": {"dead": between(0, 25)},
        "layers": [{"depth": round(float(depth), 2), "product": "G0"} for depth in np.cumsum(gaps)],
    }
    if ground:
        section |= {"retained_soil": "site", "foundation_soil": "site", "embedment": 0.4}
    soils = {"fill": {"unit_weight": between(18, 21), "friction_angle": between(31, 39)}}
    soils["site"] = {"unit_weight": 19, "friction_angle": between(30, 35), "cohesion": between(0, 4)}
    design = {"code": "aashto-2020"}
    return {
        "format": 1,
        "units": "SI",
        "design": design,
        "soils": soils,
        "products": grids,
        "sections": [section],
        "sizing": sizing,
    }


def laid_out(project, length, layout):
    """The first section, which lists its layers one by one, with a product or a product and strips in each."""
    section = project.sections[0]
    options = [option if isinstance(option, tuple) else (option, None) for option in layout]
    runs = tuple(
        run.model_copy(update={"product": product, "strips": strips})
        for run, (product, strips) in zip(section.layers, options, strict=True)
    )
    return project.with_values({f"sections.{section.name}.layers": runs, f"sections.{section.name}.length": length})


def meets_code(project):
    wall = wall_of(project, project.sections[0].name)
    return all(check(wall, state).passed for state in limit_states(wall))


def meets_targets(project):
    rows = analyse_section(project, project.sections[0].name).indices
    level = project.reliability.understanding
    return all(row.met for row in rows if row.target is not None and row.understanding in (None, level))


def changes(layout):
    return sum(upper != lower for upper, lower in itertools.pairwise(layout))


def exhaustive(project, rates, lengths, passes=meets_code, layouts=None):
    """The least length × sum of rates of any layout that passes, trying each in order; infinite if none does."""
    layouts = layouts or list(itertools.product(rates, repeat=len(project.sections[0].layers)))
    most = project.sizing.product_changes
    designs = [
        (length * sum(rates[option] for option in layout), length, layout)
        for layout in layouts
        if most is None or changes(layout) <= most
        for length in lengths
    ]
    return next((amount for amount, *design in sorted(designs) if passes(laid_out(project, *design))), math.inf)


def geogrid_rates(project):
    return {name: product.unit_cost or product.ultimate_strength for name, product in project.products.items()}


def steps(low, high):
    return [step / 10 for step in range(math.floor(low * 10), round(high * 10) + 1)]
