"""The Bayesian LASSO and the horseshoe, against weighted prior draws and simulation from the prior."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from scipy import sparse

import bvs_core as bvs
from bvs_core.datasets.examples import examples
from bvs_core.posterior.sentence import result_sentence
from bvs_core.studies.shrinkage import shrinkage
from support.answers import assert_within_monte_carlo_error, standardised

# Each prior, with its variances v written out from the definition.
VARIANCES = {
    bvs.BayesianLasso(lam=4): lambda rng, shape: rng.exponential(2 / 4**2, shape),
    bvs.BayesianLasso(lam=bvs.Gamma(2, 0.1)): lambda rng, shape: rng.exponential(
        2 / rng.gamma(2, 1 / 0.1, (shape[0], 1)), shape
    ),
    bvs.Horseshoe(tau=0.2): lambda rng, shape: (0.2 * rng.standard_cauchy(shape)) ** 2,
    bvs.Horseshoe(tau=bvs.HalfCauchy(0.3)): lambda rng, shape: (
        (0.3 * rng.standard_cauchy((shape[0], 1)) * rng.standard_cauchy(shape)) ** 2
    ),
}
each_setting = pytest.mark.parametrize("prior", VARIANCES, ids=repr)
both = pytest.mark.parametrize("prior", [bvs.BayesianLasso(), bvs.Horseshoe()], ids=["lasso", "horseshoe"])
BASE = bvs.simulate(80, 8, phi=0.3, rho=0.3, spread=True)
X, Y = BASE.X, BASE.y


def weighted_prior_draws(data, prior, seed):
    """The means of β, β² and κ, with each draw of v weighed by its marginal likelihood."""
    X, y, unit = standardised(data)
    v, m = VARIANCES[prior](np.random.default_rng(seed), (20_000, data.p)), data.n - 1
    v = np.minimum(v, 1e8)  # as good as flat, and A can still be inverted
    A = X.T @ X + np.eye(data.p) / v[:, None, :]
    inverse = np.linalg.inv(A)
    mean = inverse @ (X.T @ y)
    left = ((y - mean @ X.T) ** 2).sum(axis=1) + (mean**2 / v).sum(axis=1)
    score = -(np.linalg.slogdet(A)[1] + np.log(v).sum(axis=1) + m * np.log(left)) / 2
    second = mean**2 + np.einsum("i,ijj->ij", left / (m - 2), inverse)
    values = np.column_stack([mean * unit, second * unit**2, 1 / (1 + m * v)])
    return np.average(values, axis=0, weights=np.exp(score - score.max()))


@each_setting
@pytest.mark.parametrize(("n", "p"), [(30, 4), (7, 8)], ids=["tall", "wide"])
def test_moments_agree_with_weighted_prior_draws_on_correlated_data(prior, n, p):
    data = bvs.simulate(n, p, phi=0.3, n_effects=2, rho=0.8, seed=1)

    def sampled(seed):
        post = bvs.fit(data, prior, bvs.Gibbs(draws=3000, chains=2), seed)
        table = post.summary()
        return np.r_[table["mean"], table["mean"] ** 2 + table["sd"] ** 2, post.shrinkage]

    gaps = [sampled(seed) - weighted_prior_draws(data, prior, seed) for seed in range(16)]
    assert_within_monte_carlo_error(gaps, 0)


@each_setting
@pytest.mark.parametrize("p", [8, 30])
def test_intervals_are_calibrated_under_the_prior(prior, p):
    method = bvs.Gibbs(draws=1500, burn_in=200, chains=1)
    scenario = bvs.Scenario(data=bvs.Simulation(n=20, p=p, rho=0.8), prior=prior, method=method)
    share, error, _ = bvs.calibrate(scenario, 150, level=0.8).coverage().loc["intervals"]
    assert abs(share - 0.8) < 4 * error < 0.08


@both
def test_there_are_no_pips_and_the_sentence_reads_the_intervals(prior):
    post = bvs.fit(BASE, prior)
    assert (post.pip, post.model_size, list(post.summary())) == (None, None, ["mean", "sd", "lower", "upper"])
    assert "leaves out zero for 3 of 8 coefficients" in result_sentence(post)
    assert not post.diagnostics().index.str.startswith("gamma").any()
    assert not post.cautions
    for ask in (post.credible_sets, post.selection, post.inclusion_draws):
        with pytest.raises(bvs.InputError, match="no inclusion probabilities"):
            ask()


@both
def test_predictions_cover_new_rows(prior):
    data = bvs.simulate(2200, 10, phi=0.2, rho=0.7)
    predicted = bvs.fit(data.take(np.arange(200)), prior).predict(data.X[200:], 0.8)
    covered = ((predicted["lower"] < data.y[200:]) & (data.y[200:] < predicted["upper"])).mean()
    # The noise SD is known to about 5% from 200 rows, which moves the coverage by 0.022.
    assert covered == pytest.approx(0.8, abs=4 * np.hypot(0.022, np.sqrt(0.16 / 2000)))


AWKWARD = {
    "twins": bvs.Dataset(np.column_stack([X, 3 - 2 * X[:, 0]]), Y),
    "perfect fit": bvs.Dataset(X, X[:, 1]),
    "one predictor": bvs.simulate(p=1, phi=0.3),
    "three rows": bvs.simulate(n=3, p=5),
    "wide": bvs.simulate(20, 300, phi=0.9, n_effects=5),
    "many rows": bvs.simulate(100_000, 5, phi=0.9, n_effects=1),
    "sparse": bvs.Dataset(sparse.csc_array(X * (X > 0.5)), Y),
    **{name: bvs.load_dataset(name) for name in examples()},
}


@both
@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_data_give_finite_results(prior, case):
    post = bvs.fit(AWKWARD[case], prior, bvs.Gibbs(draws=200))
    assert np.isfinite(post.summary()).all(axis=None)
    assert post.shrinkage.between(0, 1).all()
    assert any("perfect fit" in caution for caution in post.cautions) == (case == "perfect fit")


@both
@pytest.mark.parametrize("factor", [1e-8, 1e8])
def test_units_do_not_matter(prior, factor):
    short = bvs.Gibbs(draws=20, burn_in=0)
    post, plain = bvs.fit(bvs.Dataset(X * factor, Y / factor), prior, short), bvs.fit(BASE, prior, short)
    np.testing.assert_allclose(post.mean * factor**2, plain.mean, atol=1e-7)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(some.floats(-5, 3), some.booleans(), some.integers(3, 25), some.integers(1, 30), some.booleans())
def test_any_fixed_setting_gives_finite_draws(exponent, horseshoe, n, p, scaled):
    prior = bvs.Horseshoe(tau=10**exponent) if horseshoe else bvs.BayesianLasso(lam=10**exponent)
    data = bvs.simulate(n, p, phi=0.5, n_effects=1, rho=0.9)
    assert np.isfinite(bvs.fit(data, prior, bvs.Gibbs(draws=50), 0, scaled, scaled).draws()).all(axis=None)


def test_chains_that_have_not_met_are_a_caution():
    data = bvs.simulate(40, 200, phi=0.7)
    assert "not converged" in bvs.fit(data, bvs.Horseshoe(), bvs.Gibbs(draws=20, burn_in=0)).cautions[0]


def test_the_horseshoes_shrinkage_factor_is_a_half_half_beta():
    data, edges = bvs.simulate(n=101), np.linspace(0, 1, 11)
    density = shrinkage(data, bvs.Horseshoe(tau=0.1)).factor_density(edges)  # τ²xᵀx = 1
    # It is summed over log variances that are 0.2 apart.
    assert density == pytest.approx(np.diff(2 / np.pi * np.arcsin(np.sqrt(edges))) * 10, rel=0.2**2 / 8)


@each_setting
def test_the_shrinkage_curve_is_the_posterior_mean_of_one_estimate(prior):
    rule = shrinkage(bvs.simulate(n=101), prior)

    def drawn(seed):
        v = VARIANCES[prior](np.random.default_rng(seed), (20_000, 1))
        seen, total = np.array([0.05, 0.2, 0.4]), v + 0.01
        weights = np.exp(-(seen**2) / total / 2) / np.sqrt(total)
        return (weights * seen * v / total).sum(axis=0) / weights.sum(axis=0)

    assert_within_monte_carlo_error([drawn(seed) for seed in range(16)], rule.at([0.05, 0.2, 0.4])["mean"])


def test_wide_data_that_leave_the_noise_unknown_are_a_caution():
    data = bvs.simulate(20, 300, phi=0.4)
    assert any("cannot tell noise" in one for one in bvs.fit(data, bvs.Horseshoe()).cautions)
    assert not any("cannot tell noise" in one for one in bvs.fit(data, bvs.Horseshoe(tau=0.002)).cautions)
