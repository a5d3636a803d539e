from pathlib import Path
from textwrap import dedent

import pytest

from mse_rel.project import ProjectError, load

WALL = """\
# A plain wall.
format: 1
units: SI
design:
  code: aashto-2020
soils:
  fill: {unit_weight: 20, friction_angle: 34}  # tested
products:
  Grid: {type: geogrid, ultimate_strength: 60, reduction_factor: 3, stiffness: 250}
  Strip: {type: steel-strip, width: 50 mm, thickness: 4 mm, zinc: 85 um, yield_strength: 450 MPa}
sections:
  - name: A
    type: mse
    height: 6  # surveyed
    length: 4.2
    reinforced_soil: fill
    layers:
      - {depth: 0.5, spacing: 1, count: 6, product: Grid}
"""


class Files:
    """Writes a project into a folder of its own, starting from a plain wall."""

    wall = WALL
    examples = Path(__file__).parents[2] / "parameters"

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8", "surrogatepass"))
        return path

    def load(self, *swaps, text=WALL, more=""):
        for old, new in zip(swaps[::2], swaps[1::2], strict=True):
            assert old in text
            text = text.replace(old, new, 1)
        return load(self.write("wall.yaml", text + (dedent(more) if more.startswith("\n") else more)))

    def refusal(self, *swaps, **options):
        with pytest.raises(ProjectError) as caught:
            self.load(*swaps, **options)
        return caught.value

    def with_layers(self, content, name="layers.csv"):
        self.write(name, content)
        return self.load("\n      - {depth: 0.5, spacing: 1, count: 6, product: Grid}", f" {name}")


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


@pytest.fixture(scope="session")
def scratch(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("scratch"))


@pytest.fixture(scope="session")
def wall(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("wall")).load()


@pytest.fixture(scope="session")
def nails():
    return load(Files.examples / "soil-nail.yaml")


@pytest.fixture(scope="session")
def steel():
    return load(Files.examples / "steel-strip.yaml")
