"""Sizing, solving for one input, quantities and calibration, all through the limit states of the checks."""

from mse_rel.design.solving import solve

__all__ = ["solve"]
