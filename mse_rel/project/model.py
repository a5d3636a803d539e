"""A project: the whole of a project file, validated and in SI."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from pydantic import PrivateAttr

from mse_rel.project import editing, paths
from mse_rel.project.blocks import Block, ByType, ListOf, key
from mse_rel.project.errors import Fault, ProjectError, quote, suggest
from mse_rel.project.materials import Product, Soil
from mse_rel.project.numbers import Whole
from mse_rel.project.reading import Input, Uncertain
from mse_rel.project.reference import Reference, ReferenceFile
from mse_rel.project.sections import MseSection, NailSection, Section
from mse_rel.project.settings import Design, Details, Reliability, Sizing
from mse_rel.project.source import Source
from mse_rel.project.spelling import match
from mse_rel.project.words import Notebook, canonical

FORMAT = 1


class Project(Block):
    """The top level of a project file."""

    format: int = key("Version of the file format, which is 1.", form=Whole(FORMAT, FORMAT))
    units: Literal["SI", "US"] = key("The units of bare numbers and of the package: SI or US.")
    project: Details = key("The cover and title block.", Details.model_construct())
    design: Design = key("A block with the design `code`.")
    soils: dict[str, Soil] = key("The soils, by name.")
    products: dict[str, Product] = key("The reinforcement products, by name.")
    sections: tuple[Section, ...] = key("The cross-sections.", form=ListOf(ByType((MseSection, NailSection)), 1))
    reliability: Reliability = key("Methods and statistics of reliability.", Reliability.model_construct())
    notebooks: tuple[Path, ...] = key("Your own notebooks, added to the package.", (), ListOf(Notebook()))
    reference: Reference | None = key("Values to set beside the computed ones.", None, ReferenceFile())
    sizing: Sizing = key("What sizing may choose.", Sizing.model_construct())

    _source: Source = PrivateAttr()

    @property
    def path(self) -> Path:
        """The file that was loaded."""
        return self._source.path

    @property
    def folder(self) -> Path:
        """The folder that the file's relative paths start from."""
        return self._source.reading.folder

    @property
    def text(self) -> str:
        """The file as given, with any changes by `replace` written into it."""
        return self._source.text

    @property
    def changes(self) -> dict[str, Any]:
        """What `replace` has been given since the file was loaded, by path."""
        return dict(self._source.changes)

    @property
    def tables(self) -> dict[Path, str]:
        """The text of each table that was read."""
        return {path: sheet.text for path, sheet in self._source.reading.sheets.items()}

    @property
    def digest(self) -> str:
        """SHA-256 of the text and the tables."""
        return hashlib.sha256("\0".join([self.text, *self.tables.values()]).encode()).hexdigest()

    @property
    def warnings(self) -> tuple[str, ...]:
        """What had to be assumed to read the files."""
        return self._source.warnings

    @property
    def inputs(self) -> dict[str, Input]:
        """Every physical input that has a value, by path."""
        return self._source.reading.inputs

    @property
    def uncertain(self) -> dict[str, Uncertain]:
        """The inputs that have a spread, by path."""
        return self._source.reading.uncertain

    def section(self, name: str) -> Section:
        sections = {section.name: section for section in self.sections}
        if (found := match(name, sections)) is None:
            raise self.refuse("sections", f"there is no section named {quote(name)}", suggest(name, sections))
        return sections[found]

    def locate(self, path: str) -> tuple[str, int | None]:
        """The file and line where a path is written; if it is not, those of the nearest block."""
        reading = self._source.reading
        return reading.locate(canonical(path, reading.places, reading.names["sections"]) or path)

    def refuse(self, path: str, problem: str, remedy: str) -> ProjectError:
        """The error to raise for a fault in the input that a later stage finds."""
        return ProjectError([Fault(*self.locate(path), path, problem, remedy)])

    def with_values(self, values: Mapping[str, Any]) -> Project:
        """A quick copy with these values, in SI and possibly arrays. Nothing is validated, and `text` is unchanged."""
        known = self._source.reading.addresses
        return paths.substituted(
            self, [(known.get(path) or paths.address_of(self, path), value) for path, value in values.items()]
        )

    def replace(self, changes: Mapping[str, Any]) -> Project:
        """A validated copy, with values as the file would give them. None removes a key."""
        from mse_rel.project.loading import build

        return build(editing.edited(self._source, changes))

    def write(self, path: str | os.PathLike[str]) -> None:
        """Save as a project file, comments and layout kept."""
        self._source.write(Path(path))
