"""The narrow part u of the mixture's β = γb + u, drawn given the wide part."""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Matrix
from ..streams import stream
from .problem import Problem

_TILE = 32  # columns that share a random stream


class SpikeDraws:
    """On whitened data, u | b, σ² ~ N(εXᵀ(y − Xb), σ²ε(I − εXᵀX)).

    Its noise is drawn afresh from the same streams for any columns asked for, so no draws × p table is kept.
    """

    def __init__(self, problem: Problem, slab: Matrix, sigma2: Floats, seed: int) -> None:
        self._problem, self._slab, self._seed = problem, slab, seed
        self._sd = np.sqrt(problem.belief.spike * sigma2)[:, None]

    @cached_property
    def _first_noise(self) -> Floats:
        """All there is in a classroom's problem, and needed for each of its charts."""
        return self._fresh_noise(0)

    def _noise(self, tile: int) -> Floats:
        return self._fresh_noise(tile) if tile else self._first_noise

    def _fresh_noise(self, tile: int) -> Floats:
        width = min(_TILE, self._problem.p - tile * _TILE)
        return self._sd * stream(self._seed, "spike", tile).standard_normal((len(self._sd), width))

    @cached_property
    def _loadings(self) -> Floats:
        """V in u = noise + VX. The whitened rows are orthogonal, so the covariance has a simple root."""
        problem = self._problem
        columns, root = problem.design.dense(), problem.whitening
        mixed = np.zeros((len(self._sd), len(root)))
        for tile, start in enumerate(range(0, problem.p, _TILE)):
            mixed += self._noise(tile) @ columns[start : start + _TILE]
        return problem.belief.spike * (problem.design.y - self._slab @ columns - mixed * (root / (1 + root)))

    def __call__(self, positions: Ints) -> Floats:
        out = self._loadings @ self._problem.design.columns(positions).T
        for tile in np.unique(positions // _TILE):
            inside = positions // _TILE == tile
            noise = self._noise(int(tile)).take(positions[inside] % _TILE, axis=1)
            out[:, slice(None) if inside.all() else inside] += noise
        return out
