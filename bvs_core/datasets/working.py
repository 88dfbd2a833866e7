"""The data on the working scale, and the products that the engines need of it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from ..arrays import Floats, Ints, Matrix
from ..errors import InputError
from .scaled_blocks import DenseBlock, SparseBlock

FULL_GRAM_LIMIT = 1200  # above this p, rows of XᵀX are computed as they are needed
_DENSE_LIMIT = 100_000_000  # cells
_SMALL_SPECTRUM = 100


class Working:
    """X and y, centred if there is an intercept and divided by their SDs if standardised."""

    def __init__(self, blocks: Sequence[Matrix], y: Floats, standardize: bool, intercept: bool) -> None:
        self._blocks = [
            (SparseBlock if sparse.issparse(X) else DenseBlock)(X, standardize, intercept) for X in blocks
        ]
        response = DenseBlock(y[:, None], standardize, intercept)
        first, *others = self._blocks
        self._rows: Floats | None = first.rows if isinstance(first, DenseBlock) and not others else None
        self._edges = np.cumsum([0, *(X.shape[1] for X in blocks)])
        self.n, self.p = len(y), int(self._edges[-1])
        self.intercept = intercept
        self.m = self.n - intercept  # degrees of freedom once the intercept is integrated out
        self.x_centre = np.concatenate([block.centre for block in self._blocks])
        self.x_scale = np.concatenate([block.scale for block in self._blocks])
        self.squares = np.concatenate([block.squares for block in self._blocks])
        self.y, self.yy = response.rows[0], float(response.squares[0])
        self.y_centre, self.y_scale = float(response.centre[0]), float(response.scale[0])
        self.xty = self.transposed_times(self.y)
        self.unit = self.y_scale / self.x_scale  # takes a coefficient to the user's units

    def times(self, b: Floats) -> Floats:
        """Xb."""
        spans = zip(self._blocks, self._edges, self._edges[1:], strict=False)
        return np.add.reduce([block.times(b[start:stop]) for block, start, stop in spans])

    def transposed_times(self, v: Floats) -> Floats:
        """Xᵀv."""
        return np.concatenate([block.transposed_times(v) for block in self._blocks])

    def columns(self, positions: Sequence[int] | Ints) -> Floats:
        """Some columns of X, dense, one a row."""
        wanted = np.asarray(positions, dtype=np.int64)
        if len(self._blocks) == 1:
            return self._blocks[0].columns(wanted)
        out = np.empty((len(wanted), self.n))
        for block, start, stop in zip(self._blocks, self._edges, self._edges[1:], strict=False):
            inside = (wanted >= start) & (wanted < stop)
            out[inside] = block.columns(wanted[inside] - start)
        return out

    def dense(self) -> Floats:
        """All of Xᵀ."""
        if self._rows is not None:
            return self._rows
        if self.n * self.p > _DENSE_LIMIT:
            raise InputError(
                f"This method needs X as one dense table, and {self.n:,} × {self.p:,} is over its limit of "
                f"{_DENSE_LIMIT:,} cells. SuSiE and SVEN's search take X as it is."
            )
        return self.columns(np.arange(self.p))

    @property
    def has_gram(self) -> bool:
        """Whether all of XᵀX is small enough to keep."""
        return self.p <= FULL_GRAM_LIMIT and self.n * self.p <= _DENSE_LIMIT

    @cached_property
    def gram(self) -> Floats:
        rows = self.dense()
        return rows @ rows.T

    def gram_times(self, b: Floats) -> Floats:
        """XᵀXb."""
        return (
            self.gram @ b if self.has_gram and self.p <= 2 * self.n else self.transposed_times(self.times(b))
        )

    @cached_property
    def _single_precision(self) -> Floats:
        return np.divide(
            self.dense(), np.sqrt(self.squares)[:, None], out=np.empty((self.p, self.n), np.float32)
        )

    def rough_gram_times(self, b: Floats) -> Floats:
        """XᵀXb to about seven digits, which halves the memory that a large dense X has to be read from."""
        if self.has_gram or self.n * self.p > _DENSE_LIMIT or self._rows is None:
            return self.gram_times(b)
        rows, lengths = self._single_precision, np.sqrt(self.squares)
        size = np.abs(b * lengths).max() or 1.0
        # Rounding clears the entries too small to count, on which processors are very slow.
        weights = (b * lengths / size).round(11).astype(np.float32)
        used = np.flatnonzero(weights)  # few, for an effect that has found its place
        fitted = weights[used] @ rows[used] if len(used) < self.p // 8 else weights @ rows
        return size * lengths * (rows @ fitted)

    def fitted_squares(self, coefficients: Matrix) -> Floats:
        """βᵀXᵀXβ for each row β of a sparse table."""
        return (coefficients * (coefficients @ self.gram)).sum(axis=1)

    def gram_among(self, positions: Ints) -> Floats:
        if self.has_gram:
            return self.gram[np.ix_(positions, positions)]
        rows = self.columns(positions)
        return rows @ rows.T

    @cached_property
    def compact(self) -> tuple[Floats, Floats]:
        """Xᵀ and y rotated into at most p + 1 rows of data, with every cross-product unchanged."""
        if self.n <= self.p + 1:
            return self.dense(), self.y
        triangle = np.transpose(np.linalg.qr(np.vstack([self.dense(), self.y]).T, mode="r"))
        return np.ascontiguousarray(triangle[:-1]), triangle[-1].copy()

    @cached_property
    def spectrum(self) -> tuple[Floats, Floats, Floats]:
        """The eigenvalues of XXᵀ, with `compact` rotated onto its eigenvectors."""
        rows, y = self.compact
        # NumPy's driver wakes BLAS's threads even for 30 columns, and they then spin for 0.1 s.
        values, vectors = linalg.eigh(rows.T @ rows, driver="evr" if len(y) <= _SMALL_SPECTRUM else "evd")
        return np.maximum(values, 0), rows @ vectors, y @ vectors

    @cached_property
    def twins(self) -> list[tuple[Ints, Floats]]:
        """Groups of columns that are equal up to sign, with those signs."""
        # Only equal columns agree in two random projections, and sorting finds them in O(p log p).
        probes = np.random.default_rng(0).standard_normal((2, self.n))
        first, second = (self.transposed_times(probe) for probe in probes)
        signs = np.where(first < 0, -1.0, 1.0)
        tolerance = 1e-10 * np.sqrt(self.squares)
        return [
            (np.sort(group), signs[np.sort(group)])
            for run in _runs(np.arange(self.p), first * signs, tolerance)
            for group in _runs(run, second * signs, tolerance)
        ]


def _runs(positions: Ints, values: Floats, tolerance: Floats) -> list[Ints]:
    """The groups of two or more positions whose values agree."""
    order = positions[np.argsort(values[positions], kind="stable")]
    joined = np.diff(values[order]) <= tolerance[order[1:]]
    edges = np.flatnonzero(np.diff(np.concatenate([[False], joined, [False]])))
    return [order[start : stop + 1] for start, stop in zip(edges[::2], edges[1::2], strict=True)]
