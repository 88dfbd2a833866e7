"""The script behind every page: the navigation, and the link in the address bar."""

from pathlib import Path

import streamlit as st

from bvs_app import charts, turns, visit
from bvs_app.glossary import glossary_button
from bvs_core.resources import ROOT

# File in pages/ (and path in the address), title and icon. The first is the home page.
PAGES = [
    ("explore", "Explore", ":material/explore:"),
    ("data", "Data", ":material/table:"),
    ("priors", "Priors", ":material/area_chart:"),
    ("compare", "Compare", ":material/compare_arrows:"),
    ("sensitivity", "Sensitivity", ":material/tune:"),
    ("algorithms", "Algorithms", ":material/play_circle:"),
    ("calibration", "Calibration", ":material/target:"),
    ("lessons", "Lessons", ":material/school:"),
]

with turns.PAGES.passed():
    st.set_page_config(page_title="BVS Lab", page_icon="📊", layout="wide", initial_sidebar_state=340)
    st.logo(str(Path(__file__).with_name("logo.svg")))
    page = st.navigation(
        [st.Page(ROOT / "pages" / f"{name}.py", title=title, icon=icon) for name, title, icon in PAGES],
        position="top",
    )
    visit.follow_address()
    glossary_button()
    charts.offer_svg()
    page.run()
