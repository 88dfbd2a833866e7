"""The Priors page, run without a browser."""

from functools import partial

import pytest

from bvs_app.priors import TABS
from bvs_core import links
from support.pages import charts, page_at, put

opened = partial(page_at, name="priors")


@pytest.mark.parametrize(
    "query",
    [
        "prior=point-mass&tau2_shape=0.001&pi=learned&scaled=false&standardize=false",
        "prior=mixture&pi=0.99&epsilon=0.5",
        "prior=susie&p=1&n_effects=1",
        "prior=sven&two_blocks=true",
        "prior=g&g=zellner-siow&n=20&p=100",
    ],
)
def test_every_tab_has_a_result(query):
    for tab in TABS:
        page = opened(f"{query}&priors_tab={tab}")
        assert [*page.error, *page.warning] == []
        assert charts(page) or (tab == "hyperpriors" and page.info)


@pytest.mark.parametrize(
    ("query", "wanted"),
    [
        ("prior=point-mass", {"pi": "0.1"}),
        ("prior=mixture", {"pi_b": "4.5"}),
        ("prior=susie", {"K": "3"}),
        ("prior=sven", {"w": "0.1"}),
        ("prior=g", {"pi_b": "9"}),
        ("prior=g&n=20&p=1503&pi_a=100&priors_tab=hyperpriors", {"pi_a": "20", "pi_b": "10000"}),
    ],
)
def test_the_expected_effects_set_the_prior(query, wanted):
    page = put(opened(query), "expected_effects", 3.0)
    assert wanted.items() <= page.session_state["_visit"].address.items()
    assert page.get_by_key("expected_effects").value == 3


def test_the_expected_effects_set_both_blocks_and_follow_the_sidebar():
    page = put(opened("prior=sven&two_blocks=true"), "expected_effects", 3.0)
    scenario, problems = links.from_link(page.session_state["_visit"].address)
    assert not problems
    assert scenario.prior.inclusion(scenario.dataset()).sum() == pytest.approx(3, rel=1e-3)
    assert put(opened("prior=point-mass"), "pi", 0.5).get_by_key("expected_effects").value == 15


def test_slow_draws_are_asked_for_first():
    page = opened("prior=g&n=1200&p=1200&pi=0.9")
    assert "Drawing from this prior will take" in page.info[0].value
    assert charts(page) == []
