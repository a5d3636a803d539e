"""The kinds of wall, each with its table of limit states."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from mse_rel.project import Project
from mse_rel.walls.limit_state import LimitState
from mse_rel.walls.wall import Wall


def _mechanics(section_type: str) -> Any:
    return import_module(f"mse_rel.{section_type}")


def wall_of(project: Project, name: str) -> Wall:
    return _mechanics(project.section(name).type).WALL(project, name)


def limit_states(wall: Wall) -> tuple[LimitState, ...]:
    return _mechanics(wall.section.type).LIMIT_STATES


def with_values(wall: Wall, values: Mapping[str, Any]) -> Wall:
    """The same wall with other values of its inputs, in SI: floats, or columns of samples."""
    other = type(wall)(wall.project.with_values(values), wall.section.name)
    if any(getattr(value, "ndim", 0) for value in values.values()):
        other.nominal = wall.nominal
    return other


def own_paths(wall: Wall, paths: Mapping[str, Any]) -> list[str]:
    """Those of the input paths that this section can depend on."""
    section = wall.section
    soils = [getattr(section, f"{role}_soil", None) for role in ("reinforced", "retained", "foundation")]
    soils += [stratum.soil for stratum in getattr(section, "strata", ())]
    project = wall.project
    mine = {f"sections.{section.name}.", "design."}
    mine |= {f"soils.{name}." for name in soils if name} | {f"products.{layer.product}." for layer in wall.layers}
    # Names may hold dots, so "sections.1." also begins the paths of a section named "1.5".
    blocks = [f"sections.{other.name}." for other in project.sections]
    blocks += [f"soils.{name}." for name in project.soils] + [f"products.{name}." for name in project.products]
    prefixes = tuple(mine)
    longer = tuple(block for block in blocks if block not in mine and block.startswith(prefixes))
    return [path for path in paths if path.startswith(prefixes) and not path.startswith(longer)]
