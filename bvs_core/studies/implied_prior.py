"""What a prior implies in closed form: the model's size, and where the mixture's spike meets its slab."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import scipy  # loads scipy.stats, which is slow, only when it is used

from ..arrays import Floats
from ..datasets.dataset import Dataset
from ..errors import InputError, quoted
from ..hyperpriors import Beta, InverseGamma
from ..priors import SVEN, ContinuousMixture, GPrior, Prior, SuSiE
from ..settings import Domain, at_least, declared
from .arguments import check_kinds


class Crossing(NamedTuple):
    """Values of |β|/σ."""

    densities: float  # the spike's density equals the slab's
    weighted: float | None  # (1 − π) × spike equals π × slab; None if the slab is ahead even at zero


def implied_size(data: Dataset, prior: Prior, intercept: bool = True) -> pd.Series:
    """The prior probability of each model size. SuSiE's is the number of distinct positions among K."""
    check_kinds(data=data, prior=prior)
    if isinstance(prior, SuSiE):
        taken = np.arange(data.p + 1) / data.p
        probability = (taken == 0).astype(float)
        for _ in range(prior.resolved(data).n_effects):
            probability = probability * taken + np.roll(probability * (1 - taken), 1)
    else:
        probability = prior.spike_slab(data).sizes(data.n - intercept)
    return pd.Series(probability, pd.RangeIndex(data.p + 1, name="size"), name="prior")


def mean_size(sizes: pd.Series) -> float:
    return float(sizes.to_numpy() @ sizes.index.to_numpy())


def hyperpriors(data: Dataset, prior: Prior) -> dict[str, Beta | InverseGamma]:
    """The proper priors of the learned settings, by field name."""
    resolved = prior.resolved(data)
    values = {name: getattr(resolved, name) for name in declared(prior)}
    return {name: value for name, value in values.items() if isinstance(value, Beta | InverseGamma)}


def quartiles(law: Beta | InverseGamma) -> Floats:
    """Infinite where a very vague prior puts one beyond floating point."""
    spread = (
        scipy.stats.beta(law.a, law.b)
        if isinstance(law, Beta)
        else scipy.stats.invgamma(law.shape, scale=law.scale)
    )
    with np.errstate(divide="ignore", over="ignore"):
        return spread.ppf([0.25, 0.5, 0.75])


def crossing(prior: ContinuousMixture) -> Crossing:
    """A learned π counts by its mean, which is one variable's prior probability of the slab."""
    pi = prior.pi.a / (prior.pi.a + prior.pi.b) if isinstance(prior.pi, Beta) else prior.pi
    factor, lead = prior.epsilon / (1 - prior.epsilon / prior.tau2), math.log(prior.tau2 / prior.epsilon)
    weighted = lead + 2 * (math.log1p(-pi) - math.log(pi))
    return Crossing(math.sqrt(factor * lead), math.sqrt(factor * weighted) if weighted >= 0 else None)


def expecting(data: Dataset, prior: Prior, effects: float) -> Prior:
    """This prior with π or w at effects/p, or with that many single effects. A Beta prior keeps its a."""
    check_kinds(data=data, prior=prior)
    if isinstance(prior, SuSiE):
        return replace(prior, n_effects=at_least(1).checked("effects", effects))
    if not Domain("", 1e-50, math.nextafter(data.p, 0)).holds(effects):
        raise InputError(f"effects must be above 0 and below p = {data.p}, not {quoted(effects)}.")
    if isinstance(prior, SVEN):
        return replace(prior, w=effects / data.p)
    pi = prior.spike_slab(data).pi
    changes: dict[str, Any] = {
        "pi": Beta(pi.a, pi.a * (data.p - effects) / effects) if isinstance(pi, Beta) else effects / data.p
    }
    return replace(prior, **changes)


def size_caveat(data: Dataset, prior: Prior, intercept: bool = True) -> str:
    """Where the g-prior departs from what π alone would give; else nothing."""
    sentences = []
    if isinstance(prior, GPrior) and data.p >= data.n - intercept:
        sentences.append(
            f"The g-prior rules out models of {data.n - intercept:,} or more variables, "
            "so it expects fewer than π alone would give."
        )
    if isinstance(prior, GPrior) and data.redundancy:
        sentences.append("Models with linearly dependent columns are never drawn, but count in these sizes.")
    return " ".join(sentences)
