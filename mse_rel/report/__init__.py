"""Executes notebooks and turns their outputs into a calculation package."""
