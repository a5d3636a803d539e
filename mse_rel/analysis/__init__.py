"""Runs a project's limit states and reliability methods, and holds the result rows."""
