"""The Explore page, run without a browser."""

import re
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from bvs_app import results, widgets, work
from bvs_app.cache import Cache, weight
from bvs_app.server import MAIN_SCRIPT
from bvs_app.tabs import TABS
from bvs_core import links
from bvs_core.datasets.examples import examples
from bvs_core.datasets.simulation import Simulation
from bvs_core.methods import Exact, Gibbs
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario

KINDS = ("select_slider", "selectbox", "segmented_control", "toggle", "number_input", "button")


def opened(query=""):
    page = AppTest.from_file(MAIN_SCRIPT, default_timeout=600)
    page.query_params.update(parse_qsl(query))
    return ran(page)


def ran(page_or_widget):
    page = page_or_widget.run()
    assert not page.exception
    return page


def put(page, key, value):
    return ran(page.get_by_key(key).set_value(value))


def controls(page):
    return {widget.key: (kind, widget) for kind in KINDS for widget in page.get(kind)}


def charts(page):
    return [chart.proto.spec for chart in page.main.get("plotly_chart")]


def results_shown(page):
    """Charts, tables and the reading: not the captions, which may only echo a setting."""
    tables = [table.value.to_csv() for table in page.main.dataframe]
    return charts(page), tables, [text.value for text in page.main.markdown]


def messages(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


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


# Small, weak and correlated data, on which every setting matters. Between them, the walks meet every control.
SMALL = "n=40&p=8&phi=0.15&rho=0.6"
SHORT = f"{SMALL}&draws=100"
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
    "real data": "prior=point-mass&data=cement&draws=100",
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
    page = opened(f"prior={prior}&data={data}&tab=data{short}")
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
    monkeypatch.setattr(results, "expected_seconds", lambda *_: 30)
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


def test_g_is_auto_fixed_or_zellner_siow():
    page = opened("prior=g&n=1234&p=6&draws=100")
    assert page.get_by_key("g:mode").options == ["Auto", "Fixed", "Zellner–Siow"]
    assert page.get_by_key("g").value == 1234
    assert put(page, "g:mode", "zellner-siow").query_params["g"] == "zellner-siow"
    assert "g ~ InverseGamma(0.5, 617)" in messages(page.sidebar.caption)
    assert "g" not in controls(page)
    assert put(page, "g:mode", "fixed").query_params["g"] == "1234"

    linked = opened("prior=g&p=6&draws=100&g_scale=7")
    assert (linked.get_by_key("g:mode").value, linked.get_by_key("g_scale").value) == ("learned", 7)


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ("prior=point-mass&p=31&method=exact", "stops at p = 30"),
        ("prior=sven&p=500&method=exact", "stops at p = 30"),
        ("prior=g&g=zellner-siow&method=exact", "With g learned"),
        ("prior=point-mass&tau2=learned&method=shotgun&steps=7", "Fix τ²"),
    ],
)
def test_a_refused_method_gives_its_reason_at_once_and_loses_no_setting(query, reason):
    page = opened(query)
    assert reason in messages(page.error)
    assert "fit:run" not in controls(page)
    assert page.query_params == dict(parse_qsl(query))


def overlaid(page):
    return '"name":"Exact"' in charts(page)[0]


def test_the_switch_lays_the_exact_answer_over_the_bars_and_states_the_error():
    page = opened(SHORT)
    assert not overlaid(page)
    assert overlaid(put(page, "exact", True))
    assert page.query_params["exact"] == "true"
    scenario, _ = links.from_link(dict(parse_qsl(SHORT)))
    errors = (scenario.fit().pip - replace(scenario, method=Exact()).fit().pip).abs()
    stated, name = re.search(r"largest error is ([\d.]+), at (\w+)", messages(page.markdown)).groups()
    assert (float(stated), name) == (pytest.approx(errors.max(), rel=0.05), errors.idxmax())


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ("prior=susie", "SuSiE has no exact answer"),
        ("p=31&draws=100", "stops at 30 predictors"),
        ("p=23&tau2=learned&draws=100", "stops at 22 predictors"),
        ("p=6&method=exact", "These bars are the exact answer"),
    ],
)
def test_the_switch_says_why_it_adds_nothing(query, reason):
    page = opened(f"{query}&exact=true")
    assert reason in messages(page.markdown)
    assert not overlaid(page)


