"""Runs pandoc as a separate program."""

import importlib.util
import shutil
import subprocess
from functools import cache
from pathlib import Path

from mse_rel.report.render.model import RenderError


def pandoc(arguments: list[str], source: str) -> tuple[bytes, str]:
    """Its output and its warnings."""
    try:
        done = subprocess.run([_program(), *arguments], input=source.encode(), capture_output=True, check=False)
    except OSError as error:
        raise RenderError(f"pandoc could not be started: {error}") from error
    warnings = done.stderr.decode(errors="replace").strip()
    if done.returncode:
        raise RenderError(f"pandoc failed with status {done.returncode}: {warnings}")
    return done.stdout, warnings


@cache
def _program() -> str:
    # pypandoc's own search starts every pandoc it can find, and prefers the newest to the one that was tested.
    package = importlib.util.find_spec("pypandoc")
    if package and package.origin:
        for name in ("pandoc", "pandoc.exe"):
            if (bundled := Path(package.origin).with_name("files") / name).is_file():
                return str(bundled)
    if installed := shutil.which("pandoc"):
        return installed
    raise RenderError("pandoc was not found. Install it with: pip install pypandoc-binary")
