"""Divides a long document into parts that are written one at a time, to bound memory."""

from collections.abc import Sequence

from mse_rel.report.render.model import Node

_HEAVIEST_PART = 25_000  # table cells or their like: some 130 sheets, which take Typst 400 MB


def divide(nodes: Sequence[Node]) -> list[list[Node]]:
    """Parts begin with a chapter where they can, since each begins a new sheet."""
    parts: list[list[Node]] = [[]]
    weight = 0.0
    for node in nodes:
        if node["kind"] == "heading" and weight > _HEAVIEST_PART * (1 if node["level"] == 1 else 2):
            parts.append([])
            weight = 0
        parts[-1].append(node)
        weight += _weight(node)
    return parts


def _weight(node: Node) -> float:
    match node["kind"]:
        case "table":
            return len(node["headers"]) * (len(node["rows"]) + 2)
        case "figure":
            return len(node["picture"].content) / 500
        case "listing":
            return len(node["text"]) / 30
    return 20
