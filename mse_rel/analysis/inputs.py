"""A project's inputs as one flat table, for the design basis and for comparing revisions."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from mse_rel.project import BiasTable, Project
from mse_rel.reliability.bias import bias_statistics

_NOT_INPUTS = ("reference", "notebooks")
_LAYER_KINDS = {"elevation": "length", "length": "length", "tributary": "length", "connection_strength": "line_load"}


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


def revision_record(project: Project) -> tuple[dict[str, Any], dict[str, str]]:
    """The inputs as a reviewer compares them, and the kind of quantity of each number.

    Layers go by their numbers, however their runs are written, and a table of tests by its statistics.
    """
    values, kinds = inputs_of(project), {path: each.kind for path, each in project.inputs.items()}
    tables = {f"reliability.bias.{key}.": t for key, t in project.reliability.bias.items() if isinstance(t, BiasTable)}
    replaced = (*tables, *(f"sections.{section.name}.layers." for section in project.sections))
    values = {
        path: value
        for path, value in values.items()
        if not path.startswith(replaced) or path.rpartition(".")[0] in project.uncertain
    }
    for prefix, table in tables.items():
        found = bias_statistics(table.measured, table.predicted)
        values |= {f"{prefix}{name}": getattr(found, name) for name in ("count", "mean", "cov", "dependency")}
        kinds |= {f"{prefix}{name}": "coefficient" for name in ("mean", "cov", "dependency")}
    for section in project.sections:
        for number, layer in enumerate(reversed(section.schedule()), 1):
            own = {name: getattr(layer, name, None) for name in ("product", "strips", "coverage", *_LAYER_KINDS)}
            own["elevation"] = round(section.height - layer.depth, 9)
            own["length"] = None if layer.length == section.length else layer.length
            prefix = f"sections.{section.name}.layer {number}"
            values |= flattened(own, prefix)
            kinds |= {f"{prefix}.{name}": kind for name, kind in _LAYER_KINDS.items()}
    return values, {path: kind for path, kind in kinds.items() if path in values or path in project.uncertain}
