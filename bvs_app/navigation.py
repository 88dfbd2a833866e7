"""What surrounds every page: the navigation, and the link in the address bar."""

from pathlib import Path

import streamlit as st

from bvs_core.resources import ROOT

from .compute import queues
from .state import visit
from .state.link_parameters.explore import presented
from .ui import presets, screen, work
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
    pages = [st.Page(ROOT / "pages" / f"{name}.py", title=title, icon=icon) for name, title, icon in PAGES]
    page, here = st.navigation(pages, position="top"), visit.current()
    screen.prepare()
    here.arrive_at(page.title)
    visit.follow_address()
    if not (page is pages[0] and presented(here.view)):
        if here.narrow:  # Streamlit has then put its own links out of sight
            with st.container(horizontal=True, gap="xxsmall", key="pages"):
                for each in pages:
                    st.page_link(each, icon="")
        with st.sidebar.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
            glossary_button()
            if page.title != "Lessons":  # which have settings of their own
                presets.buttons()
    page.run()
    work.end_run()
