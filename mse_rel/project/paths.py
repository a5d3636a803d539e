"""Finding and substituting the values of a model by their paths."""

from collections.abc import Collection, Sequence
from typing import Any

from pydantic import BaseModel

from mse_rel.project.errors import quote, suggest
from mse_rel.project.reading import Address
from mse_rel.project.sections import MseSection, NailSection
from mse_rel.project.spelling import match
from mse_rel.project.words import position_in

_MOVES_LAYERS = ("height", "depth", "elevation", "spacing")


def first_name(words: list[str], names: Collection[str]) -> tuple[str | None, list[str]]:
    """The longest name that the words begin with, since a name may hold dots, and the words after it."""
    for count in range(len(words), 0, -1):
        if (name := match(".".join(words[:count]), names)) is not None:
            return name, words[count:]
    return None, words


def address_of(project: Any, path: str) -> Address:
    value, words = project, path.split(".")
    address: list[str | int] = []
    while words:
        steps: dict[str, Any]
        if isinstance(value, tuple):
            steps = {getattr(item, "name", str(i)): i for i, item in enumerate(value)}
        else:
            children = vars(value) if isinstance(value, BaseModel) else value if isinstance(value, dict) else {}
            steps = {name: name for name in children}
        name, words = first_name(words, steps)
        if name is not None:
            step = steps[name]
        elif isinstance(value, tuple) and (step := position_in(words[0], len(value))) is not None:
            words = words[1:]
        else:
            raise project.refuse(path, f"there is no {quote(words[0])} here", suggest(words[0], steps))
        address.append(step)
        value = getattr(value, step) if isinstance(value, BaseModel) else value[step]
    return tuple(address)


def substituted(value: Any, changes: Sequence[tuple[Address, Any]]) -> Any:
    """A copy that shares everything but the blocks on the way to the changes."""
    below: dict[Any, list[tuple[Address, Any]]] = {}
    for address, new in changes:
        if address:
            below.setdefault(address[0], []).append((address[1:], new))
        else:
            value = new
    if not below:
        return value
    if isinstance(value, tuple):
        return tuple(substituted(item, below[i]) if i in below else item for i, item in enumerate(value))
    children = value if isinstance(value, dict) else vars(value)
    updates = {step: substituted(children[step], inner) for step, inner in below.items()}
    if isinstance(value, dict):
        return value | updates
    copy = value.__copy__()
    vars(copy).update(updates)
    if ("height" in below or "layers" in below) and isinstance(value, MseSection | NailSection):
        if any(len(address) < 2 or address[-1] == "count" for address, _ in below.get("layers", ())):
            copy._order = None
        elif any(address[-1] in _MOVES_LAYERS for address, _ in changes if address):
            copy._order = value._layer_order()
    return copy
