"""Calibration: does a PIP of 0.8 come true 80% of the time?"""

import streamlit as st

from bvs_app.calibration import details
from bvs_app.calibration.choosing import calibration_controls
from bvs_app.calibration.studies import studies
from bvs_app.compute import results
from bvs_app.state import visit
from bvs_app.state.link_parameters.calibration import Calibrating
from bvs_app.text import plain
from bvs_core.studies.calibration_sentences import study_sentence

with st.container(gap="xsmall"):
    scenarios = calibration_controls()
if not scenarios:
    st.info("Choose one or more priors above.")
    st.stop()

found, truth_from = studies(scenarios), visit.shown(Calibrating).truth_from

if found:
    with st.container(key="reading", gap=None):
        lines = [
            f"**{study.experiment.scenario.prior.label}.** {plain(study_sentence(study))}" for study in found
        ]
        st.markdown("  \n".join(["**Does a PIP of 0.8 come true 80% of the time?**", *lines]))
        st.caption(plain(details.design(found, results.dataset(scenarios[0]).n)))
    if with_pips := [study for study in found if study.selects]:
        details.show_pips(with_pips)
    st.markdown(f"**Why it matters where the truth comes from.** {details.TRUTHS[truth_from]}")
    if with_pips:
        details.show_false_discoveries(with_pips)
    details.show_coverage(found)
    details.show_notes(found, truth_from)
