"""Finds the file of each notebook: the stock one, or a user's edited copy beside the project."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from mse_rel import shipped
from mse_rel.project import Project


def _cells(file: Path) -> list[str] | None:
    """What a notebook says and does. Running it, or changing its parameters, is no edit."""
    try:
        cells = json.loads(file.read_bytes())["cells"]
        sources = ["".join(c["source"]).strip() for c in cells if "parameters" not in c["metadata"].get("tags", ())]
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return None
    return [source for source in sources if source]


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
            if copy.is_file() and copy not in self.project.notebooks and _cells(copy) != _cells(stock):
                self.notices.append(
                    f"{copy.relative_to(folder).as_posix()} is an edited copy, and replaces the stock notebook."
                )
                return copy
        return None
