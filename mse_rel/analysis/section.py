"""Everything that is found for one section."""

from dataclasses import dataclass
from functools import cached_property

from mse_rel.analysis.checks import Checked, check
from mse_rel.analysis.experiments import Experiment, run_experiment
from mse_rel.analysis.finite_element import AtMeans, at_means
from mse_rel.analysis.indices import Reliability, assess
from mse_rel.analysis.mechanics import limit_states, wall_of
from mse_rel.analysis.rows import Index
from mse_rel.project import Project
from mse_rel.walls.wall import Wall


@dataclass
class SectionResult:
    wall: Wall
    checked: dict[str, Checked]
    reliability: dict[str, Reliability]

    @property
    def name(self) -> str:
        return self.wall.section.name

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.checked.values())

    @property
    def complete(self) -> bool:
        return all(each.complete for each in self.checked.values())

    @cached_property
    def experiment(self) -> Experiment | None:
        """Made when first asked for, since it may take finite-element runs and decides no verdict."""
        return run_experiment(self.wall) if self.wall.section.experiments else None

    @cached_property
    def at_means(self) -> AtMeans:
        """The finite-element runs that only a package shows."""
        return at_means(self.wall.project, self.name)

    @property
    def indices(self) -> list[Index]:
        direct = [row for each in self.reliability.values() for row in each.rows]
        return direct + (self.experiment.rows if self.experiment else [])

    @property
    def warnings(self) -> list[str]:
        found = list(self.wall.warnings())
        for each in self.checked.values():
            found += each.warnings
        if held := max((each.held for each in self.reliability.values()), default=0):
            found.append(
                f"up to {held:,} samples of a limit state left an input's physical range and were held at its bound"
            )
        if unbiased := [name for name, each in self.reliability.items() if each.lacks_bias]:
            found.append(
                f"the indices of {', '.join(unbiased)} leave out a model's bias, for which there are no statistics, "
                "and so may be too high; give reliability.bias"
            )
        found += self.experiment.warnings if self.experiment else []
        return list(dict.fromkeys(found))


def analyse_section(project: Project, name: str) -> SectionResult:
    wall = wall_of(project, name)
    checked = {state.name: check(wall, state) for state in limit_states(wall)}
    reliability = {
        state: assess(wall, each.state, each.static)
        for state, each in checked.items()
        if each.static and each.state.statistical
    }
    return SectionResult(wall, checked, reliability)
