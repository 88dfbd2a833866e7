"""Explore's Checks and Prediction tabs, run without a browser."""

import pytest

from bvs_core.parts import Part
from bvs_core.priors import PRIORS
from support.pages import charts, controls, messages, opened, put

SMALL = "n=60&p=6"


@pytest.mark.parametrize("prior", PRIORS)
def test_both_tabs_show_a_result_for_each_prior(prior):
    page = opened(f"{SMALL}&prior={prior}&tab=checks")
    assert len(charts(page)) == 2 + 9
    assert "The mean is a weak check" in messages(page.caption)
    page = opened(f"{SMALL}&prior={prior}&tab=prediction&predict_from=map")
    assert "Fitted to 45 rows and tried on the other 15" in messages(page.markdown)
    assert len(page.metric) == 3
    assert ("predict_from" in controls(page)) == (Part.MODELS in PRIORS[prior].parts)


@pytest.mark.parametrize(
    ("tab", "key", "value"),
    [
        ("checks", "replications", 200),
        ("prediction", "held_out", 0.5),
        ("prediction", "prediction_level", 0.5),
        ("prediction", "predict_from", "map"),
        ("prediction", "prediction_interval", "normal"),
    ],
)
def test_each_control_changes_the_charts_and_the_link(tab, key, value):
    page = opened(f"{SMALL}&tab={tab}")
    before = charts(page)
    page = put(page, key, value)
    assert charts(page) != before
    assert key in page.query_params


def test_holding_out_too_much_is_explained():
    page = opened("n=20&p=4&tab=prediction&held_out=0.9")
    assert "leaves 2 rows to fit" in messages(page.error)
