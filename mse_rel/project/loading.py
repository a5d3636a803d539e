"""From a file to a project."""

import os
import re
from pathlib import Path

from mse_rel.project import inheritance, paths, rules
from mse_rel.project.blocks import Nested
from mse_rel.project.errors import Fault, ProjectError, refusal
from mse_rel.project.files import decode, read_bytes
from mse_rel.project.materials import BarMat
from mse_rel.project.model import FORMAT, Project
from mse_rel.project.reading import Reading
from mse_rel.project.source import Source
from mse_rel.project.spelling import fold, match
from mse_rel.project.tree import Items, Keys, Node, Scalar, changed, is_null, parse


def load(path: str | os.PathLike[str], base: str | os.PathLike[str] | None = None) -> Project:
    """Read a project file, or raise `ProjectError` with all its faults.

    The files that it names are found from the folder `base`, which by default is its own.
    """
    file = Path(path)
    original = decode(read_bytes(file), file)
    tree, faults = parse(original.text, str(file))
    folder = file.absolute().parent.resolve()
    reading = Reading(str(file), folder if base is None else Path(base).resolve(), faults=faults)
    return build(Source(folder / file.name, original, tree, tree, reading))


def build(source: Source) -> Project:
    reading = source.reading
    tree = _prepared(source.tree, reading)
    reading.mark(tree, ())
    project = Nested(Project).read(tree, (), reading)
    rules.examine(project, reading)
    if reading.faults:
        raise ProjectError(_in_order(reading))
    for section in project.sections:
        section._system = project.units
    project._source = source
    return _one_mat_a_panel(project)


def _prepared(tree: Node, reading: Reading) -> Keys:
    """Settle what the reading of everything else depends on: the format, the units, the names and `like`."""
    if not isinstance(tree, Keys):
        problem = "the file is empty" if is_null(tree) else "this is not a project file"
        raise refusal(reading.file, 1, problem, "Start from the file that `mse-rel new` writes")
    _check_format(tree, reading)
    reading.system = "US" if _word(tree, "units") == "us" else "SI"
    reading.system_known = _word(tree, "units") in ("si", "us")
    for block in ("soils", "products"):
        reading.names[block] = list(node.values) if isinstance(node := tree.get(block), Keys) else []
    written = inheritance.section_nodes(tree)
    names = reading.names["sections"] = inheritance.section_names(written)
    _check_names(written, names, reading)
    sections = inheritance.resolved(written, reading)
    reading.nailed = {name for name, node in zip(names, sections, strict=True) if _word(node, "type") == "nail"}
    return changed(tree, values=tree.values | {match("sections", tree.values): Items(sections)}) if written else tree


def _word(node: Node, key: str) -> str:
    value = node.get(key) if isinstance(node, Keys) else None
    return fold(value.text) if isinstance(value, Scalar) else ""


def _check_format(tree: Keys, reading: Reading) -> None:
    node = tree.get("format")
    if isinstance(node, Scalar) and re.fullmatch(r"[0-9]{1,9}(\.[0-9]+)?", node.text) and float(node.text) > FORMAT:
        problem = f"format {node.text} is newer than this version of mse-rel, which reads format {FORMAT}"
        raise ProjectError([Fault(reading.file, node.line, "format", problem, "Upgrade mse-rel")])


def _check_names(sections: list[Node], names: list[str], reading: Reading) -> None:
    seen = set()
    for i, (node, name) in enumerate(zip(sections, names, strict=True)):
        if (plain := " ".join(name.casefold().split())) in seen and isinstance(node, Keys):
            names[i] = str(i)
            reading.fault(
                ("sections", i, "name"), f"an earlier section is named '{name}'", "Rename one", node.get("name")
            )
        seen.add(plain)


def _in_order(reading: Reading) -> list[Fault]:
    """By file and line. A fault that several sections inherit is told once."""
    unique: dict[object, Fault] = {}
    for fault in reading.faults:
        unique.setdefault((fault.file, fault.line, fault.path.rpartition(".")[2], fault.problem), fault)
    return sorted(unique.values(), key=lambda fault: (fault.file != reading.file, fault.file, fault.line or 0))


def _one_mat_a_panel(project: Project) -> Project:
    mats = [
        (("sections", i, "layers", j, "strips"), 1)
        for i, section in enumerate(project.sections)
        for j, run in enumerate(section.layers)
        if isinstance(project.products[run.product], BarMat) and run.strips is None and run.coverage is None
    ]
    return paths.substituted(project, mats)
