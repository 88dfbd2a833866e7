"""The narrow part u of the mixture's β = γb + u, drawn given the wide part."""

from functools import cached_property, lru_cache

import numpy as np

from ...arrays import Floats, Ints, Matrix
from ...streams import stream
from ..algebra.problem import Problem

_TILE = 32  # columns that share a random stream
_ROWS_A_PRODUCT = 200


class SpikeDraws:
    """On whitened data, u | b, σ² ~ N(εXᵀ(y − Xb), σ²ε(I − εXᵀX)).

    The whitened rows are orthogonal, so the covariance has a simple root: u = e + εXᵀ(y − Xb − DXe), with
    e ~ N(0, σ²εI) and D diagonal. Beyond one tile, e is drawn afresh from the same streams for any columns
    asked for, so no draws × p table is kept.
    """

    def __init__(self, problem: Problem, slab: Matrix, sigma2: Floats, seed: int) -> None:
        self._problem, self._slab, self._seed = problem, slab, seed
        self._sd = np.sqrt(problem.spike_slab.spike * sigma2)[:, None]
        self._damping = problem.whitening / (1 + problem.whitening)  # D

    def __call__(self, positions: Ints) -> Floats:
        return self._all_at_once(positions) if self._problem.p <= _TILE else self._tile_by_tile(positions)

    def _tile_by_tile(self, positions: Ints) -> Floats:
        out = self._loadings @ self._problem.design.columns(positions).T
        for tile in np.unique(positions // _TILE):
            inside = positions // _TILE == tile
            noise = self._noise(int(tile)).take(positions[inside] % _TILE, axis=1)
            out[:, slice(None) if inside.all() else inside] += noise
        return out

    def _noise(self, tile: int) -> Floats:
        width = min(_TILE, self._problem.p - tile * _TILE)
        return _standard_noise(self._seed, tile, len(self._sd), width) * self._sd

    @cached_property
    def _loadings(self) -> Floats:
        """ε(y − Xb − DXe) for each draw."""
        problem = self._problem
        columns = problem.design.dense()
        fitted = self._slab @ columns
        for tile, start in enumerate(range(0, problem.p, _TILE)):
            fitted += self._noise(tile) @ (columns[start : start + _TILE] * self._damping)
        return problem.spike_slab.spike * (problem.design.y - fitted)

    @cached_property
    def _only_noise(self) -> Floats:
        return self._noise(0)

    def _all_at_once(self, positions: Ints) -> Floats:
        """For a classroom's problem, where it is cheaper to multiply the small matrices first."""
        design = self._problem.design
        columns, wanted = design.dense(), self._problem.spike_slab.spike * design.columns(positions).T
        root = np.eye(design.p)[:, positions] - (columns * self._damping) @ wanted
        out = _on_one_thread(self._only_noise, root)
        out -= self._slab @ (columns @ wanted)
        out += design.y @ wanted
        return out


@lru_cache(maxsize=1)
def _standard_noise(seed: int, tile: int, draws: int, width: int) -> Floats:
    """The same at every stop of a slider."""
    return stream(seed, "spike", tile).standard_normal((draws, width))


def _on_one_thread(tall: Floats, small: Floats) -> Floats:
    """Their product, in pieces too small for BLAS to share out: its threads would then spin for 0.1 s."""
    pieces, width = len(tall) // _ROWS_A_PRODUCT, small.shape[1]
    out, whole = np.empty((len(tall), width)), pieces * _ROWS_A_PRODUCT
    stacked = tall[:whole].reshape(pieces, _ROWS_A_PRODUCT, len(small))
    np.matmul(stacked, small, out=out[:whole].reshape(pieces, _ROWS_A_PRODUCT, width))
    np.matmul(tall[whole:], small, out=out[whole:])
    return out
