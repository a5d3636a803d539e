"""Finds the file of each notebook: the stock one, or a user's edited copy beside the project."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mse_rel import shipped
from mse_rel.project import Project

_COPIED_AS = "mse_rel_copied_as"


def _fingerprint(notebook: dict[str, Any]) -> str:
    """Of what a notebook says and does. Running it, or changing its parameters, is no edit."""
    cells = [cell for cell in notebook["cells"] if "parameters" not in cell["metadata"].get("tags", ())]
    sources = [source for cell in cells if (source := "".join(cell["source"]).strip())]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()


def stamped_copy(stock: Path) -> str:
    """It records what it was when copied, so that a later release can tell an old copy from an edited one."""
    notebook = json.loads(stock.read_bytes())
    notebook["metadata"][_COPIED_AS] = _fingerprint(notebook)
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def is_edited(copy: Path, stock: Path) -> bool:
    try:
        notebook = json.loads(copy.read_bytes())
        unedited = notebook["metadata"].get(_COPIED_AS), _fingerprint(json.loads(stock.read_bytes()))
        return _fingerprint(notebook) not in unedited
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return True


@dataclass
class Finder:
    """`notices` names each notebook found that is not a stock one."""

    project: Project
    notices: list[str] = field(default_factory=list)
    _found: dict[str, Path] = field(default_factory=dict)

    def stock(self, name: str) -> Path:
        if name not in self._found:
            self._found[name] = self._edited(name) or shipped.NOTEBOOKS / f"{name}.ipynb"
        return self._found[name]

    def own(self) -> list[Path]:
        """The notebooks that the project lists."""
        files = []
        for file in self.project.notebooks:
            if file.parent == shipped.NOTEBOOKS or not file.is_file():
                files.append(self.stock(file.stem))
            else:
                files.append(file)
                self.notices.append(f"{file.name} is the project's own notebook.")
        return files

    def _edited(self, name: str) -> Path | None:
        stock, folder = shipped.NOTEBOOKS / f"{name}.ipynb", self.project.folder
        for copy in (folder / stock.name, folder / "notebooks" / stock.name):
            if copy.is_file() and copy not in self.project.notebooks and is_edited(copy, stock):
                self.notices.append(
                    f"{copy.relative_to(folder).as_posix()} is an edited copy, and replaces the stock notebook."
                )
                return copy
        return None
