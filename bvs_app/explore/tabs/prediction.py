"""How well the prior predicts rows that the fit has not seen."""

from dataclasses import replace

import streamlit as st

from bvs_core.parts import Part
from bvs_core.plots.checks.held_out import held_out as held_out_figure
from bvs_core.posterior.posterior import Posterior
from bvs_core.posterior.prediction.new_rows import prediction_seconds
from bvs_core.scenario import Scenario
from bvs_core.studies.held_out import Score, held_out

from ...compute import cache
from ...state import visit
from ...state.link_parameters.prediction import Predicting
from ...text import plain
from ...ui import widgets, work
from ...ui.charts import chart

_METHOD = (
    "The model is fitted again without the held-out rows, which play no part even in the scaling. An "
    "interval allows for the noise and for doubt about the intercept and the coefficients. Another seed "
    "holds out other rows."
)


def show(scenario: Scenario, post: Posterior) -> None:
    view, keys = visit.shown(Predicting), ["held_out", "prediction_level", "prediction_interval"]
    if post.has(Part.MODELS):
        keys.append("predict_from")
    elif view.model == "map":
        st.caption(f"{post.prior.label} has no MAP model, so these predictions use its whole posterior.")
        view = replace(view, model="average")
    for column, key in zip(st.columns(len(keys), gap="medium"), keys, strict=True):
        with column:
            widgets.control(visit.VIEW[key], visit.current().view)
    remedy = "The normal approximation, or lighter settings under Computation, make it quicker."
    job = _scoring(scenario, post, view)
    score = work.kept(job, key="held_out_fit", what="This prediction", remedy=remedy, engine_of=scenario)
    if score is None:
        return
    st.markdown(f"**{plain(score.reading())}**")
    for caution in score.post.cautions:
        st.warning(plain(f"In the fit to the training rows: {caution}"), icon=":material/warning:")
    picture, numbers = st.columns([3, 1], gap="medium", vertical_alignment="center")
    with picture:
        chart(held_out_figure(score), "held_out", "Held-out responses against their predictions")
    with numbers:
        _numbers(score)
    st.caption(_METHOD)


def _numbers(score: Score) -> None:
    st.metric("Error (RMSE)", f"{score.rmse:,.4g}", help="Root mean squared error on the held-out rows.")
    st.metric(
        "Error predicting the mean",
        f"{score.baseline_rmse:,.4g}",
        help="The same error when every row is predicted by the training rows' mean response.",
    )
    st.metric("Coverage", f"{score.coverage:.1%}", help="The share of held-out rows inside their intervals.")
    st.caption(f"Expected: {score.level:.0%} ± {100 * score.coverage_error:.1f} points (one standard error).")


def _scoring(scenario: Scenario, post: Posterior, view: Predicting) -> cache.Job[Score]:
    data, rows = post.data, max(round(view.share * post.data.n), 1)
    settings = (scenario.prior, scenario.method, scenario.seed, scenario.standardize, scenario.intercept)
    refit = cache.Job(
        ("held out", scenario, view.share),
        lambda progress: held_out(data, *settings, share=view.share, progress=progress),
        lambda: scenario.method.seconds(scenario.prior, data.n - rows, data.p),
    )
    seconds = refit.seconds + prediction_seconds(post, rows, view.model, view.interval)
    part = refit.seconds / seconds

    def compute(progress: work.Progress) -> Score:
        return refit.result(lambda done: progress(part * done)).score(
            view.level,
            model=view.model,
            interval=view.interval,
            progress=lambda done: progress(part + (1 - part) * done),
        )

    return cache.Job(("score", scenario, view), compute, lambda: seconds)
