"""Does the fitted model make data like the observed?"""

import streamlit as st

from bvs_core.plots.checks.replications import replicated_densities, replicated_statistic
from bvs_core.plots.checks.residuals import residual_quantiles, residuals
from bvs_core.posterior.posterior import Posterior
from bvs_core.posterior.prediction.predictive_checks import (
    STATISTICS,
    PredictiveChecks,
    checking_seconds,
    predictive_checks,
)
from bvs_core.scenario import Scenario

from ...compute import cache
from ...state import visit
from ...state.link_parameters.prediction import Checking
from ...text import plain
from ...ui import widgets, work
from ...ui.charts import chart

_ACROSS = 3
_METHOD = (
    "Each replication takes one posterior draw and simulates a whole new response at the same X. "
    "If the model suits the data, the observed response looks like one of them."
)
_TAILS = (
    "The line is the observed value. The tail probability is the share of replications at or above it "
    "(the solid bars): near 0 or 1, the model fails to reproduce that feature."
)
_WEAK = (
    "**The mean is a weak check.** The intercept is fitted to it, so its tail probability is near 0.5 "
    "however wrong the model is."
    " A learned σ² does much the same for the SD. Nothing is fitted to the extremes or the "
    "skewness, so they say more."
)
_WEAK_WITHOUT_INTERCEPT = (
    "**The mean is usually a weak check,** because an intercept is fitted to it. This fit has none, so here "
    "the mean can fail."
)
_RESIDUALS = (
    "**Residuals** should form a level band: a curve points to a missing term, and a funnel to unequal "
    "variance. In the **Q–Q plot**, normal noise follows the line; bent ends mean skew or heavy tails."
)


def show(scenario: Scenario, post: Posterior) -> None:
    widgets.explained("replications", _METHOD)
    with st.container():
        checks = _checks(scenario, post, visit.shown(Checking).replications)
    with st.container():
        if checks is not None:
            _replications(checks)
    left, right = st.columns(2)
    with left:
        chart(residuals(post), "residuals", "Residuals against fitted values")
    with right:
        chart(residual_quantiles(post), "residual_quantiles", "Normal Q–Q plot of the residuals")
    st.caption(_RESIDUALS)


def _checks(scenario: Scenario, post: Posterior, replications: int) -> PredictiveChecks | None:
    job = cache.Job(
        ("checks", scenario, replications),
        lambda progress: predictive_checks(post, replications, progress=progress),
        lambda: checking_seconds(post, replications),
    )
    return work.kept(job, key="checks", what="This check", remedy="Fewer replications make it quicker.")


def _replications(checks: PredictiveChecks) -> None:
    st.markdown(f"**{plain(checks.reading())}**")
    chart(replicated_densities(checks), "replications", "Densities of the observed and replicated responses")
    names = list(STATISTICS)
    for start in range(0, len(names), _ACROSS):
        for column, name in zip(st.columns(_ACROSS), names[start:], strict=False):
            with column:
                description = f"The replicated {STATISTICS[name]}, against the observed"
                chart(replicated_statistic(checks, name), f"check_{name}", description, toolbar=False)
    st.caption(_TAILS)
    st.caption(_WEAK if checks.post.working.intercept else _WEAK_WITHOUT_INTERCEPT)
