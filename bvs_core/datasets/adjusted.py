"""The working data with some variables integrated out under a flat prior, as the intercept is."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError, counted, listed
from .working import Working

_DEPENDENT = 1e-10  # the share of a column that the kept ones may not leave less of
_FEWEST_LEFT = 2  # degrees of freedom


class Adjusted(Working):
    """The other columns and y, less their least-squares fits on the `kept` ones. They are not scaled again.

    With Z the kept columns, their coefficients given the others' β are N(alone − overlap β, σ² inverse).
    """

    def __init__(self, whole: Working, kept: Ints, names: Sequence[str]) -> None:
        self.whole, self.kept, self.free = whole, kept, np.setdiff1d(np.arange(whole.p), kept)
        self.n, self.p, self.m, self.intercept = whole.n, len(self.free), whole.m - len(kept), whole.intercept
        if self.m < _FEWEST_LEFT:
            raise InputError(
                f"always keeps {counted(len(kept), 'variable')}, which is too many for {whole.n:,} rows. "
                f"Keep at most {max(whole.m - _FEWEST_LEFT, 0):,}."
            )
        basis, root = np.linalg.qr(whole.columns(kept).T)
        if (repeats := root.diagonal() ** 2 < _DEPENDENT * whole.squares[kept]).any():
            raise InputError(
                f"The variables in always are collinear: {listed(names[j] for j in kept[repeats])} can be "
                "worked out from those before. Keep fewer."
            )
        self._basis, self._rows = basis.T, None
        self._shares = np.array([whole.transposed_times(row)[self.free] for row in self._basis])
        self.squares = whole.squares[self.free] - (self._shares**2).sum(axis=0)
        if (repeats := self.squares < _DEPENDENT * whole.squares[self.free]).any():
            raise InputError(
                f"{listed(names[j] for j in self.free[repeats])} can be worked out from the variables in "
                "always, and so can add nothing. Leave that out of the data, or keep fewer."
            )
        self.y = self._projected(whole.y)
        self.yy, self.y_centre, self.y_scale = float(self.y @ self.y), whole.y_centre, whole.y_scale
        if self.yy < _DEPENDENT**2 * whole.yy:
            raise InputError("The variables in always reproduce the response, so nothing is left to explain.")
        self.xty = self.transposed_times(self.y)
        self.x_centre, self.x_scale, self.unit = (
            one[self.free] for one in (whole.x_centre, whole.x_scale, whole.unit)
        )
        undo = np.linalg.inv(root)
        self.alone, self.overlap, self.inverse = (
            undo @ (self._basis @ whole.y),
            undo @ self._shares,
            undo @ undo.T,
        )

    def _projected(self, v: Floats) -> Floats:
        return v - (self._basis @ v) @ self._basis

    def times(self, b: Floats) -> Floats:
        spread = np.zeros(self.whole.p)
        spread[self.free] = b
        return self._projected(self.whole.times(spread))

    def transposed_times(self, v: Floats) -> Floats:
        return self.whole.transposed_times(self._projected(v))[self.free]

    def columns(self, positions: Sequence[int] | Ints) -> Floats:
        wanted = np.asarray(positions, dtype=np.int64)
        return self.whole.columns(self.free[wanted]) - self._shares[:, wanted].T @ self._basis

    def placed(self, free: Floats, kept: Floats | float) -> Floats:
        """The free and the kept variables' values in the data's own order, along the last axis."""
        every = np.empty((*free.shape[:-1], self.whole.p))
        every[..., self.free], every[..., self.kept] = free, kept
        return every

    def completed(self, beta: Floats) -> Floats:
        """All the coefficients, with the kept ones at their mean given the others'."""
        return self.placed(beta, self.alone - self.overlap @ beta)
