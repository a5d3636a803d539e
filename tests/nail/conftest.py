from pathlib import Path

import pytest

from mse_rel.analysis.checks import check
from mse_rel.analysis.mechanics import limit_states, wall_of
from mse_rel.project import load

EXAMPLES = Path(__file__).parents[2] / "parameters"


@pytest.fixture(scope="session")
def appendix():
    return load(EXAMPLES / "gec7-c.yaml")


@pytest.fixture(scope="session")
def prototype():
    project = load(EXAMPLES / "soil-nail.yaml")
    others = {f"sections.{section.name}": None for section in project.sections[1:]}
    return project.replace(others | {"sections.Published runs.experiments": None})


@pytest.fixture(scope="session")
def cut():
    return load(Path(__file__).with_name("cut.yaml"))


@pytest.fixture(scope="session")
def wall():
    """The first section of a project, with keys of the section changed and `elsewhere` by their whole paths."""

    def changed(project, elsewhere=(), **changes):
        name = project.sections[0].name
        changes = {f"sections.{name}.{key}": value for key, value in changes.items()} | dict(elsewhere)
        return wall_of(project.replace(changes) if changes else project, name)

    return changed


@pytest.fixture(scope="session")
def checked():
    return lambda wall, name: check(wall, next(state for state in limit_states(wall) if state.name == name))
