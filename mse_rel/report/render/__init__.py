"""Turns an executed notebook into a calculation package in HTML, PDF and Word."""

from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

from mse_rel.report.render.document import assemble
from mse_rel.report.render.html import write_html
from mse_rel.report.render.model import Cover, RenderError
from mse_rel.report.render.pdf import write_pdf
from mse_rel.report.render.word import write_word

if TYPE_CHECKING:
    from nbformat import NotebookNode

__all__ = ["FORMATS", "Cover", "RenderError", "render"]

_WRITERS = {"pdf": write_pdf, "html": write_html, "docx": write_word}
FORMATS = tuple(_WRITERS)


def render(notebook: "NotebookNode", cover: Cover, formats: Collection[str], directory: Path) -> None:
    """Write `package.<format>` into the directory for each format."""
    if unknown := sorted(set(formats) - set(FORMATS)):
        raise RenderError(f"There is no format {', '.join(unknown)}; there are {', '.join(FORMATS)}.")
    if not formats:
        return
    document = assemble(notebook, cover)
    with ThreadPoolExecutor() as pool:
        jobs = [
            pool.submit(write, document, Path(directory, f"package.{name}"))
            for name, write in _WRITERS.items()
            if name in formats
        ]
        for job in jobs:
            job.result()
