import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bvs_core as bvs
from bvs_core.engines import parallel
from bvs_core.engines.enumeration import totals
from support.answers import assert_within_monte_carlo_error, brute_force, cases, prior_of, setting, table

MOMENTS = ["pip", "mean", "sd", "mean_if_included", "sd_if_included"]


@pytest.mark.parametrize("case", cases("exact"), ids=lambda case: f"{case['prior']}{case['settings']}")
def test_matches_the_reference(case):
    post = bvs.fit(table(case["table"]), prior_of(case), bvs.Exact(), **case["options"])
    close = {"rtol": 0, "atol": 1e-8 if post.trace.grid_points == 1 else 1e-4}
    for name in ["pip", "mean", "model_size"]:
        np.testing.assert_allclose(getattr(post, name), case[name], **close)
    top = post.top_models(len(case["top_models"]))
    assert [list(model) for model in top["variables"]] == [model["variables"] for model in case["top_models"]]
    np.testing.assert_allclose(
        top["probability"], [model["probability"] for model in case["top_models"]], **close
    )
    assert np.ptp(top["log_posterior"] - np.log(top["probability"])) < 1e-4


@pytest.mark.parametrize("case", cases("g_prior"), ids=lambda case: f"g={case['g']},pi={case['pi']}")
def test_g_prior_matches_bas(case):
    data, prior = (
        bvs.load_dataset("crime"),
        bvs.GPrior(g=setting("g", case["g"]), pi=setting("pi", case["pi"])),
    )
    post = bvs.fit(data, prior, bvs.Exact())
    if isinstance(case["g"], list):
        np.testing.assert_allclose(post.pip, case["pip"], rtol=0, atol=2e-3)
        assert bvs.GPrior(g="zellner-siow").resolved(data) == prior
    else:
        np.testing.assert_allclose([post.pip, post.mean], [case["pip"], case["mean"]], rtol=0, atol=1e-6)
    sampled = [bvs.fit(data, prior, seed=seed) for seed in range(16)]
    for moment in MOMENTS:
        assert_within_monte_carlo_error([fit.summary()[moment] for fit in sampled], post.summary()[moment])
    assert_within_monte_carlo_error([fit.draws().std() for fit in sampled], post.summary()["sd"])


@settings(derandomize=True, deadline=None, max_examples=25)
@given(
    st.integers(5, 30),
    st.integers(1, 9),
    st.floats(0, 0.95),
    st.sampled_from([0.1, (0.5, 2)]),
    st.floats(0.1, 50),
    st.sampled_from([0, 1e-4, 0.05]),
    st.sampled_from([0.7, (2, 1)]),
)
def test_matches_brute_force(n, p, rho, pi, tau2, epsilon, sigma2):
    data = bvs.simulate(n, p, phi=0.3, rho=rho)
    shared = {"pi": bvs.Beta(*pi) if isinstance(pi, tuple) else pi, "tau2": tau2}
    shared["sigma2"] = bvs.InverseGamma(*sigma2) if isinstance(sigma2, tuple) else sigma2
    prior = bvs.ContinuousMixture(epsilon=epsilon, **shared) if epsilon else bvs.PointMass(**shared)
    post, expected = bvs.fit(data, prior, bvs.Exact()), brute_force(data, pi, tau2, sigma2, epsilon)
    for moment in MOMENTS:
        np.testing.assert_allclose(post.summary()[moment], getattr(expected, moment), atol=1e-8)
    assert post.sigma2 == pytest.approx(expected.sigma2)


LEARNED = bvs.InverseGamma(0.5, 0.125)


@pytest.mark.parametrize("phi", [0, 0.2])
@pytest.mark.parametrize(
    "prior",
    [
        bvs.PointMass(pi=bvs.Beta(1, 4), tau2=LEARNED),
        bvs.PointMass(pi=0.2, tau2=LEARNED, scaled=False),
        bvs.PointMass(pi=0.2, tau2=LEARNED, scaled=False, sigma2=0.6),
        bvs.PointMass(pi=0.2, tau2=0.3, scaled=False),
        bvs.PointMass(pi=0.2, tau2=0.3, scaled=False, sigma2=0.6),
        bvs.ContinuousMixture(epsilon=0.01),
        bvs.GPrior(g="zellner-siow"),
    ],
    ids=str,
)
def test_enumeration_its_draws_and_gibbs_agree(prior, phi):
    data = bvs.simulate(40, 7, phi, rho=0.7)
    exact = [bvs.fit(data, prior, bvs.Exact(), seed) for seed in range(16)]
    sampled = [bvs.fit(data, prior, seed=seed) for seed in range(16)]
    summary = exact[0].summary()
    assert_within_monte_carlo_error([post.pip for post in sampled], summary["pip"])
    assert_within_monte_carlo_error([post.sigma2 for post in sampled], exact[0].sigma2)
    assert_within_monte_carlo_error([post.inclusion_draws().mean() for post in exact], summary["pip"])
    assert_within_monte_carlo_error(
        [(post.draws() ** 2).mean() for post in exact], summary.eval("mean**2 + sd**2")
    )
    logs = [[np.log1p(post.parameter_draws()).mean() for post in fits] for fits in (exact, sampled)]
    assert_within_monte_carlo_error(np.subtract(*logs), 0)


