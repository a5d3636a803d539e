"""What a project was read from."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from mse_rel.project.errors import quote
from mse_rel.project.files import Decoded, write_atomically
from mse_rel.project.reading import Reading
from mse_rel.project.rewriting import rewritten
from mse_rel.project.tree import Items, Keys, Node, Scalar, changed


@dataclass(eq=False)
class Source:
    """`parsed` is the tree of the original text, and `tree` is that tree with the changes made."""

    path: Path
    original: Decoded
    parsed: Node
    tree: Node
    reading: Reading
    changes: dict[str, Any] = field(default_factory=dict)

    def __eq__(self, other: object) -> bool:
        """Projects are equal when they say the same, however it was written."""
        return isinstance(other, Source) and self.reading.uncertain == other.reading.uncertain

    @cached_property
    def text(self) -> str:
        return rewritten(self.original.text, self.parsed, self.tree)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = [self.original.warning, *(sheet.warning for sheet in self.reading.sheets.values())]
        for number, line in enumerate(self.original.text.split("\n"), start=1):
            value, mark, comment = line.partition(" #")
            if mark and comment[:1].isdigit() and ":" in value and not set(value) & set("#'\""):
                found.append(
                    f"{self.path.name}, line {number}: {quote('#' + comment)} was read as a comment. "
                    "If it belongs to the value, put the value in quotation marks."
                )
        return tuple(filter(None, found))

    def write(self, path: Path) -> None:
        folder = path.absolute().parent.resolve()
        tree = self.tree if folder == self.reading.folder else self._rebased(self.tree, folder)
        write_atomically(path, rewritten(self.original.text, self.parsed, tree), self.original.newline)

    def _rebased(self, node: Node, folder: Path) -> Node:
        if isinstance(node, Keys):
            values = {key: self._rebased(value, folder) for key, value in node.values.items()}
            return node if values == node.values else changed(node, values=values)
        if isinstance(node, Items):
            items = [self._rebased(item, folder) for item in node.items]
            return node if items == node.items else changed(node, items=items)
        if not isinstance(node, Scalar) or node not in self.reading.file_names or Path(node.text).is_absolute():
            return node
        target = self.reading.file_names[node]
        if target.drive == folder.drive:
            target = Path(os.path.relpath(target, folder))
        return Scalar(target.as_posix())
