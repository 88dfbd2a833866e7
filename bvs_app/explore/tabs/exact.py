"""How far the sampler or the search is from the exact answer."""

import streamlit as st

from bvs_core.errors import counted
from bvs_core.formats import share_text
from bvs_core.parts import Part
from bvs_core.plots.computation.exact_error import error_against_draws, error_by_variable
from bvs_core.posterior.diagnostics.accuracy import error_reading, share_found, why_no_exact
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ...text import plain
from ...ui import fits
from ...ui.charts import chart


def show(scenario: Scenario, post: Posterior) -> None:
    if reason := why_no_exact(post.data, scenario.prior):
        st.info(plain(reason))
        return
    exact = fits.exact(scenario, "exact_tab")
    if exact is None:
        return
    st.markdown(plain(error_reading(post, exact)))
    if post.has(Part.CHAINS):
        chart(error_against_draws(post, exact), "exact_draws", "The PIPs' error against the number of draws")
        st.caption(
            "Chains that mix well run parallel to the dashed line, on which a hundred times as many draws "
            "leave a tenth of the error. A curve that stays level means that the chains are stuck."
        )
    else:
        held = share_text(share_found(post, exact))
        st.markdown(
            f"The search kept {len(post.models.probability):,} of the "
            f"{counted(2**post.free.data.p, 'model')}, and found **{held}** of the exact posterior "
            "probability."
        )
        st.caption(
            "The search's error comes from the models that it left out. No PIP is off by more than the "
            "probability that those models hold together."
        )
    chart(error_by_variable(post, exact), "exact_errors", "Each variable's PIP less its exact PIP")
