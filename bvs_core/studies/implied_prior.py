"""What a prior implies in closed form: the model's size, and the spread of what it learns."""

import numpy as np
import pandas as pd
import scipy  # loads scipy.stats, which is slow, only when it is used

from ..arrays import Floats
from ..datasets.dataset import Dataset
from ..hyperpriors import Beta, InverseGamma
from ..priors import Prior
from ..settings import declared
from .arguments import check_kinds


def implied_size(data: Dataset, prior: Prior, intercept: bool = True) -> pd.Series:
    """The prior probability of each model size. SuSiE's is the number of distinct positions among K."""
    check_kinds(data=data, prior=prior)
    return pd.Series(
        prior.sizes(data, data.n - intercept), pd.RangeIndex(data.p + 1, name="size"), name="prior"
    )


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


def expecting(data: Dataset, prior: Prior, effects: float) -> Prior:
    """This prior with π or w at effects/p, or with that many single effects. A Beta prior keeps its a."""
    check_kinds(data=data, prior=prior)
    return prior.expecting(data, effects)
