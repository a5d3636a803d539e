"""The published examples that ship with the product, and their comparison with what it computes."""

from functools import cache
from importlib import import_module
from typing import Any

from mse_rel import shipped
from mse_rel.analysis.inputs import inputs_of
from mse_rel.project import Project, load
from mse_rel.studies.comparison import Study

# Each example's module, and the sections that the publication describes.
STUDIES = {
    "sr18": ("sr18", ("Wall D", "Wall C", "Wall D light")),
    "prototype-geogrid": ("prototype_geogrid", ("Prototype",)),
    "steel-strip": ("steel_strip", ("AASHTO design", "CHBDC design")),
    "soil-nail": ("soil_nail", ("Published runs",)),
    "gec11-e1": ("gec11_e1", ("E1",)),
    "gec11-e4": ("gec11_e4", ("E4",)),
    "gec7-c": ("gec7_c", ("Appendix C",)),
}
_DECISIVE = ("soils.", "products.", "design.", "reliability.bias.", "reliability.correlations.", "reliability.include")


def study(example: str) -> Study:
    return import_module(f"{__name__}.{STUDIES[example][0]}").STUDY


@cache
def example_project(example: str) -> Project:
    return load(shipped.examples()[example])


def study_of(project: Project) -> Study | None:
    """The study whose wall this project is. Once an input differs, the printed values no longer apply."""
    names = {section.name for section in project.sections}
    for example, (_, sections) in STUDIES.items():
        if names.issuperset(sections):
            original = example_project(example)
            has_published_method = original.reliability.methods[0] in project.reliability.methods
            if has_published_method and _decisive(project, sections) == _decisive(original, sections):
                return study(example)
    return None


def _decisive(project: Project, sections: tuple[str, ...]) -> dict[str, Any]:
    prefixes = (*_DECISIVE, *(f"sections.{name}." for name in sections))
    return {path: value for path, value in inputs_of(project).items() if path.startswith(prefixes)}
