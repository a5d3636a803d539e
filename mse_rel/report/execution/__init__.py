"""Joins notebooks and executes them once, through papermill, in a kernel of this interpreter."""

import importlib
import sys

# Where JupyterLab is installed, jsonschema spends a second compiling a grammar of IRIs that no notebook schema uses.
if not {"jsonschema", "rfc3987_syntax"} & sys.modules.keys():
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    try:
        importlib.import_module("jsonschema")
    finally:
        del sys.modules["rfc3987_syntax"]

from mse_rel.report.execution.joining import NotebookError, NotebookRun
from mse_rel.report.execution.running import execute

__all__ = ["NotebookError", "NotebookRun", "execute"]
