"""Distributions of single inputs, as maps from a standard normal variable."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtr


@dataclass(frozen=True)
class Marginal(ABC):
    """A distribution given by the mean and standard deviation of the variable itself."""

    mean: float
    sd: float

    def __post_init__(self) -> None:
        if not (math.isfinite(self.mean) and math.isfinite(self.sd) and self.sd >= 0):
            raise ValueError(f"{self} needs a finite mean and a finite standard deviation that is not negative")

    @abstractmethod
    def from_normal(self, z: ArrayLike) -> np.ndarray:
        """The value that has the same cumulative probability as the standard normal value z."""


class Normal(Marginal):
    def from_normal(self, z: ArrayLike) -> np.ndarray:
        return self.mean + self.sd * np.asarray(z)


class Lognormal(Marginal):
    def __post_init__(self) -> None:
        super().__post_init__()
        if self.mean <= 0:
            raise ValueError(f"a lognormal variable needs a positive mean, not {self.mean:g}")

    @property
    def log_sd(self) -> float:
        return math.sqrt(math.log1p((self.sd / self.mean) ** 2))

    def from_normal(self, z: ArrayLike) -> np.ndarray:
        log_sd = self.log_sd
        return self.mean * np.exp(log_sd * (np.asarray(z) - log_sd / 2))


class Uniform(Marginal):
    def from_normal(self, z: ArrayLike) -> np.ndarray:
        z = np.asarray(z)
        half_width = math.sqrt(3) * self.sd
        from_nearer_end = 2 * half_width * ndtr(-np.abs(z))
        return np.where(z < 0, (self.mean - half_width) + from_nearer_end, (self.mean + half_width) - from_nearer_end)


class Gumbel(Marginal):
    """The distribution of largest values."""

    def from_normal(self, z: ArrayLike) -> np.ndarray:
        z = np.asarray(z)
        scale = self.sd * math.sqrt(6) / math.pi
        # Past z = 37, ln Φ(z) underflows; there -ln Φ(z) equals Φ(-z) to rounding.
        reduced = -np.log(-log_ndtr(np.minimum(z, 37)))
        if np.any(z > 37):
            reduced = np.where(z > 37, -log_ndtr(-z), reduced)
        return self.mean + scale * (reduced - np.euler_gamma)


@dataclass(frozen=True)
class _FromSciPy(Marginal):
    distribution: Any

    def __post_init__(self) -> None:
        """Moments may be infinite: only the Taylor series and correlations need them."""

    def from_normal(self, z: ArrayLike) -> np.ndarray:
        z = np.asarray(z, dtype=float)
        tail, upper = np.asarray(ndtr(-np.abs(z))), z > 0
        values = np.empty(z.shape)
        values[upper] = self.distribution.isf(tail[upper])
        values[~upper] = self.distribution.ppf(tail[~upper])
        return values


_FAMILIES: dict[str, type[Marginal]] = {"norm": Normal, "lognorm": Lognormal, "uniform": Uniform, "gumbel_r": Gumbel}


def as_marginal(name: str, distribution: Any) -> Marginal:
    """One of the classes above, from itself or from a frozen SciPy distribution."""
    if isinstance(distribution, Marginal):
        return distribution
    if not all(hasattr(distribution, attribute) for attribute in ("dist", "ppf", "isf")):
        raise ValueError(
            f"variable {name!r} must be a frozen SciPy distribution, such as scipy.stats.norm(10, 2), "
            f"not {type(distribution).__name__}"
        )
    if not hasattr(distribution.dist, "pdf"):
        raise ValueError(f"variable {name!r} is discrete; only continuous distributions can be used")
    lowest = distribution.support()[0]
    if np.ndim(lowest):
        raise ValueError(f"variable {name!r} has arrays as parameters; give one distribution for each name")
    if np.isnan(lowest):
        raise ValueError(f"variable {name!r} has parameters that SciPy rejects, such as a scale that is not positive")
    mean, variance = map(float, distribution.stats("mv"))
    family = _FAMILIES.get(distribution.dist.name)
    if family is None or (family is Lognormal and lowest != 0):
        return _FromSciPy(mean, math.sqrt(variance), distribution)
    return family(mean, math.sqrt(variance))
