"""The data and the posterior of a scenario, computed once for all visitors."""

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.fitting import expected_seconds
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from . import warming, work
from .cache import Cache

_DATA = Cache(200_000_000)
_FITS = Cache(400_000_000)


def dataset(scenario: Scenario) -> Dataset:
    data = _DATA.get(scenario.source)
    if data is None:
        data = scenario.dataset()
        _DATA.put(scenario.source, data)
    return data


def posterior(scenario: Scenario) -> Posterior | None:
    """None when the fit is refused or waits to be asked for; the page then says why."""
    # The same one element whether or not there is work to do, so that the charts below keep their places.
    with st.container():
        post = _FITS.get(scenario) or _fitted(scenario)
    if post is not None:
        _FITS.put(scenario, post)  # also after a hit: a posterior grows as its tabs are opened
    return post


def _fitted(scenario: Scenario) -> Posterior | None:
    warming.wait()
    data = dataset(scenario)
    post = work.run(
        lambda progress: scenario.fit(data, progress=progress),
        key="fit",
        what="This fit",
        seconds=expected_seconds(data.n, data.p, scenario.prior, scenario.method),
        remedy="Smaller data, or lighter settings under Computation, make it quicker.",
    )
    _DATA.put(scenario.source, data)  # it now holds its cross-products too
    return post
