"""The Compare page, run without a browser."""

from functools import partial
from urllib.parse import urlencode

import pytest

from bvs_core.priors import PRIORS
from support.pages import charts, messages, page_at, put, ran

opened = partial(page_at, name="compare", from_explore=True)


def link(page):
    return {key: value if isinstance(value, str) else value[0] for key, value in page.query_params.items()}


def test_it_opens_on_eight_methods_and_can_hide_the_truth():
    page = opened()
    assert len(page.main.dataframe[0].value) == 8
    assert "True effects" in charts(page)[0]
    page = put(page, "truth", False)
    assert "found" not in page.main.dataframe[0].value
    assert "True effects" not in charts(page)[0]


def test_a_link_restores_the_settings_of_every_prior():
    page = put(put(opened("p=10"), "prior", "susie"), "K", 1)
    page = put(put(page, "prior", "mixture"), "tau2", 100.0)
    assert (link(page)["susie.K"], link(page)["tau2"]) == ("1", "100")
    assert charts(opened(urlencode(link(page)))) == charts(page) != charts(opened("p=10"))


@pytest.mark.parametrize("prior", PRIORS)
def test_a_link_restores_the_second_setting(prior):
    page = opened(f"prior={prior}&p=10&versus=settings&classical=off&compare_tab=coefficients")
    again = opened(urlencode(link(page)))
    assert charts(again) == charts(page)
    assert not again.warning or "link" not in messages(again.warning)


def test_a_second_setting_at_its_default_stays_there():
    page = put(opened("p=10&versus=settings&classical=off"), "b.tau2", 1.0)
    assert opened(urlencode(link(page))).get_by_key("b.tau2").value == 1


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("susie.K=0", "susie.K must be a whole number"),
        ("versus=settings&b.tau2=wide", "b.tau2 must be a number"),
        ("compare=susie,ridge", "not “ridge”"),
        ("susie.tau=1", "susie.tau"),
        ("mixture.epsilon=1", "Continuous mixture: The spike must be narrower"),
    ],
)
def test_a_bad_value_is_told_and_the_result_still_shown(query, words):
    page = opened(f"p=10&classical=off&{query}")
    assert words in messages(page.main.warning)
    assert charts(page)


def test_one_failure_leaves_the_rest():
    page = opened("p=40&compare=susie g&g.method=exact&compare_tab=sets")
    assert "g-prior is left out" in messages(page.main.info)
    assert "SuSiE" in charts(page)[0]


def test_real_data_have_held_out_error_and_run_time():
    table = opened("data=cement").main.dataframe[0].value
    assert list(table) == ["entry", "selected", "held_out_rmse", "seconds"]
    assert table.notna().all(axis=None)


@pytest.mark.parametrize("tab", ["scores", "coefficients", "sets"])
@pytest.mark.parametrize(
    "query", ["p=1&n_effects=0", "p=6&two_blocks=on&prior=sven&versus=settings&b.w2=0.1&b.pi=1"]
)
def test_every_tab_copes_with_unusual_data(query, tab):
    assert charts(opened(f"{query}&compare_tab={tab}"))


def test_going_back_undoes_a_change_to_another_prior():
    page = opened("p=10&classical=off&susie.K=1")
    page.query_params.clear()
    page.query_params.update(p="10", classical="off")
    assert "susie.K" not in link(ran(page))
