"""Whether the chains can be trusted, and what to do if not."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import streamlit as st

from bvs_core.engines.output.traces import SHORTEST, Chains
from bvs_core.errors import counted
from bvs_core.parts import Part
from bvs_core.plots.computation.autocorrelation import autocorrelation
from bvs_core.plots.computation.chains import chains as draw_chains
from bvs_core.plots.computation.chains import chosen_series
from bvs_core.plots.computation.running_pips import running_pips
from bvs_core.posterior.diagnostics.convergence import ALARM, SETTLED
from bvs_core.posterior.diagnostics.table import (
    ENOUGH,
    FAILED,
    SHORT,
    diagnosed,
    diagnostics,
    subject,
    verdict,
)
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario
from bvs_core.settings import Slider

from ...compute import cache
from ...state import visit
from ...state.link_parameters.convergence import ConvergenceView
from ...state.sliders import grid
from ...text import plain
from ...ui import widgets
from ...ui.charts import chart
from .trace import PARAMETERS, pick_quantity

_MOST_THINNING = 50
_MEASURES = {
    "rhat": ("R̂", "%.3f", "Rank-normalised split R̂. Near 1, the chains agree in both centre and spread."),
    "rhat_split": ("Classic R̂", "%.3f", "Split R̂ of the draws themselves; for τ², g and σ², of their logs."),
    "ess_bulk": ("Bulk ESS", "%.0f", "How many independent draws would place the centre as well."),
    "ess_tail": ("Tail ESS", "%.0f", "The same for the 5% and 95% quantiles. An indicator has none."),
    "mcse_mean": ("MCSE", "%.2g", "Monte Carlo standard error of the plain mean of the draws."),
    "pip_error": ("PIP error", "%.2g", "Monte Carlo standard error of the PIP. The verdict quotes this."),
}


def show(scenario: Scenario, post: Posterior) -> None:
    chains = post.chains
    with st.spinner("Checking the chains"):
        table = cache.remembered(("diagnostics", scenario), lambda: diagnostics(post))
    grade, text = verdict(post, chains, table)
    box, icon = {
        "passed": (st.success, "check_circle"),
        "doubtful": (st.info, "help"),
        "failed": (st.warning, "warning"),
    }[grade]
    box(plain(text), icon=f":material/{icon}:")
    widgets.buttons(visit.VIEW["convergence"], visit.current().view, label_visibility="collapsed", wrap=True)
    match visit.shown(ConvergenceView).convergence:
        case "table":
            _every_quantity(post, chains, table)
        case "autocorrelation":
            _autocorrelation(post, chains)
        case "running" if reason := post.lacks(Part.INCLUSION):
            st.info(f"{reason} So this view does not apply.")
        case "running":
            st.caption(
                "Each line follows one chain's estimate of one PIP. The leading variables are shown, and "
                "those whose PIPs are least certain. Lines of one colour should meet and level off."
            )
            chart(running_pips(post), "running", "Each chain's PIPs as its draws add up")
        case "cut":
            _cut(post, chains)


def _table(table: pd.DataFrame, first: str) -> None:
    columns = {
        name: st.column_config.NumberColumn(label, format=style, help=meaning)
        for name, (label, style, meaning) in _MEASURES.items()
    }
    columns |= {"_index": st.column_config.TextColumn(first), "status": st.column_config.TextColumn("Status")}
    st.dataframe(table, column_config=columns, placeholder="–")


def _label(quantity: str) -> str:
    kind = "β" if quantity.startswith("beta") else "Indicator"
    return PARAMETERS.get(quantity) or f"{kind} of {subject(quantity)}"


def _every_quantity(post: Posterior, chains: Chains, table: pd.DataFrame) -> None:
    words = (
        f"Good means R̂ at most {SETTLED} and ESS at least {ENOUGH}; a classic R̂ above {ALARM} raises the "
        "alarm."
    )
    words += post.has(Part.INCLUSION) * (
        " An indicator is 1 when its variable is in the model. One that rarely or never moves, "
        "alike in every chain, is no fault. Its MCSE is the error of counting those ones. A PIP averages "
        "their conditional probabilities instead, so its own error, in the last column, is usually smaller."
    )
    if (shown := table.index.str.startswith("beta[").sum()) < post.data.p:
        words += f" All {post.data.p:,} variables were checked: here are {shown}, the leading and the worst."
    st.caption(words)
    errors = dict(zip((f"gamma[{name}]" for name in post.data.names), chains.pip_error, strict=True))
    table = table.assign(pip_error=table.index.map(errors)) if post.has(Part.INCLUSION) else table
    urgency = table["status"].map({FAILED: 0, SHORT: 1}).fillna(2)
    _table(table.iloc[np.argsort(urgency.to_numpy(), kind="stable")].rename(index=_label), "Quantity")


def _autocorrelation(post: Posterior, chains: Chains) -> None:
    picker, words = st.columns([1, 2], gap="medium", vertical_alignment="bottom")
    with picker:
        chosen = pick_quantity(post)
    words.caption(
        "Each line shows how much a chain's draws resemble earlier ones. The sooner it falls into the grey "
        "band, the more each draw is worth."
    )
    chart(autocorrelation(post, *chosen), "autocorrelation", "Each chain's autocorrelation")


def _slider(key: str, label: str, meaning: str, usual: int, stops: Iterable[float]) -> int:
    here = visit.current()
    options = [str(stop) for stop in sorted({usual, *map(int, stops)})]
    chosen = here.picked(key, [str(usual), *(option for option in options if option != str(usual))])
    if len(options) == 1:
        st.caption(f"{label}: too few draws to change it.")
    else:
        binding = widgets.bound(key, chosen, lambda stop: here.view.update({key: stop}))
        st.select_slider(label, options, chosen, help=meaning, **binding)
    return int(chosen)


def _cut(post: Posterior, chains: Chains) -> None:
    picker, first, second = st.columns(3, gap="medium")
    with picker:
        variable, parameter = pick_quantity(post)
    latest = int(chains.stored_sweeps[-SHORTEST]) - 1
    with first:
        burn_in = _slider(
            "cut_burn_in",
            "Burn-in, in sweeps",
            "Sweeps discarded from the start of each stored chain. At 0 the fit's own burn-in is back.",
            int(chains.sweeps[0] - np.diff(chains.sweeps)[0]),
            [0, *grid(Slider(1, latest), True)[:-1]] if latest else [],
        )
    with second:
        most = (len(chains.resliced(burn_in).rows) - 1) // (SHORTEST - 1)
        stops = range(1, min(most, _MOST_THINNING) + 1)
        thin = _slider("cut_thin", "Keep one draw in", "Thinning of the stored draws.", 1, stops)
    cut, rows = chains.resliced(burn_in, thin), {}
    for name, view in (("Before", chains), ("After", cut)):
        values, _ = chosen_series(post, view, variable, parameter)
        rows[f"{name}: {counted(values.size, 'draw')}"] = diagnosed(values, parameter)
    chart(draw_chains(post, cut, variable, parameter), "cut", "The chains after burn-in and thinning")
    _table(pd.DataFrame.from_dict(rows, orient="index"), "The cut")
    st.caption(
        "These sliders cut the stored chains and draw nothing new. The fit and its verdict stay as they are: "
        "change those under Computation. Thinning lowers the autocorrelation, but adds no information."
    )
