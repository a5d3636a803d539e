"""Layers of reinforcement: as written, in a list or a table, and one by one."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from mse_rel.project import limits
from mse_rel.project.blocks import Block, ListOf, Nested, Problem, key, keys_in
from mse_rel.project.numbers import Physical, Whole
from mse_rel.project.reading import Address, Reading
from mse_rel.project.tables import Columns
from mse_rel.project.tree import Items, Node, Scalar
from mse_rel.project.words import File, NameIn

LENGTH = Physical("length", 0.1, 200)
_POSITION = Physical("length", 0, 200)


class LayerRun(Block):
    """One layer or, with `count` and `spacing`, a run of equal layers going down."""

    one_of = (("depth", "elevation"),)

    depth: float | None = key("Depth below the top of the wall.", None, _POSITION)
    elevation: float | None = key("Height above the base of the wall.", None, _POSITION)
    product: str = key("Name of the product.", form=NameIn("products"))
    length: float | None = key("Length; the section's if absent.", None, LENGTH)
    coverage: float | None = key(
        "Share of the wall's length that the product covers; 1 for a geosynthetic if absent.",
        None,
        Physical("ratio", 0.001, 1, ceiling=1),
    )
    strips: int | None = key("Steel strips or mats on each panel; 1 for a mat if absent.", None, Whole(1, 100))
    tributary: float | None = key(
        "Height of wall that the layer carries; between the midpoints to its neighbours if absent.",
        None,
        Physical("length", 0.01, 20),
    )
    connection_strength: float | None = key(
        "Long-term strength of this layer's connection.", None, Physical("line_load", 0.01, 5000)
    )
    count: int = key("Number of layers in the run.", 1, Whole(1, limits.LAYERS))
    spacing: float | None = key("Vertical spacing within the run.", None, Physical("length", 0.02, 20))

    def problems(self) -> Iterator[Problem]:
        if self.count > 1 and self.spacing is None:
            yield "spacing", f"a run of {self.count} layers needs a spacing", "Give it"
        if self.coverage is not None and self.strips is not None:
            yield "strips", "'coverage' is given too", "Keep one of them"

    def depths(self, height: Any) -> list[Any]:
        first = height - self.elevation if self.depth is None else self.depth
        return [first + i * self.spacing if i and self.spacing is not None else first for i in range(self.count)]


@dataclass(frozen=True)
class Layer:
    """One layer. Its numbers are arrays where the project's are."""

    depth: float
    length: float
    product: str
    coverage: float | None
    strips: int | None
    tributary: float | None
    connection_strength: float | None


LAYER_COLUMNS = Columns([name for name in keys_in(LayerRun) if name != "product"], ["product"], required=["product"])


class Layers(ListOf):
    def __init__(self) -> None:
        super().__init__(Nested(LayerRun), 1, limits.LAYERS)

    def read(self, node: Node, address: Address, reading: Reading) -> tuple[Any, ...]:
        if isinstance(node, Scalar):
            node = Items(list(reading.table(File().read(node, address, reading), LAYER_COLUMNS, address)))
        return super().read(node, address, reading)

    def schema(self, definitions: dict[str, Any]) -> dict[str, Any]:
        return {"anyOf": [super().schema(definitions), {"type": "string"}]}

    def describe(self) -> str:
        return f"{super().describe()}, or a table's file"
