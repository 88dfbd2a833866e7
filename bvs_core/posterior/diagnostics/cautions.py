"""Reasons to doubt a result, in words."""

import math

import numpy as np

from ...errors import counted
from ...parts import Part
from ..base import BasePosterior
from . import likelihood
from .caution import Caution
from .computation import unfinished
from .large_models import size_limit
from .narrow_slab import narrow_slab

_PERFECT_FIT = 1e-10  # the share of y's variance left
_UNKNOWN_NOISE = 50  # the ratio of the ends of σ²'s 90% interval
_AT_THE_LIMIT = 0.2  # of the posterior


def cautions(post: BasePosterior) -> list[Caution]:
    """A perfect fit leaves no residuals to judge."""
    perfect = _perfect_fit(post)
    of_the_model = [perfect] if perfect else [narrow_slab(post.free), *likelihood.cautions(post)]
    found = [
        *unfinished(post),
        *map(Caution, post.data.cautions),
        *of_the_model,
        _overfit(post.free),
        _noise_unknown(post.free),
        _few_rows(post.free),
    ]
    return [caution for caution in found if caution]


def notes(post: BasePosterior) -> list[str]:
    """What is worth knowing, though it casts no doubt on the numbers."""
    return [
        note
        for note in (likelihood.response_note(post.data), _at_the_limit(post.free), _unplaced(post.free))
        if note
    ]


def _at_the_limit(post: BasePosterior) -> str | None:
    sizes, limit = post.estimate.model_size, post.problem and post.problem.spike_slab.max_size
    if sizes is None or not limit or limit >= post.data.p or sizes[limit] < _AT_THE_LIMIT:
        return None
    return (
        f"Models of the largest size allowed, {limit:,}, hold {sizes[limit]:.0%} of the posterior, so the "
        "limit shapes the result."
    )


def _unplaced(post: BasePosterior) -> str | None:
    """Effects that found no position still count in every PIP, which surprises people."""
    if not post.has(Part.SINGLE_EFFECTS):
        return None
    effects = post.single_effects
    if (floor := float(np.median(effects.pip_of(effects.unplaced)))) < 0.1:
        return None
    return (
        f"The data give no position to {counted(int(effects.unplaced.sum()), 'single effect')}. Spread over "
        f"all variables, that alone puts a typical PIP at {floor:.2f}. Trust the credible sets."
    )


def _perfect_fit(post: BasePosterior) -> Caution | None:
    """Whether a few leading variables reproduce y; with many, any y would be reproduced."""
    working = post.working
    count = min(working.p, max(working.m // 2, working.m - 3 if working.p < working.m else 1), 50)
    leading = np.argsort(-post.prominence, kind="stable")[:count]
    unit = 1 / np.sqrt(working.squares[leading])
    cross = working.xty[leading] * unit
    fitted = cross @ np.linalg.lstsq(working.gram_among(leading) * np.outer(unit, unit), cross)[0]
    if fitted < (1 - _PERFECT_FIT) * working.yy:
        return None
    return Caution(
        f"A perfect fit: the predictors reproduce {post.data.response} exactly, so the noise variance and "
        "the intervals come from the prior alone. Check whether a predictor is a copy of the response."
    )


def _overfit(post: BasePosterior) -> Caution | None:
    if not post.has(Part.INCLUSION):
        return None
    size, m, p = float(post.estimate.moments.pip.sum()), post.working.m, post.data.p

    def is_too_many(k: float) -> bool:
        return k > m / 2 or (p > m and 2 * k * math.log(p / max(k, 1)) > m)

    if not is_too_many(size):
        return None
    safe = next(k for k in range(1, p + 2) if k > size or is_too_many(k)) - 1
    return Caution(
        f"Overfitting is likely: about {size:.3g} of {p:,} variables are in the model, with only "
        f"{post.data.n:,} rows. The selection owes much to the prior and to chance; try a sparser prior.",
        size_limit(post, safe),
    )


def _noise_unknown(post: BasePosterior) -> Caution | None:
    """With every variable in the model and no rows to spare, small effects can stand in for the noise."""
    if not post.has(Part.SHRINKAGE) or post.data.p < post.working.m:
        return None
    low, high = np.quantile(post.estimate.draws.sigma2, [0.05, 0.95]) * post.working.y_scale**2
    if high < _UNKNOWN_NOISE * low:
        return None
    return Caution(
        f"Overfitting is possible: with {post.data.p:,} variables and {post.data.n:,} rows, the data cannot "
        f"tell noise from many small effects. σ² may be anywhere from {low:.2g} to {high:.2g}. A fixed "
        "setting that shrinks more narrows that."
    )


def _few_rows(post: BasePosterior) -> Caution | None:
    problem = post.problem
    if problem is None or problem.spike_slab.known_sigma2 or problem.regression.power > 1.005:
        return None
    return Caution("With so few rows the posterior variances are infinite. Read the intervals, not the SDs.")
