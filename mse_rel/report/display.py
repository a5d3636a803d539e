"""Numbers, symbols and worked lines as a package shows them."""

import math
from collections.abc import Iterable, Mapping, Sequence

from mse_rel.analysis.rows import Index
from mse_rel.formula import Sheet, Sourced
from mse_rel.formula.printing import Line, work
from mse_rel.formula.quantities import quantity
from mse_rel.formula.units import KINDS, System, show
from mse_rel.report.blocks import Block, Group, Math, Rich, Step, Strong, Table, Verdict, Worked

NONE = "–"
METHODS = {"closed-form": "Closed form", "taylor": "Taylor", "form": "FORM", "monte-carlo": "Monte Carlo"}


def fixed(value: float | None, decimals: int = 2) -> str:
    return NONE if value is None or not math.isfinite(value) else f"{round(value, decimals) + 0.0:.{decimals}f}"


def against(value: float | None, limit: float | None) -> str:
    """Two decimals, or as many more as it takes for a value under its limit not to look as if it reached it."""
    decimals = 2
    while value is not None and limit is not None and value < limit - 1e-9 and round(value, decimals) >= limit:
        decimals += 1
    return fixed(value, decimals)


def ratio(value: float | None) -> str:
    return against(value, 1.0)


def probability(value: float | None) -> str:
    if value is None or value == 0:
        return NONE if value is None else "0"
    return f"{value:.3f}" if value >= 0.01 else f"{value:.1e}"


def chance(row: Index) -> str:
    """A row's probability of failure; its upper limit where sampling saw none."""
    return f"< {probability(row.pf_high)}" if row.pf == 0 and row.pf_high else probability(row.pf)


def index(row: Index) -> str:
    """A reliability index; a bound where sampling saw no failure or nothing else; never one that did not converge."""
    if row.beta is None and row.beta_bound is not None:
        return f"{'<' if row.pf else '>'} {fixed(row.beta_bound)}"
    return against(row.beta, row.target) if row.beta is not None else "none"


def verdict(passed: bool) -> Verdict:
    return Verdict("Pass" if passed else "Fail", passed)


def met(reached: bool | None) -> Rich:
    return NONE if reached is None else "met" if reached else Strong("not met")


def symbol(name: str) -> Math:
    return Math(quantity(name).symbol)


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") else ".")


def source(origin: Sourced | None) -> Rich:
    if origin is None:
        return ""
    return origin.source if origin.status == "on file" else [Strong(f"{origin.status.capitalize()}: "), origin.source]


def steps(lines: Iterable[Line]) -> Worked:
    return Worked(
        [
            Step(
                sentence(quantity(line.name).meaning)[:-1],
                line.source,
                quantity(line.name).symbol,
                line.expression,
                line.substitution,
                line.result,
            )
            for line in lines
        ]
    )


class Display:
    """What depends on the project's units. Values come in m, kN and kPa."""

    def __init__(self, system: System) -> None:
        self.system = system

    def unit(self, kind: str) -> str:
        return KINDS[kind].unit(self.system).label

    def number(self, value: float | None, kind: str) -> str:
        """For a table whose header holds the unit."""
        unit = KINDS[kind].unit(self.system)
        return fixed(None if value is None else value / unit.size, unit.decimals)

    def measure(self, value: float, kind: str, digits: int = 4) -> str:
        """With its unit, for a sentence."""
        return show(value, kind, self.system, digits)

    def worked(
        self, sheet: Sheet, targets: Sequence[str], place: int = 0, done: Mapping[tuple[str, float], str] | None = None
    ) -> Block:
        """The values that go in, then every line that leads to the targets."""
        working = work(sheet, targets, place, self.system, done=done)
        rows: list[list[Rich]] = [
            [
                symbol(given.name),
                (q := quantity(given.name)).meaning,
                self.measure(given.value, q.kind),
                source(given.origin),
            ]
            for given in working.givens
            if math.isfinite(given.value)
        ]
        return Group(
            Table(["Given", "Meaning", "Value", "Source, if not the project file"], rows), steps(working.lines)
        )
