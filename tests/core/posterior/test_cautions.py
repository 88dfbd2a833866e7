"""A fit is right, or it carries a caution whose remedy works."""

import pickle
from urllib.parse import parse_qsl

import numpy as np
import pytest

import bvs_core as bvs
from benchmarks import accuracy
from bvs_core import links
from bvs_core.export.code import script
from bvs_core.posterior.diagnostics.computation import checks_made
from bvs_core.posterior.diagnostics.influence import decisive_rows
from bvs_core.posterior.diagnostics.table import verdict
from bvs_core.posterior.sentence import result_sentence
from bvs_core.priors import MAIN_PRIORS
from support.answers import HARD_CASES, hard_case, remedied


def linked(query):
    scenario, problems = links.from_link(dict(parse_qsl(query)))
    assert not problems
    return scenario


def mended(scenario, words):
    """The fit, which must have a caution with these words, and the one after a click, which must not."""
    before = scenario.fit()
    (caution,) = before.cautions
    assert words in caution
    after = remedied(scenario, caution).fit()
    assert after.cautions == []
    return before, after


@pytest.mark.parametrize(
    ("prior", "method", "words"),
    [
        (bvs.GPrior(), bvs.Gibbs(jumps=False), "have missed a mode"),
        (bvs.SVEN(), bvs.Shotgun(restarts=False), "has missed models"),
        (bvs.SuSiE(), bvs.IBSS(), "local optimum"),
    ],
)
def test_the_plain_methods_miss_a_group_and_say_so(prior, method, words):
    before, after = mended(
        bvs.Scenario(data=hard_case("only-together.csv"), prior=prior, method=method), words
    )
    assert before.pip.iloc[:3].max() < 0.2
    assert after.pip.iloc[:3].min() > 0.99


def test_the_verdict_says_what_was_done_and_never_passes_a_missed_mode():
    data = hard_case("only-together.csv")
    plain, usual = (bvs.fit(data, bvs.GPrior(), bvs.Gibbs(jumps=jumps)) for jumps in (False, True))
    assert verdict(plain, plain.chains, plain.diagnostics()) == ("failed", plain.cautions[0])
    assert "switching x1, x2 and x3 all at once" in verdict(usual, usual.chains, usual.diagnostics()).text
    assert "ran again from 1 mode" in checks_made(bvs.fit(data, bvs.SVEN()))
    assert "can be missed" in checks_made(bvs.fit(bvs.simulate(30, 60)))


def test_the_error_of_the_search_is_measured():
    query = "prior=sven&n=100&p=100&phi=0.2&n_effects=20&rho=0.9&structure=blocks&spread=true&seed=30"
    before, after = mended(linked(query), "x36 has a PIP of")
    assert before.pip["x36"] < 0.5
    assert after.pip["x36"] == pytest.approx(0.6, abs=0.05)
    assert not linked("prior=sven&rho=0.9").fit().warnings[1:]


def test_the_search_is_checked_where_the_gram_matrix_is_not_kept():
    post = bvs.fit(
        bvs.simulate(80, 1500, 0.6, rho=0.3), bvs.SVEN(), bvs.Shotgun(steps=1, n_temps=1, restarts=False)
    )
    assert post.search.cross_check.pip[:3].min() > 0.9
    assert "has missed models" in post.cautions[0]


def test_susie_keeps_its_numbers_and_refinement_finds_the_higher_optimum():
    before, after = mended(bvs.Scenario(data=hard_case("two-sums.csv"), prior=bvs.SuSiE()), "local optimum")
    assert (before.wam_model, after.wam_model) == (("x3", "x4"), ("x1", "x2"))
    assert after.single_effects.elbo[-1] > before.single_effects.elbo[-1] + 1
    assert np.diff(after.single_effects.elbo).min() > -1e-8


@pytest.mark.parametrize(("effects", "words"), [(10, "K is used up"), (20, "local optimum")])
def test_fifteen_effects_are_all_found_after_one_click(effects, words):
    scenario = bvs.Scenario(data=hard_case("susie-k-full.csv"), prior=bvs.SuSiE(n_effects=effects))
    before, after = mended(scenario, words)
    assert "lower K" not in " ".join(before.warnings)
    assert after.wam_model == tuple(f"v{j}" for j in range(1, 16))


def test_a_k_that_is_just_enough_raises_no_doubt():
    assert not linked("prior=susie&K=3&phi=0.2").fit().cautions


def test_the_headline_blames_effects_without_a_position():
    sentence = result_sentence(linked("prior=susie&n=30&p=10&n_effects=0").fit())
    assert "no position to 10 single effects" in sentence
    assert "wrongly picked" not in sentence


def test_large_models_that_the_chains_never_reach():
    _, after = mended(linked("prior=g&n=100&p=300&n_effects=0&seed=1"), "never visited models of")
    assert after.prior.max_size < 25
    assert not linked("prior=g&n=100&p=300&n_effects=0&seed=1&pi=0.01").fit().cautions
    assert not linked("prior=g&n=100&p=300&phi=0.8").fit().cautions


