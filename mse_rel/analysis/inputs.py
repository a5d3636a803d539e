"""A project's inputs as one flat table, for the design basis and for comparing revisions."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from mse_rel.project import Project

_NOT_INPUTS = ("reference", "notebooks")


def flattened(value: Any, path: str = "", given_only: bool = False) -> dict[str, Any]:
    """Every number and word below a block, by its path. Sections go by name, and other lists by place."""
    if isinstance(value, BaseModel):
        keys = [key for key in type(value).model_fields if not given_only or key in value.model_fields_set]
        value = {key: getattr(value, key) for key in keys}
    if isinstance(value, tuple | list):
        value = {item.name if path == "sections" else str(place): item for place, item in enumerate(value)}
    if not isinstance(value, Mapping):
        return {} if value is None else {path: value.name if isinstance(value, Path) else value}
    return {
        inner: leaf
        for key, item in value.items()
        for inner, leaf in flattened(item, f"{path}.{key}" if path else key, given_only).items()
    }


def inputs_of(project: Project) -> dict[str, Any]:
    """In m, kN and kPa, with the scatter of each uncertain input."""
    found = flattened({key: getattr(project, key) for key in type(project).model_fields if key not in _NOT_INPUTS})
    for path, each in project.uncertain.items():
        found |= {f"{path}.mean": each.mean, f"{path}.sd": each.sd, f"{path}.distribution": each.distribution}
    return found
