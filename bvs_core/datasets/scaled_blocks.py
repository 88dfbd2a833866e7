"""A block of columns, centred and scaled: explicitly if dense, implicitly if sparse."""

import numpy as np

from ..arrays import Floats, Ints, Matrix
from ..jit import compiled


class DenseBlock:
    def __init__(self, X: Matrix, standardize: bool, intercept: bool) -> None:
        self.rows = np.array(X.T, order="C")  # one row a variable
        mean = self.rows.mean(axis=1)
        self.rows -= mean[:, None]
        squares = np.einsum("ij,ij->i", self.rows, self.rows)
        self.scale = np.sqrt(squares / (len(X) - 1)) if standardize else np.ones_like(mean)
        self.centre = mean if intercept else np.zeros_like(mean)
        if not intercept:
            self.rows[:] = X.T
            squares = squares + len(X) * mean**2
        self.rows /= self.scale[:, None]
        self.squares = squares / self.scale**2

    def times(self, b: Floats) -> Floats:
        return b @ self.rows

    def transposed_times(self, v: Floats) -> Floats:
        return self.rows @ v

    def columns(self, positions: Ints) -> Floats:
        return self.rows[positions]


class SparseBlock:
    """scipy's own products would copy integer entries to floats on every call."""

    def __init__(self, X: Matrix, standardize: bool, intercept: bool) -> None:
        self.X, self.n = X, X.shape[0]
        self.parts = (X.data, X.indices, X.indptr)
        mean = _transposed_times(*self.parts, np.ones(self.n)) / self.n
        squares = _centred_squares(X.data, X.indptr, mean, self.n)
        self.scale = np.sqrt(squares / (self.n - 1)) if standardize else np.ones_like(mean)
        self.centre = mean if intercept else np.zeros_like(mean)
        self.squares = (squares if intercept else squares + self.n * mean**2) / self.scale**2

    def times(self, b: Floats) -> Floats:
        weights = b / self.scale
        return _times(*self.parts, weights, self.n) - self.centre @ weights

    def transposed_times(self, v: Floats) -> Floats:
        return (_transposed_times(*self.parts, v) - self.centre * v.sum()) / self.scale

    def columns(self, positions: Ints) -> Floats:
        dense = self.X[:, positions].T.toarray()
        return (dense - self.centre[positions, None]) / self.scale[positions, None]


@compiled
def _transposed_times(data: Floats, indices: Ints, indptr: Ints, v: Floats) -> Floats:
    out = np.empty(len(indptr) - 1)
    for j in range(len(out)):
        total = 0.0
        for at in range(indptr[j], indptr[j + 1]):
            total += data[at] * v[indices[at]]
        out[j] = total
    return out


@compiled
def _times(data: Floats, indices: Ints, indptr: Ints, b: Floats, n: int) -> Floats:
    out = np.zeros(n)
    for j in range(len(b)):
        if b[j] != 0:
            for at in range(indptr[j], indptr[j + 1]):
                out[indices[at]] += data[at] * b[j]
    return out


@compiled
def _centred_squares(data: Floats, indptr: Ints, mean: Floats, n: int) -> Floats:
    out = np.empty(len(mean))
    for j in range(len(mean)):
        total = (n - (indptr[j + 1] - indptr[j])) * mean[j] ** 2
        for at in range(indptr[j], indptr[j + 1]):
            total += (data[at] - mean[j]) ** 2
        out[j] = total
    return out