@pytest.mark.parametrize(("data", "shared_by_seeds"), [("p=7", False), ("data=cement", True)])
def test_a_slow_exact_answer_asks_beside_the_charts_and_outlasts_the_sampler(
    data, shared_by_seeds, monkeypatch
):
    monkeypatch.setattr(results, "expected_seconds", lambda *given: 30 * isinstance(given[-1], Exact))
    page = opened(f"{data}&tau2=0.77&draws=100&exact=true&tab=exact")
    assert "30 seconds" in messages(page.info)
    assert (len(charts(page)), overlaid(page)) == (2, False)
    ran(page.button(key="exact_tab:run" if shared_by_seeds else "exact:run").click())
    assert (len(charts(page)), overlaid(page)) == (4, True)
    assert overlaid(put(page, "draws", 200))
    assert overlaid(put(page, "method", "shotgun"))
    assert "of the exact posterior probability" in messages(page.markdown)
    assert overlaid(put(page, "seed", 1)) == shared_by_seeds


def test_sven_has_a_w_and_a_lambda_for_each_block():
    page = put(opened("prior=sven&n=100&p=25&steps=10&tab=map"), "two_blocks", True)
    assert [page.get_by_key(key).value for key in ("w", "w2", "lam", "lam2")] == [0.4, 0.1, 0.16, 0.01]
    assert put(page, "w2", 0.02).query_params["w2"] == "0.02"
    blocks, estimates, top = (table.value for table in page.main.dataframe)
    assert blocks[["Block", "w", "λ"]].to_numpy().tolist() == [
        ["x1 to x25", 0.4, 0.16],
        ["z1 to z100", 0.02, 0.01],
    ]
    assert list(estimates) == ["PIP", "beta_map", "beta_wam"]
    assert np.diff(np.log(top["Weight"])) == pytest.approx(np.diff(top["Log posterior"]))
    assert "w2" not in put(page, "two_blocks", False).query_params
    assert put(page, "two_blocks", True).get_by_key("w2").value == 0.02


@pytest.mark.parametrize("prior", PRIORS)
def test_every_prior_shows_two_blocks(prior):
    page = opened(f"prior={prior}&{SMALL}&two_blocks=true&p2=5&exact=true&tab=data")
    assert overlaid(page) == (prior != "susie")
    assert {"x1", "z1"} <= set(page.main.dataframe[0].value)


def test_a_block_that_is_constant_leaves_the_other_its_own_settings():
    tiny = Simulation(n=10, p=1, n_effects=1, structure="genotypes", two_blocks=True, p2=5)
    seed = next(seed for seed in range(2000) if len(tiny.dataset(seed).blocks) == 1)
    data = f"n=10&p=1&n_effects=1&structure=genotypes&two_blocks=true&p2=5&seed={seed}"
    page = opened(f"prior=sven&{data}&w=0.3&w2=0.2&tab=map")
    assert page.main.dataframe[0].value["w"].tolist() == [0.2]


def test_a_slider_spans_its_range_and_every_stop_can_be_linked():
    owners = {owner for prior in PRIORS.values() for owner in (prior, *prior.methods)}
    for one in (one for owner in owners for one in links.parameters(owner).values()):
        for each in (each for each in (one, *one.parts) if each.setting.slider):
            stops = widgets.grid(each.setting.slider, each.setting.domain.whole)
            assert (stops[0], stops[-1]) == each.setting.slider[:2]
            assert [each.parse(links.as_text(stop)) for stop in stops] == list(stops)


def test_the_cache_drops_what_was_used_longest_ago():
    cache = Cache(25_000)
    for key in "ab":
        cache.put(key, {"draws": np.zeros(1250)})
    cache.get("a")
    cache.put("c", {"draws": np.zeros(1250)})
    assert [cache.get(key) is not None for key in "abc"] == [True, False, True]
    cache.put("huge", np.zeros(10_000))
    assert [cache.get(key) is not None for key in ("a", "c", "huge")] == [False, False, True]


def test_weight_counts_each_array_once():
    table = np.zeros((1000, 100))
    assert weight([table, table.T, table[:5]]) == pytest.approx(table.nbytes, rel=0.01)
    assert weight(Scenario().fit()) > Scenario().dataset().X.nbytes
