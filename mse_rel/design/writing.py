"""A section's layers as the file has them, and as they are written back with their units and spreads."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from mse_rel.design.choices import Option
from mse_rel.formula.units import KINDS, System
from mse_rel.project import Project
from mse_rel.project.inheritance import section_nodes
from mse_rel.project.spelling import fold, match
from mse_rel.project.tree import Items, Keys, Node, Scalar, parse

_CHOSEN = ("product", "strips", "length", "count", "spacing")
_SAME = 1e-9


@dataclass(frozen=True)
class Written:
    """One layer. `entry` is the place in the list that it came from; `keys` and `spacing` are as they were typed."""

    depth: float
    entry: int | None
    keys: dict[str, Any]
    option: Option
    spacing: Any = None


class Schedules:
    """The layers of every section, one by one."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._nodes = dict(zip((each.name for each in project.sections), _sections(project), strict=True))
        # A change to a layer brings the list into the section, from a table or from the section that it is like.
        spelt_out = project.replace(
            {f"sections.{each.name}.layers.0.product": each.layers[0].product for each in project.sections}
        )
        self.layers = {
            section.name: self._one_by_one(section, node.get("layers"))
            for section, node in zip(project.sections, _sections(spelt_out), strict=True)
        }

    def _one_by_one(self, section: Any, node: Any) -> list[Written]:
        self._refuse_lost_spreads(section)
        layers = []
        for entry, (run, item) in enumerate(zip(section.layers, getattr(node, "items", [node]), strict=True)):
            typed = {fold(key): _plain(value) for key, value in item.values.items() if item.get(key) is not None}
            keys = {key: value for key, value in typed.items() if key not in _CHOSEN}
            for i, depth in enumerate(run.depths(section.height)):
                key, position = ("depth", depth) if run.elevation is None else ("elevation", section.height - depth)
                own = keys | {key: tidy(position, self.project.units)} if i else keys
                layers.append(Written(depth, entry, own, Option(run.product, run.strips), typed.get("spacing")))
        return layers

    def _refuse_lost_spreads(self, section: Any) -> None:
        project, prefix = self.project, f"sections.{section.name}.layers."
        named = [path for each in project.reliability.correlations for path in each.between]
        named += section.experiments.factors if section.experiments else ()
        for path in (path for path in project.uncertain if path.startswith(prefix)):
            entry, _, key = path.removeprefix(prefix).partition(".")
            if key == "length":
                problem = "sizing gives a section one length, so this spread would be lost"
                raise project.refuse(path, problem, "Give it to the section's length")
            if section.layers[int(entry)].count > 1 or (path in named and any(r.count > 1 for r in section.layers)):
                problem = "sizing may split a run of layers, which would change the meaning of this uncertain input"
                raise project.refuse(path, problem, "List the section's layers one by one")

    def is_from_table(self, name: str) -> bool:
        return isinstance(self._nodes[name].get("layers"), Scalar)

    def separated(self) -> Project:
        """The project with an entry for each layer, and one length for each section."""
        changes: dict[str, Any] = {}
        for section in self.project.sections:
            changes[f"sections.{section.name}.layers"] = [_entry([layer]) for layer in self.layers[section.name]]
            if section.length is None:
                changes[f"sections.{section.name}.length"] = f"{max(x.length for x in section.schedule())!r} m"
        return self.project.replace(changes)

    def rewritten(self, designs: Mapping[str, tuple[float, Sequence[Written]]]) -> Project:
        """The project with a length and layers for every section. One that is `like` another repeats nothing."""
        system, changes = self.project.units, {}
        values = {
            name: {"length": tidy(length, system), "layers": self._runs(name, layers)}
            for name, (length, layers) in designs.items()
        }
        for name, own in values.items():
            like = self._nodes[name].get("like")
            parent = values[str(match(like.text.strip(), values))] if isinstance(like, Scalar) else {}
            for key, value in own.items():
                if match(key, self._nodes[name].values) or parent.get(key) != value:
                    changes[f"sections.{name}.{key}"] = value
        return self.project.replace(changes)

    def _runs(self, name: str, layers: Sequence[Written]) -> list[dict[str, Any]]:
        """Entries with a comment or a spread among them are split where they must be, and never joined."""
        apart = self._has_comments(name) or any(isinstance(v, dict) for layer in layers for v in layer.keys.values())
        apart &= layers[0].entry is not None
        ordered = list(layers) if apart else sorted(layers, key=lambda layer: layer.depth)
        entries = []
        while ordered:
            count = 1
            while count < len(ordered) and _continues(ordered[:count], ordered[count], apart):
                count += 1
            if count == 2 and (ordered[0].entry is None or ordered[0].entry != ordered[1].entry):
                count = 1
            run, ordered = ordered[:count], ordered[count:]
            typed = run[0].spacing if count > 1 and run[0].entry == run[1].entry else None
            entries.append(_entry(run, count > 1 and (typed or tidy(run[1].depth - run[0].depth, self.project.units))))
        return entries

    def _has_comments(self, name: str) -> bool:
        node = self._nodes[name].get("layers")
        if not isinstance(node, Items) or node.span is None:
            return False
        start, end = node.span
        return "#" in self.project.text[start:end] + self.project.text[end:].partition("\n")[0]


def chosen(layers: Sequence[Written], options: Sequence[Option]) -> list[Written]:
    """The layers in their own order, with these options from the top down."""
    depths = sorted(layer.depth for layer in layers)
    return [replace(layer, option=options[depths.index(layer.depth)]) for layer in layers]


def moved(wall: Any, like: Written) -> list[Written]:
    """The layers of a respaced wall, by their height over the base, from which the courses are counted."""
    shared = {key: value for key, value in like.keys.items() if key == "coverage"}
    return [
        Written(
            depth, None, {"elevation": tidy(wall.section.height - depth, wall.project.units), **shared}, like.option
        )
        for depth in wall.depth.tolist()
    ]


def tidy(length: float, system: System) -> str:
    """A length as one would type it: in metres or feet, or in inches where feet do not come out even."""
    usual, small = (length / KINDS[kind].unit(system).size for kind in ("length", "size"))
    if system == "US" and abs(usual - round(usual, 4)) > _SAME > abs(small - round(small, 4)):
        return f"{round(small, 4):.12g} in"
    return f"{round(usual, 10) + 0.0:.12g}"


def _continues(run: Sequence[Written], layer: Written, apart: bool) -> bool:
    def rest(each: Written) -> tuple[Any, ...]:
        return each.option, {key: key in ("depth", "elevation") or value for key, value in each.keys.items()}

    gap = layer.depth - run[-1].depth
    even = len(run) == 1 or math.isclose(gap, run[1].depth - run[0].depth, abs_tol=_SAME)
    return even and gap >= 0.02 and rest(layer) == rest(run[0]) and not (apart and layer.entry != run[0].entry)


def _entry(run: Sequence[Written], spacing: Any = None) -> dict[str, Any]:
    first = run[0]
    entry = {key: value for key, value in first.keys.items() if key in ("depth", "elevation")}
    entry |= {"spacing": spacing, "count": len(run)} if len(run) > 1 else {}
    return entry | {key: value for key, value in first.option._asdict().items() if value is not None} | first.keys


def _sections(project: Project) -> list[Any]:
    return section_nodes(parse(project.text, str(project.path))[0])


def _plain(node: Node) -> Any:
    if isinstance(node, Keys):
        return {key: _plain(value) for key, value in node.values.items()}
    assert isinstance(node, Scalar)
    return None if node.null else node.text
