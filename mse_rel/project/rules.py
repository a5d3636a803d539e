"""The rules that hold between the blocks of a project."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from mse_rel.formula.units import FOOT, show
from mse_rel.project import limits
from mse_rel.project.blocks import Problem, report
from mse_rel.project.factors import RESISTANCE_FACTORS
from mse_rel.project.layers import LayerRun
from mse_rel.project.materials import BarMat, Geosynthetic, Nail, SteelStrip
from mse_rel.project.model import Project
from mse_rel.project.names import NAIL_CODES
from mse_rel.project.reading import Reading
from mse_rel.project.sections import MseSection, NailSection, Section

Problems = Iterator[Problem]
_ROUNDING = 1e-9
_SAME_DEPTH = 1e-3
_TALLEST_WITHOUT_STUDY = 100 * FOOT


def examine(project: Project, reading: Reading) -> None:
    """Each rule runs by itself, so that a refused value silences only the rules that need it."""
    for whole in (_resistance_factors, _compared_codes):
        report(whole(project, reading), (), reading)
    for i, section in enumerate(vars(project).get("sections", ())):
        if not isinstance(section, MseSection | NailSection):
            continue
        rules: Any = _MSE_RULES if isinstance(section, MseSection) else _NAIL_RULES
        for rule in (_distinct_depths, _water, _earthquake, _code, *rules):
            report(rule(section, project, reading), ("sections", i), reading)
        product_rule: Any = _mse_product if isinstance(section, MseSection) else _nail_product
        for j, run in enumerate(vars(section).get("layers", ())):
            for rule in (_within_wall, _tributary, _has_length, product_rule):
                report(rule(run, section, project), ("sections", i, "layers", j), reading)


def _resistance_factors(project: Project, reading: Reading) -> Problems:
    design = project.design
    codes = {section.code or design.code for section in project.sections}
    if "code" in design.model_fields_set:
        codes.add(design.code)
    by_code = design.code_factors
    for name in RESISTANCE_FACTORS:
        for code, group in by_code.items():
            if name in group:
                yield from _factor(f"design.factors.{code}.{name}", group[name], {code})
        if name in design.factors:
            served = {code for code in codes if name not in by_code.get(code, {})}
            yield from _factor(f"design.factors.{name}", design.factors[name], served)


def _factor(path: str, value: float, codes: set[Any]) -> Problems:
    others = sorted(codes - {"asd"})
    if "asd" in codes and others:
        problem = f"one number cannot be both a factor of safety for asd and a resistance factor for {others[0]}"
        yield path, problem, f"Put it under its code, as {others[0]}: {{{path.rpartition('.')[2]}: ...}}"
    elif "asd" in codes and value < 1:
        yield path, f"under asd this is a factor of safety, and {value:g} is below 1", "Give from 1 to 5"
    elif others and value > 1.5:
        yield path, f"under {others[0]} this is a resistance factor, and {value:g} is above 1.5", "Give at most 1.5"


def _compared_codes(project: Project, reading: Reading) -> Problems:
    for i, code in enumerate(project.design.compare):
        if not any(_covers(code, section) for section in project.sections):
            yield f"design.compare.{i}", f"{code} covers none of this project's walls", "Remove it"


def _covers(code: str, section: Section) -> bool:
    return code in NAIL_CODES if section.type == "nail" else code != "fhwa-gec7"


def _within_wall(run: LayerRun, section: Section, project: Project) -> Problems:
    if (run.depth is None) == (run.elevation is None):
        return
    depths, key = run.depths(section.height), "elevation" if run.depth is None else "depth"
    height = show(section.height, "length", project.units)
    if depths[0] < -_ROUNDING:
        yield key, f"the layer is above the top of a wall {height} high", "Measure elevations from the wall's base"
    elif depths[-1] > section.height + _ROUNDING:
        depth = show(depths[-1], "length", project.units)
        if depths[0] > section.height + _ROUNDING:
            yield key, f"the layer is below the base of a wall {height} high", "Correct the depth or the height"
        else:
            problem = f"the run ends at a depth of {depth}, below the base of a wall {height} high"
            yield "count", problem, "Reduce the count or the spacing; a run goes down from its first layer"


def _tributary(run: LayerRun, section: Section, project: Project) -> Problems:
    if run.tributary is not None and run.tributary > section.height + _ROUNDING:
        yield "tributary", "the layer carries more than the height of the wall", "Check the value and its unit"


def _has_length(run: LayerRun, section: Section, project: Project) -> Problems:
    if run.length is None and section.length is None:
        yield "length", "the layer has no length", "Give 'length' here or for the section"


def _distinct_depths(section: Section, project: Project, reading: Reading) -> Problems:
    if (count := sum(run.count for run in section.layers)) > limits.LAYERS:
        yield "layers", f"{count:,} layers are over the limit of {limits.LAYERS}", "Check the counts"
        return
    placed = [
        (depth, i)
        for i, run in enumerate(section.layers)
        if (run.depth is None) != (run.elevation is None)
        for depth in run.depths(section.height)
    ]
    clashes = {
        (min(i, j), max(i, j)): upper
        for (upper, i), (lower, j) in pairwise(sorted(placed))
        if lower - upper < _SAME_DEPTH and i != j
    }
    for (first, second), depth in clashes.items():
        problem = f"layers.{first} already puts a layer at a depth of {show(depth, 'length', project.units)}"
        yield f"layers.{second}", problem, "Move or remove one of them"


def _water(section: Section, project: Project, reading: Reading) -> Problems:
    if (water := section.water) is None or water.behind is None or water.front is None:
        return
    if water.behind > section.height + _ROUNDING:
        yield "water.behind", "the water is above the top of the wall", "Give its height above the wall's base"
    for given, other in (("front", "behind"), ("behind", "front")):
        path = f"sections.{section.name}.water."
        copied = water.behind == water.front and not reading.inputs[path + other].given
        if copied and path + given in reading.uncertain:
            remedy = f"Give '{other}' too; with a correlation of 1 the two move as one"
            yield f"water.{given}", f"'{other}' cannot follow an uncertain level", remedy


def _earthquake(section: Section, project: Project, reading: Reading) -> Problems:
    if section.seismic and section.seismic.kh is None and section.height > _TALLEST_WITHOUT_STUDY + _ROUNDING:
        yield "seismic", "a wall over 100 ft (30.48 m) needs a study of the site", "Give 'kh' alone, from that study"


def _code(section: Section, project: Project, reading: Reading) -> Problems:
    code = section.code or project.design.code
    if not _covers(code, section):
        wall, others = ("nail", "fhwa-gec7 or asd") if section.type == "nail" else ("MSE", "fhwa-gec11 or aashto-2020")
        yield "code", f"{code} does not cover {wall} walls", f"Give the section a code such as {others}"


def _load_method(section: MseSection, project: Project, reading: Reading) -> Problems:
    products = {run.product: project.products[run.product] for run in section.layers}
    steel = [name for name, product in products.items() if isinstance(product, SteelStrip | BarMat)]
    polymers = {name: product for name, product in products.items() if isinstance(product, Geosynthetic)}
    if steel and polymers:
        problem = f"steel ({steel[0]}) and a geosynthetic ({next(iter(polymers))}) do not share load by any method here"
        yield "layers", problem, "Use one kind in a section"
    elif steel and section.load_method == "stiffness":
        yield "load_method", "the stiffness method here is for geosynthetics", "Use simplified or coherent-gravity"
    elif polymers and section.load_method == "coherent-gravity":
        yield "load_method", "the coherent gravity method is for steel", "Use simplified or stiffness"
    for name, product in polymers.items():
        if section.load_method == "stiffness" and product.stiffness is None:
            yield (
                "load_method",
                f"the stiffness method needs the stiffness of {name}",
                f"Give products.{name}.stiffness",
            )


def _connections(section: MseSection, project: Project, reading: Reading) -> Problems:
    facing = section.facing
    if facing is None or facing.thickness is None or facing.unit_weight is None:
        for name in dict.fromkeys(run.product for run in section.layers):
            if isinstance(product := project.products[name], Geosynthetic) and product.connection:
                problem = f"the connection of {name} depends on the weight of the facing"
                yield "facing", problem, "Give the facing's 'thickness' and 'unit_weight'"


def _fill(section: MseSection, project: Project, reading: Reading) -> Problems:
    if project.soils[section.reinforced_soil].friction_angle == 0:
        yield "reinforced_soil", f"{section.reinforced_soil} has no friction", "Use a frictional fill"


def _embedment(section: MseSection, project: Project, reading: Reading) -> Problems:
    if section.embedment is not None and section.embedment >= section.height:
        yield (
            "embedment",
            "the embedment is not less than the height",
            "Measure the height from the base, embedment included",
        )


def _effective_height(section: MseSection, project: Project, reading: Reading) -> Problems:
    if section.facing and (section.facing.effective_height or 0) > section.height + _ROUNDING:
        yield (
            "facing.effective_height",
            "the facing that bends as one is higher than the wall",
            "Give at most the height",
        )


def _backslope(section: MseSection, project: Project, reading: Reading) -> Problems:
    name = section.retained_soil or section.reinforced_soil
    slope, soil = section.backslope, project.soils[name]
    if slope and slope.angle > soil.friction_angle + _ROUNDING and not (soil.cohesion and slope.rise is not None):
        problem = f"a slope of {slope.angle:.1f}° cannot stand in {name}, with friction of {soil.friction_angle:.1f}°"
        yield "backslope.angle", problem, "Flatten it; a steeper slope needs a 'rise' and a soil with cohesion"


def _mse_product(run: LayerRun, section: MseSection, project: Project) -> Problems:
    product = project.products[run.product]
    if isinstance(product, Nail):
        yield "product", f"{run.product} is a nail", "Use a geosynthetic, a steel strip or a bar mat"
    elif isinstance(product, Geosynthetic):
        if run.strips is not None:
            yield "strips", "a geosynthetic's strength is per width, not per strip", "Give 'coverage' instead"
    elif run.coverage is None:
        panel = section.facing.panel_width if section.facing else None
        width = product.width or (isinstance(product, BarMat) and (product.wires - 1) * (product.wire_spacing or 0))
        if run.strips is None and isinstance(product, SteelStrip):
            yield "", "the layer does not say how many strips it has", "Give 'strips' or 'coverage'"
        elif panel is None:
            yield "strips", "strips and mats are counted per panel", "Give the facing's 'panel_width', or 'coverage'"
        elif (run.strips or 1) * width > panel + _ROUNDING:
            problem = f"{run.strips or 1} of {run.product} are wider than the panel"
            yield "strips", problem, "Use fewer, or check the widths"


def _nail_product(run: LayerRun, section: NailSection, project: Project) -> Problems:
    for key in ("coverage", "strips", "connection_strength"):
        if getattr(run, key) is not None:
            yield key, "this does not apply to nails", "Remove it"
    if not isinstance(project.products[run.product], Nail):
        yield "product", f"{run.product} is not a nail", "Use a product of type nail"


def _strata(section: NailSection, project: Project, reading: Reading) -> Problems:
    if section.strata[0].depth != 0:
        yield "soil.0.depth", "the first stratum does not start at the top", "Give each the depth of its top, from 0"
    for i, (upper, lower) in enumerate(pairwise(section.strata), start=1):
        if lower.depth <= upper.depth:
            yield f"soil.{i}.depth", "the stratum is not below the one before it", "List them from the top down"


def _bond(section: NailSection, project: Project, reading: Reading) -> Problems:
    fall = math.sin(math.radians(section.inclination))
    reaches = [
        (depth, depth + (run.length or section.length or 0) * fall)
        for run in section.layers
        if (run.depth is None) != (run.elevation is None)
        for depth in run.depths(section.height)
    ]
    bottoms = [*(stratum.depth for stratum in section.strata[1:]), math.inf]
    for stratum, bottom in zip(section.strata, bottoms, strict=True):
        reached = any(head < bottom and tip >= stratum.depth for head, tip in reaches)
        if reached and project.soils[stratum.soil].bond_strength is None:
            problem = f"nails reach {stratum.soil}, which has no bond strength"
            yield "soil", problem, f"Give soils.{stratum.soil}.bond_strength"


_MSE_RULES = (_load_method, _connections, _fill, _embedment, _effective_height, _backslope)
_NAIL_RULES = (_strata, _bond)
