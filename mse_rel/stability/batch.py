"""Tables whose first axis is the batch: one row if nothing in them is sampled, else one row a sample."""

from collections.abc import Sequence

import numpy as np

from mse_rel.stability.model import Array, Point, Value


def table(values: Sequence[Value], name: str, low: float = -np.inf, high: float = np.inf) -> Array:
    """One column for each value. A plain number outside its range is refused; a sample is held at the limit."""
    sizes = {len(value) for value in values if isinstance(value, np.ndarray) and value.ndim == 1} - {1}
    if len(sizes) > 1:
        raise ValueError(f"{name}: batches of different sizes {sorted(sizes)}")
    result = np.empty((max(sizes, default=1), len(values)))
    for index, value in enumerate(values):
        axes = value.ndim if isinstance(value, np.ndarray) else 0
        if axes > 1:
            raise ValueError(f"{name} may have one batch axis, not {axes}")
        if axes == 0 and (value < low or value > high):
            raise ValueError(f"{name} must lie between {low:g} and {high:g}, not {value:g}")
        result[:, index] = value
    if np.isnan(result).any():
        raise ValueError(f"{name} is not a number")
    return clip(result, low, high)


def coordinates(points: Sequence[Point], name: str) -> tuple[Array, Array]:
    x, y = table([point[0] for point in points], name), table([point[1] for point in points], name)
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        raise ValueError(f"{name} must have finite coordinates")
    return x, y


def clip(values: Value, low: Value, high: Value) -> Array:
    """As `np.clip`, at a third of its cost on small arrays."""
    return np.minimum(np.maximum(values, low), high)


def join(*tables: Array) -> Array:
    """The tables side by side."""
    rows = max(len(part) for part in tables)
    result = np.empty((rows, sum(part.shape[1] for part in tables)))
    start = 0
    for part in tables:
        result[:, start : start + part.shape[1]] = part
        start += part.shape[1]
    return result


def pick(values: Array, columns: Array) -> Array:
    """The given columns of each row."""
    if len(values) == 1:
        return values[0].take(columns)
    if len(columns) == 1:
        return values[:, columns[0]]
    return np.take_along_axis(values, columns, axis=1)


def count_up_to(ordered: Array, x: Array) -> Array:
    """For each x, how many entries of its row of `ordered` do not exceed it."""
    if len(ordered) == 1:
        return ordered[0].searchsorted(x, side="right")
    count = np.zeros((len(ordered), x.shape[1]), dtype=np.intp)
    for column in ordered.T:
        count += column[:, None] <= x
    return count


def between(x: Array, low: Array, high: Array) -> Array:
    """The x strictly between the bounds, in order; shorter rows are filled with `high`."""
    inside = (x > low) & (x < high)
    kept = np.where(inside, x, high)
    kept.sort(axis=1)
    return kept[:, : inside.sum(axis=1).max()]


def total(values: Array) -> Array:
    """The sum of each row, as a column."""
    return np.einsum("ij->i", values)[:, None]
