"""The lognormal closed form of Bathurst and Javankhoshdel (2017).

Each step is a function of one expression, so that a calculation package can print the line that it computes.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import log, sqrt
from numpy.typing import ArrayLike
from scipy.special import ndtr

from .marginals import Lognormal
from .sampling import SamplingResult, monte_carlo_batch
from .space import Space, Values

Number = Any
"""A float, or an array of them."""


@dataclass(frozen=True)
class Bias:
    """Statistics of measured over predicted values; `dependency` is their correlation with the predicted value."""

    mean: float
    cov: float
    dependency: float = 0.0

    def __post_init__(self) -> None:
        if not 0 < self.mean < math.inf:
            raise ValueError(f"the mean of a bias must be positive, not {self.mean:g}")
        if not 0 <= self.cov < math.inf:
            raise ValueError(f"the COV of a bias must be zero or positive, not {self.cov:g}")
        if not abs(self.dependency) <= 1:
            raise ValueError(f"the dependency of a bias must lie between -1 and 1, not {self.dependency:g}")


@dataclass(frozen=True)
class ClosedFormResult:
    """The operational factor of safety and the index, with beta = a ln(factor of safety) + b."""

    ofs: Number
    beta: Number
    pf: Number
    a: Number
    b: Number


def operational_factor_of_safety(F_n: Number, mu_R: Number, mu_Q: Number) -> Number:
    return F_n * mu_R / mu_Q


def load_spread(COV_Qn: Number, COV_lambda_Q: Number) -> Number:
    return (1 + COV_Qn**2) * (1 + COV_lambda_Q**2)


def resistance_spread(COV_Rn: Number, COV_lambda_R: Number) -> Number:
    return (1 + COV_Rn**2) * (1 + COV_lambda_R**2)


def log_deviation(
    w_Q: Number,
    w_R: Number,
    rho_R: Number,
    COV_Rn: Number,
    COV_lambda_R: Number,
    rho_Q: Number,
    COV_Qn: Number,
    COV_lambda_Q: Number,
    rho_n: Number,
) -> Number:
    return sqrt(
        log(
            w_Q
            * w_R
            * (1 + rho_R * COV_Rn * COV_lambda_R) ** 2
            * (1 + rho_Q * COV_Qn * COV_lambda_Q) ** 2
            / (1 + rho_n * COV_Rn * COV_Qn) ** 2
        )
    )


def reliability_index(OFS: Number, w_Q: Number, w_R: Number, sigma_ln: Number) -> Number:
    return log(OFS * sqrt(w_Q / w_R)) / sigma_ln


def slope(sigma_ln: Number) -> Number:
    return 1 / sigma_ln


def intercept(mu_R: Number, mu_Q: Number, w_Q: Number, w_R: Number, sigma_ln: Number) -> Number:
    return log(mu_R / mu_Q * sqrt(w_Q / w_R)) / sigma_ln


def closed_form(
    factor_of_safety: ArrayLike,
    load: Bias,
    resistance: Bias,
    cov_load: ArrayLike = 0.0,
    cov_resistance: ArrayLike = 0.0,
    rho_nominal: ArrayLike = 0.0,
) -> ClosedFormResult:
    """The index for a nominal resistance over nominal load. The COVs and rho are those of the nominal values."""
    F_n = _within("the factor of safety", factor_of_safety, 0, math.inf, "zero or positive")
    COV_Qn = _within("cov_load", cov_load, 0, 1e100, "zero or positive")
    COV_Rn = _within("cov_resistance", cov_resistance, 0, 1e100, "zero or positive")
    rho_n = _within("rho_nominal", rho_nominal, -1, 1, "between -1 and 1")
    if not (isinstance(load, Bias) and isinstance(resistance, Bias)):
        raise ValueError("load and resistance must each be a Bias, such as Bias(mean=1.1, cov=0.1)")
    products = (
        rho_n * COV_Rn * COV_Qn,
        resistance.dependency * COV_Rn * resistance.cov,
        load.dependency * COV_Qn * load.cov,
    )
    if any(np.any(product <= -1) for product in products):
        raise ValueError("a correlation times its two COVs is -1 or less, which no lognormal variables can have")
    w_Q, w_R = load_spread(COV_Qn, load.cov), resistance_spread(COV_Rn, resistance.cov)
    with np.errstate(divide="ignore", invalid="ignore"):
        sigma_ln = log_deviation(
            w_Q, w_R, resistance.dependency, COV_Rn, resistance.cov, load.dependency, COV_Qn, load.cov, rho_n
        )
        # The root of a rounding error is about 1e-8.
        if not np.all(sigma_ln > 1e-7):
            raise ValueError("these COVs and correlations leave no positive variance, so there is no reliability index")
        ofs = operational_factor_of_safety(F_n, resistance.mean, load.mean)
        beta = reliability_index(ofs, w_Q, w_R, sigma_ln)
    b = intercept(resistance.mean, load.mean, w_Q, w_R, sigma_ln)
    return ClosedFormResult(ofs, beta, ndtr(-beta), slope(sigma_ln), b)


def required_factor_of_safety(
    target_beta: ArrayLike,
    load: Bias,
    resistance: Bias,
    cov_load: ArrayLike = 0.0,
    cov_resistance: ArrayLike = 0.0,
    rho_nominal: ArrayLike = 0.0,
) -> Number:
    """The nominal factor of safety at which `closed_form` gives the target index."""
    target = _within("the target index", target_beta, -1e100, 1e100, "a finite number")
    line = closed_form(1.0, load, resistance, cov_load, cov_resistance, rho_nominal)
    return np.exp((target - line.b) / line.a)


def sample_closed_form(
    factor_of_safety: float,
    load: Bias,
    resistance: Bias,
    cov_load: float = 0.0,
    cov_resistance: float = 0.0,
    rho_nominal: float = 0.0,
    samples: int = 10**6,
    seed: int = 1,
) -> SamplingResult:
    """Check `closed_form` by sampling its four lognormals; raises CorrelationError if they cannot exist."""
    if np.ndim(closed_form(factor_of_safety, load, resistance, cov_load, cov_resistance, rho_nominal).beta):
        raise ValueError("sampling checks one case at a time; give numbers, not arrays")
    variables = {
        "nominal load": Lognormal(1, cov_load),
        "nominal resistance": Lognormal(1, cov_resistance),
        "load bias": Lognormal(load.mean, load.mean * load.cov),
        "resistance bias": Lognormal(resistance.mean, resistance.mean * resistance.cov),
    }
    correlations = {
        ("nominal load", "nominal resistance"): rho_nominal,
        ("nominal load", "load bias"): load.dependency,
        ("nominal resistance", "resistance bias"): resistance.dependency,
        # The closed form takes these as zero. Left out, they would be inherited through a correlation of ±1.
        ("nominal load", "resistance bias"): 0.0,
        ("nominal resistance", "load bias"): 0.0,
        ("load bias", "resistance bias"): 0.0,
    }
    space = Space(variables, {pair: rho for pair, rho in correlations.items() if all(variables[n].sd for n in pair)})

    def margin(x: Values) -> np.ndarray:
        capacity = factor_of_safety * x["nominal resistance"] * x["resistance bias"]
        return (capacity - x["nominal load"] * x["load bias"])[:, None]

    return monte_carlo_batch(margin, space, samples, seed)[0][0]


def _within(name: str, value: ArrayLike, lowest: float, highest: float, expected: str) -> np.ndarray:
    array = np.asarray(value, dtype=float)
    valid = (array >= lowest) & (array <= highest)
    if not valid.all():
        raise ValueError(f"{name} must be {expected}, not {array[~valid].flat[0]:g}")
    return array