@pytest.mark.parametrize("prior", ["point-mass", "mixture", "sven", "g"])
def test_a_slab_too_narrow_for_the_effects(prior):
    before, after = mended(linked(f"prior={prior}&phi=0.99"), "slab is too narrow")
    assert before.sigma2 > 1.25
    assert after.sigma2 == pytest.approx(1, abs=0.1)


def test_a_short_run_is_told_to_run_longer():
    mended(linked("rho=0.99&draws=20&burn_in=0"), "not converged")


@pytest.mark.parametrize("prior", MAIN_PRIORS.values())
def test_skewed_noise_names_its_row_and_the_logarithm_removes_the_finding(prior):
    before, after = mended(bvs.Scenario(data=hard_case("skewed-noise.csv"), prior=prior()), "strongly skewed")
    assert before.pip["snp28"] > 0.8
    assert "snp28 rests on line 9" in before.cautions[0]
    assert after.pip.max() < 0.5
    assert after.data.response == "log(y)"


def test_the_logarithm_is_in_the_exported_code_and_needs_no_negative_value(monkeypatch):
    scenario = bvs.Scenario(data=hard_case("count-response.csv"), log_y=True)
    monkeypatch.chdir(HARD_CASES)
    exec(script(scenario), names := {})
    assert names["post"].summary().equals(scenario.fit().summary())
    np.testing.assert_allclose(names["data"].y, np.log1p(scenario.data.y))
    with pytest.raises(bvs.InputError, match="below zero"):
        bvs.simulate().logged()
    fallback, (problem,) = links.Draft.of(bvs.Scenario(data=bvs.simulate(), log_y=True)).scenario()
    assert "below zero" in problem
    assert not fallback.log_y


def test_an_outlier_is_named():
    data = bvs.simulate(phi=0.3)
    y = data.y.copy()
    y[[40, 90]] += [-9, 8]
    (caution,) = bvs.fit(bvs.Dataset(data.X, y)).cautions
    assert "row 41 lies" in caution
    assert caution.remedy is None


def test_decisive_rows_agree_with_refitting_without_them():
    rng = np.random.default_rng(0)
    X, y = rng.standard_normal((80, 3)), rng.standard_normal(80)
    X[[5, 17], 1], y[[5, 17]] = 7, y[[5, 17]] + 6
    y += X[:, 0]
    found = decisive_rows(bvs.Dataset(X, y).working(), np.array([0, 1]))
    assert {j: sorted(rows) for j, rows in found.items()} == {1: [5, 17]}
    keep = np.delete(np.arange(80), [5, 17])
    without = bvs.least_squares(bvs.Dataset(X[keep, :2], y[keep])).summary()
    assert without.loc["x2", "lower"] < 0 < without.loc["x2", "upper"]


@pytest.mark.parametrize(
    ("file", "words"), [("binary-01.csv", "only two values"), ("count-response.csv", "a count")]
)
def test_a_response_of_another_kind_gets_a_note(file, words):
    post = bvs.fit(hard_case(file))
    assert any(words in note and note not in post.cautions for note in post.warnings)
    assert not any(words in note for note in bvs.fit(bvs.load_dataset("diabetes")).warnings)


def test_gaussian_data_seldom_raise_a_doubt():
    cases = [bvs.simulate(n, 12, 0.15, seed=seed) for n in (30, 60, 200) for seed in range(40)]
    assert sum(bool(bvs.fit(data, bvs.PointMass(), bvs.Exact()).cautions) for data in cases) <= 0.05 * len(
        cases
    )


def test_a_caution_is_text_and_survives_a_trip_to_a_worker():
    (caution,) = linked("phi=0.99").fit().cautions
    copy = pickle.loads(pickle.dumps(caution))
    assert isinstance(copy, str)
    assert (copy, copy.remedy) == (caution, caution.remedy)


@pytest.mark.parametrize("prior", MAIN_PRIORS.values())
@pytest.mark.parametrize("kind", ["Easy", "Traps"])
def test_the_start_of_the_accuracy_benchmark(kind, prior):
    outcomes = [accuracy.judge(accuracy.KINDS[kind](seed), prior()) for seed in range(5)]
    may_flag = kind == "Traps" and prior is bvs.SuSiE
    assert all(grade == accuracy.RIGHT or (may_flag and was_mended) for grade, was_mended in outcomes)


def test_a_slightly_better_optimum_that_tells_another_story_is_a_caution():
    data = bvs.simulate(250, 100, rho=0.99, structure="blocks", block_size=2, coefficients=[3, -3], seed=2)
    post = bvs.fit(data, bvs.SuSiE())
    assert post.single_effects.gain < 1
    assert "local optimum" in post.cautions[0]
