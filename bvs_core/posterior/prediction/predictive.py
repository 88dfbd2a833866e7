"""Predictive distributions on the working scale, as mixtures of normal or Student's t distributions."""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from ...arrays import Floats, Ints
from ...engines.algebra.evidence import Evidence
from ...engines.algebra.scoring import SMALLEST_RESIDUAL, Variances

_NEGLIGIBLE = 1e-12  # weight of a point on a hyperparameter's grid
_CLOSE = 1e-4  # a last step, as a share of a typical component's scale; the error left is near its square
_MOST_STEPS = 100


class Mixture(NamedTuple):
    """One mixture for each row of data."""

    centre: Floats  # rows × components
    scale: Floats  # the same shape
    weight: Floats  # of each component
    freedom: float  # infinite for normal components
    within: Floats | float  # the mean variance of the components

    @classmethod
    def of_draws(cls, lines: Floats, variances: Floats, within: float) -> Self:
        """A normal about each draw of the line. Their averaged CDFs are smoother than draws with noise."""
        scale = np.broadcast_to(np.sqrt(variances), lines.T.shape)
        return cls(lines.T, scale, np.full(len(lines), 1 / len(lines)), math.inf, within)

    @property
    def sd(self) -> Floats:
        return np.sqrt((self.centre - np.c_[self.centre @ self.weight]) ** 2 @ self.weight + self.within)

    def normal_margins(self, tail: float) -> Floats:
        """From the mean to each end of the normal approximation's interval: 2 × rows."""
        return special.ndtri(tail) * np.outer([1, -1], self.sd)

    def interval(self, tail: float) -> Floats:
        """The ends that leave `tail` on each side: 2 × rows."""
        if not self.scale.any():
            return np.quantile(self.centre, [tail, 1 - tail], axis=1)
        return np.array([self._quantile(tail), -self._replace(centre=-self.centre)._quantile(tail)])

    def _cdf_and_density(self, z: Floats) -> tuple[Floats, Floats]:
        nu = self.freedom
        if math.isinf(nu):
            return special.ndtr(z), np.exp(-0.5 * z * z) / math.sqrt(2 * math.pi)
        log_density = -(nu + 1) / 2 * np.log1p(z * z / nu) - special.betaln(0.5, nu / 2)
        return special.stdtr(nu, z), np.exp(log_density) / math.sqrt(nu)

    def _quantile(self, share: float) -> Floats:
        """Newton's method, which bisects where a step would leave the bracket."""
        standard = special.ndtri(share) if math.isinf(self.freedom) else special.stdtrit(self.freedom, share)
        each = self.centre + standard * self.scale
        low, high = each.min(axis=1), each.max(axis=1)
        x = np.clip(self.centre @ self.weight + special.ndtri(share) * self.sd, low, high)
        close, rows = _CLOSE * np.median(self.scale[:, :101], axis=1), np.flatnonzero(high > low)
        for _ in range(_MOST_STEPS):
            if not len(rows):
                break
            now, scale = x[rows], self.scale[rows]
            cdf, density = self._cdf_and_density((np.c_[now] - self.centre[rows]) / scale)
            excess = cdf @ self.weight - share
            low[rows], high[rows] = np.where(excess < 0, [now, high[rows]], [low[rows], now])
            with np.errstate(all="ignore"):
                newton = now - excess / (density / scale @ self.weight)
            inside = (low[rows] <= newton) & (newton <= high[rows])
            x[rows] = np.where(inside, newton, (low[rows] + high[rows]) / 2)
            rows = rows[np.abs(x[rows] - now) > close[rows]]
        return x


class GivenModel:
    """One model's exact predictive: Student's t, or normal if σ² is known, at each point of the grid."""

    def __init__(self, evidence: Evidence, members: Ints) -> None:
        self._problem, self._members = evidence.problem, members
        regression, (scores, means) = evidence.problem.regression, evidence.by_point(members)
        weight = special.softmax(scores)
        kept = weight > _NEGLIGIBLE
        self._weight, self._means = weight[kept] / weight[kept].sum(), means[kept]
        points = Variances._make(np.asarray(field)[kept] for field in evidence.grid.points)
        # With A = G + Λ as in `scoring`, zᵀA⁻¹z is Σ (zᵀ·direction)² / pivot at every point.
        unit = 1 / np.sqrt(regression.squares[members] if regression.zellner else regression.ridge[members])
        values, vectors = np.linalg.eigh(evidence.problem.design.gram_among(members) * np.outer(unit, unit))
        pivots = np.maximum(values, 0) + np.c_[points.ridge] * (not regression.zellner)
        self._directions, self._spread = vectors * np.c_[unit], np.c_[points.shrink] / pivots
        if np.any(points.sigma2):
            self._freedom = math.inf
            self._scale2 = self._sigma2 = np.asarray(points.sigma2)
        else:
            explained = self._means @ regression.xty[members] / points.shrink
            left = np.maximum(regression.yy - explained, SMALLEST_RESIDUAL * regression.yy)
            squares, self._freedom = points.offset + points.shrink * left, 2 * float(np.max(points.power))
            self._scale2, self._sigma2 = squares / self._freedom, squares / max(self._freedom - 2, 0.02)
        # The numbers held for each row to predict.
        self.width = max(len(self._weight), evidence.problem.p if regression.spike else len(members))

    def predictive(self, columns: Callable[[Ints], Floats], scatter: float | Floats) -> Mixture:
        """For the rows whose working `columns` are given, with `scatter` times σ² added to the variance."""
        z, spike, design = columns(self._members).T, self._problem.regression.spike, self._problem.design
        shift = extra = np.zeros(len(z))
        if spike:  # given the wide part b, the narrow part is N(εXᵀ(y − Xb), σ²ε(I − εXᵀX))
            whole = columns(np.arange(design.p)).T
            image = whole @ design.dense()
            z = z - spike * image @ design.columns(self._members).T
            shift = spike * whole @ design.xty
            extra = spike * np.maximum((whole**2).sum(axis=1) - spike * (image**2).sum(axis=1), 0)
        factor = (z @ self._directions) ** 2 @ self._spread.T + np.c_[extra + scatter]
        centre, within = z @ self._means.T + np.c_[shift], factor @ (self._weight * self._sigma2)
        return Mixture(centre, np.sqrt(factor * self._scale2), self._weight, self._freedom, within)
