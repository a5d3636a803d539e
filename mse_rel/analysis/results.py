"""The results of a project, as objects, as tables and as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import fields
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mse_rel.analysis.experiments import refuse_unusable_experiments
from mse_rel.analysis.inputs import revision_record
from mse_rel.analysis.rows import Check, EffectRow, Gap, Index, RunRow
from mse_rel.analysis.section import SectionResult, analyse_section
from mse_rel.analysis.statistics import table_warnings
from mse_rel.analysis.uncertainty import refuse_impossible_correlations
from mse_rel.analysis.unused import Idle, idle_inputs
from mse_rel.project import Project

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1


class Analysis:
    """A section is analysed when it is first asked for, and only once."""

    def __init__(self, project: Project) -> None:
        refuse_impossible_correlations(project)
        refuse_unusable_experiments(project)
        self.project = project
        self._sections: dict[str, SectionResult] = {}

    def section(self, name: str) -> SectionResult:
        name = self.project.section(name).name
        if name not in self._sections:
            self._sections[name] = analyse_section(self.project, name)
        return self._sections[name]

    @property
    def sections(self) -> list[SectionResult]:
        return [self.section(section.name) for section in self.project.sections]

    @property
    def passed(self) -> bool:
        return all(section.passed for section in self.sections)

    @property
    def complete(self) -> bool:
        return all(section.complete for section in self.sections)

    @property
    def checks(self) -> list[Check]:
        return [
            row
            for section in self.sections
            for checked in section.checked.values()
            for evaluation in (*checked.evaluations, *checked.compared)
            for row in evaluation.rows
        ]

    @property
    def indices(self) -> list[Index]:
        return [row for section in self.sections for row in section.indices]

    @property
    def runs(self) -> list[RunRow]:
        return [row for section in self.sections if section.experiment for row in section.experiment.runs]

    @property
    def effects(self) -> list[EffectRow]:
        return [row for section in self.sections if section.experiment for row in section.experiment.effects]

    @property
    def gaps(self) -> list[Gap]:
        """What applies and was not checked here, under any of the codes."""
        return [
            gap
            for section in self.sections
            for checked in section.checked.values()
            for gap in (*checked.gaps, *checked.compared_gaps)
            if gap.status != "not applicable"
        ]

    @cached_property
    def idle(self) -> Idle:
        return idle_inputs(self.project, self.sections)

    @property
    def unused(self) -> list[str]:
        return self.idle.unused

    @cached_property
    def warnings(self) -> list[str]:
        found = [*self.project.warnings, *table_warnings(self.project)]
        found += [f"{section.name}: {text}" for section in self.sections for text in section.warnings]
        if self.unused:
            found.append(f"unused inputs, which change no result: {'; '.join(self.unused)}")
        return found

    def as_dict(self) -> dict[str, Any]:
        inputs, kinds = revision_record(self.project)
        return {
            "format": FORMAT,
            "passed": self.passed,
            "complete": self.complete,
            "warnings": self.warnings,
            "checks": records(self.checks),
            "reliability": records(self.indices),
            "not_checked": records(self.gaps),
            "runs": records(self.runs),
            "effects": records(self.effects),
            "unused": self.unused,
            "not_governing": self.idle.not_governing,
            "inputs": inputs,
            "kinds": kinds,
        }

    def as_json(self) -> str:
        return json.dumps(self.as_dict(), indent=1, allow_nan=False) + "\n"


def columns(row_type: Any) -> list[str]:
    return [each.name for each in fields(row_type) if not each.metadata.get("internal")]


def records(rows: Iterable[Any]) -> list[dict[str, Any]]:
    listed = list(rows)
    names = columns(listed[0]) if listed else []
    return [{name: getattr(row, name) for name in names} for row in listed]


def frame(rows: Iterable[Any], row_type: Any) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(records(rows), columns=columns(row_type))
