"""The priors of the settings that are learned."""

import math

import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.formats import ratio_text
from bvs_core.hyperpriors import Hyperprior, InverseGamma
from bvs_core.plots.priors.hyperprior import hyperprior_density
from bvs_core.scenario import Scenario
from bvs_core.settings import declared
from bvs_core.studies.implied_prior import hyperpriors, quartiles

from ..ui.charts import chart

_VAGUE_SHAPE = 0.1


def show(scenario: Scenario, data: Dataset) -> None:
    prior = scenario.prior
    laws, settings = hyperpriors(data, prior), declared(prior)
    for (name, law), column in zip(laws.items(), st.columns(len(laws)) if laws else (), strict=True):
        with column:
            symbol = settings[name].learned_symbol or settings[name].symbol
            figure = hyperprior_density(
                law, symbol if settings[name].learned_symbol else settings[name].label, prior.colour
            )
            chart(figure, f"hyperprior_{name}", f"The prior of {symbol}")
            st.caption(_reading(symbol, law))
    if not laws:
        st.info(
            f"No setting of {prior.label} has a proper prior of its own here, so there is no density to draw."
        )
    if fixed := [each.symbol for name, each in settings.items() if each.hyperprior and name not in laws]:
        st.caption(f"Now fixed: {', '.join(fixed)}. Let one be learned, in the sidebar, to see its prior.")
    if note := prior.stand_in(data):
        st.caption(note)


def _reading(symbol: str, law: Hyperprior) -> str:
    low, median, high = (
        ratio_text(math.log(value)) if 0 < value < 1e300 else "over 10³⁰⁰" if value else "0"
        for value in quartiles(law)
    )
    sentence = f"{symbol} has median **{median}**, and its middle half runs from {low} to {high}."
    if isinstance(law, InverseGamma) and law.shape < _VAGUE_SHAPE:
        sentence += " So vague a prior is nearly flat in the logarithm, and leaves the value to the data."
    return sentence
