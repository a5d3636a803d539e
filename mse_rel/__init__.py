"""Calculation packages for reinforced soil and soil nail walls."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mse_rel.api import Project, ProjectError, Results, analyse, build_package, chapter, load, solve

__all__ = ["Project", "ProjectError", "Results", "analyse", "build_package", "chapter", "load", "solve"]


def __getattr__(name: str) -> Any:
    # On demand, so that mse_rel.reliability and the workers of a finite-element study load none of the rest.
    if name in __all__:
        return getattr(import_module("mse_rel.api"), name)
    if name == "reliability":
        return import_module("mse_rel.reliability")
    raise AttributeError(f"module 'mse_rel' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "reliability"]
