"""Fills our templates through nbconvert."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import nbformat
from nbconvert.exporters.templateexporter import TemplateExporter

from mse_rel.report.render import model
from mse_rel.report.render.measuring import shortened
from mse_rel.report.render.model import Document

Filters: TypeAlias = Mapping[str, Callable[..., Any]]
TEMPLATES = Path(__file__).with_name("templates")


def export(template: str, document: Document, filters: Filters, **values: Any) -> str:
    """Text is escaped for XML, except in Typst, whose templates quote every string with a filter."""
    exporter = TemplateExporter(
        template_paths=[str(TEMPLATES)],
        template_file=template,
        default_preprocessors=[],
        filters={"shortened": shortened, "plain": model.plain, "spoken": model.spoken, "noted": model.noted, **filters},
    )
    environment = exporter.environment
    environment.autoescape = ".typ" not in template
    environment.trim_blocks = environment.lstrip_blocks = True
    environment.finalize = _printable
    environment.globals.update(document=document, cover=document.cover, model=model, **values)
    # nbconvert copies and validates the notebook it is given, twice for each format; the document stands in for it.
    return exporter.from_notebook_node(nbformat.v4.new_notebook())[0]


def _printable(value: object) -> object:
    return model.printable(value) if type(value) is str else value
