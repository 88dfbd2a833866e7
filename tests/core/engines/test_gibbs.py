import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bvs_core as bvs
from bvs_core.datasets import working
from bvs_core.engines import parallel
from bvs_core.engines.algebra import factor
from bvs_core.engines.algebra.problem import Problem
from bvs_core.engines.gibbs import gram_cache, one_chain
from bvs_core.engines.given_models import spike_draws
from support.answers import assert_within_monte_carlo_error, brute_force, cases, frame, prior_of, table

MOMENTS = ["pip", "mean", "sd", "mean_if_included", "sd_if_included"]


def runs(data, prior, options=None, **method):
    return [bvs.fit(data, prior, bvs.Gibbs(**method), seed, **(options or {})) for seed in range(16)]


@pytest.mark.parametrize("case", cases("exact"), ids=lambda case: f"{case['prior']}{case['settings']}")
def test_collapsed_sampler_matches_enumeration(case):
    fits = runs(table(case["table"]), prior_of(case), case["options"])
    assert_within_monte_carlo_error([post.pip for post in fits], case["pip"])
    assert_within_monte_carlo_error([post.mean for post in fits], case["mean"])
    assert_within_monte_carlo_error([post.draws().mean() for post in fits], case["mean"])
    # A size that 128,000 draws never reach has no spread to measure.
    assert_within_monte_carlo_error(
        [post.model_size for post in fits], case["model_size"], slack=10 / 128_000
    )
    best = case["top_models"][0]
    shares = [
        post.top_models(20).set_index("variables")["probability"][[(*best["variables"],)]] for post in fits
    ]
    assert_within_monte_carlo_error(shares, best["probability"])


@pytest.mark.parametrize("case", cases("exact_p30"))
def test_thirty_predictors_match_enumeration(case):
    fits = runs(table(case["table"]), prior_of(case), case["options"])
    assert_within_monte_carlo_error([post.pip for post in fits], case["pip"])
    assert max(np.abs(post.pip - case["pip"]).max() for post in fits) < 0.01
    assert not any(post.cautions for post in fits)


def test_near_twins_with_learned_hyperparameters():
    trio = frame("correlated_trio")
    data = bvs.Dataset(trio.drop(columns="y").iloc[:, :10], trio["y"])
    fits = runs(data, bvs.PointMass(pi=bvs.Beta(1, 1), tau2=bvs.InverseGamma(0.5, 0.125)))
    # The enumerated PIPs are given to two decimals.
    assert_within_monte_carlo_error([post.pip[:3] for post in fits], [0.52, 0.45, 0.34], slack=0.005)


@pytest.mark.parametrize(
    ("n", "sampler", "epsilon", "sigma2"),
    [
        (40, "collapsed", 0, None),
        (40, "collapsed", 0.02, None),
        (6, "collapsed", 0.05, 0.5),
        (40, "single-site", 0.02, None),
        (6, "single-site", 0.05, 0.5),
    ],
)
def test_moments_and_draws_match_brute_force(n, sampler, epsilon, sigma2):
    data = bvs.simulate(n, 7, phi=0.2, rho=0.7, seed=1)
    given_sigma2 = {"sigma2": sigma2} if sigma2 else {}
    shared = {"pi": bvs.Beta(2, 3), "tau2": 0.8, **given_sigma2}
    prior = bvs.ContinuousMixture(epsilon=epsilon, **shared) if epsilon else bvs.PointMass(**shared)
    exact = brute_force(data, (2, 3), 0.8, spike=epsilon, **given_sigma2)
    fits = runs(data, prior, sampler=sampler)
    for moment in MOMENTS:
        assert_within_monte_carlo_error([post.summary()[moment] for post in fits], getattr(exact, moment))
    assert_within_monte_carlo_error([post.draws().std() for post in fits], exact.sd)
    assert_within_monte_carlo_error([post.inclusion_draws().mean() for post in fits], exact.pip)
    assert_within_monte_carlo_error([post.sigma2 for post in fits], exact.sigma2)
    mean_pi = (2 + exact.pip.sum()) / (2 + 3 + 7)
    assert_within_monte_carlo_error([post.trace.parameters["pi"].mean() for post in fits], mean_pi)


def test_interval_of_a_certain_effect_is_students():
    data = bvs.simulate(12, 1, phi=0.95, seed=0)
    exact = brute_force(data, 0.9999, 1.0)
    df = 2 * 0.01 + 11
    ends = stats.t(df, exact.mean[0], exact.sd[0] * np.sqrt((df - 2) / df)).interval(0.9)
    assert exact.pip[0] > 0.9999
    assert_within_monte_carlo_error(
        [post.summary(0.9).iloc[0][["lower", "upper"]] for post in runs(data, bvs.PointMass(pi=0.9999))], ends
    )


