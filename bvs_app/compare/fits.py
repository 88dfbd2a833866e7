"""The entries of a comparison, each computed once for all visitors."""

import streamlit as st

from bvs_core.scenario import Scenario
from bvs_core.studies.comparison import Comparison, run_entries
from bvs_core.studies.entries import CLASSICAL, Entry, Options, Recipe, entry_seconds

from ..compute import cache, results
from ..text import duration
from ..ui import work

_LIGHTER = "Fewer priors, smaller data, or leaving out OLS and LASSO make it quicker."


def comparison(scenario: Scenario, scenarios: dict[str, Scenario], classical: bool) -> Comparison | None:
    """None while it waits to be asked for; the page then says so."""
    data, options = (
        results.dataset(scenario),
        Options(scenario.seed, scenario.standardize, scenario.intercept),
    )
    recipes: dict[str, Recipe] = {label: (each.prior, each.method) for label, each in scenarios.items()}
    recipes |= {label: label for label in CLASSICAL if classical}
    keys = {label: ("entry", scenario.source, recipe, options) for label, recipe in recipes.items()}
    seconds = {label: entry_seconds(data.n, data.p, recipe) for label, recipe in recipes.items()}
    outcomes: dict[str, Entry | str] = {label: cache.get(key) for label, key in keys.items()}
    for label, each in scenarios.items():
        if reason := each.method.refusal(each.prior, data):
            outcomes[label] = reason
    for label, cost in seconds.items():
        if outcomes[label] is None and cost > work.MOST_SECONDS:
            limit = duration(work.MOST_SECONDS)
            outcomes[label] = f"It would take about {duration(cost)}, and the limit is {limit}."
    waiting = {label: recipe for label, recipe in recipes.items() if outcomes[label] is None}
    # The same one element whether or not there is work to do, so that the charts below keep their places.
    with st.container():
        if not waiting:
            st.empty()
            return Comparison(data, outcomes)
        work.wait_for_engines()
        fresh = work.run(
            lambda progress: run_entries(data, waiting, options, progress),
            key="comparison",
            what="This comparison",
            seconds=sum(seconds[label] for label in waiting),
            remedy=_LIGHTER,
        )
    if fresh is None:
        return None
    for label, outcome in fresh.items():
        if isinstance(outcome, Entry):
            outcome.intervals(0.95)  # makes the draws now, so that the cache weighs them
        cache.put(keys[label], outcome, seconds[label])
    return Comparison(data, outcomes | fresh)
