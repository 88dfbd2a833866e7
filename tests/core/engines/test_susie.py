import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse, stats
from scipy.special import logsumexp

import bvs_core as bvs
from bvs_core.engines.susie.single_effect import best_tau2
from support.answers import assert_within_monte_carlo_error, cases, table


@pytest.mark.parametrize("case", cases("susie"), ids=lambda case: case["table"])
def test_matches_susier(case):
    prior = bvs.SuSiE(n_effects=case["n_effects"], tau2=case["tau2"], sigma2=case["sigma2"])
    post = bvs.fit(table(case["table"]), prior, standardize=case["standardize"])
    tolerance = 1e-5 if case["tau2"] and case["sigma2"] else 1e-3
    np.testing.assert_allclose(post.pip, case["pip"], rtol=0, atol=tolerance)
    np.testing.assert_allclose(post.mean, case["mean"], rtol=0, atol=tolerance)
    assert post.sigma2 == pytest.approx(case["fitted_sigma2_in_y_units"], abs=tolerance)
    assert sorted(list(found.variables) for found in post.credible_sets()) == sorted(case["credible_sets"])


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    st.integers(5, 80),
    st.integers(3, 60),
    st.floats(0, 0.9),
    st.floats(0, 0.99),
    st.sampled_from([None, 0.01, 5.0]),
    st.booleans(),
)
def test_the_elbo_never_falls(n, p, phi, rho, tau2, standardize):
    post = bvs.fit(bvs.simulate(n, p, phi, rho=rho), bvs.SuSiE(tau2=tau2), standardize=standardize)
    assert np.diff(post.trace.elbo).min() > -1e-8
    assert post.pip.between(0, 1).all()


def test_with_one_effect_the_elbo_is_the_log_evidence():
    data = table("correlated_ten")
    post = bvs.fit(data, bvs.SuSiE(n_effects=1, tau2=0.3, sigma2=2), standardize=False, intercept=False)
    by_position = [
        stats.multivariate_normal(cov=2 * np.eye(data.n) + 0.3 * np.outer(x, x)).logpdf(data.y)
        for x in data.X.T
    ]
    assert post.trace.elbo[-1] == pytest.approx(logsumexp(by_position) - np.log(data.p), abs=1e-6)


@settings(derandomize=True, deadline=None, max_examples=100)
@given(st.lists(st.tuples(st.floats(-6, 6), st.floats(-3, 3)), min_size=1, max_size=8))
def test_estimated_tau2_beats_a_fine_grid(variables):
    z, log_variance = np.array(variables).T
    variance = np.exp(log_variance)

    def log_bayes_factor(tau2):
        share = np.c_[tau2] / (np.c_[tau2] + variance)
        return logsumexp(0.5 * np.log1p(-share) + z**2 * share / 2, axis=1)

    found = best_tau2(z * np.sqrt(variance), variance, np.ones(len(z)), 0.0, np.empty(len(z)))
    assert log_bayes_factor([found])[0] >= log_bayes_factor(np.geomspace(1e-5, 1e4, 2000)).max() - 1e-8


def test_draws_have_the_stated_moments():
    fits = [bvs.fit(table("correlated_trio"), bvs.SuSiE(n_effects=3, tau2=0.05), seed=s) for s in range(16)]
    summary = fits[0].summary()
    assert_within_monte_carlo_error([post.draws().mean() for post in fits], summary["mean"])
    assert_within_monte_carlo_error([post.draws().var() for post in fits], summary["sd"] ** 2)
    assert_within_monte_carlo_error([post.inclusion_draws().mean() for post in fits], summary["pip"])


def test_sparse_and_dense_agree():
    dense = bvs.simulate(80, 1500, 0.4, rho=0.8, structure="genotypes")
    both = [
        bvs.fit(bvs.Dataset(X, dense.y), bvs.SuSiE())
        for X in (dense.X, sparse.csc_array(dense.X.astype("i1")))
    ]
    np.testing.assert_allclose(both[0].pip, both[1].pip, atol=1e-6)


def test_spare_effects_are_rejected_with_a_reason():
    post = bvs.fit(table("three_effects"), bvs.SuSiE(n_effects=5, tau2=0.2))
    rejected = post.credible_sets(rejected=True)[3:]
    assert rejected
    assert all(found.purity < 0.5 and "impure" in found.rejection for found in rejected)


def test_says_when_it_stopped_early_and_that_it_has_no_models():
    post = bvs.fit(table("correlated_ten"), bvs.SuSiE(), bvs.IBSS(max_iter=1))
    assert "not converged" in post.warnings[0]
    assert post.model_size is None
    with pytest.raises(bvs.InputError, match="no posterior over models"):
        post.top_models()


def test_effects_without_a_position_are_pointed_out():
    noise = bvs.fit(bvs.simulate(n_effects=0), bvs.SuSiE(tau2=1e-6))
    assert f"typical PIP at {1 - (29 / 30) ** 10:.2f}" in noise.warnings[-1]
    assert not bvs.fit(table("three_effects"), bvs.SuSiE()).warnings


def test_single_precision_updates_of_a_wide_fit_change_nothing_visible(monkeypatch):
    data = bvs.simulate(200, 1500, 0.15, 5, rho=0.5, structure="equicorrelated")
    rough = bvs.fit(data, bvs.SuSiE())
    monkeypatch.setattr("bvs_core.engines.susie.ibss._SMALL_CHANGE", 0)
    np.testing.assert_allclose(rough.pip, bvs.fit(data, bvs.SuSiE()).pip, atol=1e-5)
    assert np.diff(rough.trace.elbo).min() > -1e-8
