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
    """The scenario on the first `count` predictors of its `data`. Automatic settings keep their values."""
    prior, method = scenario.prior.resolved(data), scenario.method
    method = replace(method, **method.automatic(data.p))
    starts = np.cumsum([0, *data.block_sizes])
    pairs = zip(data.blocks, starts, strict=False)
    blocks = [block[:, : count - start] for block, start in pairs if start < count]
    truth = None if data.truth is None else data.truth.to_numpy()[:count]
    fewer = Dataset(blocks, data.y, names=data.names[:count], response=data.response, truth=truth)
    by_block = {name: value[: len(blocks)] for name, value in vars(prior).items() if isinstance(value, tuple)}
    return replace(scenario, data=fewer, prior=replace(prior, **by_block), method=method, log_y=False)
