"""What surrounds every page: the navigation, and the link in the address bar."""

from pathlib import Path

import streamlit as st

from bvs_core.resources import ROOT

from .compute import queues
from .state import visit
from .ui import work
from .ui.glossary import glossary_button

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


@queues.PAGES.passed()
def show_page() -> None:
    st.set_page_config(page_title="BVS Lab", page_icon="📊", layout="wide", initial_sidebar_state=340)
    st.logo(str(Path(__file__).parent / "ui" / "logo.svg"))
    page = st.navigation(
        [st.Page(ROOT / "pages" / f"{name}.py", title=title, icon=icon) for name, title, icon in PAGES],
        position="top",
    )
    visit.follow_address()
    glossary_button()
    page.run()
    work.end_run()
