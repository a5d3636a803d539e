"""What every limit state is: a function from a wall to a load and a resistance."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value
from mse_rel.formula.sheet import Condition

Case = Literal["static", "seismic", "service"]

# A length typed as exactly 0.7H must not fail on the last bit of a float, or of a unit conversion.
ROUNDING = 1e-9


class NotChecked(Exception):
    """The limit state applies, but an input or a factor is missing. The message is the reason."""


class NotApplicable(Exception):
    """This kind of wall cannot fail in this way. The message is the reason."""


@formula("CDR", "at least 1 to pass")
def capacity_demand_ratio(R: Value, Q: Value) -> Value:
    return R / Q


@dataclass(frozen=True)
class Outcome:
    """A worked sheet, and the names on it of the load and the resistance, both factored by the code that was given.

    `layers` holds the place in the schedule, counted from the top, of each entry on the last axis; it is None for a
    check of the whole section. `rules` fail the check but are no physical failure, so reliability ignores them.
    `columns` are tabulated, and `needs` become fields of the result rows. After a search, `on_surfaces` gives the
    factors of safety of any sampled wall on the surfaces found, shaped (samples, rows). A `caveat` stands beside the
    verdict wherever that is shown.
    """

    sheet: Sheet
    load: str
    resistance: str
    layers: tuple[int, ...] | None = None
    columns: tuple[str, ...] = ()
    rules: tuple[Condition, ...] = ()
    needs: Mapping[str, str] = field(default_factory=dict)
    detail: Any = None
    warnings: tuple[str, ...] = ()
    on_surfaces: Callable[[Any], Value] | None = None
    caveat: str | None = None

    def __post_init__(self) -> None:
        self.sheet.apply(capacity_demand_ratio, R=self.resistance, Q=self.load)

    @property
    def width(self) -> int:
        return 1 if self.layers is None else len(self.layers)

    @property
    def in_range(self) -> Value:
        holds: Value = np.True_
        for condition in self.sheet.conditions:
            holds = holds & condition.holds
        return holds


def static_and_seismic(wall: Any) -> tuple[Case, ...]:
    return ("static", "seismic") if wall.section.seismic else ("static",)


def static_only(wall: Any) -> tuple[Case, ...]:
    return ("static",)


@dataclass(frozen=True)
class SlipSurface:
    """How reliability treats a limit state that is searched for.

    `critical(wall, row)` searches again for one row, and returns a function that gives the factor of safety of any
    sampled wall on the surface found, shaped (samples,). `limit(wall)` is the factor of safety below which the wall
    counts as failed.
    """

    critical: Callable[[Any, int], Callable[[Any], Value]]
    limit: Callable[[Any], float] = lambda wall: 1.0


@dataclass(frozen=True)
class LimitState:
    """`evaluate(wall, code, case)` broadcasts over samples. For a slip surface its load is the least factor of safety.

    `reinforcement_load` says that the bias of the load model applies. A rule of layout is not `statistical`.
    """

    name: str
    title: str
    evaluate: Callable[[Any, Any, Case], Outcome]
    cases: Callable[[Any], tuple[Case, ...]] = static_and_seismic
    reinforcement_load: bool = False
    statistical: bool = True
    surface: SlipSurface | None = None
