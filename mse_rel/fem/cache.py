"""Finished runs on disk, one file each: a SHA-256 checksum, then a NumPy archive that holds no pickle."""

import contextlib
import hashlib
import io
import json
import os
import uuid
from dataclasses import asdict, fields, is_dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from platformdirs import user_cache_path

from mse_rel.fem.cut import NailedCut
from mse_rel.fem.result import Mechanism, NailForces, Run, Stage

# Raise this with any change that alters what a run returns.
SOLVER_VERSION = 1

_RECORDS = {record.__name__: record for record in (Run, Stage, NailForces, Mechanism)}
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def default_folder() -> Path:
    chosen = os.environ.get("MSE_REL_CACHE")
    return Path(chosen).expanduser() if chosen else user_cache_path("mse-rel", appauthor=False)


def key(cut: NailedCut, stage_safety: bool) -> str:
    """A hash of all that decides a run's result."""
    inputs = asdict(replace(cut, mesh_size=cut.element_size, base_depth=cut.depth_under_toe))
    text = json.dumps([SOLVER_VERSION, bool(stage_safety), _canonical(inputs)], sort_keys=True)
    return hashlib.sha256(text.encode("utf-8")).hexdigest()


def load(folder: Path, cut: NailedCut, stage_safety: bool) -> Run | None:
    """The stored run, or None if it is missing or damaged."""
    found = _read(folder, key(cut, stage_safety))
    if found is None and not stage_safety and (fuller := _read(folder, key(cut, True))):
        return without_stage_safety(fuller)
    return found


def store(folder: Path, cut: NailedCut, stage_safety: bool, run: Run) -> None:
    """Keep a run, all or nothing. A folder that cannot be written only loses the saving."""
    name = key(cut, stage_safety)
    arrays: dict[str, Any] = {}
    outline = json.dumps(_flatten(run, arrays))
    archive = io.BytesIO()
    np.savez_compressed(archive, outline=np.frombuffer(outline.encode("utf-8"), np.uint8), **arrays)
    partial = folder / f"{name}.{uuid.uuid4().hex}.partial"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(_checksum(name, archive.getvalue()) + archive.getvalue())
        partial.replace(folder / f"{name}.run")
    except OSError:
        with contextlib.suppress(OSError):
            partial.unlink()


def without_stage_safety(run: Run) -> Run:
    """The run as it would be had only the finished wall's factor of safety been asked for."""
    stages = [replace(stage, factor_of_safety=None) for stage in run.stages]
    if run.completed:
        stages[-1] = run.stages[-1]
    return replace(run, stages=tuple(stages))


def _read(folder: Path, name: str) -> Run | None:
    try:
        content = (folder / f"{name}.run").read_bytes()
    except OSError:
        return None
    checksum, archive = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    if checksum != _checksum(name, archive):
        return None
    with np.load(io.BytesIO(archive), allow_pickle=False) as arrays:
        return _rebuild(json.loads(arrays["outline"].tobytes()), arrays)


def _checksum(name: str, archive: bytes) -> bytes:
    return hashlib.sha256(name.encode("utf-8") + archive).digest()


def _canonical(value: Any) -> Any:
    """Numbers to twelve figures, so that neither their type nor a unit conversion's rounding changes the key."""
    if isinstance(value, dict):
        return {name: _canonical(item) for name, item in value.items()}
    if isinstance(value, tuple):
        return [_canonical(item) for item in value]
    return value if value is None or isinstance(value, str) else f"{float(value) + 0.0:.12g}"


def _flatten(value: Any, arrays: dict[str, Any]) -> Any:
    if isinstance(value, np.ndarray):
        name = f"array{len(arrays)}"
        arrays[name] = value
        return {"array": name}
    if is_dataclass(value):
        items = {field.name: _flatten(getattr(value, field.name), arrays) for field in fields(value)}
        return {"record": type(value).__name__, "fields": items}
    return [_flatten(item, arrays) for item in value] if isinstance(value, tuple) else value


def _rebuild(value: Any, arrays: Any) -> Any:
    if isinstance(value, list):
        return tuple(_rebuild(item, arrays) for item in value)
    if not isinstance(value, dict):
        return value
    if "array" in value:
        return arrays[value["array"]]
    return _RECORDS[value["record"]](**{name: _rebuild(item, arrays) for name, item in value["fields"].items()})
