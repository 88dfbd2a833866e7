"""What the data show before any model: one or two variables at a time."""

import numpy as np

from ..arrays import Floats, Ints
from .dataset import Dataset


def response_correlations(data: Dataset) -> Floats:
    working = data.working()
    return working.xty / np.sqrt(working.squares * working.yy)


def by_strength(data: Dataset) -> Ints:
    """The predictors' positions, the one most correlated with the response first."""
    return np.argsort(-np.abs(response_correlations(data)), kind="stable")


def correlation_matrix(data: Dataset, positions: Ints) -> Floats:
    """Of the response, which comes first, and these predictors."""
    working = data.working()
    return np.corrcoef(np.vstack([working.y, working.columns(positions)]))
