"""The data and the posterior of a scenario, computed once for all visitors."""

import threading
from contextlib import nullcontext
from dataclasses import replace
from functools import partial

import streamlit as st

from bvs_core.arrays import Progress
from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.simulation import Simulation
from bvs_core.fitting import expected_seconds, refusal
from bvs_core.methods import Exact
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from . import warming, work
from .cache import Cache
from .text import plain

_DATA = Cache(200_000_000)
_FITS = Cache(200_000_000)
_EXACT = Cache(100_000_000)  # apart, so that many quick fits cannot push out a slow enumeration
_MAKING_LARGE_DATA = threading.Lock()  # or a class that opens one large link would make it 30 times at once
_LARGE_CELLS = 500_000
_MOMENT_SECONDS = 0.5
_INSTANT_SECONDS = 0.1
_LIGHTER = "Smaller data, or lighter settings under Computation, make it quicker."
_FEWER = "Each predictor fewer halves the time."


def dataset(scenario: Scenario) -> Dataset:
    data = _DATA.get(scenario.source)
    if data is None:
        large = isinstance(scenario.data, Simulation) and scenario.data.n * scenario.data.p > _LARGE_CELLS
        with _MAKING_LARGE_DATA if large else nullcontext():
            data = _DATA.get(scenario.source) or scenario.dataset()
            _DATA.put(scenario.source, data)
    return data


def posterior(scenario: Scenario) -> Posterior | None:
    """None when the fit is refused or waits to be asked for; the page then says why."""
    # The same one element whether or not there is work to do, so that the charts below keep their places.
    with st.container():
        return _kept(scenario, "fit", "This fit")


def at_once(scenario: Scenario) -> Posterior | None:
    """`posterior`, if it can be had without a word on the page."""
    post = _cache(scenario).get(scenario)
    if post is None and _seconds(scenario) <= _INSTANT_SECONDS:
        post = work.quietly(partial(_computed, scenario, dataset(scenario)))
        if post is not None:
            _cache(scenario).put(scenario, post)
    return post


def exact(scenario: Scenario, key: str) -> Posterior | None:
    """The same posterior by enumeration, or None while it waits to be asked for. `key` names its buttons."""
    models = 2 ** dataset(scenario).p
    return _kept(_enumerated(scenario), key, f"Weighing all {models:,} models")


def exact_is_at_hand(scenario: Scenario) -> bool:
    """Whether `exact` has its answer already, or will have it in a moment."""
    enumerated = _enumerated(scenario)
    return _EXACT.get(enumerated) is not None or _seconds(enumerated) <= _MOMENT_SECONDS


def _enumerated(scenario: Scenario) -> Scenario:
    """Exact PIPs depend on no setting of the method, and on the seed only through simulated data."""
    simulated = isinstance(scenario.data, Simulation)
    return replace(scenario, method=Exact(), seed=scenario.seed if simulated else 0)


def _seconds(scenario: Scenario) -> float:
    data = dataset(scenario)
    return expected_seconds(data.n, data.p, scenario.prior, scenario.method)


def _cache(scenario: Scenario) -> Cache:
    return _EXACT if isinstance(scenario.method, Exact) else _FITS


def _computed(scenario: Scenario, data: Dataset, progress: Progress) -> Posterior:
    post = scenario.fit(data, progress=progress)
    # Draws are made on first use. They can be slow, and are most of what the cache has to weigh.
    post.estimate.draws.coefficients([0])
    _DATA.put(scenario.source, data)  # it now holds its cross-products too
    return post


def _kept(scenario: Scenario, key: str, what: str) -> Posterior | None:
    cache = _cache(scenario)
    post = cache.get(scenario)
    if post is None:
        post = _fitted(scenario, key, what, cache)
    else:
        st.empty()  # what finished work leaves behind; without it, the charts below would jump
    if post is not None:
        cache.put(scenario, post)  # also after a hit: a posterior grows as its tabs are opened
    return post


def _fitted(scenario: Scenario, key: str, what: str, cache: Cache) -> Posterior | None:
    data = dataset(scenario)
    if reason := refusal(data, scenario.prior, scenario.method):
        st.error(f"{plain(reason)} The method is under **Computation**, in the sidebar.")
        return None
    warming.wait(scenario)
    return work.run(
        partial(_computed, scenario, data),
        key=key,
        what=what,
        seconds=_seconds(scenario),
        remedy=_FEWER if isinstance(scenario.method, Exact) else _LIGHTER,
        ready=lambda: cache.get(scenario),
    )