def test_many_blocks_add_up_on_any_number_of_threads(monkeypatch):
    data = bvs.simulate(60, 21, phi=0.1, rho=0.6, spread=True)
    fits = [bvs.fit(data, bvs.SVEN(), bvs.Exact(), seed) for seed in range(16)]
    post = fits[0]
    assert_within_monte_carlo_error([fit.inclusion_draws().mean() for fit in fits], post.pip)
    assert_within_monte_carlo_error([fit.joint.probability @ fit.joint.included for fit in fits], post.pip)
    assert_within_monte_carlo_error(
        [bvs.fit(data, bvs.SVEN(), bvs.Gibbs(), s).mean for s in range(16)], post.mean
    )
    assert post.model_size @ post.model_size.index == pytest.approx(post.pip.sum())
    assert len(post.models.probability) == totals.MOST_LISTED
    monkeypatch.setattr(parallel, "cores", lambda: 1)
    alone = bvs.fit(data, bvs.SVEN(), bvs.Exact())
    assert alone.summary().equals(post.summary())


def test_memory_does_not_grow_with_the_number_of_models(monkeypatch):
    monkeypatch.setattr(parallel, "cores", lambda: 1)

    def peak(p):
        data = bvs.simulate(p=p)
        tracemalloc.start()
        bvs.fit(data, method=bvs.Exact())
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    assert peak(25) < 2 * peak(21)


def test_a_pair_that_only_matters_together_does_not_overflow():
    """Forward selection misses the pair, so the first shift is hundreds of log units too low."""
    rng = np.random.default_rng(0)
    X = rng.standard_normal((20_000, 8))
    X[:, 7] = X[:, 6] + 1e-3 * X[:, 7]
    y = 1e3 * (X[:, 7] - X[:, 6]) + 0.1 * X[:, :6].sum(axis=1) + rng.standard_normal(20_000)
    post = bvs.fit(bvs.Dataset(X, y), bvs.PointMass(pi=1e-90, tau2=1e8), bvs.Exact())
    assert post.map_model == ("x7", "x8")
    assert post.top_models(1)["probability"][1] == pytest.approx(1)


@pytest.mark.parametrize("method", [bvs.Exact(), bvs.Gibbs()])
def test_g_prior_gives_no_probability_to_dependent_or_saturated_models(method):
    base = bvs.simulate(6, 7, phi=0.5)
    post = bvs.fit(bvs.Dataset(np.column_stack([base.X, base.X[:, 0]]), base.y), bvs.GPrior(), method)
    assert post.model_size[5:].sum() == 0
    assert post.prior_inclusion.sum() == pytest.approx(2)  # sizes 0 to 4 are equally likely
    assert not any({"x1", "x8"} <= set(model) for model in post.top_models(999)["variables"])


def test_svens_search_is_close_to_the_exact_answer_at_bravos_defaults():
    case, data = cases("sven")[1], table("three_effects")
    prior = bvs.SVEN(w=case["w"], lam=case["lam"])
    long_run = bvs.fit(data, prior, bvs.Gibbs(draws=25_000))
    assert long_run.trace.pip_error.max() < 1e-3
    assert max(np.abs(bvs.fit(data, prior, seed=seed).pip - long_run.pip).max() for seed in range(8)) < 0.027


@pytest.mark.parametrize("sigma2", [bvs.InverseGamma(1, 1), 0.8])
def test_one_prior_three_ways(sigma2):
    data, prior = table("correlated_ten"), bvs.PointMass(pi=0.3, tau2=0.5, sigma2=sigma2)
    exact, found = (bvs.fit(data, prior, method) for method in (bvs.Exact(), bvs.Shotgun()))
    probability = dict(exact.top_models(1024)[["variables", "probability"]].to_numpy())
    missed = 1 - sum(probability[model] for model in found.top_models(1024)["variables"])
    assert np.abs(found.pip - exact.pip).max() <= missed + 1e-12 < 1e-3
    assert_within_monte_carlo_error([bvs.fit(data, prior, seed=seed).pip for seed in range(16)], exact.pip)


def test_pi_given_the_data_is_a_beta_mixture():
    post = bvs.fit(table("correlated_ten"), bvs.PointMass(pi=bvs.Beta(2, 3)), bvs.Exact())
    k = np.arange(11)
    test = stats.kstest(
        post.parameter_draws()["pi"], lambda x: stats.beta(2 + k, 13 - k).cdf(x[:, None]) @ post.model_size
    )
    assert test.pvalue > 1e-4


@pytest.mark.parametrize(
    ("p", "prior", "method", "words"),
    [
        (31, bvs.PointMass(), bvs.Exact(), "stops at p = 30.*Gibbs"),
        (23, bvs.PointMass(tau2=LEARNED), bvs.Exact(), "p = 22.*Fix τ²"),
        (5, bvs.SuSiE(), bvs.Exact(), "Use IBSS"),
        (5, bvs.PointMass(tau2=LEARNED), bvs.Shotgun(), "Fix τ²"),
    ],
)
def test_refusals_name_the_alternative(p, prior, method, words):
    with pytest.raises(bvs.InputError, match=words):
        bvs.fit(bvs.simulate(p=p), prior, method)


def test_progress_can_stop_thirty_variables():
    def stop(share):
        assert share < 1
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bvs.fit(bvs.simulate(), method=bvs.Exact(), progress=stop)
