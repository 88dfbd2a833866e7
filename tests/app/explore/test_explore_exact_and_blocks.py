"""The g-prior, the exact answer and two blocks on the Explore page."""

import re
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest

from bvs_core import links
from bvs_core.datasets.simulation import Simulation
from bvs_core.engines import Exact
from bvs_core.parts import Part
from bvs_core.priors import PRIORS
from support.pages import SHORT, SMALL, charts, controls, messages, opened, put, ran


def test_g_is_auto_fixed_or_follows_a_rule():
    page = opened("prior=g&n=1234&p=6&draws=100")
    assert page.get_by_key("g:mode").options == ["Auto", "Fixed", "Zellner–Siow", "Hyper-g", "BIC"]
    assert page.get_by_key("g").value == 1234
    assert put(page, "g:mode", "zellner-siow").query_params["g"] == "zellner-siow"
    assert "g ~ InverseGamma(0.5, 617)" in messages(page.sidebar.caption)
    assert "g" not in controls(page)
    assert "Hyper-g(a = 3)" in messages(put(page, "g:mode", "hyper-g").sidebar.caption)
    assert "RSS" in messages(put(page, "g:mode", "bic").sidebar.caption)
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
    monkeypatch.setattr(Exact, "seconds", lambda *_: 30)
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
    page = opened(f"prior={prior}&{SMALL}&two_blocks=true&p2=5&exact=true")
    assert overlaid(page) == (Part.MODELS in PRIORS[prior].parts)


def test_a_block_that_is_constant_leaves_the_other_its_own_settings():
    tiny = Simulation(n=10, p=1, n_effects=1, structure="genotypes", two_blocks=True, p2=5)
    seed = next(seed for seed in range(2000) if len(tiny.dataset(seed).blocks) == 1)
    data = f"n=10&p=1&n_effects=1&structure=genotypes&two_blocks=true&p2=5&seed={seed}"
    page = opened(f"prior=sven&{data}&w=0.3&w2=0.2&tab=map")
    assert page.main.dataframe[0].value["w"].tolist() == [0.2]
