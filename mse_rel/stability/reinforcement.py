"""The force envelopes of the reinforcement."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mse_rel.stability.batch import clip, coordinates, table
from mse_rel.stability.model import Array, Element, Value

LIMITS = ("head", "tensile", "pullout")


class Reinforcement:
    """All the elements as tables of one column each. `sign` is -1 to mirror them."""

    def __init__(self, elements: Sequence[Element], sign: float = 1.0) -> None:
        for number, element in enumerate(elements, start=1):
            if element.tensile_capacity is None and element.head_capacity is None and not element.bond:
                raise ValueError(f"element {number} has no limit to its force")
        self.count = len(elements)
        x, self.y = coordinates([element.head for element in elements], "an element's head")
        self.x = sign * x
        self.length = table([element.length for element in elements], "an element's length", 0)
        inclination = np.radians(table([element.inclination for element in elements], "inclination", -89, 89))
        self.sin, self.cos = np.sin(inclination), np.cos(inclination)
        self.is_inclined = bool(inclination.any())
        self.end_x, self.end_y = self.point(self.length)
        self.tensile = _capacities([element.tensile_capacity for element in elements], "tensile capacity")
        self.head = _capacities([element.head_capacity for element in elements], "head capacity")
        self.pieces = _bond_pieces(elements, self.length)
        unbonded = np.array([0.0 if element.bond else np.inf for element in elements])
        self.whole_bond = self.bond_to(self.length) + unbonded

    def point(self, distance: Array) -> tuple[Array, Array]:
        return self.x + distance * self.cos, self.y - distance * self.sin

    def bond_to(self, distance: Array) -> Array:
        """The bond resistance between the head and `distance`."""
        bond = np.zeros_like(distance)
        for start, length, rate, gradient in self.pieces:
            run = clip(distance - start, 0.0, length)
            bond = bond + run * (rate + 0.5 * gradient * run)
        return bond

    def limits(self, distance: Array) -> tuple[Array, Array, Array]:
        """The three limits of the force at `distance` from the head, in the order of `LIMITS`."""
        bond = self.bond_to(distance)
        return self.head + bond, self.tensile, np.maximum(self.whole_bond - bond, 0.0)

    def grip(self, start: Array, end: Array) -> Array:
        """The bond between two distances: all that holds a mass which an element enters at `start`, behind its head."""
        return np.where((start > 0) & np.isfinite(self.whole_bond), self.bond_to(end) - self.bond_to(start), np.inf)

    def force(self, distance: Array) -> Array:
        head, tensile, pullout = self.limits(distance)
        return np.minimum(np.minimum(head, tensile), pullout)


@dataclass(frozen=True)
class Cuts:
    """Where a surface cuts each element, and the force there."""

    is_cut: Array
    distance: Array
    force: Array


def is_stretched(sin_beta: Array, cos_beta: Array, tan_phi: Array) -> Array:
    """Whether slip lengthens an element that meets the surface at beta. Past 90° + phi it would shorten it."""
    return cos_beta + sin_beta * tan_phi > 0


def is_dragged(driving: Array, holding: Array) -> Array:
    """Whether dipping elements, at their full force, drive a mass more than its weight and loads do.

    Only slip gives an element its force, so such a sliver behind the face is no failure, however low its factor.
    """
    return -holding > np.maximum(driving, 0.0)


def envelope(element: Element, distances: Array) -> Array:
    """The force that one unsampled element can carry at each distance from its head."""
    return Reinforcement([element]).force(np.asarray(distances, dtype=float)[:, None])[:, 0]


def _capacities(values: Sequence[Value | None], name: str) -> Array:
    return table([np.inf if value is None else value for value in values], name, 0)


def _bond_pieces(elements: Sequence[Element], length: Array) -> list[tuple[Array, Array, Array, Array]]:
    """The start, length, first rate and gradient of each straight piece of the bond diagrams."""
    diagrams = [element.bond or [(0.0, 0.0)] for element in elements]
    knots = []
    for index in range(max(map(len, diagrams), default=1)):
        points = [diagram[min(index, len(diagram) - 1)] for diagram in diagrams]
        knots.append((table([p[0] for p in points], "a bond distance"), table([p[1] for p in points], "bond", 0)))
    knots = [(np.minimum(knots[0][0], 0.0), knots[0][1]), *knots, (np.maximum(knots[-1][0], length), knots[-1][1])]
    pieces = []
    for (start, first), (end, last) in pairwise(knots):
        if (end < start).any():
            raise ValueError("the distances of a bond diagram must not decrease")
        gradient = (last - first) / np.where(end > start, end - start, np.inf)
        inside = np.maximum(start, 0.0)
        if (end > inside).any() and (first.any() or last.any()):
            pieces.append((inside, np.maximum(end - inside, 0.0), first + gradient * (inside - start), gradient))
    return pieces
