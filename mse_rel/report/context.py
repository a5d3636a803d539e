"""What a notebook works from: the analysis of a package being built, or else of the file that it names."""

import os
import pickle
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from mse_rel import shipped
from mse_rel.analysis.results import Analysis
from mse_rel.project import Project, load

SNAPSHOT = "MSE_REL_SNAPSHOT"


@dataclass
class Context:
    """`notebooks` says which of the user's ran, and `previous` is an earlier revision's results.json."""

    analysis: Analysis
    notebooks: list[str] = field(default_factory=list)
    previous: dict[str, Any] | None = None


def save(context: Context, parameter: str, file: Path) -> None:
    """Hand the kernel the numbers already found, so that each is computed once."""
    import cloudpickle

    file.write_bytes(cloudpickle.dumps({parameter: context}))


@cache
def _snapshot(file: str) -> dict[str, Context]:
    return pickle.loads(Path(file).read_bytes())


def project_file(project: str | os.PathLike[str]) -> Path:
    """A file, or failing that the example of this name."""
    return Path(project) if Path(project).is_file() else shipped.examples().get(str(project), Path(project))


_last: dict[tuple[Path, str], Context] = {}


def context_of(project: Project | str | os.PathLike[str]) -> Context:
    if not isinstance(project, Project):
        if (file := os.environ.get(SNAPSHOT)) and (built := _snapshot(file).get(str(project))):
            return built
        project = load(project_file(project))
    key = project.path, project.digest
    if key not in _last:
        _last.clear()
        _last[key] = Context(Analysis(project))
    return _last[key]
