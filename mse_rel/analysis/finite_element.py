"""A nail section as a finite-element model, and the runs that are made of it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from mse_rel import fem
from mse_rel.analysis.plan import planned_runs
from mse_rel.analysis.progress import Progress, progress_bar
from mse_rel.fem.cut import concrete_modulus
from mse_rel.fem.grid import lay_out
from mse_rel.formula.units import show
from mse_rel.project import Project, ProjectError

if TYPE_CHECKING:
    from mse_rel.analysis.results import Analysis

POISSON_RATIO = 0.3
STEEL_MODULUS = 200e6
SHOTCRETE_STRENGTH = 25e3
_COARSER, _FINER = 2, 2 / 3


@dataclass(frozen=True)
class Made:
    cut: fem.NailedCut
    run: fem.Run


@dataclass(frozen=True)
class AtMeans:
    """The runs that only the package shows. `meshes` go from coarse to fine, and include `staged`.

    `limited` has nails that can slip and yield; it is None if a soil has no bond strength.
    """

    staged: Made
    meshes: tuple[Made, ...]
    limited: Made | None


def is_modelled(section: Any) -> bool:
    return section.experiments is not None and section.experiments.runs == "finite-element"


def nailed_cut(project: Project, name: str, values: Mapping[str, float], bond: str | None = None) -> fem.NailedCut:
    """The model of a section with these values of its inputs. Raises `ProjectError` for what it cannot represent."""
    changed = project.with_values(values)
    section: Any = changed.section(name)
    limited = (bond or section.experiments.bond) == "limited"
    _refuse_what_is_not_modelled(project, section, limited)
    facing, slope, surcharge = section.facing, section.backslope, section.surcharge
    with _refusing(project, name):
        return fem.NailedCut(
            height=section.height,
            strata=tuple(_stratum(each.depth, changed.soils[each.soil], limited) for each in section.strata),
            nails=tuple(_row(section, layer, changed.products[layer.product], limited) for layer in section.schedule()),
            facing_thickness=facing.thickness,
            facing_modulus=facing.modulus or concrete_modulus(facing.concrete_strength or SHOTCRETE_STRENGTH),
            batter=section.batter,
            backslope_angle=slope.angle if slope else 0.0,
            backslope_rise=slope.rise if slope else None,
            surcharge=surcharge.dead + surcharge.live,
            surcharge_offset=surcharge.offset,
            bond="limited" if limited else "full",
            mesh_size=section.experiments.mesh_size,
        )


def _stratum(depth: float, soil: Any, limited: bool) -> fem.Stratum:
    return fem.Stratum(
        depth=depth,
        unit_weight=soil.unit_weight,
        cohesion=soil.cohesion,
        friction_angle=soil.friction_angle,
        modulus=soil.modulus,
        poisson_ratio=POISSON_RATIO if soil.poisson_ratio is None else soil.poisson_ratio,
        bond_strength=soil.bond_strength if limited else None,
    )


def _row(section: Any, layer: Any, nail: Any, limited: bool) -> fem.NailRow:
    return fem.NailRow(
        depth=layer.depth,
        length=layer.length,
        inclination=section.inclination,
        horizontal_spacing=section.horizontal_spacing,
        bar_area=nail.bar_area or math.pi * nail.bar_diameter**2 / 4,
        bar_modulus=nail.modulus or STEEL_MODULUS,
        yield_strength=nail.yield_strength if limited else None,
        hole_diameter=nail.hole_diameter,
        grout_strength=nail.grout_strength,
    )


def _refuse_what_is_not_modelled(project: Project, section: Any, limited: bool) -> None:
    own, elsewhere = f"sections.{section.name}", "Make the runs in another program, and give their table as 'runs'"
    model = "the finite-element model"
    found = []
    if section.water and section.water.behind > -section.height:
        found.append((f"{own}.water", f"{model} takes dry ground only, to a depth H under the toe", elsewhere))
    if section.strip_loads:
        found.append((f"{own}.strip_loads", f"{model} takes no strip loads", elsewhere))
    if section.facing is None:
        found.append((f"{own}.facing", f"{model} needs a facing", "Give one, with its 'type' and 'thickness'"))
    for soil in dict.fromkeys(stratum.soil for stratum in section.strata):
        if project.soils[soil].modulus is None:
            found.append((f"soils.{soil}.modulus", f"{model} needs the soil's modulus", "Give it, as in '30 MPa'"))
        if limited and project.soils[soil].bond_strength is None:
            found.append((f"soils.{soil}.bond_strength", f"{model} needs the bond to let nails slip", "Give it"))
    if errors := [project.refuse(*fault) for fault in found]:
        raise ProjectError(fault for error in errors for fault in error.faults)


def assumed_inputs(project: Project, name: str) -> list[str]:
    """Sentences on what the model takes in place of an input that is not given, and on what it leaves out."""
    section: Any = project.section(name)
    nails: list[Any] = [project.products[layer.product] for layer in section.schedule()]
    found = []
    if any(project.soils[stratum.soil].poisson_ratio is None for stratum in section.strata):
        found.append(f"A soil with no poisson_ratio is given {POISSON_RATIO}.")
    if any(nail.modulus is None for nail in nails):
        found.append(f"A bar with no modulus is given {show(STEEL_MODULUS, 'strength', project.units)}.")
    if section.facing.modulus is None and section.facing.concrete_strength is None:
        strength = show(SHOTCRETE_STRENGTH, "concrete_strength", project.units)
        found.append(f"The facing has no modulus or strength, so it is as stiff as concrete of {strength}.")
    if section.seismic:
        found.append("The runs are static: the earthquake is left to limit equilibrium.")
    return found


def planned_cuts(project: Project, name: str) -> list[fem.NailedCut]:
    """A model for each planned run. A factor that changes nothing in the model is refused."""
    runs = planned_runs(project, name)
    cuts = [nailed_cut(project, name, run.factors) for run in runs]
    for bit, path in enumerate(runs[0].factors):
        if cuts[2**bit] == cuts[0]:
            remedy = "Name another factor; 'bond: full' leaves out the bond strength and the bar's yield strength"
            problem = f"the finite-element model does not use {path}"
            raise project.refuse(f"sections.{name}.experiments.factors", problem, remedy)
    return cuts


def make_runs(
    project: Project,
    name: str,
    cuts: Sequence[fem.NailedCut],
    stage_safety: bool | Sequence[bool] = False,
    progress: Progress | None = None,
) -> list[fem.Run]:
    """Progress is shown only if the cache lacks a run: through `progress`, or else on a bar of its own."""
    with _refusing(project, name), ExitStack() as stack:
        shown: list[Progress] = []

        def report(done: int, total: int) -> None:
            if not shown and done < total:
                shown.append(progress or stack.enter_context(progress_bar()))
            for each in shown:
                each(done, total, f"{name}: finite-element runs, {done} of {total}")

        return fem.run_all(cuts, stage_safety, progress=report)


def at_means(
    project: Project, name: str, also: Sequence[fem.NailedCut] = (), progress: Progress | None = None
) -> AtMeans:
    """The runs for the package. Those of `also` are made with them, to share the workers and fill the cache."""
    means = planned_runs(project, name)[-1].factors
    centre = nailed_cut(project, name, means)
    sizes = {min(_COARSER * centre.element_size, centre.height / 4), _FINER * centre.element_size}
    others = []
    for size in sizes - {centre.element_size}:
        with suppress(fem.CannotModel):  # The finer mesh may be larger than the solver takes.
            lay_out(cut := replace(centre, mesh_size=size))
            others.append(cut)
    section: Any = project.section(name)
    has_bond = all(project.soils[stratum.soil].bond_strength is not None for stratum in section.strata)
    limited = [nailed_cut(project, name, means, "limited")] if has_bond else []
    cuts = [centre, *others, *limited]
    runs = make_runs(project, name, [*cuts, *also], [True] + [False] * (len(cuts) + len(also) - 1), progress)
    made = [Made(cut, run) for cut, run in zip(cuts, runs, strict=False)]
    meshes = sorted(made[: 1 + len(others)], key=lambda each: -each.cut.element_size)
    return AtMeans(made[0], tuple(meshes), made[-1] if limited else None)


def prepare_for_package(analysis: Analysis, progress: Progress | None = None) -> None:
    """Make every run that a package shows, so that no notebook has to wait for one.

    Call it before the sections are analysed: the run at the means is then made once, with its stages.
    """
    project = analysis.project
    for section in filter(is_modelled, project.sections):
        planned = planned_cuts(project, section.name)
        analysis.section(section.name).at_means = at_means(project, section.name, planned, progress)


@contextmanager
def _refusing(project: Project, name: str) -> Iterator[None]:
    try:
        yield
    except (fem.CannotModel, fem.CannotRun) as error:
        raise project.refuse(f"sections.{name}.experiments", str(error), "") from None
