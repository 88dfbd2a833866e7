"""Explore's Models tab, run without a browser."""

import json
import re

import pytest

from support.pages import charts, messages, opened, put

SMALL = "tab=models&n=40&p=8&phi=0.15&rho=0.6"
# By view: a chart, a column or a figure that no other view has.
VIEWS = {
    "top": "Cumulative",
    "picture": "model_grid",
    "size": r"\bsize\b",
    "inclusion": "Inclusion BF",
    "pairs": "pairs",
    "own": "against",
    "hyperparameters": "sigma2",
}


@pytest.mark.parametrize(
    "query",
    [
        f"{SMALL}&pi=learned&tau2=learned&draws=100",
        f"{SMALL}&prior=g&method=exact",
        "tab=models&prior=sven&n=50&p=100&phi=0",
    ],
)
def test_every_view_shows_something_and_is_in_the_link(query):
    page = opened(query)
    for view, wanted in reversed(VIEWS.items()):
        put(page, "models", view)
        assert page.query_params.get("models", "top") == view
        names = [json.loads(chart.proto.json)["name"] for chart in page.main.get("bidi_component")]
        columns = [column for table in page.main.dataframe for column in table.value]
        assert re.search(
            wanted, " ".join([*names, *columns, *(metric.label for metric in page.main.metric)])
        ), view


def test_the_number_of_models_is_in_the_link():
    page = put(opened(f"{SMALL}&method=exact"), "top_models", 3)
    assert len(page.main.dataframe[0].value) == 3
    assert page.query_params["top_models"] == "3"
    assert "all 256 models" in messages(page.main.caption)


def test_ticked_variables_go_to_the_link_and_come_back():
    query = f"{SMALL}&method=exact&models=own"
    page = opened(query)
    assert page.main.metric[1].value == "1"
    for ticked in (["x2", "x7"], []):
        put(page, "ticked", ticked)
        again = opened(f"{query}&ticked={page.query_params['ticked']}")
        assert again.get_by_key("ticked").value == ticked
        assert [one.value for one in again.main.metric] == [one.value for one in page.main.metric]
    assert page.main.metric[0].value == "1"


def test_an_unknown_ticked_variable_is_named_and_the_rest_kept():
    page = opened(f"{SMALL}&method=exact&models=own&ticked=x1,x99")
    assert "x99" in messages(page.warning)
    assert page.get_by_key("ticked").value == ["x1"]


def test_a_model_that_the_g_prior_rules_out_is_explained():
    page = opened("tab=models&n=10&p=10&prior=g&method=exact&models=own")
    put(page, "ticked", [f"x{j}" for j in range(1, 11)])
    assert "probability zero" in messages(page.info)


def test_susie_says_what_it_lacks_and_shows_what_it_has():
    page = opened("tab=models&prior=susie")
    assert "no posterior over models" in messages(page.info)
    assert len(charts(page)) == 3
