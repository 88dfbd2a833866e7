"""Data: what every other page fits, and the way in for a file of your own."""

import streamlit as st

from bvs_app.compute import results
from bvs_app.data import overview, uploading
from bvs_app.state import visit
from bvs_app.ui.controls import ask_for_the_file, scenario_controls

with st.container():
    uploading.read_latest()

if visit.current().draft.needs_file:
    ask_for_the_file()
    uploading.uploader()
    uploading.file_panel()
    st.stop()

scenario = scenario_controls()
data = results.dataset(scenario)

about, upload = st.columns([3, 2], gap="medium")
with about, st.container(gap="xsmall"):
    overview.summary(scenario, data)
with upload:
    uploading.uploader()
with st.container():
    uploading.file_panel()

pairs, singles = st.columns(2, gap="medium")
with pairs, st.container(gap="xsmall"):
    overview.heat_map(data)
with singles, st.container(gap="xsmall"):
    overview.panels(data)
overview.preview(scenario, data)
