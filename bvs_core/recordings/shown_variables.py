"""Which variables a recording follows."""

from dataclasses import replace

import numpy as np

from ..arrays import Floats, Ints
from ..datasets.dataset import Dataset
from ..scenario import Scenario

MOST_SHOWN = 30


def leading(pip: Floats) -> Ints:
    """All the variables, or those of highest PIP where there are too many to draw; in the data's order."""
    return np.sort(np.argsort(-pip, kind="stable")[:MOST_SHOWN])


def first_predictors(scenario: Scenario, data: Dataset, count: int) -> Scenario:
    """The scenario on the first `count` predictors that its `data` leave free, and any that are always kept.

    Automatic settings keep their values.
    """
    prior, method = scenario.prior.resolved(data), scenario.method
    method = replace(method, **method.automatic(data.free.p))
    wanted = data.index.isin([*data.always, *data.free.names[:count]])
    fewer = data.among(wanted)
    blocks = np.searchsorted(np.cumsum(data.free.block_sizes), count) + 1
    by_block = {name: value[:blocks] for name, value in vars(prior).items() if isinstance(value, tuple)}
    odds = tuple(pair for pair in scenario.prior_odds if pair[0] in fewer.index)
    prior = replace(prior, **by_block)
    return replace(scenario, data=fewer, prior=prior, method=method, log_y=False, prior_odds=odds)
