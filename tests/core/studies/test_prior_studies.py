"""Draws from a prior, what it implies, and its shrinkage curve."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special, stats

import bvs_core as bvs
from bvs_core.plots.priors.coefficient_prior import coefficient_prior
from bvs_core.priors import MAIN_PRIORS
from bvs_core.studies.implied_prior import expecting, implied_size, mean_size
from bvs_core.studies.prior_draws import draw_prior
from bvs_core.studies.shrinkage import shrinkage
from support.answers import assert_within_monte_carlo_error

NOISE, SLAB = bvs.InverseGamma(3, 1), bvs.InverseGamma(2, 1)
SMALL = bvs.simulate(n=7, p=3, phi=0.4, n_effects=1, rho=0.8, seed=1)
X = SMALL.blocks[0]
BLOCKS = bvs.Dataset([X[:, :2], X[:, 2:]], SMALL.y)
TWINS = bvs.Dataset(np.c_[X, X[:, 0]], SMALL.y)
WIDE = bvs.simulate(n=5, p=8, rho=0.5)


def assert_frequencies(counts, probability):
    """No count is further out in its binomial than one chance in a million."""
    law = stats.binom(counts.sum(), np.minimum(probability, 1))
    assert np.minimum(law.cdf(counts), law.sf(counts - 1)).min() > 1e-6


@pytest.mark.parametrize(
    ("data", "prior", "standardize"),
    [
        (SMALL, bvs.PointMass(pi=bvs.Beta(1, 2), tau2=SLAB, sigma2=NOISE), True),
        (SMALL, bvs.PointMass(pi=0.3, tau2=2, sigma2=NOISE, scaled=False), True),
        (SMALL, bvs.PointMass(pi=0.3, tau2=SLAB, sigma2=0.4, scaled=False), False),
        (SMALL, bvs.ContinuousMixture(tau2=1, epsilon=0.3, sigma2=NOISE), True),
        (BLOCKS, bvs.SVEN(w=(0.2, 0.6), lam=(0.5, 4)), True),
        (SMALL, bvs.GPrior(g="zellner-siow"), False),
        (TWINS, bvs.GPrior(g=4, pi=0.6), True),
        (WIDE, bvs.GPrior(g=3), True),
        (SMALL, bvs.SuSiE(n_effects=1, tau2=0.7, sigma2=0.5), True),
    ],
)
def test_draws_weighted_by_the_likelihood_give_the_posterior_of_fit(data, prior, standardize):
    post = bvs.fit(
        data, prior, None if isinstance(prior, bvs.SuSiE) else bvs.Exact(), standardize=standardize
    )
    working, draws = post.working, draw_prior(data, prior, 16 * 1200, standardize=standardize)
    sigma = np.sqrt(draws.sigma2)[:, None]
    fitted = draws.beta / sigma @ working.dense()
    if prior.stand_in(data):  # 1/σ² is flat in log σ
        sigma = np.exp(np.linspace(-4, 4, 60))[None, :]
    squares = working.yy / sigma**2 - 2 * np.c_[fitted @ working.y] / sigma + np.c_[(fitted**2).sum(axis=1)]
    likelihood = sigma**-working.m * np.exp(-squares / 2)
    beta = (
        draws.beta / np.sqrt(draws.sigma2)[:, None] * np.c_[(likelihood * sigma).sum(axis=1)] * working.unit
    )
    weight = likelihood.sum(axis=1, keepdims=True)
    # Each of these has expectation zero.
    gaps = np.c_[weight * (draws.included - post.pip.to_numpy()), beta - weight * post.mean.to_numpy()]
    assert_within_monte_carlo_error(gaps.reshape(16, 1200, -1).mean(axis=1) / weight.mean(), 0)


@pytest.mark.parametrize(
    ("data", "prior"),
    [(bvs.simulate(p=12), kind()) for kind in MAIN_PRIORS.values()]
    + [(BLOCKS, bvs.SVEN(w=(0.1, 0.7))), (WIDE, bvs.GPrior(pi=0.9)), (bvs.simulate(p=1), bvs.SuSiE())],
)
def test_the_implied_size_sums_to_one_and_matches_the_draws(data, prior):
    sizes, draws = implied_size(data, prior), draw_prior(data, prior, 3000)
    assert sizes.sum() == pytest.approx(1)
    assert_frequencies(np.bincount(draws.included.sum(axis=1), minlength=data.p + 1), sizes.to_numpy())
    assert np.isfinite(draws.beta).all()
    assert ((draws.r2 >= 0) & (draws.r2 <= 1)).all()
    _, _, _, tip = coefficient_prior(prior, data, draws).data
    assert tip.y[0] == pytest.approx(1 - mean_size(sizes) / data.p, abs=1e-6)


def test_susie_counts_distinct_positions():
    distinct = [len(set(places)) for places in itertools.product(range(5), repeat=4)]
    sizes = implied_size(bvs.simulate(p=5), bvs.SuSiE(n_effects=4))
    np.testing.assert_allclose(sizes, np.bincount(distinct, minlength=6) / 5**4)


@pytest.mark.parametrize(
    "prior", [bvs.PointMass(tau2=SLAB), bvs.ContinuousMixture(pi=0.4), bvs.SuSiE(n_effects=3), bvs.SVEN()]
)
def test_the_slab_drawn_is_the_slab_plotted(prior):
    data = bvs.simulate(p=4)
    draws = draw_prior(data, prior, 5000)
    _, curve, _, tip = coefficient_prior(prior, data, draws).data
    below = integrate.cumulative_trapezoid(curve.y, curve.x, initial=0)[::30]
    assert below[-1] + tip.y[0] == pytest.approx(1, abs=0.005)
    counts = np.histogram(draws.relative_beta[draws.included[:, 0], 0], curve.x[::30])[0]
    assert_frequencies(np.r_[counts, 5000 - counts.sum()], np.r_[np.diff(below), 1 - below[-1]])


@pytest.mark.parametrize(("p", "intercept"), [(6, True), (6, False), (1300, True)])
def test_r2_is_the_share_of_variance_over_the_rows_of_x(p, intercept):
    data = bvs.simulate(n=20, p=p, rho=0.7, x_mean=2)
    draws = draw_prior(data, bvs.PointMass(sigma2=NOISE, scaled=False), 30, 0, False, intercept)
    signal = (draws.beta @ data.X.T).var(axis=1, ddof=1)
    np.testing.assert_allclose(draws.r2, signal / (signal + draws.sigma2), atol=1e-10)


def test_a_vague_noise_prior_is_drawn_from_its_own_law():
    sigma2, edges = draw_prior(SMALL, bvs.PointMass(), 5000).sigma2, [0, 1, 1e10, 1e50, 1e200, np.inf]
    assert_frequencies(np.histogram(sigma2, edges)[0], np.diff(stats.invgamma.cdf(edges, 0.01, scale=0.01)))


@pytest.mark.parametrize("slope", [0, 0.3, -0.7, 5])
@pytest.mark.parametrize(
    "prior",
    [
        bvs.PointMass(pi=0.2, tau2=3, sigma2=0.6),
        bvs.PointMass(pi=bvs.Beta(2, 5), tau2=bvs.InverseGamma(0.5, 0.125), sigma2=2),
        bvs.PointMass(pi=0.2, tau2=SLAB, sigma2=0.6, scaled=False),
        bvs.ContinuousMixture(epsilon=0.01, sigma2=0.6),
        bvs.SuSiE(tau2=0.3, sigma2=0.6),
    ],
)
def test_the_shrinkage_curve_is_the_fit_of_one_predictor(prior, slope):
    x, noise = np.random.default_rng(0).standard_normal((2, 30))
    data = bvs.Dataset(x[:, None], slope * x + noise)
    post = bvs.fit(data, prior, None if isinstance(prior, bvs.SuSiE) else bvs.Exact(), standardize=False)
    point = shrinkage(data, prior, standardize=False).at(np.polyfit(x, data.y, 1)[0]).iloc[0]
    np.testing.assert_allclose(point[["pip", "mean"]], [post.pip.iloc[0], post.mean.iloc[0]], rtol=1e-5)


def test_sven_and_the_g_prior_shrink_as_the_point_mass_that_they_equal():
    data, seen = bvs.simulate(n=50, p=10), np.linspace(-1, 1, 9)
    for prior, tau2 in [
        (bvs.SVEN(w=0.1, lam=4), 0.25),
        (bvs.GPrior(pi=0.1, g=98), 2),
        (bvs.GPrior(pi=0.1, g="zellner-siow"), bvs.InverseGamma(0.5, 25 / 49)),
    ]:
        same = bvs.PointMass(pi=0.1, tau2=tau2, sigma2=1)
        np.testing.assert_allclose(shrinkage(data, prior).at(seen), shrinkage(data, same).at(seen), atol=1e-8)


def test_ridge_and_the_lasso_are_matched_as_stated():
    data = bvs.simulate(n=30, p=1, phi=0.5)
    rule, working = shrinkage(data, bvs.PointMass(pi=0.1, tau2=2, sigma2=0.5)), data.working()
    assert rule.ridge_penalty == pytest.approx(1 / (0.1 * 2))
    assert rule.at(rule.threshold)["pip"].item() == pytest.approx(0.5)
    beta = np.linspace(-1, 1, 20_001)
    misfit = ((working.y - np.outer(beta, working.dense())) ** 2).sum(axis=1)
    costs = [misfit + rule.ridge_penalty * beta**2, misfit / 2 + rule.lasso_penalty * abs(beta)]
    point = rule.at(working.xty / working.squares).iloc[0]
    np.testing.assert_allclose(point[["ridge", "lasso"]], beta[np.argmin(costs, axis=1)], atol=1e-4)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(0.001, 0.99), st.floats(-8, -0.1), st.floats(0, 6))
def test_the_spike_and_slab_are_equal_at_the_crossings(pi, spike, slab):
    points = bvs.ContinuousMixture(pi=pi, epsilon=10**spike, tau2=10**slab).crossing()

    def lead(beta):
        return stats.norm.logpdf(beta, 0, 10 ** (spike / 2)) - stats.norm.logpdf(beta, 0, 10 ** (slab / 2))

    assert lead(points.densities) == pytest.approx(0, abs=1e-9)
    if points.weighted is None:
        assert lead(0) < special.logit(pi)
    else:
        assert lead(points.weighted) == pytest.approx(special.logit(pi), abs=1e-9)


def test_expecting_k_effects():
    data = bvs.simulate()
    for kind in (bvs.PointMass, bvs.ContinuousMixture, bvs.SVEN, bvs.GPrior):
        assert mean_size(implied_size(data, expecting(data, kind(), 4))) == pytest.approx(4)
    assert expecting(data, bvs.SuSiE(), 4) == replace(bvs.SuSiE(), n_effects=4)
    with pytest.raises(bvs.InputError, match="below p = 30"):
        expecting(data, bvs.PointMass(), 30)


def test_a_g_prior_with_almost_no_possible_model_is_refused():
    copies = bvs.Dataset(np.tile(bvs.simulate(p=1).X, 12), bvs.simulate(p=1).y)
    with pytest.raises(bvs.InputError, match="linearly dependent"):
        draw_prior(copies, bvs.GPrior(pi=0.99))


@pytest.mark.parametrize(
    "study", [bvs.draw_prior, bvs.implied_size, bvs.shrinkage, lambda *given: bvs.expecting(*given, 2)]
)
def test_an_argument_of_the_wrong_kind_is_named(study):
    data = bvs.simulate(n=20, p=4)
    with pytest.raises(bvs.InputError, match="data must be a Dataset"):
        study(bvs.PointMass(), data)
    with pytest.raises(bvs.InputError, match="prior must be a Prior"):
        study(data, "susie")
