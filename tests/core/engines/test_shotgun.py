import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse, stats

import bvs_core as bvs
from bvs_core.datasets import working
from bvs_core.datasets.working import Working
from bvs_core.engines.algebra import factor
from bvs_core.engines.shotgun import model_store, neighbours, walk
from bvs_core.engines.shotgun.heap import empty_heap
from support.answers import assert_within_monte_carlo_error, brute_force, cases, frame, table


@pytest.mark.parametrize("case", cases("sven"), ids=lambda case: case["table"])
def test_matches_bravo(case):
    post = bvs.fit(table(case["table"]), bvs.SVEN(w=case["w"], lam=case["lam"]))
    assert (list(post.map_model), list(post.wam_model)) == (case["map"], case["wam"])
    for model in case["top_models"]:
        ours = post.evidence.log_posterior(post.data.positions(model["variables"]))
        assert ours == pytest.approx(model["log_posterior"], abs=1e-8)
    assert post.trace.log_posterior.max() == pytest.approx(case["top_models"][0]["log_posterior"], abs=1e-8)
    if "beta_map_with_intercept_first" in case:
        np.testing.assert_allclose(post.beta_map[case["map"]], case["beta_map_with_intercept_first"][1:])


def test_a_search_that_scores_every_model_is_exact():
    data = bvs.simulate(30, 4, phi=0.1, rho=0.8)
    fits = [bvs.fit(data, bvs.SVEN(w=0.4, lam=2), seed=seed) for seed in range(16)]
    exact, summary = brute_force(data, 0.4, 0.5, sigma2=(0, 0)), fits[0].summary()
    np.testing.assert_allclose(fits[0].top_models(99)["probability"], np.sort(exact.weights)[::-1])
    for moment in ["pip", "mean", "sd", "mean_if_included", "sd_if_included"]:
        np.testing.assert_allclose(summary[moment], getattr(exact, moment))
    assert_within_monte_carlo_error([post.draws().mean() for post in fits], exact.mean)
    assert_within_monte_carlo_error([post.draws().var() for post in fits], exact.sd**2)


def scored_neighbours(post, members, keep):
    problem, state = post.problem, factor.empty_factor(post.data.p, post.data.p)
    factor.clear(state, problem.regression, 1.0)
    for j in members:
        factor.add(state, problem.regression, 1.0, j, problem.design.gram[j])
    scored = neighbours.Scored(
        empty_heap(500), empty_heap(keep), np.array([0, np.inf]), np.empty(post.data.p)
    )
    neighbours.score_all(state, problem.regression, problem.variances, scored)
    count = scored.kept.size[0]
    alive = scored.kept.scores[:count] >= neighbours.survival_score(scored)
    return dict(zip(scored.kept.items[:count][alive], scored.kept.scores[:count][alive], strict=True))


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.sets(st.integers(0, 19), max_size=5), st.integers(1, 25))
def test_the_screen_keeps_exactly_the_best_and_the_close(members, keep):
    post = bvs.fit(table("correlated_trio"), bvs.SVEN(w=0.01, lam=0.01), bvs.Shotgun(n_temps=1, steps=1))
    expected = {}
    for leaving, entering in itertools.product([-1, *members], {-1, *range(20)} - members):
        if move := (leaving + 1) * 21 + entering + 1:
            expected[move] = post.evidence.log_posterior(sorted((members | {entering}) - {leaving, -1}))
    ranked = sorted(expected.values(), reverse=True)
    lowest = min(ranked[min(keep, len(ranked)) - 1], ranked[0] - 6)
    survivors = {move: score for move, score in expected.items() if score >= lowest}
    assert scored_neighbours(post, members, keep) == pytest.approx(survivors, abs=1e-8)


@pytest.mark.parametrize("temperature", [1.0, 4.0])
def test_moves_follow_the_tempered_posterior(temperature):
    survivors = scored_neighbours(bvs.fit(table("correlated_ten"), bvs.SVEN()), [0], 20)
    scores, offered = np.array(list(survivors.values())), np.array(list(survivors))
    seeds = np.random.default_rng(0).integers(2**63, size=20_000).tolist()
    moves = np.array([neighbours.choose(scores, offered, temperature, seed) for seed in seeds])
    weights = np.exp((scores - scores.max()) / temperature)
    counts = [(moves == move).sum() for move in survivors]
    assert stats.chisquare(counts, weights / weights.sum() * len(moves)).pvalue > 1e-4


