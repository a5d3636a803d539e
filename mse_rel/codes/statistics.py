"""Bias statistics, levels of understanding and target indices on file."""

from typing import NamedTuple

from mse_rel.formula import Sourced


class BiasOnFile(NamedTuple):
    mean: float
    cov: float
    dependency: float
    source: str


_TABLE = "Bathurst and Allen, SR-18, Table 2"

# For geogrids in granular fill. The load's is for the Stiffness Method, and pullout's for the default F* and α.
GEOGRID_BIAS = {
    "load": BiasOnFile(0.96, 0.36, 0.0, f"{_TABLE}; its dependency of 0.09 is not significant and is taken as 0"),
    "rupture": BiasOnFile(1.10, 0.10, 0.0, _TABLE),
    "pullout": BiasOnFile(2.23, 0.55, -0.46, _TABLE),
    "soil_failure": BiasOnFile(1.01, 0.14, 0.0, _TABLE),
}

# The COV of a nominal value (Bathurst and Allen, SR-18).
UNDERSTANDING = {"none": 0.0, "high": 0.1, "typical": 0.2, "low": 0.3}

_REDUNDANT = Sourced(2.33, "Bathurst and Allen, SR-18, for a redundant layer")
_NAILED = Sourced(3.0, "Sivakumar Babu and Singh (2010)")
TARGETS = {
    "mse": {"rupture": _REDUNDANT, "pullout": _REDUNDANT, "soil_failure": Sourced(1.0, "Bathurst and Allen, SR-18")},
    "nail": {"wedge": _NAILED, "global": _NAILED},
}
