"""A plain MSE wall, and variations that between them use every feature of the mechanics."""

import csv
import tempfile
from functools import cache
from importlib.resources import files
from pathlib import Path

from mse_rel.analysis.checks import evaluate
from mse_rel.analysis.mechanics import limit_states, wall_of
from mse_rel.project import load

PARAMETERS = Path(__file__).parents[1] / "parameters"
PLAIN = """
format: 1
units: SI
design: {code: aashto-2014}
soils:
  fill: {unit_weight: 20, friction_angle: 34}
  behind: {unit_weight: 19, friction_angle: 30}
  under: {unit_weight: 18, friction_angle: 28}
products:
  grid: {type: geogrid, ultimate_strength: 90, reduction_factor: {installation: 1.2, creep: 1.6, durability: 1.25}}
sections:
  - name: A
    type: mse
    height: 6
    length: 5
    reinforced_soil: fill
    retained_soil: behind
    foundation_soil: under
    by_others: [global, compound]
    layers:
      - {depth: 0.5, spacing: 1, count: 6, product: grid}
"""
STRIP = {"type": "steel-strip", "width": "50 mm", "thickness": "4 mm", "zinc": "86 um", "yield_strength": "450 MPa"}
MAT = {
    "type": "bar-mat",
    "wires": 4,
    "wire_diameter": "9.5 mm",
    "wire_spacing": "150 mm",
    "transverse_diameter": "9.5 mm",
    "transverse_spacing": "300 mm",
    "zinc": "86 um",
    "yield_strength": "450 MPa",
}
STEEL = {"products.grid": STRIP, "facing": {"type": "panel", "panel_width": 1.5}, "layers.0.strips": 4}
STIFFNESS = {"design.code": "aashto-2020", "load_method": "stiffness", "products.grid.stiffness": 600}
BLOCKS = {
    "facing": {"type": "block", "thickness": "300 mm", "unit_weight": 22},
    "products.grid.connection": {"intercept": 12, "friction_angle": 30, "maximum": 26},
}
FOOTINGS = [
    {"width": 1.5, "offset": 0.4, "vertical": 60, "live": 30, "horizontal": 6, "eccentricity": 0.1},
    {"width": 2, "offset": 4.2, "vertical": 40, "live": 15},
]
LOADED = {
    "surcharge": {"dead": 8, "live": 12, "offset": 1.5},
    "strip_loads": FOOTINGS,
    "water": {"behind": 2.2, "front": 1.2},
    "seismic": {"pga": 0.12, "s1": 0.1, "site_class": "C", "f_pga": 1.2, "f_v": 1.6},
    "soils.under.cohesion": 6,
    "service_bearing_resistance": 400,
}
BROKEN = {"backslope": {"angle": 14, "rise": 1.0}}
VARIATIONS = {
    "plain": {},
    "battered blocks": BLOCKS | LOADED | BROKEN | {"batter": 12, "products.grid.connection_creep_ratio": 0.7},
    "stiffness": STIFFNESS
    | LOADED
    | {"batter": 11, "backslope": {"angle": 10}, "layers.0.coverage": 0.8}
    | {"facing": {"type": "block", "thickness": "300 mm", "modulus": "10 GPa", "effective_height": 0.6}},
    "strips": STEEL
    | LOADED
    | BROKEN
    | {"design.code": "fhwa-gec11", "products.grid": STRIP | {"connection_strength": 45}, "surcharge.is_soil": True},
    "coherent gravity": STEEL | LOADED | {"load_method": "coherent-gravity", "backslope": {"angle": 8}},
    "coherent gravity in bands": STEEL
    | {"design.code": "fhwa-gec11", "load_method": "coherent-gravity", "strip_loads": FOOTINGS, "batter": 10},
    "mixed steel": STEEL
    | {"products.mat": MAT, "layers.0.count": 3, "factored_bearing_resistance": 450, "seismic": {"kh": 0.15}}
    | {"layers.1": {"depth": 3.5, "spacing": 1, "count": 3, "product": "mat", "length": 4.5}},
    "mixed polymers": BLOCKS
    | {
        "design.code": "fhwa-gec11",
        "design.compare": ["asd", "aashto-2020"],
        "products.cloth": {
            "type": "geotextile",
            "ultimate_strength": 70,
            "reduction_factor": 3,
            "pullout_factor": 0.5,
            "scale_factor": 0.7,
            "interface_friction": 0.55,
        },
        "layers.0.count": 4,
        "layers.1": {"elevation": 1.5, "spacing": 1, "count": 2, "product": "cloth", "connection_strength": 20},
        "surcharge": {"dead": 10},
        "seismic": {"kh": 0.1},
        "toe_slope": {"angle": 18, "bench": 1.5, "bearing_factor": 11},
    },
    "on clay": {"soils.under": {"unit_weight": 18, "friction_angle": 0, "cohesion": 60}, "water": {"behind": -2}},
}
_TOP_LEVEL = ("design", "soils", "products", "reliability", "units", "sections", "sizing")


@cache
def _plain():
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wall.yaml"
        path.write_text(PLAIN, encoding="utf-8")
        return load(path)


def full_path(path):
    return path if path.split(".")[0] in _TOP_LEVEL else f"sections.A.{path}"


def project_with(changes=None, **more):
    """The plain wall with these changes. A path that starts with no block of the file is the section's."""
    return _plain().replace({full_path(path): value for path, value in ((changes or {}) | more).items()})


@cache
def variation(name):
    return project_with(VARIATIONS[name])


@cache
def example(name):
    return load(PARAMETERS / f"{name}.yaml")


def worked(project, name, case="static", section=None):
    """One limit state under the section's own code. Its arrays and rows run from the top layer down."""
    wall = wall_of(project, section or project.sections[0].name)
    return evaluate(wall, next(state for state in limit_states(wall) if state.name == name), wall.code, case)


def column(rows, field):
    return [getattr(row, field) for row in rows]


def published(name):
    with (files("mse_rel.studies") / "published" / name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def results_by_layer(analysis):
    """Each static check with its closed-form indices, by section, limit state and layer, named as a paper's columns."""
    found = {
        (row.section, row.limit_state, str(row.layer)): {
            "load (kN/m)": row.load,
            "resistance (kN/m)": row.resistance,
            "factor_of_safety": row.factor_of_safety,
        }
        for row in analysis.checks
    }
    for row in analysis.indices:
        found[row.section, row.limit_state, str(row.layer)] |= {"ofs": row.ofs, f"beta_{row.understanding}": row.beta}
    return found
