"""Formulas that both compute and print."""
