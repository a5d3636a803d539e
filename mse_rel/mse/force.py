"""A force on the reinforced block, as names on a sheet."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from mse_rel.formula import Sheet, formula
from mse_rel.formula.functions import Value
from mse_rel.mse.wall import MseWall
from mse_rel.walls.wall import present

STATICS = "statics"
LoadType = Literal["EV", "EH", "ES", "LS", "WA", "EQ", "IR"]


class Force(NamedTuple):
    """Names on the sheet. x is measured from the toe and y from the plane; `weighs` marks a load that has mass."""

    label: str
    type: LoadType
    vertical: str | None = None
    x: str | None = None
    horizontal: str | None = None
    y: str | None = None
    weighs: bool = False


@formula("x", STATICS)
def half(length: Value) -> Value:
    return length / 2


@formula("y", STATICS)
def third(length: Value) -> Value:
    return length / 3


def placed(part: Sheet, label: str, type: LoadType, vertical: str | None = None, **more: str | bool) -> Force:
    names = {key: part.resolve(name) if isinstance(name, str) else name for key, name in more.items()}
    return Force(label, type, vertical and part.resolve(vertical), **names)  # type: ignore[arg-type]


def surcharges(wall: MseWall) -> Iterator[tuple[str, str, str, LoadType]]:
    surcharge = wall.section.surcharge
    if present(surcharge.dead):
        yield "dead", "q_d", "dead surcharge", "EV" if surcharge.is_soil else "ES"
    if present(surcharge.live):
        yield "live", "q_l", "traffic", "LS"
