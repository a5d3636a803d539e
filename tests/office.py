"""What the tests of the whole product share: the command line, and small projects to give it."""

import subprocess
import sys

import nbformat
from pypdf import PdfReader

from mse_rel import shipped

PROTOTYPE = shipped.examples()["prototype-geogrid"].read_text(encoding="utf-8")
# Everything but the minimum length is by others, so its package is quick to build.
BARE = """\
format: 1
units: SI
project: {title: Bare wall, date: 2026-01-05}
design: {code: fhwa-gec11}
soils:
  fill: {unit_weight: 20, friction_angle: 34}
products:
  G: {type: geogrid, ultimate_strength: 60, reduction_factor: 3}
sections:
  - name: A
    type: mse
    height: 4
    length: 3
    reinforced_soil: fill
    by_others: [rupture, pullout, connection, sliding, layer_sliding, eccentricity, bearing, global, compound]
    layers:
      - {depth: 0.4, spacing: 0.8, count: 5, product: G}
"""


def command(*arguments):
    return [sys.executable, "-m", "mse_rel", *map(str, arguments)]


def run(*arguments, **options):
    return subprocess.run(command(*arguments), capture_output=True, encoding="utf-8", timeout=400, **options)


def write(folder, text, name="wall.yaml"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def write_notebook(file, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    if sources[0].startswith("project ="):
        cells[0].metadata["tags"] = ["parameters"]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), file)


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def shown(block):
    """The words of a block, as a reader sees them."""
    from bs4 import BeautifulSoup

    html = block._repr_mimebundle_()["text/html"].replace("</td>", " </td>").replace("</th>", " </th>")
    return " ".join(BeautifulSoup(html, "html.parser").get_text().split())
