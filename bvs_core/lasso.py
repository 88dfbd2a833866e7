"""The cross-validated LASSO (Tibshirani 1996) and relaxed LASSO (Meinshausen 2007).

On the working scale, the LASSO minimises ‖y − β₀ − Xβ‖² / 2n + penalty · ‖β‖₁. The relaxed LASSO is
blend · LASSO + (1 − blend) · least squares on the LASSO's variables (Hastie, Tibshirani and Tibshirani 2020).
"""

import threading
import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.linalg import lstsq

from .arrays import Floats, Ints, Progress
from .datasets.dataset import Dataset
from .streams import checked_seed, stream

FOLDS = 5
_PENALTIES = 40
_STRIDE, _PATIENCE = 4, 8  # penalties: fitted at a time on wide data, and tried beyond the best
_BLENDS = (1.0, 0.75, 0.5, 0.25, 0.0)
_ROUGH, _FINE = 1e-4, 1e-10  # duality gaps as shares of yᵀy: for the folds, and for the answer
_UNSETTLED = 1e-6
_FILTERS = threading.Lock()  # every thread shares the warning filters


@dataclass(frozen=True, eq=False)
class Lasso:
    """Coefficients and intercept in the user's units; the penalty on the working scale."""

    estimate: pd.Series
    intercept: float
    penalty: float
    blend: float
    cautions: tuple[str, ...]


def lasso(
    data: Dataset,
    seed: int = 0,
    standardize: bool = True,
    intercept: bool = True,
    *,
    relaxed: bool = False,
    progress: Progress | None = None,
) -> Lasso:
    """The fit with the least squared error over five random folds; a tie goes to the larger penalty."""
    working = data.working(standardize, intercept)
    X, y = working.dense().T, working.y
    # Just above the penalty at which the first variable enters, so that rounding cannot let it in.
    largest = (1 + 1e-9) * np.abs(working.xty).max() / data.n or 1.0
    penalties = largest * np.geomspace(1, 1e-3 if data.n > data.p else 1e-2, _PENALTIES)
    blends = np.array(_BLENDS if relaxed else _BLENDS[:1])
    fold_of = stream(checked_seed(seed), "lasso folds").permutation(data.n) % FOLDS
    errors = _cross_validated(X, y, fold_of, penalties, blends, intercept, progress or (lambda share: None))
    step, choice = np.unravel_index(errors.argmin(), errors.shape)
    rough, _ = _path(X, y, penalties[: step + 1], _ROUGH)
    beta, gap = _path(X, y, penalties[[step]], _FINE, start=rough[:, -1].copy())
    blend = float(blends[choice])
    if blend < 1:
        beta = blend * beta + (1 - blend) * _refitted(X, y, beta)
    estimate = beta[:, 0] * working.unit
    cautions = ["Coordinate descent had not settled, so the estimates are rough."] * (gap > _UNSETTLED)
    return Lasso(
        pd.Series(estimate, data.index, name="estimate"),
        float(working.y_centre - working.x_centre @ estimate),
        float(penalties[step]),
        blend,
        tuple(cautions),
    )


def _cross_validated(
    X: Floats, y: Floats, fold_of: Ints, penalties: Floats, blends: Floats, centre: bool, progress: Progress
) -> Floats:
    """The sum of squared errors on the rows left out: penalties × blends.

    On wide data the smallest penalties take nearly all the time, so it stops once the error has turned up.
    """
    stride = len(penalties) if len(y) > X.shape[1] else _STRIDE
    starts = np.zeros((fold_of.max() + 1, X.shape[1]))
    errors = np.full((len(penalties), len(blends)), np.inf)
    for first in range(0, len(penalties), stride):
        if first - errors.min(axis=1).argmin() > _PATIENCE:
            break
        steps = slice(first, first + stride)
        errors[steps] = 0
        for fold, start in enumerate(starts):
            progress((first + stride * fold / len(starts)) / len(penalties))
            out = fold_of == fold
            X_in, y_in, X_out, y_out = X[~out], y[~out], X[out], y[out]
            if centre:
                x_mean, y_mean = X_in.mean(axis=0), y_in.mean()
                X_in, y_in, X_out, y_out = X_in - x_mean, y_in - y_mean, X_out - x_mean, y_out - y_mean
            path, _ = _path(X_in, y_in, penalties[steps], _ROUGH, start)
            starts[fold], shrunk = path[:, -1], X_out @ path
            free = X_out @ _refitted(X_in, y_in, path) if len(blends) > 1 else shrunk
            for at, blend in enumerate(blends):
                errors[steps, at] += ((y_out[:, None] - blend * shrunk - (1 - blend) * free) ** 2).sum(axis=0)
    return errors


def _path(
    X: Floats, y: Floats, penalties: Floats, tolerance: float, start: Floats | None = None
) -> tuple[Floats, float]:
    """A column of coefficients for each penalty, and the last one's duality gap as a share of yᵀy."""
    # By way of the package, which cannot deadlock with a thread that is importing it too.
    from sklearn import exceptions, linear_model

    X, y = np.array(X, order="F"), np.array(y)
    gram = {"precompute": X.T @ X, "Xy": X.T @ y} if len(y) > X.shape[1] else {"precompute": False}
    sweeps = 1000 if tolerance == _ROUGH else 20_000
    with _FILTERS, warnings.catch_warnings():
        warnings.simplefilter("ignore", exceptions.ConvergenceWarning)
        _, path, gaps = linear_model.lasso_path(
            X,
            y,
            alphas=penalties,
            coef_init=start,
            tol=tolerance,
            max_iter=sweeps,
            copy_X=False,
            check_input=False,
            **gram,
        )
    return path, float(gaps[-1] * len(y) / (y @ y or 1.0))


def _refitted(X: Floats, y: Floats, path: Floats) -> Floats:
    """Least squares on each column's variables; the shortest solution where there are many."""
    ever = np.flatnonzero(path.any(axis=1))
    length = np.linalg.norm(X[:, ever], axis=0)
    columns = X[:, ever] / length
    gram, xty, refits = columns.T @ columns, columns.T @ y, np.zeros_like(path)
    for step, coefficients in enumerate(path[ever].T):
        if len(used := np.flatnonzero(coefficients)):
            solution = lstsq(gram[np.ix_(used, used)], xty[used], cond=1e-12, lapack_driver="gelsy")[0]
            refits[ever[used], step] = solution / length[used]
    return refits
