"""The results, to take away. A file is made only when its button is pressed."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from bvs_core.datasets.dataset import Dataset
from bvs_core.errors import InputError
from bvs_core.export import code, draws, report, scenario_file, tables
from bvs_core.parts import Part
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ...state import visit
from ...text import plain
from ...ui import widgets
from . import handout

_OPENED = "_scenario_file:opened"  # a count, which renews the uploader and so empties it
_REFUSED = "_scenario_file:refused"


def show(scenario: Scenario, post: Posterior) -> None:
    view = visit.view()
    first, second, third = st.columns(3, border=True)
    with first:
        _tables(post, view.level)
    with second:
        st.markdown("**Report and figures**")
        widgets.download(
            "report",
            "Report (HTML)",
            "report.html",
            lambda: report.report(scenario, post, level=view.level, truth=view.truth),
        )
        st.caption("One file that opens offline, with the charts, tables, diagnostics and settings.")
        st.caption("For one figure, point at any chart: its toolbar saves it as PNG or as SVG.")
    with third:
        _scenario(scenario)
    # Only while it is open, since its forecast goes through every frame.
    with (section := st.expander("Interactive handout", key="handout", on_change="rerun")):
        if section.open:
            handout.show()
    left, right = st.columns(2, border=True)
    with left:
        st.markdown("**The code**")
        st.code(code.script(scenario, view.level), wrap_lines=True)
        where = " Run it in the folder that holds your file." if isinstance(scenario.data, Dataset) else ""
        st.caption(f"This Python script gives the very numbers on screen.{where}")
    with right:
        _draws(post)


def _tables(post: Posterior, level: float) -> None:
    def offer(key: str, label: str, meaning: str, table: Callable[[], pd.DataFrame]) -> None:
        file = f"{label.lower().replace(' ', '-')}.csv"
        widgets.download(key, label, file, lambda: tables.csv_file(table()), meaning)

    share = f"{100 * level:g}%"
    st.markdown("**Tables, as CSV**")
    with st.container(horizontal=True, gap="xsmall"):
        offer("summary", "Results", f"Each PIP, mean, SD and {share} interval.", lambda: post.summary(level))
        if post.has(Part.INCLUSION):
            offer(
                "sets",
                "Credible sets",
                f"The accepted {share} sets.",
                lambda: tables.credible_sets(post, level),
            )
        if post.has(Part.MODELS):
            meaning = f"Up to {tables.TOP_MODELS} of the most probable models."
            offer("models", "Top models", meaning, lambda: tables.top_models(post))
        offer("diagnostics", "Diagnostics", "How well the computation went.", post.diagnostics)
        offer("data", "Data", "The rows and columns as fitted.", lambda: tables.observations(post.data))
    if len(post.data.block_sizes) > 1:
        st.caption("In a CSV file the two blocks become one, which changes SVEN's fit. The code keeps both.")


def _draws(post: Posterior) -> None:
    st.markdown("**Draws, for ArviZ**")
    widgets.download("draws", "Draws (netCDF)", draws.FILE_NAME, lambda: draws.netcdf(post))
    st.code(draws.OPENING, wrap_lines=True)
    indicators = ", their indicators (gamma)" if post.has(Part.INCLUSION) else ""
    words = f"The coefficients (beta){indicators} and any learned parameters"
    words += ", chain by chain." if post.has(Part.CHAINS) else ": independent draws, as one chain."
    if (kept := len(draws.variables(post))) < post.data.p:
        words += f" The file holds the {kept:,} leading variables."
    st.caption(words)


def _scenario(scenario: Scenario) -> None:
    st.markdown("**Scenario**")
    meaning = "Every setting and the seed. It never holds the data of an upload."
    widgets.download(
        "scenario", "Scenario (JSON)", "scenario.json", lambda: scenario_file.write(scenario), meaning
    )
    if isinstance(scenario.data, Dataset) and (scenario.always or scenario.prior_odds):
        st.caption(
            "The file names none of your columns, so it lacks what you already know. The code has that."
        )
    key = f"scenario_file_{st.session_state.get(_OPENED, 0)}"
    st.file_uploader("Open a saved scenario", key=key, max_upload_size=1, on_change=_open, args=(key,))
    if st.session_state.get(key) is not None and (reason := st.session_state.get(_REFUSED)):
        st.error(plain(f"{reason} Nothing has changed."))


def _open(key: str) -> None:
    here, file = visit.current(), st.session_state[key]
    here.touch()
    if file is None:
        return
    try:
        draft = scenario_file.read(file.getvalue())
    except InputError as error:
        st.session_state[_REFUSED] = str(error)
        return
    here.take_up(draft)
    st.session_state[_OPENED] = st.session_state.get(_OPENED, 0) + 1
    own = " It holds no data: its settings apply to the file that you upload." if draft.uploaded else ""
    st.toast(f"The scenario is open.{own}")
