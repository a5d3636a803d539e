"""Positions on normal probability paper."""

import numpy as np
from scipy.special import ndtri


def normal_scores(count: int) -> np.ndarray:
    """The standard normal values at which sorted data are plotted, from the probabilities (i - 0.5)/n."""
    return ndtri((np.arange(count) + 0.5) / count)
