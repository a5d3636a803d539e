"""The results of an earlier revision, and how the present ones differ."""

import json
import math
from pathlib import Path
from typing import Any

from mse_rel.analysis.results import FORMAT
from mse_rel.project.errors import refusal

Governing = dict[tuple[str, str, str, str], tuple[bool, float | None]]


def read_previous(folder: Path) -> dict[str, Any]:
    file = folder if folder.is_file() else folder / "results.json"
    remedy = "Name a folder that `mse-rel report` wrote"
    try:
        previous = json.loads(file.read_bytes())
        if previous["format"] > FORMAT:
            raise refusal(file, None, "these results are from a newer mse-rel", "Upgrade mse-rel")
        governing(previous), changed_inputs(previous, previous), previous["passed"], previous["complete"]
        lowest_indices(previous)
    except OSError as error:
        raise refusal(file, None, f"the previous results cannot be read: {error.strerror}", remedy) from None
    except (json.JSONDecodeError, UnicodeError, LookupError, TypeError):
        raise refusal(file, None, "this is not a results file of mse-rel", remedy) from None
    return previous


def governing(results: dict[str, Any]) -> Governing:
    """The verdict and the lowest ratio, by section, limit state, code and case."""
    found: Governing = {}
    for row in results["checks"]:
        key = row["section"], row["limit_state"], row["code"], row["case"]
        passed, ratio = found.get(key, (True, None))
        ratios = [value for value in (ratio, row["cdr"]) if value is not None]
        found[key] = passed and row["passed"], min(ratios, default=None)
    return found


def lowest_indices(results: dict[str, Any]) -> dict[tuple[str, str, str], float]:
    """By section, limit state and method; the closed form at the project's own level of understanding."""
    levels = (None, results["inputs"]["reliability.understanding"])
    found: dict[tuple[str, str, str], float] = {}
    for row in results["reliability"]:
        if row["beta"] is not None and row["model"] == "direct" and row["understanding"] in levels:
            key = row["section"], row["limit_state"], row["method"]
            found[key] = min(row["beta"], found.get(key, math.inf))
    return found


def _same(old: Any, new: Any) -> bool:
    numbers = all(isinstance(value, int | float) for value in (old, new))
    return math.isclose(old, new, rel_tol=1e-9, abs_tol=1e-12) if numbers else old == new


def changed_inputs(previous: dict[str, Any], current: dict[str, Any]) -> list[tuple[str, Any, Any]]:
    old, new = previous["inputs"], current["inputs"]
    return [(path, old.get(path), new.get(path)) for path in new | old if not _same(old.get(path), new.get(path))]


def changed_checks(previous: dict[str, Any], current: dict[str, Any]) -> list[tuple[tuple[str, ...], Any, Any]]:
    old, new = governing(previous), governing(current)
    return [
        (key, old.get(key), new.get(key))
        for key in new | old
        if key not in old or key not in new or not all(map(_same, old[key], new[key]))
    ]
