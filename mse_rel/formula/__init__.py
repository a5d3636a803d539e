"""Formulas that both compute and print."""

from mse_rel.formula.definition import Formula, formula
from mse_rel.formula.sheet import Sheet, Sourced

__all__ = ["Formula", "Sheet", "Sourced", "formula"]
