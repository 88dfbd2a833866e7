"""Reasons to doubt a result, in words."""

import math

import numpy as np

from ...parts import Part
from ..base import BasePosterior
from .convergence import unconverged

_MOST_DRIFT = 0.05
_PERFECT_FIT = 1e-10  # the share of y's variance left


def cautions(post: BasePosterior) -> list[str]:
    found = [_unfinished(post), _perfect_fit(post), _overfit(post), _few_rows(post)]
    return [message for message in found if message]


def _unfinished(post: BasePosterior) -> str | None:
    if post.has(Part.CHAINS):
        return unconverged(post, post.chains)
    if post.has(Part.SINGLE_EFFECTS) and not post.single_effects.converged:
        return (
            "The fit has not converged: the ELBO was still rising after iteration "
            f"{len(post.single_effects.elbo):,}. Allow more iterations (max_iter)."
        )
    return _unfinished_search(post) if post.has(Part.SEARCH) else None


def _unfinished_search(post: BasePosterior) -> str | None:
    if len(post.map_model) >= post.search.size.shape[1] - 1 < post.data.p - 1:
        return (
            "The search may not have converged: its best model is as large as its steps can reach. "
            "Take more steps."
        )
    if (drift := np.abs(post.search.drift)).max() > _MOST_DRIFT:
        return (
            f"The search has not converged: its second half still moved the PIP of "
            f"{post.data.names[drift.argmax()]} by {drift.max():.2f}, so another seed or column order "
            "may give other PIPs. Take more steps, or use Gibbs sampling."
        )
    return None


def _perfect_fit(post: BasePosterior) -> str | None:
    """Whether a few leading variables reproduce y; with many, any y would be reproduced."""
    working = post.working
    count = min(working.p, max(working.m // 2, working.m - 3 if working.p < working.m else 1), 50)
    leading = np.argsort(-post.prominence, kind="stable")[:count]
    unit = 1 / np.sqrt(working.squares[leading])
    cross = working.xty[leading] * unit
    fitted = cross @ np.linalg.lstsq(working.gram_among(leading) * np.outer(unit, unit), cross)[0]
    if fitted < (1 - _PERFECT_FIT) * working.yy:
        return None
    return (
        f"A perfect fit: the predictors reproduce {post.data.response} exactly, so the noise variance and "
        "the intervals come from the prior alone. Check whether a predictor is a copy of the response."
    )


def _overfit(post: BasePosterior) -> str | None:
    if not post.has(Part.INCLUSION):
        return None
    size, m, p = float(post.pip.sum()), post.working.m, post.data.p
    if size <= m / 2 and (p <= m or 2 * size * math.log(p / max(size, 1)) <= m):
        return None
    return (
        f"Overfitting is likely: about {size:.3g} of {p:,} variables are in the model, with only "
        f"{post.data.n:,} rows. The selection owes much to the prior and to chance; try a sparser prior."
    )


def _few_rows(post: BasePosterior) -> str | None:
    problem = post.problem
    if problem is None or problem.spike_slab.known_sigma2 or problem.regression.power > 1.005:
        return None
    return "With so few rows the posterior variances are infinite. Read the intervals, not the SDs."
