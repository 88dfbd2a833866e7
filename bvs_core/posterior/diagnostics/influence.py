"""The one or two rows without which a selected variable would lose its evidence.

Evidence is measured by the t statistic in a least-squares fit of the selected variables, because the effect
of deleting any row on that has a closed form (Belsley, Kuh and Welsch 1980).
"""

import numpy as np

from ...arrays import Floats, Ints
from ...datasets.working import Working

_CLEAR = 2.5  # a t statistic that counts as evidence
_LOST = 2.0  # and one that does not,
_COLLAPSE = 0.3  # if it is also under this share of what it was
_SHAKEN = 0.8  # the share, after one row, below which a second is tried


def decisive_rows(working: Working, selected: Ints) -> dict[int, list[int]]:
    """By variable, for those that have such rows."""
    X = working.columns(selected) / np.sqrt(working.squares[selected])[:, None]
    X = np.vstack([X, np.full(working.n, working.n**-0.5)]).T if working.intercept else X.T
    t, without = _t_statistics(X, working.y)
    found = {}
    for at in np.flatnonzero((t > _CLEAR) & (without.min(axis=0) < _SHAKEN * t)):
        rows, lost = [int(without[:, at].argmin())], min(_LOST, _COLLAPSE * t[at])
        left = without[rows[0], at]
        if left > lost:
            others = np.delete(np.arange(working.n), rows[0])
            again = _t_statistics(X[others], working.y[others])[1][:, at]
            rows, left = [*rows, int(others[again.argmin()])], again.min()
        if left <= lost and at < len(selected):
            found[int(selected[at])] = rows
    return found


def _t_statistics(X: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Each column's |t|, and rows × columns: the same without each row, negative where the sign turns."""
    (n, k), inverse = X.shape, np.linalg.inv(X.T @ X + 1e-12 * np.eye(X.shape[1]))
    pull = X @ inverse
    beta, spare = y @ pull, np.maximum(1 - np.einsum("ij,ij->i", pull, X), 1e-9)[:, None]
    errors = (y - X @ beta)[:, None]
    squares = max(float((errors**2).sum()), 1e-300)
    variances = np.maximum(squares - errors**2 / spare, 1e-12 * squares) / (n - k - 1)
    without = (beta - pull * errors / spare) / np.sqrt(variances * (inverse.diagonal() + pull**2 / spare))
    return np.abs(beta) / np.sqrt(squares / (n - k) * inverse.diagonal()), without * np.sign(beta)
