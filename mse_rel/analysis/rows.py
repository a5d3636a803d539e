"""The rows of results.json. Values are in m, kN and kPa; a field that does not apply is None."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

Status = Literal["checked", "not applicable", "by others", "not checked"]


@dataclass(frozen=True)
class Check:
    section: str
    limit_state: str
    code: str
    case: str
    layer: int | None
    depth: float | None
    unit: str | None
    load: float | None
    resistance: float | None
    factor_of_safety: float | None
    factored_load: float | None
    factored_resistance: float | None
    cdr: float | None
    passed: bool
    note: str | None = None
    required_length: float | None = None
    required_area: float | None = None
    required_area_per_length: float | None = None
    required_elements: float | None = None
    kind: str = field(default="ratio", metadata={"internal": True})

    @property
    def severity(self) -> tuple[bool, float]:
        """Sorts the governing row first: a failure before a pass, then the lowest ratio."""
        return self.passed, math.inf if self.cdr is None else round(self.cdr, 9)


@dataclass(frozen=True)
class Index:
    """`beta_bound` stands in for `beta` when sampling saw no failure, or nothing else."""

    section: str
    limit_state: str
    layer: int | None
    depth: float | None
    method: str
    model: str = "direct"
    understanding: str | None = None
    limit: float | None = None
    ofs: float | None = None
    beta: float | None = None
    pf: float | None = None
    target: float | None = None
    met: bool | None = None
    converged: bool = False
    beta_bound: float | None = None
    pf_low: float | None = None
    pf_high: float | None = None
    samples: int | None = None
    samples_held: int | None = None
    note: str | None = None


@dataclass(frozen=True)
class Gap:
    """A check that was not made. Without a `case`, no case of the limit state was checked."""

    section: str
    limit_state: str
    reason: str
    status: Status
    code: str
    case: str | None = None


@dataclass(frozen=True)
class RunRow:
    """`factors` maps each path to its value. `outcome` says how a finite-element run ended."""

    section: str
    label: str
    factors: dict[str, float]
    factor_of_safety: float | None = None
    displacement: float | None = None
    outcome: str | None = None


@dataclass(frozen=True)
class EffectRow:
    section: str
    response: str
    term: str
    effect: float
    contribution: float
    kept: bool


def finite(value: Any) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None
