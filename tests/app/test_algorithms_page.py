"""The Algorithms page, run without a browser."""

import importlib
import inspect
import json
import re
from functools import partial

import numpy as np
import pytest
from scipy.special import expit

import bvs_core as bvs
from bvs_app.algorithms.equations import ACCOUNTS
from support.answers import brute_force
from support.pages import page_at, put

opened = partial(page_at, name="algorithms")


def animation(page):
    (player,) = page.main.get("bidi_component")
    return json.loads(json.loads(player.proto.json)["animation"])


def captions(page):
    return " ".join(caption.value for caption in page.main.caption).replace("\\", "")


@pytest.mark.parametrize(
    ("query", "kind"),
    [
        ("prior=point-mass&method=exact&p=1&n_effects=1", "gibbs"),
        ("prior=point-mass&tau2=learned&scaled=false&pi=learned", "gibbs"),
        ("prior=g&g=zellner-siow&n=10&p=20&phi=0.9&pi=0.9&few_predictors=false&draws=50", "gibbs"),
        ("prior=mixture&sampler=single-site&epsilon=1e-8&data=diabetes", "gibbs"),
        ("prior=susie&p=1&n_effects=0", "ibss"),
        ("prior=susie&p=200&few_predictors=false&max_iter=1", "ibss"),
        ("prior=sven&two_blocks=true", "shotgun"),
        ("prior=sven&p=1&n_effects=1&steps=1&n_temps=1", "shotgun"),
        ("prior=point-mass&method=shotgun&p=500&few_predictors=false&n_temps=2", "shotgun"),
    ],
)
def test_every_frame_has_a_sentence(query, kind):
    page = opened(query)
    assert [*page.error, *page.warning] == []
    assert animation(page)["kind"] == kind
    for frame in animation(page)["frames"]:
        assert frame["says"].endswith(".")
        assert not re.search(r"\b(nan|inf)\b", " ".join([frame["says"], *frame.get("formula", [])]))


def test_the_page_opens_on_twelve_predictors_and_their_exact_pips():
    page = opened("")
    shown, whole = animation(page), bvs.simulate()
    assert "only the first 12 of the 30 predictors" in captions(page)
    exact = bvs.fit(bvs.Dataset(whole.X[:, :12], whole.y), bvs.PointMass(pi=5 / 30), bvs.Exact())
    np.testing.assert_allclose(shown["exact"], exact.pip, atol=1e-4)


def test_the_formula_and_the_indicators_agree_with_the_exact_conditional():
    answer = brute_force(bvs.simulate(n=40, p=5, rho=0.8), 0.5, 1.0)
    model, updates = np.zeros(5, bool), 0
    for frame in animation(opened("n=40&p=5&rho=0.8"))["frames"][:56]:
        changed = np.flatnonzero(model != frame["model"])
        assert set(changed) <= set(frame["active"])
        model = np.array(frame["model"], bool)
        if "coin" in frame:
            (j,), updates = frame["active"], updates + 1
            outside, inside = answer.weights[np.delete(answer.models == model, j, axis=1).all(axis=1)]
            chance, written = inside / (inside + outside), frame["formula"][1].replace("−", "-")
            assert frame["coin"][0] == pytest.approx(chance, abs=1e-4)
            assert expit(float(written.split("=")[-1])) == pytest.approx(chance, abs=2e-3)
            assert ("below" in frame["says"]) == model[j]
    assert updates == 40


@pytest.mark.parametrize(
    ("query", "symbols"),
    [
        ("pi=learned&tau2=learned", ["σ²", "τ²", "π"]),
        ("prior=mixture&sampler=single-site", ["π", "σ²"]),
        ("prior=g&g=zellner-siow&pi=0.3", ["σ²", "g"]),
        ("sigma2=1", []),
    ],
)
def test_what_is_learned_is_drawn_in_a_step_of_its_own(query, symbols):
    frames = [
        each for each in animation(opened(f"p=4&{query}"))["frames"] if each["where"].startswith("Sweep 2 ")
    ]
    assert [frame["where"].split(" · ")[1] for frame in frames[5:]] == symbols
    for frame in (frame for frame in frames if frame["where"].endswith("π")):
        a, k = 0.5 if "mixture" in query else 1, sum(frame["model"])
        assert f"Beta({a + k:g}, {a + 4 - k:g})" in frame["says"]


@pytest.mark.parametrize("algorithm", ACCOUNTS)
def test_the_plain_code_and_its_equations_stand_with_the_animation(algorithm):
    page = put(opened("p=4"), "algorithm", algorithm)
    source = inspect.getsource(
        importlib.import_module(f"bvs_core.engines.textbook.{algorithm.replace('-', '_')}")
    )
    assert source[source.index("\ndef ") :].strip() in page.code[0].value
    assert len(page.latex) >= 4


def test_all_the_predictors_play_at_once_and_the_exact_answer_waits_to_be_asked_for():
    page = opened("few_predictors=false")
    assert (len(animation(page)["names"]), animation(page)["exact"]) == (30, None)
    assert "Weighing all 1,073,741,824 models" in page.info[0].value
    page = opened("few_predictors=false&p=100")
    assert len(animation(page)["names"]) == 30
    assert "All 100 predictors take part" in captions(page)
    assert "enumeration stops at 30" in captions(page)


def test_a_prior_that_cannot_be_searched_is_explained():
    assert "closed form" in opened("method=shotgun&tau2=learned").error[0].value
