"""Any page, opened at a link without a browser."""

from urllib.parse import parse_qsl

from streamlit.testing.v1 import AppTest
from test_explore import ran

from bvs_app.server import MAIN_SCRIPT
from bvs_core.resources import ROOT


def page_at(query="", *, name, from_explore=False):
    page = AppTest.from_file(MAIN_SCRIPT, default_timeout=600)
    if from_explore:
        ran(page).query_params.clear()
    page.switch_page(str(ROOT / "pages" / f"{name}.py"))
    page.query_params.update(parse_qsl(query))
    return ran(page)
