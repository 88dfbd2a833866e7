"""The Explore page, run without a browser."""

from types import SimpleNamespace
from urllib.parse import parse_qsl

import pytest
import streamlit as st

from bvs_app.explore.tabs import TABS
from bvs_app.state.sliders import grid
from bvs_app.ui import work
from bvs_core import links
from bvs_core.datasets.examples import examples
from bvs_core.engines import Gibbs
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario
from support.pages import SHORT, SMALL, charts, controls, messages, opened, put, ran, results_shown


def moves(kind, widget):
    """Other values that a user could give the widget."""
    if kind == "toggle":
        return [not widget.value]
    if kind == "number_input":
        return [widget.value + 1]
    if kind == "select_slider":
        stops = [type(widget.value)(float(option)) for option in widget.options]
        at = stops.index(widget.value)
        return [
            stop
            for stop in (stops[at // 2], stops[0], stops[min(at + 6, len(stops) - 1)])
            if stop != widget.value
        ]
    return [label for label in widget.options if label != widget.format_func(widget.value)]


def changes_the_results(query, key):
    page = opened(query)
    before = results_shown(page)
    kind, widget = controls(page)[key]
    if kind == "button":
        return results_shown(ran(widget.click())) != before
    return any(results_shown(put(page, key, value)) != before for value in moves(kind, widget))


HARD = "data=gasoline"
# Between them, these links meet every control.
WALKS = {
    "point mass": f"prior=point-mass&{SHORT}&structure=blocks&intercept=false",
    "point mass, learned": f"prior=point-mass&{SHORT}&pi=learned&tau2=learned&sigma2=1&tab=trace",
    "point mass by search": f"prior=point-mass&{SMALL}&method=shotgun&t_max=3&tab=trace",
    "mixture": f"prior=mixture&{SHORT}",
    "mixture, fixed": f"prior=mixture&{SHORT}&pi=0.3&sigma2=1",
    "susie": f"prior=susie&{SMALL}",
    "susie, fixed": f"prior=susie&{SMALL}&tau2=0.1&sigma2=0.7&tab=trace",
    "sven": f"prior=sven&{SMALL}&tab=trace",
    "sven, fixed": f"prior=sven&{SMALL}&w=0.3&lam=2&t_max=3&tab=map",
    "sven by Gibbs": f"prior=sven&{SHORT}&method=gibbs",
    "sven, two blocks": f"prior=sven&{SMALL}&two_blocks=true&p2=6&w2=0.2&steps=10&tab=map",
    "g": f"prior=g&{SHORT}",
    "g, learned by link": f"prior=g&{SHORT}&g=learned&pi=0.3",
    "lasso": f"prior=lasso&{SHORT}",
    "lasso, fixed": "prior=lasso&lam=3&data=cement&draws=100",
    "horseshoe": f"prior=horseshoe&{SHORT}",
    "horseshoe, fixed": "prior=horseshoe&tau=0.1&data=cement&draws=100",
    "g, real data": "prior=g&data=cement&draws=100",
    "real data": "prior=point-mass&data=cement&draws=100",
    # Jumps, restarts, refinement and the limit on size matter only on hard data.
    "point mass, hard": f"prior=point-mass&{HARD}&tau2=200&max_size=9&draws=100",
    "point mass by search, hard": f"prior=point-mass&{HARD}&method=shotgun&steps=3&n_temps=1",
    "mixture, hard": f"prior=mixture&{HARD}&tau2=70&max_size=7&draws=100",
    "susie, hard": f"prior=susie&{HARD}",
    "sven, hard": f"prior=sven&{HARD}&steps=3&n_temps=1",
    "sven by Gibbs, hard": f"prior=sven&{HARD}&method=gibbs&lam=0.005&w=0.0125&draws=100",
    "g, hard": "prior=g&beta=3,-3&rho=0.99&structure=blocks&block_size=2&max_size=3&draws=100",
}


@pytest.mark.parametrize("prior", PRIORS)
def test_no_control_is_dead(prior):
    met, alive = set(), set()
    for query in (query for query in WALKS.values() if query.startswith(f"prior={prior}&")):
        keys = set(controls(opened(query)))
        met |= keys
        alive |= {key for key in keys - alive if changes_the_results(query, key)}
    assert sorted(met - alive) == []

    owners = [PRIORS[prior], Scenario, *PRIORS[prior].methods]
    idle = {name for method in PRIORS[prior].methods for name in method().idle_for(PRIORS[prior]())}
    idle |= set() if prior == "sven" else {"wam_threshold"}
    idle |= set(links.NAMING)  # lists of names, which test_knowledge_controls.py moves
    declared = [one for owner in owners for name, one in links.parameters(owner).items() if name not in idle]
    assert {each.key for one in declared for each in (one, *one.parts)} <= met


@pytest.mark.parametrize("prior", PRIORS)
def test_every_tab_has_something_to_show(prior):
    offered = [tab.label for tab in opened(f"prior={prior}").tabs]
    assert {"Credible sets", "Trace"} <= set(offered)
    assert ("Single effects" in offered, "MAP and WAM" in offered) == (prior == "susie", prior == "sven")
    for tab in (tab for tab in TABS if tab.label in offered):
        page = opened(f"prior={prior}&tab={tab.key}")
        assert [panel.label for panel in page.tabs if panel.children] == [tab.label]


@pytest.mark.parametrize("data", examples())
@pytest.mark.parametrize("prior", PRIORS)
def test_every_prior_shows_every_data_set(prior, data, monkeypatch):
    monkeypatch.setattr(work, "ASK_SECONDS", work.MOST_SECONDS)
    short = "&draws=20&burn_in=0" if PRIORS[prior].methods[0] is Gibbs else ""
    page = opened(f"prior={prior}&data={data}&tab=save{short}")
    assert len(charts(page)) == 2
    assert not {"n", "truth"} & set(controls(page))


def test_the_address_holds_the_prior_and_what_is_not_default():
    page = opened()
    assert page.query_params == {"prior": "point-mass"}
    for key, value in [("n", 100), ("pi:mode", "learned"), ("pi_b", 30.0), ("level", 0.8), ("truth", False)]:
        put(page, key, value)
    query = "prior=point-mass&pi=learned&pi_b=30&n=100&truth=false&level=0.8"
    assert page.query_params == dict(parse_qsl(query))
    assert results_shown(opened(query)) == results_shown(page)


def test_each_prior_remembers_its_own_settings():
    page = opened("tau2=5&n=100&draws=500")
    before = results_shown(page)
    put(page, "prior", "mixture")
    assert (page.get_by_key("tau2").value, page.get_by_key("n").value) == (1, 100)
    put(page, "tau2", 20.0)
    put(page, "prior", "susie")
    put(page, "data", "diabetes")
    put(page, "data", "simulated")
    assert put(page, "prior", "mixture").get_by_key("tau2").value == 20
    assert put(page, "prior", "point-mass").get_by_key("tau2").value == 5
    assert results_shown(page) == before


def test_settings_survive_the_empty_address_that_a_change_of_page_leaves():
    page = opened("prior=susie&n=100")
    page.query_params.clear()
    assert ran(page).query_params == {"prior": "susie", "n": "100"}


def test_a_value_off_the_grid_is_kept_exactly():
    page = put(opened("tau2=0.123456789&phi=0.055&n=251"), "rho", 0.5)
    assert [page.get_by_key(key).value for key in ("tau2", "phi", "n")] == [0.123456789, 0.055, 251]
    assert page.query_params["tau2"] == "0.123456789"


def test_auto_shows_its_value_and_dragging_fixes_it():
    page = opened()
    assert page.get_by_key("pi").value == 0.167
    assert put(page, "p", 50).get_by_key("pi").value == 0.1
    assert put(page, "pi", 0.3).get_by_key("pi:mode").value == "fixed"
    assert put(page, "pi:mode", "auto").get_by_key("pi").value == 0.1
    assert "pi" not in page.query_params
    assert put(page, "pi:mode", "fixed").get_by_key("pi").value == 0.3


def test_a_clash_gives_a_message_and_loses_no_setting():
    page = put(opened("prior=mixture&epsilon=0.1&draws=100"), "tau2", 0.01)
    assert "narrower than the slab" in messages(page.warning)
    assert page.get_by_key("epsilon").value == 0.1
    assert "narrower" not in messages(put(page, "tau2", 2.0).warning)
    assert page.query_params["epsilon"] == "0.1"


@pytest.mark.parametrize("bad", ["n=1e12", "level=2", "tab=nothing", "trace=beta_x99&tab=trace", "prior=x"])
def test_a_bad_link_gives_a_message_and_a_working_page(bad):
    page = opened(f"p=12&{bad}")
    assert f"In the link, {bad.split('=')[0]} " in messages(page.warning)
    assert len(charts(page)) == 3
    assert page.get_by_key("p").value == 12
    assert "In the link" not in messages(put(page, "p", 15).warning)


def test_idle_settings_are_out_of_sight():
    assert not {"block_size", "sampler"} & set(controls(opened()))
    page = put(opened("rho=0.5"), "structure", "independent")
    assert "rho" not in controls(page)
    assert put(page, "structure", "blocks").get_by_key("rho").value == 0.5


def test_long_work_asks_first_and_is_then_kept(monkeypatch):
    monkeypatch.setattr(Gibbs, "seconds", lambda *_: 30)
    page = opened("seed=9001")
    assert "30 seconds" in messages(page.info)
    assert not charts(page)
    assert charts(ran(page.button(key="fit:run").click()))
    assert charts(opened("seed=9001"))
    assert not charts(put(page, "seed", 9002))


def test_absurd_work_is_refused_with_the_limit():
    page = opened("n=2000&p=5000&draws=20000&thin=50&chains=8")
    assert "limit is 10 minutes" in messages(page.error)
    assert "fit:run" not in controls(page)


def test_a_slider_spans_its_range_and_every_stop_can_be_linked():
    owners = {owner for prior in PRIORS.values() for owner in (prior, *prior.methods)}
    for one in (one for owner in owners for one in links.parameters(owner).values()):
        for each in (each for each in (one, *one.parts) if each.setting.slider):
            stops = grid(each.setting.slider, each.setting.domain.whole)
            assert (stops[0], stops[-1]) == each.setting.slider[:2]
            assert [each.parse(links.as_text(stop)) for stop in stops] == list(stops)


def test_late_progress_leaves_nothing_at_the_foot_of_the_window(monkeypatch):
    drawn, draw = [], st.bottom.empty
    monkeypatch.setattr(work, "_QUIET_SECONDS", -1)
    monkeypatch.setattr(work.st, "bottom", SimpleNamespace(empty=lambda: drawn.append(True) or draw()))
    page = opened("seed=8128")
    assert drawn
    assert len(charts(page)) == 3
    assert not page.bottom.children


def test_a_stop_that_comes_too_late_does_not_stop_the_next_fit():
    page = opened("seed=496")
    page.session_state["_stopped"] = "fit"
    assert charts(ran(page))
    assert charts(put(page, "phi", 0.33))
