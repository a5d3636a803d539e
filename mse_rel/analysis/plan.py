"""The runs that a section's factorial experiment calls for."""

from typing import Any

from mse_rel.formula.units import show
from mse_rel.project import Project
from mse_rel.reliability.runs import LEVEL_IN_SD, Run, factorial_runs


def planned_runs(project: Project, name: str) -> list[Run]:
    """Every combination of the factors at mean ± 1.65 sd, in standard order, and then the centre."""
    section: Any = project.section(name)
    levels = {}
    for path in section.experiments.factors:
        factor = project.uncertain[path]
        low, high = levels[path] = factor.mean - LEVEL_IN_SD * factor.sd, factor.mean + LEVEL_IN_SD * factor.sd
        if not factor.low <= low < high <= factor.high:
            span = " and ".join(show(level, factor.kind, project.units) for level in (low, high))
            problem = f"the levels of {path}, {span}, must differ and lie within its physical range"
            remedy = f"Change its scatter: the levels lie {LEVEL_IN_SD} standard deviations either side of the mean"
            raise project.refuse(f"sections.{name}.experiments.factors", problem, remedy)
    return factorial_runs(levels)
