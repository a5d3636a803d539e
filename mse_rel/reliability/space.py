"""The map from independent standard normal variables to the uncertain inputs."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .correlation import Correlations, resolve
from .marginals import as_marginal

Values = dict[str, np.ndarray]
Margins = Callable[[Values], np.ndarray]
"""Takes N values of each input and gives an (N, m) array: m results for each set of values."""


class Space:
    """Uncertain inputs and their correlations, checked once and reusable for any number of analyses."""

    def __init__(self, variables: Mapping[str, Any], correlations: Correlations | None = None) -> None:
        if not isinstance(variables, Mapping) or not variables or not all(isinstance(n, str) for n in variables):
            raise ValueError("variables must map at least one name to a distribution, such as {'r': norm(10, 2)}")
        self.names = tuple(variables)
        self.marginals = {name: as_marginal(name, distribution) for name, distribution in variables.items()}
        dependence = resolve(self.marginals, correlations)
        self.groups = dependence.groups
        self.correlation = dependence.physical
        self._factor = _square_root(dependence.normal)
        self._inverse = np.linalg.pinv(self._factor)
        self._independent = np.count_nonzero(dependence.normal) == len(self.groups)
        self.dimension: int = self._factor.shape[1]

    def to_physical(self, u: np.ndarray) -> Values:
        """The inputs at points of shape (N, dimension), or at one point of shape (dimension,)."""
        u = np.asarray(u, dtype=float)
        normals = u.T if self._independent else self._factor @ u.T
        values = {
            name: self.marginals[name].from_normal(z if sign > 0 else -z)
            for group, z in zip(self.groups, normals, strict=True)
            for name, sign in group.items()
        }
        return {name: values[name] for name in self.names}

    def evaluate(self, g: Margins, u: np.ndarray) -> np.ndarray:
        """The (N, m) margins at points of standard normal space."""
        with np.errstate(all="ignore"):
            return evaluate(g, self.to_physical(u))

    def importances(self, directions: np.ndarray) -> Values:
        """Each input's share for (N, dimension) surface normals; inputs that move as one split theirs equally."""
        # Taken along the correlated normals, so that a share does not depend on the order of the inputs.
        squares = (directions @ self._inverse) ** 2
        shares = (squares / squares.sum(axis=1, keepdims=True)).T
        by_name = {name: share / len(group) for group, share in zip(self.groups, shares, strict=True) for name in group}
        return {name: by_name[name] for name in self.names}


def evaluate(g: Margins, values: Values) -> np.ndarray:
    """Call g and check the shape of its answer. Every caller accounts for NaN, so NumPy's warnings are off."""
    rows = len(next(iter(values.values())))
    with np.errstate(all="ignore"):
        margins = np.asarray(g(values), dtype=float)
    if margins.ndim != 2 or len(margins) != rows:
        raise ValueError(f"the function must give an array of shape ({rows}, m) for {rows} points, not {margins.shape}")
    return margins


def _square_root(matrix: np.ndarray) -> np.ndarray:
    """Cholesky's factor, without the columns of variables that the earlier ones determine."""
    rest, columns = matrix.copy(), []
    for index in range(len(matrix)):
        if rest[index, index] > 1e-9:
            columns.append(rest[:, index] / np.sqrt(rest[index, index]))
            rest -= np.outer(columns[-1], columns[-1])
    return np.column_stack(columns)
