"""The dashboard's pages, run without a browser."""

import json
from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest

from bvs_app.server import MAIN_SCRIPT
from bvs_core.resources import ROOT

# Small, weak and correlated data, on which every setting matters.
SMALL = "n=40&p=8&phi=0.15&rho=0.6"
SHORT = f"{SMALL}&draws=100"
KINDS = ("select_slider", "selectbox", "segmented_control", "toggle", "number_input", "button")


def opened(query=""):
    page = AppTest.from_file(MAIN_SCRIPT, default_timeout=600)
    page.query_params.update(parse_qsl(query))
    return ran(page)


def ran(page_or_widget):
    page = page_or_widget.run()
    assert not page.exception, page.exception[0].message
    return page


def put(page, key, value):
    return ran(page.get_by_key(key).set_value(value))


def controls(page):
    """All but Type, which changes only how the others look."""
    found = {widget.key: (kind, widget) for kind in KINDS for widget in page.get(kind)}
    return {key: control for key, control in found.items() if key != "typing"}


def charts(page):
    return [json.loads(chart.proto.json)["figure"] for chart in page.main.get("bidi_component")]


def results_shown(page):
    """Charts, tables and the reading: not the captions, which may only echo a setting."""
    tables = [table.value.to_csv() for table in page.main.dataframe]
    return charts(page), tables, [text.value for text in page.main.markdown]


def messages(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def page_at(query="", *, name, from_explore=False):
    page = AppTest.from_file(MAIN_SCRIPT, default_timeout=600)
    if from_explore:
        ran(page).query_params.clear()
    page.switch_page(str(ROOT / "pages" / f"{name}.py"))
    page.query_params.update(parse_qsl(query))
    return ran(page)
