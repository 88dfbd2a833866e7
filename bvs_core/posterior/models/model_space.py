"""Whole models weighed against each other. Bayes factors are natural logarithms until they are shown."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Ints
from ...errors import counted
from ...parts import Part
from ..base import BasePosterior


class ModelWeight(NamedTuple):
    """One model against the null and the best (MAP) model. The logs are −∞ if the prior rules it out."""

    log_bf_null: float
    log_bf_best: float
    log_prior_odds: float  # against the best
    probability: float | None  # None if a sampler or a search never met the model
    rank: int | None  # None if it is not among the models listed

    @property
    def log_posterior_odds(self) -> float:
        return self.log_bf_best + self.log_prior_odds

    @property
    def possible(self) -> bool:
        return math.isfinite(self.log_posterior_odds)


def probability_source(post: BasePosterior) -> str:
    """A sentence on how the models' probabilities were obtained."""
    return post.trace.probability_source(counted(len(post.models.probability), "model"))


def _members(post: BasePosterior, variables: str | Sequence[str]) -> Ints:
    return np.unique(
        np.array(post.data.positions(variables) + post.data.positions(post.data.always), np.int64)
    )


def model_comparison(post: BasePosterior, count: int = 10) -> pd.DataFrame:
    """The top models, with Bayes factors against the null and the MAP model: exact, whatever the method."""
    top, likelihood = post.top_models(count), post.evidence.log_likelihood
    own = np.array([likelihood(post.models.members(row)) for row in range(len(top))])
    return top[["variables", "probability"]].assign(
        cumulative=np.minimum(top["probability"].cumsum(), 1),
        log_bf_null=own - likelihood(_members(post, ())),
        log_bf_best=own - likelihood(_members(post, post.map_model)),
    )


def weigh_model(post: BasePosterior, variables: str | Sequence[str]) -> ModelWeight:
    """The model that holds just these variables, whether or not the method met it."""
    evidence, models = post.evidence, post.models
    members, best = _members(post, variables), _members(post, post.map_model)
    log_prior_odds = evidence.log_prior(members) - evidence.log_prior(best)
    own = evidence.log_likelihood(members) if math.isfinite(log_prior_odds) else -math.inf
    log_bf_best = own - evidence.log_likelihood(best)
    shared = models.included @ np.isin(np.arange(post.data.p), members)
    rows = np.flatnonzero((shared == len(members)) & (np.diff(models.included.indptr) == len(members)))
    probability = float(models.probability[rows[0]]) if len(rows) else None
    if probability is None and (post.trace.weighs_every_model or own == -math.inf):
        probability = float(models.probability[0]) * math.exp(log_bf_best + log_prior_odds)
    log_bf_null = own - evidence.log_likelihood(_members(post, ()))
    rank = int(rows[0]) + 1 if len(rows) else None
    return ModelWeight(log_bf_null, log_bf_best, log_prior_odds, probability, rank)


def median_model(post: BasePosterior) -> tuple[str, ...]:
    """The variables whose PIP is above ½ (Barbieri and Berger 2004)."""
    post.require(Part.INCLUSION)
    return tuple(post.data.index[post.pip > 0.5])


def models_needed(post: BasePosterior, level: float = 0.95) -> int | None:
    """How many top models hold `level` of the probability; None if all those listed hold less."""
    cumulative = np.cumsum(post.models.probability)
    count = int(np.searchsorted(cumulative, level - 1e-12)) + 1
    return count if count <= len(cumulative) else None


def prior_model_size(post: BasePosterior) -> pd.Series:
    """The prior probability of each size. The g-prior's stops where no degree of freedom is left."""
    sizes = np.pad(post.evidence.problem.spike_slab.sizes(post.free.working.m), (len(post.data.always), 0))
    return pd.Series(sizes, pd.RangeIndex(len(sizes), name="size"), name="prior")


def prior_caveat(post: BasePosterior) -> str:
    return post.prior.size_caveat(post.free.data, post.free.working.m)
