"""The evidence for each variable, and which variables stand in for each other."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import logit

from ...arrays import Floats, Ints
from ...errors import InputError
from ...parts import Part
from ...settings import at_least
from ..base import BasePosterior

_SMALLEST_PIP = 1e-200  # weights underflow not far below
_SETTLED = 0.01  # a PIP this close to 0 or 1 leaves too little variation to correlate
_MOST_PAIRED = 200
STAND_IN = -0.1  # the correlation of two indicators below which the variables count as stand-ins


def inclusion_bayes_factors(post: BasePosterior) -> pd.DataFrame:
    """Posterior over prior odds of inclusion, as a natural logarithm.

    `bound` is ">" or "<" where the Bayes factor lies beyond `log_bf`. That is NaN for a variable in none of
    the models that a search kept.
    """
    if not post.has(Part.MODELS):
        raise InputError(f"{post.prior.label} has no posterior over models, and so no Bayes factors.")
    if post.free is not post:  # the data can say nothing about a variable that is never out
        table = inclusion_bayes_factors(post.free).reindex(post.data.index)
        return table.fillna({"prior": 1.0, "pip": 1.0, "bound": ""})
    prior, pip = post.prior_inclusion.to_numpy(), post.pip.to_numpy()
    ceiling = 1 - post.trace.pip_resolution
    log_bf = logit(np.clip(pip, _SMALLEST_PIP, ceiling)) - logit(prior)
    bound = np.select([pip > ceiling, pip < _SMALLEST_PIP], [">", "<"], "")
    if post.has(Part.SEARCH):
        log_bf[pip == 0], bound[pip == 0] = np.nan, ""
    return pd.DataFrame({"prior": prior, "pip": pip, "log_bf": log_bf, "bound": bound}, post.data.index)


class Pairs(NamedTuple):
    positions: Ints  # in the data's order
    both: Floats  # P(γᵢ = γⱼ = 1 | y), with the PIPs on its diagonal

    @property
    def correlation(self) -> Floats:
        """Of the indicators."""
        pip = self.both.diagonal()
        sd = np.sqrt(pip * (1 - pip))
        return np.clip((self.both - np.outer(pip, pip)) / np.outer(sd, sd), -1, 1)


def uncertain_pairs(post: BasePosterior, most: int = _MOST_PAIRED) -> Pairs:
    """Joint inclusion among the `most` variables whose PIPs are nearest to ½, leaving out the settled."""
    included, weights = post.joint
    pip = weights @ included
    doubt = np.minimum(pip, 1 - pip)
    leading = np.argsort(-doubt, kind="stable")[:most]
    positions = np.sort(leading[doubt[leading] >= _SETTLED])
    columns = included[:, positions]
    return Pairs(positions, (columns.T @ columns.multiply(weights[:, None])).toarray())


def stand_ins(post: BasePosterior, count: int = 10) -> pd.DataFrame:
    """Pairs that tend to be in the model one at a time, by the correlation of their indicators."""
    pairs = uncertain_pairs(post)
    correlation, pip = pairs.correlation, pairs.both.diagonal()
    first, second = np.nonzero(np.triu(correlation < STAND_IN))
    order = np.argsort(correlation[first, second], kind="stable")[: at_least(1).checked("count", count)]
    first, second = first[order], second[order]
    both, positions = pairs.both[first, second], pairs.positions
    columns = {
        "first": post.data.index[positions[first]],
        "second": post.data.index[positions[second]],
        "correlation": correlation[first, second],
        "either": np.minimum(pip[first] + pip[second] - both, 1),
        "both": both,
        "both_if_independent": pip[first] * pip[second],
        "column_correlation": [
            np.take(np.corrcoef(post.working.columns(positions[[i, j]])), 1)
            for i, j in zip(first, second, strict=True)
        ],
    }
    return pd.DataFrame(columns)
