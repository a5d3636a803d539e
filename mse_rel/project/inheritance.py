"""`like`: a section takes the keys that it leaves out from an earlier one."""

from mse_rel.project.errors import quote, suggest
from mse_rel.project.reading import REFUSED, Reading
from mse_rel.project.spelling import fold, match
from mse_rel.project.tree import Items, Keys, Node, Scalar, changed


def section_nodes(tree: Node) -> list[Node]:
    node = tree.get("sections") if isinstance(tree, Keys) else None
    return node.items if isinstance(node, Items) else [node] if node else []


def section_names(sections: list[Node]) -> list[str]:
    """A section with no readable name goes by its position."""
    names = [node.get("name") if isinstance(node, Keys) else None for node in sections]
    return [(name.text.strip() if isinstance(name, Scalar) else "") or str(i) for i, name in enumerate(names)]


def resolved(sections: list[Node], reading: Reading) -> list[Node]:
    """Each section with what it inherits; one whose `like` is refused is not read."""
    names = section_names(sections)
    earlier: dict[str, Node] = {}
    found: list[Node] = []
    for i, node in enumerate(sections):
        whole = _inheriting(node, i, earlier, names, reading) if isinstance(node, Keys) else node
        earlier.setdefault(names[i], whole)
        found.append(whole)
    return found


def _inheriting(node: Keys, i: int, earlier: dict[str, Node], names: list[str], reading: Reading) -> Node:
    if (key := match("like", node.values)) is None:
        return node
    own = {name: value for name, value in node.values.items() if name != key}
    if (like := node.get("like")) is None:
        return changed(node, values=own)
    text = like.text.strip() if isinstance(like, Scalar) else ""
    if (name := match(text, earlier)) is None:
        remedy = suggest(text, earlier) if earlier and not match(text, names) else "Name a section that stands above"
        reading.fault(("sections", i, "like"), f"there is no earlier section named {quote(text)}", remedy, like)
        return REFUSED
    if not isinstance(parent := earlier[name], Keys):
        return REFUSED
    given = {"name", *map(fold, own)}
    taken = {name: value for name, value in parent.values.items() if fold(name) not in given}
    reading.inherited.update((i, fold(name)) for name in taken)
    own = {name: value for name, value in own.items() if not (isinstance(value, Scalar) and value.null and value.text)}
    return changed(node, values=taken | own, keys={name: parent.place(name) for name in taken} | node.keys)