def test_hotter_searches_roam_lower():
    trace = bvs.fit(table("three_effects"), bvs.SVEN(), bvs.Shotgun(n_temps=2, t_max=8, steps=400)).trace
    cold, hot = trace.log_posterior[:, 20:]
    assert np.quantile(cold, 0.25) > np.quantile(hot, 0.75)


def test_blocks_have_their_own_settings():
    data = bvs.simulate(30, 4, phi=0.1, rho=0.5)
    blocks = bvs.Dataset([sparse.csc_array(data.X[:, :1]), data.X[:, 1:]], data.y)
    post = bvs.fit(blocks, bvs.SVEN(w=[0.6, 0.2], lam=[4, 0.5]))
    exact = brute_force(data, [0.6, 0.2, 0.2, 0.2], [0.25, 2, 2, 2], sigma2=(0, 0))
    np.testing.assert_allclose(post.pip, exact.pip)
    np.testing.assert_allclose(post.beta_wam, exact.mean)
    with pytest.raises(bvs.InputError, match="3 values but X has 2 blocks"):
        bvs.fit(blocks, bvs.SVEN(w=[0.1, 0.1, 0.1]))


def test_two_blocks_take_their_defaults_from_their_own_size():
    case, columns = cases("sven")[2], frame("two_blocks")
    post = bvs.fit(
        bvs.Dataset([columns.filter(like="x"), columns.filter(like="z")], columns["y"]), bvs.SVEN()
    )
    assert post.prior.w == pytest.approx((case["w"],) * 2)
    assert post.top_models(1)["log_posterior"][1] == pytest.approx(
        case["top_models"][0]["log_posterior"], abs=1e-8
    )


def test_sparse_wide_data_match_dense_without_being_densified(monkeypatch):
    dense = bvs.simulate(80, 1500, 0.6, rho=0.3, structure="genotypes", spread=True)
    expected = bvs.fit(dense, bvs.SVEN())
    whole = Working.dense
    monkeypatch.setattr(
        Working, "dense", lambda self: whole(self) if self.p < 400 else pytest.fail("densified")
    )
    found = bvs.fit(bvs.Dataset(sparse.csc_array(dense.X.astype("i1")), dense.y), bvs.SVEN())
    assert found.map_model == ("x1", "x501", "x1001")
    np.testing.assert_allclose(found.summary(), expected.summary(), atol=1e-7)


def test_a_full_store_keeps_the_best_and_says_so(monkeypatch):
    whole = bvs.fit(table("three_effects"), bvs.SVEN())
    monkeypatch.setattr(model_store, "MOST_MODELS", 200)
    bounded = bvs.fit(table("three_effects"), bvs.SVEN())
    assert bounded.top_models(999)["variables"].tolist() == whole.top_models(200)["variables"].tolist()
    assert any("cut-off" in message for message in bounded.warnings)


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [(working, "FULL_GRAM_LIMIT", 0), (walk, "_MOST_IN_ALL", 0), (model_store, "_FIRST_WIDTH", 1)],
)
def test_numbers_do_not_depend_on_what_the_search_has_room_for(module, limit, value, monkeypatch):
    def fitted():
        return bvs.fit(bvs.simulate(60, 40, rho=0.6, phi=0.2), bvs.SVEN(), seed=3)

    usual = fitted()
    usual_draws = usual.draws()
    monkeypatch.setattr(module, limit, value)
    cramped = fitted()
    np.testing.assert_allclose(cramped.trace.log_posterior, usual.trace.log_posterior, atol=1e-9)
    np.testing.assert_allclose(cramped.pip, usual.pip, atol=1e-9)
    np.testing.assert_allclose(cramped.draws(), usual_draws, atol=1e-9)


def test_default_w_is_capped_with_a_note():
    post = bvs.fit(bvs.simulate(p=5), bvs.SVEN())
    assert post.prior.w == 0.5
    assert any("capped" in message for message in post.warnings)
    assert any("shrinks coefficients by about 4%" in message for message in post.warnings)
