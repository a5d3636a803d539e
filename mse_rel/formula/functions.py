"""The functions that a formula may call. Angles are in degrees."""

from typing import Any, TypeAlias

import numpy as np
from numpy import absolute, exp, log, log10, maximum, minimum, pi, sqrt

__all__ = [
    "Value",
    "absolute",
    "atan",
    "cos",
    "cot",
    "exp",
    "log",
    "log10",
    "maximum",
    "minimum",
    "pi",
    "sin",
    "sqrt",
    "tan",
]

# A float, or an array whose last axis runs over layers and whose first runs over samples.
Value: TypeAlias = Any


def sin(angle: Value) -> Value:
    return np.sin(np.radians(angle))


def cos(angle: Value) -> Value:
    return np.cos(np.radians(angle))


def tan(angle: Value) -> Value:
    return np.tan(np.radians(angle))


def cot(angle: Value) -> Value:
    return 1 / tan(angle)


def atan(ratio: Value) -> Value:
    return np.degrees(np.arctan(ratio))
