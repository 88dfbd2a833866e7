"""Tick any variables, and see how that model fares."""

import csv
import io
from collections.abc import Sequence

import streamlit as st

from bvs_core.errors import listed, quoted
from bvs_core.formats import ratio_text
from bvs_core.posterior.models.model_space import probability_source, weigh_model
from bvs_core.posterior.posterior import Posterior

from ....state import visit
from ....text import plain
from ....ui import widgets
from .leaders import named

_MOST_BUTTONS = 40
_MOST_TICKED = 500
_NONE = ","  # an address can lose a parameter that is empty


def show(post: Posterior) -> None:
    weight = weigh_model(post, _picker(post))
    if not weight.possible:
        st.info(
            "The g-prior gives this model probability zero, and it has no Bayes factor: its columns are "
            "linearly dependent, or leave no degree of freedom. Untick a variable."
        )
        return
    figures = {
        "Bayes factor against the null": weight.log_bf_null,
        "Bayes factor against the best": weight.log_bf_best,
        "× prior odds against the best": weight.log_prior_odds,
        "= posterior odds": weight.log_posterior_odds,
    }
    with st.container(horizontal=True):
        for label, log_ratio in figures.items():
            st.metric(label, ratio_text(log_ratio), border=True, width="content")
    if weight.probability is None:
        standing = "Yours is not among the models found, so it has no estimated probability."
    else:
        rank = f", and it ranks number {weight.rank:,}" if weight.rank else ""
        shown = f"{weight.probability:.3g}" if weight.probability else "too small to show"
        standing = f"The probability of yours is {shown}{rank}. {probability_source(post)}"
    better = " Yours is more probable: the method missed it." if weight.log_posterior_odds > 1e-6 else ""
    st.caption(
        f"These four ratios are exact. The best model found holds {named(post.map_model)}.{better} {standing}"
    )


def _as_text(names: Sequence[str]) -> str:
    """A line of CSV, since a name can hold a comma."""
    line = io.StringIO()
    csv.writer(line).writerow(names)
    return line.getvalue().removesuffix("\r\n") or _NONE


def _ticked(post: Posterior) -> list[str]:
    """The link's variables that these data have; the MAP model's until something is ticked."""
    here = visit.current()
    if "ticked" not in here.view:
        return list(post.map_model)
    try:
        wanted = dict.fromkeys(name for row in csv.reader(io.StringIO(here.view["ticked"])) for name in row)
    except csv.Error:
        wanted = {here.view["ticked"]: None}
    known = [name for name in wanted if name in post.data.index]
    if unknown := [quoted(name) for name in wanted if name and name not in post.data.index]:
        st.warning(plain(f"Ticked, but not in these data, and so left out: {listed(unknown)}."))
    if len(known) > _MOST_TICKED:
        st.warning(f"Only the first {_MOST_TICKED} ticked variables are used.")
    return known[:_MOST_TICKED]


def _picker(post: Posterior) -> list[str]:
    view, ticked = visit.current().view, _ticked(post)
    label, names = "Variables in your model", list(post.data.names)
    binding = widgets.bound("ticked", ticked, lambda chosen: view.update(ticked=_as_text(chosen)))
    if len(names) <= _MOST_BUTTONS:
        st.pills(label, names, selection_mode="multi", default=ticked, format_func=plain, **binding)
    else:
        most = max(_MOST_TICKED, len(ticked))
        st.multiselect(label, names, ticked, max_selections=most, placeholder="Type to search", **binding)
    return ticked
