"""Load and resistance factors. Each code is a file in data/; a factor that is not there is never guessed."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any

from mse_rel.formula import Sourced


@dataclass(frozen=True)
class Factor(Sourced):
    """`key` is the name under which `design.factors` overrides it."""

    key: str = ""


class MissingFactor(LookupError):
    """The check that needs the factor is not made. The message names it."""


@dataclass(frozen=True)
class Code:
    """A code with the user's overrides. Its `unfactored` twin keeps the rules and sets every factor to 1."""

    name: str
    overrides: Mapping[str, float] = field(default_factory=dict)
    nominal: bool = False

    @property
    def title(self) -> str:
        return _data(self.name)["title"]

    @property
    def allowable_stress(self) -> bool:
        return _data(self.name).get("allowable_stress", False)

    @property
    def caps_pullout(self) -> bool:
        return _data(self.name).get("caps_pullout", False)

    @property
    def stress_at(self) -> str:
        return _data(self.name).get("stress_at", "layer")

    def unfactored(self) -> "Code":
        return replace(self, nominal=True)

    def value(self, key: str, *tags: str) -> Factor:
        """The user's value, or else the entry on file that is most particular to the tags."""
        if key in self.overrides:
            return Factor(self.overrides[key], f"design.factors.{key}", "override", key)
        if found := _on_file(self.name, key, frozenset(tags)):
            return found
        raise MissingFactor(f"{self.name} has no factor '{key}' on file; give it under design.factors")

    def load_factor(self, key: str) -> Factor:
        if self.nominal:
            return Factor(1.0, "unfactored", key=key)
        if self.allowable_stress and key not in self.overrides:
            return Factor(1.0, "allowable stress design takes loads unfactored", key=key)
        return self.value(key)

    def resistance_factor(self, key: str, case: str, *tags: str) -> Factor:
        """Under allowable stress design, the inverse of the factor of safety."""
        key = f"{key}_seismic" if case == "seismic" else key
        if self.nominal or case == "service":
            return Factor(1.0, "unfactored", key=key)
        factor = self.value(key, *tags)
        if self.allowable_stress:
            return replace(factor, value=1 / factor.value, source=f"1/FS with FS = {factor.value:g}; {factor.source}")
        return factor


@cache
def _data(name: str) -> dict[str, Any]:
    return tomllib.loads((files(__package__) / "data" / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def _on_file(name: str, key: str, tags: frozenset[str]) -> Factor | None:
    data = _data(name)
    matches = [
        (len(words), row)
        for entry, row in data.get("factors", {}).items()
        if (words := entry.split())[0] == key and tags.issuperset(words[1:])
    ]
    if matches:
        value, source, *status = max(matches, key=lambda match: match[0])[1]
        return Factor(value, source, status[0] if status else "on file", key)
    borrowed = _on_file(data["borrows"], key, tags) if "borrows" in data else None
    return borrowed and replace(borrowed, status="unverified")
