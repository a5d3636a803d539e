"""Reads notebooks and joins them into one, each with its own parameters and a clean namespace."""

import ast
import base64
import copy
import json
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode
from papermill.translators import translate_parameters

ORIGIN = "mse_rel"
"""The key, in a joined cell's metadata, of its run, notebook, label, cell number and heading depth."""

# `%reset` would collect garbage, at a cost that grows with every section already computed.
_FRESH_START = """\
# The next notebook starts with no variables, in the folder where the first one started.
[globals().pop(name) for name in globals().keys() - get_ipython().user_ns_hidden.keys()]
globals().update(get_ipython().user_ns_hidden)
__import__("os").chdir(get_ipython().starting_dir)"""
_MARKDOWN_IMAGE = re.compile(r'(!\[[^\]]*\]\()<?([^()<>"]+?)>?(?=\s+"|\))')
_IMAGE_TYPES = {".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}


class NotebookError(Exception):
    """A notebook could not be read or run. The message names it, and the cell."""


@dataclass(frozen=True)
class NotebookRun:
    """One pass through a notebook. `depth` shifts its headings down."""

    path: Path
    parameters: Mapping[str, str | None]
    label: str
    depth: int = 0
    optional_parameters: bool = False


def join(runs: Sequence[NotebookRun]) -> NotebookNode:
    read = cache(_read)
    joined = nbformat.v4.new_notebook()
    joined.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    joined.metadata.papermill = {}
    for index, run in enumerate(runs):
        path = Path(run.path)
        cells = [(number, copy.deepcopy(cell)) for number, cell in enumerate(read(path), start=1)]
        cells = [(number, cell) for number, cell in cells if not _tagged(cell, "injected-parameters")]
        if run.parameters:
            _inject(run, cells)
        if index:
            cells.insert(0, (0, _code_cell(_FRESH_START)))
        for number, cell in cells:
            cell.id = f"cell-{len(joined.cells)}"
            cell.metadata[ORIGIN] = {
                "run": index,
                "notebook": path.name,
                "label": run.label,
                "cell": number,
                "depth": run.depth,
            }
            joined.cells.append(cell)
    return joined


def describe(cell: NotebookNode) -> str:
    """Where a joined cell came from, as a message names it."""
    origin = cell.metadata[ORIGIN]
    notebook = f"Notebook {origin.notebook} ({origin.label})"
    if not origin.cell:
        return f"{notebook}, while it was being set up"
    first_line = cell.source.strip().partition("\n")[0]
    return f"{notebook}, cell {origin.cell} `{first_line[:80]}`"


def _inject(run: NotebookRun, cells: list[tuple[int, NotebookNode]]) -> None:
    tagged = [position for position, (_, cell) in enumerate(cells) if _tagged(cell, "parameters")]
    if not run.optional_parameters:
        known = {name for position in tagged for name in _assigned_names(run, *cells[position])}
        if unknown := sorted(run.parameters.keys() - known):
            raise NotebookError(
                f"Notebook {run.path} has no parameter {', '.join(unknown)}. "
                f'Give it a default in a cell tagged "parameters"; it has {", ".join(sorted(known)) or "none"}.'
            )
    injected = _code_cell(translate_parameters("python3", "python", dict(run.parameters)), "injected-parameters")
    # After the last tagged cell, or that cell's defaults would win.
    cells.insert(tagged[-1] + 1 if tagged else 0, (0, injected))


def _assigned_names(run: NotebookRun, number: int, cell: NotebookNode) -> set[str]:
    try:
        tree = ast.parse(re.sub(r"(?m)^[%!].*", "", cell.source))
    except SyntaxError as error:
        raise NotebookError(f"Notebook {run.path}, cell {number}: its parameters are not Python: {error}") from None
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}


def _tagged(cell: NotebookNode, tag: str) -> bool:
    return cell.cell_type == "code" and tag in cell.metadata.get("tags", ())


def _code_cell(source: str, *tags: str) -> NotebookNode:
    metadata = NotebookNode(tags=list(tags))
    return NotebookNode(cell_type="code", source=source, metadata=metadata, outputs=[], execution_count=None)


def _read(path: Path) -> list[NotebookNode]:
    try:
        text = path.read_bytes()
    except OSError as error:
        raise NotebookError(f"Notebook {path} cannot be read: {error.strerror}.") from None
    try:
        with warnings.catch_warnings(action="ignore"):
            notebook = nbformat.convert(nbformat.reader.reads(json.dumps(json.loads(text))), 4)
            for number, cell in enumerate(notebook.cells):
                cell.id = str(number)
                if cell.cell_type == "code":
                    cell.update(outputs=[], execution_count=None)
            notebook.nbformat_minor = nbformat.v4.nbformat_minor
            nbformat.validate(notebook, relax_add_props=True)
    except Exception as error:  # nbformat meets a malformed file with errors of every kind.
        cause = str(error).partition("\n")[0][:200]
        raise NotebookError(f"{path} is damaged, or is not a Jupyter notebook: {cause}") from None
    metadata = notebook.metadata
    language = metadata.get("kernelspec", {}).get("language") or metadata.get("language_info", {}).get("name", "python")
    if not str(language).lower().startswith("python"):
        raise NotebookError(f"Notebook {path} is written in {language}; only Python notebooks can be run.")
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            _attach_images(cell, path.parent)
    return notebook.cells


def _attach_images(cell: NotebookNode, folder: Path) -> None:
    """Take in the image files that a Markdown cell shows, since the joined notebook is kept elsewhere."""

    def attach(match: re.Match[str]) -> str:
        file = folder / unquote(match[2])
        if (mime_type := _IMAGE_TYPES.get(file.suffix.lower())) is None or match[2].startswith(("//", "\\\\")):
            return match[0]
        try:
            content = file.read_bytes()
        except OSError:
            return match[0]
        attachments = cell.setdefault("attachments", {})
        name = f"file-{len(attachments)}{file.suffix}"
        attachments[name] = {mime_type: base64.b64encode(content).decode()}
        return f"{match[1]}attachment:{name}"

    cell.source = _MARKDOWN_IMAGE.sub(attach, cell.source)
