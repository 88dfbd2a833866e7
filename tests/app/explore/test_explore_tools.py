"""Pin, Present, Examples, Type and Reset, without a browser."""

from urllib.parse import parse_qsl, urlencode

import pytest

import bvs_core as bvs
from bvs_app.ui.presets import EXAMPLES
from bvs_core import links
from bvs_core.resources import ROOT
from support.pages import charts, messages, opened, page_at, put, ran, results_shown


def click(page, key):
    return ran(page.button(key=key).click())


def test_the_pin_lasts_through_other_settings_and_priors_and_travels_in_the_link():
    page = click(opened("tau2=5&p=8"), "pin")
    put(put(page, "prior", "susie"), "phi", 0.2)
    assert page.query_params == dict(
        parse_qsl("prior=susie&p=8&phi=0.2&pin.prior=point-mass&pin.tau2=5&pin.p=8")
    )
    assert ['"Pinned"' in figure for figure in charts(page)] == [True, True, False]
    assert "has moved most" in messages(page.markdown)
    assert results_shown(opened(urlencode(page.query_params))) == results_shown(page)
    assert results_shown(click(page, "pin")) == results_shown(opened("prior=susie&p=8&phi=0.2"))


@pytest.mark.parametrize(
    ("query", "kind", "words"),
    [
        ("pin.tau2=-1", "warning", "In the link's pin, tau2 must be"),
        ("pin.data=upload", "info", "appears once you upload it"),
        ("pin.method=exact&pin.seed=77", "info", "The pinned fit will take about"),
    ],
)
def test_a_pin_that_cannot_be_shown_says_why_beside_the_result(query, kind, words):
    page = opened(query)
    assert words in messages(page.get(kind))
    assert len(charts(page)) == 3


def test_present_shows_the_chosen_charts_and_sliders_and_nothing_else():
    page = click(opened("p=8"), "present")
    assert not page.sidebar.children
    assert [slider.key for slider in page.select_slider] == ["tau2", "pi", "phi"]
    put(put(page, "present:charts", ["pips", "violins", "trace"]), "sliders", ["rho", "n"])
    assert (page.query_params["present"], page.query_params["sliders"]) == ("violins trace", "rho n")
    assert put(page, "present:charts", []).query_params["present"] == "violins trace"
    assert [slider.key for slider in page.select_slider] == ["rho", "n"]
    assert charts(opened(urlencode(page.query_params))) == charts(page)
    assert results_shown(click(page, "present:leave")) == results_shown(opened("p=8"))


def test_any_number_can_be_typed_and_a_bad_one_changes_nothing():
    page = click(opened("p=8&pi=learned"), "typing")
    assert not page.select_slider
    for key, text in {"tau2": "1.234e2", "pi_b": "7", "n": "123", "level": "0.9", "beta": "4, −5 6"}.items():
        put(page, key, text)
    link = dict(parse_qsl("prior=point-mass&pi=learned&pi_b=7&tau2=123.4&n=123&p=8&beta=4,-5,6&level=0.9"))
    assert page.query_params == link
    put(page, "n", "many")
    assert "n must be a whole number from 10 to 5000, not “many”" in messages(page.warning)
    assert (page.query_params, page.get_by_key("n").value) == (link, "123")
    assert click(page, "typing").get_by_key("tau2").value == 123.4


def test_reset_restores_the_defaults_and_keeps_the_prior_the_data_and_the_pin():
    page = click(opened("prior=mixture&tau2=9&draws=100&data=cement&seed=4&pin.prior=g"), "reset")
    assert page.query_params == {"prior": "mixture", "data": "cement", "pin.prior": "g"}
    assert page.get_by_key("tau2").value == 1


def example(at):
    scenario, problems = links.from_link(dict(parse_qsl(list(EXAMPLES.values())[at])))
    assert not problems
    return scenario.fit()


def test_the_examples_show_what_their_titles_say():
    classroom, copies, sven, blocks, textbook = map(example, range(len(EXAMPLES)))
    assert classroom.pip.equals(bvs.Scenario().fit().pip)
    assert [each.variables for each in copies.credible_sets()] == [("x1", "x2", "x3")]
    assert (copies.data.truth != 0).sum() == 1
    assert sven.data.y == pytest.approx(bvs.simulate(50, 100, coefficients=[4, 5, 6], intercept=0.5).y)
    assert set(sven.map_model) == {"x1", "x2", "x3"}
    assert set(blocks.map_model) == {"x1", "x2", "x3", "z1", "z2"}
    assert textbook.prior == bvs.ContinuousMixture(tau2=100, epsilon=1e-4, sigma2=1)
    assert (textbook.data.X.mean().round(), textbook.intercept) == (10, 0)
    assert (textbook.pip > 0.5).equals(textbook.data.truth != 0)


def test_block_size_is_in_sight_once_blocks_are_chosen():
    page = opened("structure=blocks")
    assert "block_size" in [slider.key for slider in page.sidebar.select_slider]
    assert "block_size" not in [slider.key for box in page.sidebar.expander for slider in box.select_slider]


def test_the_sweeps_are_added_up():
    page = opened("p=5&draws=100&burn_in=50&thin=3&chains=2")
    assert "50 + 100 × 3 = 350 sweeps. In all that is 700 sweeps, of which 200" in messages(page.caption)


def test_the_convergence_table_holds_the_error_that_the_verdict_quotes():
    table = opened("tab=convergence").main.dataframe[0].value
    errors = bvs.Scenario().fit().trace.pip_error
    assert table.loc[[f"Indicator of x{j}" for j in range(1, 31)], "pip_error"].tolist() == errors.tolist()


def test_an_algorithm_borrows_its_prior_says_so_and_gives_it_back():
    page = put(page_at("prior=mixture&tau2=3&p=8", name="algorithms"), "algorithm", "shotgun")
    assert "The other pages keep **Continuous mixture**" in messages(page.caption)
    assert page.query_params["prior"] == "sven"
    page.query_params.clear()
    ran(page.switch_page(str(ROOT / "pages" / "explore.py")))
    assert page.query_params == {"prior": "mixture", "tau2": "3", "p": "8"}


@pytest.mark.parametrize(
    ("query", "changed"),
    [
        ("phi=0.99&seed=4", "tau2"),
        ("prior=susie&K=1&phi=0.2&seed=4", "refine"),
        ("prior=g&n=100&p=300&n_effects=0&seed=4", "max_size"),
    ],
)
def test_one_click_on_a_remedy_removes_its_caution_and_keeps_the_other_settings(query, changed):
    page = opened(query)
    assert len(page.warning) == 1
    before = dict(page.query_params)
    ran(page.button(key="remedy_0").click())
    assert not page.warning
    assert changed in page.query_params
    assert {key: page.query_params[key] for key in before if key != "K"} == {
        key: text for key, text in before.items() if key != "K"
    }
