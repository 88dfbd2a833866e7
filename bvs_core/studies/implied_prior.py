"""What a prior implies in closed form: the model's size, and the spread of what it learns."""

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..datasets.dataset import Dataset
from ..hyperpriors import Hyperprior
from ..priors import Prior
from ..settings import declared
from .arguments import check_kinds


def implied_size(data: Dataset, prior: Prior, intercept: bool = True) -> pd.Series:
    """The prior probability of each model size. SuSiE's is the number of distinct positions among K."""
    check_kinds(data=data, prior=prior)
    m, data = data.n - intercept - len(data.always), data.free
    return pd.Series(prior.sizes(data, m), pd.RangeIndex(data.p + 1, name="size"), name="prior")


def mean_size(sizes: pd.Series) -> float:
    return float(sizes.to_numpy() @ sizes.index.to_numpy())


def hyperpriors(data: Dataset, prior: Prior) -> dict[str, Hyperprior]:
    """The proper priors of the learned settings, by field name."""
    resolved = prior.resolved(data)
    values = {name: getattr(resolved, name) for name in declared(prior)}
    return {name: value for name, value in values.items() if isinstance(value, Hyperprior)}


def quartiles(prior: Hyperprior) -> Floats:
    """Infinite where a very vague prior puts one beyond floating point."""
    with np.errstate(divide="ignore", over="ignore"):
        return prior.law.ppf([0.25, 0.5, 0.75])


def expecting(data: Dataset, prior: Prior, effects: float) -> Prior:
    """This prior with π or w at effects/p, or with that many single effects. A Beta prior keeps its a."""
    check_kinds(data=data, prior=prior)
    return prior.expecting(data.free, effects)
