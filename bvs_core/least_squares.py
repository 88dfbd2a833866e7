"""Ordinary least squares on all the predictors, to set beside a posterior."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from .datasets.dataset import Dataset
from .errors import InputError
from .settings import PROBABILITY

_COLLINEAR = 1e-7  # the smallest singular value over the largest, with columns of equal length


def intercept_name(data: Dataset) -> str:
    """The intercept's row in a table of coefficients: never a predictor's name."""
    name = "(Intercept)"
    while name in data.index:
        name = f"({name})"
    return name


@dataclass(frozen=True, eq=False)
class LeastSquares:
    """In the user's units, by variable name, with the intercept first if there is one."""

    estimate: pd.Series
    se: pd.Series
    sigma2: float
    degrees_of_freedom: int

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """Each estimate with its standard error, confidence interval and two-sided p-value."""
        reach = -stdtrit(self.degrees_of_freedom, (1 - PROBABILITY.checked("level", level)) / 2) * self.se
        columns = {
            "estimate": self.estimate,
            "se": self.se,
            "lower": self.estimate - reach,
            "upper": self.estimate + reach,
            "p_value": 2 * stdtr(self.degrees_of_freedom, -(self.estimate / self.se).abs()),
        }
        return pd.DataFrame(columns)


def least_squares(data: Dataset, intercept: bool = True) -> LeastSquares:
    """Raises `InputError`, with the reason, where there is no single estimate with a standard error."""
    if (spare := data.n - intercept - data.p) < 1:
        raise InputError(
            f"Least squares needs more rows than coefficients, and has {data.n:,} for {data.p + intercept:,}."
        )
    working = data.working(True, intercept)
    if not working.has_gram:
        raise InputError(f"Least squares is not computed for a table as large as {data.n:,} × {data.p:,}.")
    (columns, y), length = working.compact, np.sqrt(working.squares)
    left, singular, right = np.linalg.svd(columns.T / length, full_matrices=False)
    if singular[-1] < _COLLINEAR * singular[0]:
        raise InputError("Least squares has no single answer: some predictors are combinations of others.")
    projected = left.T @ y
    noise = float(np.sum((y - left @ projected) ** 2)) / spare
    root = right.T / singular * (working.unit / length)[:, None]  # of the estimates' covariance, over noise
    estimate, variance, names = root @ projected, noise * (root**2).sum(axis=1), list(data.names)
    sigma2 = noise * working.y_scale**2
    if intercept:
        estimate = np.append(working.y_centre - working.x_centre @ estimate, estimate)
        variance = np.append(sigma2 / data.n + noise * np.sum((working.x_centre @ root) ** 2), variance)
        names.insert(0, intercept_name(data))
    return LeastSquares(pd.Series(estimate, names), pd.Series(np.sqrt(variance), names), sigma2, spare)
