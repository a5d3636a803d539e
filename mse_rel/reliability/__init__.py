"""Reliability methods for any function of uncertain inputs. Nothing here knows what a wall is."""

from .closed_form import Bias, closed_form
from .factorial import fit_factorial
from .first_order import form
from .runs import factorial_runs
from .sampling import importance_sampling, monte_carlo
from .taylor_series import taylor

__all__ = [
    "Bias",
    "closed_form",
    "factorial_runs",
    "fit_factorial",
    "form",
    "importance_sampling",
    "monte_carlo",
    "taylor",
]