def test_stated_error_of_the_pips_matches_their_spread():
    fits = runs(table("correlated_ten"), bvs.PointMass(pi=0.3))
    spread = np.std([post.pip for post in fits], axis=0, ddof=1)
    stated = np.mean([post.trace.pip_error for post in fits], axis=0)
    low, high = np.sqrt(stats.chi2(15).interval(1 - 1e-5) / np.float64(15))
    assert ((spread / stated > low) & (spread / stated < high)).all()


@pytest.mark.parametrize("prior", [bvs.PointMass(), bvs.ContinuousMixture()])
def test_numbers_depend_on_neither_threads_nor_the_gram_matrix(prior, monkeypatch):
    def fitted():
        return bvs.fit(bvs.simulate(60, 40, rho=0.6, phi=0.2), prior, bvs.Gibbs(draws=300), seed=3)

    usual = fitted()
    monkeypatch.setattr(parallel, "cores", lambda: 1)
    assert fitted().draws().equals(usual.draws())
    monkeypatch.setattr(working, "FULL_GRAM_LIMIT", 0)
    monkeypatch.setattr(gram_cache, "_CELLS", 0)
    np.testing.assert_allclose(fitted().pip, usual.pip, atol=1e-9)


@pytest.mark.parametrize("n", [15, 60])
def test_both_ways_to_draw_the_spike_agree(n):
    post = bvs.fit(bvs.simulate(n, 20, rho=0.6), bvs.ContinuousMixture(epsilon=0.05), bvs.Gibbs(draws=130))
    draws, wanted = post.estimate.draws, np.array([7, 0, 19])
    spike = spike_draws.SpikeDraws(post.problem, draws.slab, draws.sigma2, 0)
    np.testing.assert_allclose(spike._all_at_once(wanted), spike._tile_by_tile(wanted), atol=1e-12)


def test_a_chain_that_outgrows_its_room_starts_over_or_says_why(monkeypatch):
    def fitted():
        return bvs.fit(
            bvs.simulate(100, 90), bvs.PointMass(pi=0.7, tau2=0.001), bvs.Gibbs(draws=20, burn_in=5)
        )

    roomy = fitted()
    monkeypatch.setattr(one_chain, "_FIRST_CELLS", 0)
    assert fitted().summary().equals(roomy.summary())
    monkeypatch.setattr(one_chain, "_LARGEST_MODEL", 55)
    with pytest.raises(bvs.InputError, match="over 55 variables"):
        fitted()


def test_burn_in_and_thinning_select_from_one_chain():
    data, prior = table("correlated_ten"), bvs.PointMass()
    whole = bvs.fit(data, prior, bvs.Gibbs(draws=100, burn_in=0)).trace
    part = bvs.fit(data, prior, bvs.Gibbs(draws=30, burn_in=10, thin=3)).trace
    assert part.sweeps.tolist() == list(range(13, 101, 3))
    np.testing.assert_array_equal(part.coefficient(0), whole.coefficient(0)[:, part.sweeps - 1])


def test_a_narrow_spike_traps_the_single_site_sampler_and_it_says_so():
    post = bvs.fit(bvs.simulate(), bvs.ContinuousMixture(epsilon=1e-8), bvs.Gibbs(sampler="single-site"))
    assert "not converged" in post.warnings[0]
    assert "collapsed" in post.warnings[0]


def test_progress_can_stop_the_chains():
    def stop(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bvs.fit(bvs.simulate(), method=bvs.Gibbs(draws=100_000, thin=100_000), progress=stop)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.lists(st.integers(0, 9), min_size=1, max_size=40), st.floats(0.01, 100))
def test_updated_factor_equals_a_fresh_inverse(flips, tau2):
    data = table("correlated_ten")
    problem = Problem(data.working(), bvs.PointMass(tau2=tau2).spike_slab(data))
    regression, gram, state = problem.regression, problem.design.gram, factor.empty_factor(10, 10)
    factor.clear(state, regression, 1.0)
    for j in flips:
        factor.remove(state, j) if state.place[j] >= 0 else factor.add(state, regression, 1.0, j, gram[j])
    H = gram + np.eye(10) / tau2
    for j in range(10):
        others = [i for i in state.members[: state.size[0]] if i != j]
        through = np.linalg.solve(H[np.ix_(others, others)], H[others, j])
        expected = (H[j, j] - through @ H[others, j], regression.xty[j] - through @ regression.xty[others])
        found = factor.without(state, j) if state.place[j] >= 0 else (state.pivot[j], state.cross[j])
        np.testing.assert_allclose(found, expected, atol=1e-9)


def test_chains_start_apart_in_tau2_too_so_that_a_second_mode_shows():
    prior = bvs.PointMass(tau2=bvs.InverseGamma(100, 0.001), sigma2=0.001)
    assert "not converged" in bvs.fit(bvs.simulate(30, 7, phi=0, rho=0.99), prior).warnings[0]
