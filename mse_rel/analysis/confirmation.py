"""Independent checks of an index by sampling. They add no result rows."""

from dataclasses import dataclass
from functools import lru_cache

from mse_rel.analysis.indices import Reliability
from mse_rel.reliability.closed_form import closed_form, required_factor_of_safety, sample_closed_form
from mse_rel.reliability.correlation import CorrelationError
from mse_rel.reliability.sampling import SamplingResult, importance_sampling_batch

_ABOUT_DESIGN_POINT = 4000
_PLAIN = 200_000
_WITHIN_REACH = 3.0
# The sections of one wall mostly repeat the same check.
_sampled = lru_cache(maxsize=64)(sample_closed_form)


@dataclass(frozen=True)
class SampledClosedForm:
    """`impossible` says why the limit state's own correlations could not be sampled, and ρn was taken as 0."""

    factor_of_safety: float
    rho_nominal: float
    beta: float
    sampled: SamplingResult
    impossible: str | None


def confirm_closed_form(found: Reliability, safety: float, level: str, seed: int) -> SampledClosedForm:
    """At this factor of safety or, if failures there are too rare to count, at the one that gives an index of 3."""

    def attempt(impossible: str | None) -> SampledClosedForm:
        inputs = found.statistics.at(level)
        if impossible:
            inputs["rho_nominal"] = 0.0
        checked_at = min(safety, float(required_factor_of_safety(_WITHIN_REACH, **inputs)))
        sampled = _sampled(checked_at, **inputs, samples=_PLAIN, seed=seed)
        beta = float(closed_form(checked_at, **inputs).beta)
        return SampledClosedForm(checked_at, inputs["rho_nominal"], beta, sampled, impossible)

    try:
        return attempt(None)
    except CorrelationError as error:
        return attempt(str(error))


def confirm_form(found: Reliability, place: int, seed: int) -> SamplingResult:
    """Importance sampling about one row's design point."""
    margin, space = found.margin, found.space
    assert margin and space
    return importance_sampling_batch(
        lambda values: margin(values)[:, [place]], space, [found.form[place]], _ABOUT_DESIGN_POINT, seed
    )[0]
