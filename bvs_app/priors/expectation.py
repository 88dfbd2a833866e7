"""How many effects the prior expects, as a sentence and as a control that sets the sidebar."""

import numpy as np
import streamlit as st

from bvs_core import links
from bvs_core.datasets.dataset import Dataset
from bvs_core.errors import counted
from bvs_core.formats import significant
from bvs_core.hyperpriors import Beta
from bvs_core.links import Parameter
from bvs_core.parts import Part
from bvs_core.priors import Prior
from bvs_core.scenario import Scenario
from bvs_core.settings import Slider
from bvs_core.studies.implied_prior import expecting, implied_size, mean_size

from ..state import visit
from ..state.sliders import grid
from ..ui import widgets

_EVERY_COUNT = 30  # past this, the slider stops at round numbers only


def expectation(scenario: Scenario, data: Dataset) -> str:
    if scenario.prior.lacks(Part.INCLUSION):
        return f"This prior keeps all {counted(data.p, 'variable')} in the model, and only shrinks them."
    sizes = implied_size(data, scenario.prior, scenario.intercept)
    below = np.cumsum(sizes.to_numpy())
    low, high = np.searchsorted(below, [0.05, 0.95])
    span = f"exactly {low:,}" if low == high else f"{low:,} to {high:,}"
    spread = f"A size of {span} has probability {sizes.iloc[low : high + 1].sum():.0%}."
    if (low, high) == (0, data.p):
        spread = "Both the empty model and the full one are plausible."
    return (
        f"Before any data, this prior expects {significant(mean_size(sizes), 3):,g} of "
        f"{counted(data.p, 'variable')} to be in the model. {spread}"
    )


def expectation_slider(prior: Prior, data: Dataset) -> None:
    """It has no value of its own: it shows what the sidebar implies, and writes to the sidebar."""
    if (field := prior.size_field) is None:
        return
    parameter, draft = links.parameters(type(prior))[field], visit.current().draft
    low, high, _ = _range(parameter)
    is_count = isinstance(parameter.default, int)  # of effects, rather than a chance of inclusion
    if is_count:
        shown, stops = (
            float(getattr(prior.resolved(data), field)),
            list(np.arange(1.0, min(high, data.p) + 1)),
        )
        meaning = (
            "Sets K. Two effects can land on one variable, so slightly fewer variables are in the model."
        )
    else:
        shown = significant(float(prior.inclusion(data).sum()), 3)
        counts = [0.5, *range(1, _EVERY_COUNT), *grid(Slider(1, data.p), True)]
        stops = [count for count in counts if low <= count / data.p <= high]
        meaning = f"Sets {parameter.setting.symbol} to k/p. A Beta prior gets that mean, by a change of b."

    def keep(effects: float) -> None:
        if not is_count:
            effects = float(np.clip(effects, low * data.p, high * data.p))
        value = getattr(expecting(data, prior, effects), field)
        if isinstance(value, Beta):
            # Where b would leave its slider, a moves too, and the mean is kept.
            a, b = parameter.parts
            inside = _within(b, value.b)
            draft.own.update({a.key: _within(a, value.a * inside / value.b), b.key: inside})
        else:
            for each in (
                parameter.by_block if parameter.setting.per_block and draft.two_blocks else (parameter,)
            ):
                draft.own[each.key] = value if isinstance(value, int) else _within(each, value)

    options = sorted({shown, *map(float, stops)})
    if len(options) > 1:
        st.select_slider(
            f"I expect about k effects (sets {parameter.setting.symbol})",
            options,
            shown,
            format_func=links.as_text,
            help=meaning,
            **widgets.bound("expected_effects", shown, keep),
        )


def _range(parameter: Parameter) -> Slider:
    assert parameter.setting.slider is not None
    return parameter.setting.slider


def _within(parameter: Parameter, value: float) -> float:
    """Short enough to read, and in the range that a link can carry."""
    low, high, _ = _range(parameter)
    return significant(min(max(value, low), high), 4)
