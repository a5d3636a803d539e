"""Turns a user's function of keyword arguments into a function of batches."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from .space import Margins, Space, Values


def batched(function: Callable[..., Any], space: Space) -> Margins:
    """Call the function with arrays if it handles them rightly, and otherwise one point at a time."""
    _check_arguments(function, space.names)
    # A fault at the medians is a fault of the function, so it reaches the user unchanged.
    medians = {name: np.float64(value) for name, value in space.to_physical(np.zeros(space.dimension)).items()}
    with np.errstate(all="ignore"):
        try:
            answer = function(**medians)
        except (TypeError, AttributeError, IndexError, np.exceptions.AxisError):
            takes_scalars, answer = False, function(**{name: np.array([value]) for name, value in medians.items()})
        else:
            takes_scalars = True
    if np.size(answer) != 1 or np.asarray(answer).dtype.kind not in "fiu":
        raise ValueError(f"the function must return one real number for each point, but it returned {answer!r}")

    def at_point(point: dict[str, np.float64]) -> float:
        try:
            value = function(**(point if takes_scalars else {name: np.array([x]) for name, x in point.items()}))
        except (ArithmeticError, ValueError):
            return np.nan  # as NumPy gives for the root of a negative number
        if value is None:
            raise ValueError(f"the function returned None at {point}")
        return np.nan if np.iscomplexobj(value) else np.asarray(value).item()

    def looped(values: Values) -> np.ndarray:
        rows = zip(*values.values(), strict=True)
        return np.array([[at_point(dict(zip(values, row, strict=True)))] for row in rows], dtype=float)

    def vectorised(values: Values) -> np.ndarray:
        try:
            return np.asarray(function(**values), dtype=float).reshape(-1, 1)
        except (ArithmeticError, ValueError):
            return looped(values)

    # np.min([a, b]) or x - x.mean() accept arrays but mix the points, so the two ways are compared.
    trial = np.random.default_rng(0).standard_normal((16, space.dimension)) * np.linspace(0.5, 4, 16)[:, None]
    one_by_one = space.evaluate(looped, trial)
    try:
        together = space.evaluate(vectorised, trial)
    except Exception:
        return looped
    return vectorised if np.allclose(together, one_by_one, atol=0, equal_nan=True) else looped


def _check_arguments(function: Callable[..., Any], names: tuple[str, ...]) -> None:
    if not callable(function):
        raise ValueError(f"the first argument must be a function of the variables, not {type(function).__name__}")
    try:
        signature = inspect.signature(function)
    except ValueError:
        return
    try:
        signature.bind(**dict.fromkeys(names))
    except TypeError as error:
        raise ValueError(f"the function must take the variables ({', '.join(names)}) by name: {error}") from None
