"""The resistance factor that gives a target index, and the index that a code's own factors give."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from mse_rel.analysis.section import SectionResult
from mse_rel.analysis.statistics import Statistics
from mse_rel.formula import formula
from mse_rel.formula.functions import Value
from mse_rel.reliability.closed_form import closed_form, required_factor_of_safety, sample_closed_form
from mse_rel.reliability.correlation import CorrelationError
from mse_rel.reliability.sampling import SamplingResult

SAMPLES = 10**6


@formula("phi_cal", "a design that just passes has a ratio of 1")
def calibrated_factor(gamma_cal: Value, F_n: Value) -> Value:
    return gamma_cal / F_n


@dataclass(frozen=True)
class Sampled:
    """Sampling beside the closed form. Unless `as_given`, both are for nominal values that are independent."""

    closed_form: float
    result: SamplingResult
    as_given: bool


@dataclass(frozen=True)
class Calibration:
    """One limit state. `code_safety` is the nominal factor of safety of a design that just passes the code."""

    title: str
    name: str
    statistics: Statistics
    target: float
    load_factor: float
    code_load_factor: float
    code_safety: float

    @property
    def code_factor(self) -> float:
        return calibrated_factor.function(self.code_load_factor, self.code_safety)

    def safety(self, level: str) -> float:
        """The nominal factor of safety that gives the target."""
        return float(required_factor_of_safety(self.target, **self.statistics.at(level)))

    def factor(self, level: str) -> float:
        return calibrated_factor.function(self.load_factor, self.safety(level))

    def beta(self, safety: float, level: str) -> float:
        return float(closed_form(safety, **self.statistics.at(level)).beta)

    def sampled(self, level: str, seed: int) -> Sampled | None:
        """None if the variables cannot exist even with independent nominal values."""
        safety, given = self.safety(level), self.statistics.at(level)
        for inputs in (given, given | {"rho_nominal": 0.0}):
            try:
                result = sample_closed_form(safety, **inputs, samples=SAMPLES, seed=seed)
            except CorrelationError:
                continue
            return Sampled(float(closed_form(safety, **inputs).beta), result, inputs is given)
        return None


def calibrations(
    section: SectionResult, target: float | None = None, load_factor: float | None = None
) -> Iterator[Calibration]:
    """For each limit state that has bias statistics and a target, unless another `target` is given.

    Where loads take different factors, a layer's load factor is its factored load over its nominal one. The least of
    any layer is used, so that no layer that passes falls under the target.
    """
    if target is not None and not math.isfinite(target):
        raise ValueError(f"the target index must be a finite number, not {target}")
    if load_factor is not None and not 0 < load_factor < math.inf:
        raise ValueError(f"the load factor must be above zero, not {load_factor}")
    for name, found in section.reliability.items():
        checked = section.checked[name]
        goal = found.target.value if target is None and found.target else target
        factors = [
            (row.factored_load / row.load, row.factor_of_safety / row.cdr)
            for row in (checked.static.rows if checked.static else ())
            if row.load and row.factored_load and row.factor_of_safety and row.cdr
        ]
        if factors and goal is not None and not found.statistics.lacking:
            least = round(min(gamma for gamma, _ in factors), 9)
            gamma, safety = (round(value, 9) for value in min(factors, key=lambda pair: pair[1]))
            yield Calibration(checked.state.title, name, found.statistics, goal, load_factor or least, gamma, safety)
