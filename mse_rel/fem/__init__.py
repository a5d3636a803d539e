"""A staged plane-strain finite-element model of a soil nail wall. Internal: not part of the public API."""

from mse_rel.fem.cut import CannotModel, NailedCut, NailRow, Stratum
from mse_rel.fem.result import COMPLETED, Mechanism, NailForces, Run, Stage
from mse_rel.fem.study import CannotRun, run, run_all

__all__ = [
    "COMPLETED",
    "CannotModel",
    "CannotRun",
    "Mechanism",
    "NailForces",
    "NailRow",
    "NailedCut",
    "Run",
    "Stage",
    "Stratum",
    "run",
    "run_all",
]
