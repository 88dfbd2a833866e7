"""Whether the effects are too large for the slab, which then counts part of them as noise."""

import numpy as np
from scipy.special import fdtrc

from ..base import BasePosterior
from .caution import Caution, Remedy

_LIKELY = 0.2  # the PIP from which a variable's effect is judged
_SURPRISING = 1e-3
_INFLATED = 1.25  # σ² as a multiple of the residuals' variance


def narrow_slab(post: BasePosterior) -> Caution | None:
    """A slab that scales with σ² can only widen by raising σ².

    S exceeds the least-squares RSS by a term that, under the prior, is σ² times a χ² with k degrees of
    freedom. So the ratio of the two mean squares follows an F law.
    """
    problem, pip, m = post.problem, post.estimate.moments.pip, post.working.m
    if (
        problem is None
        or problem.spike_slab.bic
        or problem.spike_slab.needs_grid
        or problem.spike_slab.known_sigma2
    ):
        return None
    members, regression = np.flatnonzero(pip > _LIKELY), problem.regression
    if not 0 < len(members) <= min(m / 2, 200):
        return None
    unit = 1 / np.sqrt(regression.squares[members] if regression.zellner else regression.ridge[members])
    values, vectors = np.linalg.eigh(problem.design.gram_among(members) * np.outer(unit, unit))
    real = values > 1e-12 * values[-1]
    explained = (regression.xty[members] * unit @ vectors[:, real]) ** 2 / values[real]
    widths = (
        problem.slab_factor if regression.zellner else values[real]
    )  # the slab's variance over the error's
    excess = float((explained / (1 + widths)).sum())
    k, freedom = max(pip[members].sum(), 1), m - real.sum()
    noise = max(regression.yy - explained.sum(), 1e-12 * regression.yy) / freedom
    ratio, inflation = excess / k / noise, min(post.estimate.sigma2, (noise * freedom + excess) / m) / noise
    if inflation < _INFLATED or fdtrc(k, freedom, ratio) > _SURPRISING:
        return None
    factor = float((explained / widths).sum() / k / noise)
    return Caution(
        f"The slab is too narrow for these effects, so the fit counts part of them as noise: σ² comes out as "
        f"{post.sigma2:.3g}, though least squares leaves a variance of "
        f"{noise * post.working.y_scale**2:.3g}. The intervals are then too wide, and small effects can be "
        "missed. Widen the slab.",
        Remedy("Widen the slab", changes) if (changes := post.prior.widened(factor)) else None,
    )
