"""Posterior predictive checks, residuals, and their figures."""

import numpy as np
import pytest
from scipy import stats

import bvs_core as bvs
from bvs_core.plots.checks.replications import replicated_densities, replicated_statistic
from bvs_core.plots.checks.residuals import residual_quantiles, residuals
from bvs_core.posterior.prediction import predictive_checks as module
from bvs_core.posterior.prediction.predictive_checks import STATISTICS, predictive_checks
from bvs_core.priors import PRIORS
from support.answers import table

DATA = table("correlated_ten")


def statistics(y):
    functions = [np.mean, np.median, stats.tstd, np.min, np.max, stats.skew]
    return np.array([function(y, axis=-1) for function in functions]).T


@pytest.mark.parametrize("prior", [bvs.PointMass(), bvs.ContinuousMixture(epsilon=0.05)])
def test_replications_match_a_plain_simulation(prior):
    post, rng = bvs.fit(DATA, prior, bvs.Exact()), np.random.default_rng(0)
    beta, sigma = post.draws().to_numpy(), np.sqrt(post.parameter_draws()[["sigma2"]].to_numpy())
    intercept = rng.normal(np.c_[DATA.y.mean() - beta @ DATA.X.mean(axis=0)], sigma / DATA.n**0.5)
    expected = statistics(rng.normal(intercept + beta @ DATA.X.T, sigma))
    checks = predictive_checks(post, 4000)
    np.testing.assert_allclose(checks.observed, statistics(DATA.y))
    np.testing.assert_allclose(checks.replicated[:30], statistics(checks.examples))
    assert stats.ks_2samp(checks.replicated.to_numpy(), expected).pvalue.min() > 1e-4


@pytest.mark.parametrize("kind", PRIORS.values())
def test_skewed_noise_fails_the_skewness_and_never_the_mean(kind):
    rng = np.random.default_rng(0)
    X = rng.standard_normal((200, 4))
    checks = predictive_checks(bvs.fit(bvs.Dataset(X, X[:, 0] + rng.lognormal(size=200)), kind()))
    assert "skewness" in checks.surprising
    assert "skewness" in checks.reading()
    assert checks.summary()["tail_probability"]["mean"] == pytest.approx(0.5, abs=5 * 0.5 / 1000**0.5)


def test_the_mean_can_fail_without_an_intercept():
    data = bvs.simulate(100, 3)
    post = bvs.fit(bvs.Dataset(data.X, data.y + 5), intercept=False)
    assert predictive_checks(post).tail_probability["mean"] == 0


def test_the_numbers_depend_on_the_seed_and_not_on_the_chunks(monkeypatch):
    post, done = bvs.fit(DATA, bvs.SuSiE()), []
    whole = predictive_checks(post, 10_000)
    assert whole.replicated["mean"].nunique() == 10_000
    monkeypatch.setattr(module, "CELLS", 7 * DATA.n)
    pieces = predictive_checks(post, 100, progress=done.append)
    np.testing.assert_allclose(pieces.replicated, whole.replicated[:100])
    np.testing.assert_allclose(pieces.examples, whole.examples)
    assert (len(done), done[-1]) == (15, 1)
    assert not predictive_checks(bvs.fit(DATA, bvs.SuSiE(), seed=1), 100).replicated.equals(pieces.replicated)
    with pytest.raises(bvs.InputError, match="from 100 to 10,000"):
        predictive_checks(post, 10_001)


def test_the_dark_bars_add_up_to_the_tail_probability():
    checks = predictive_checks(bvs.fit(DATA, bvs.SuSiE()))
    for name in STATISTICS:
        bars = replicated_statistic(checks, name).data[0]
        dark = np.array(bars.marker.color) == checks.post.prior.colour
        # A histogram leaves off one replication in 1,000 at each end.
        assert 0 <= round(1000 * checks.tail_probability[name]) - bars.y[dark].sum() <= 1
    assert [trace.name for trace in replicated_densities(checks).data] == ["30 replications", "Observed"]


def test_residual_figures_keep_the_worst_row_of_a_long_table():
    data = bvs.simulate(5000, 3)
    y = data.y + 30 * (np.arange(5000) == 1234)
    post = bvs.fit(bvs.Dataset(data.X, y), bvs.SuSiE())
    left = y - post.intercept - data.X @ post.mean.to_numpy()
    np.testing.assert_allclose(module.residuals(post)["residual"], left, atol=1e-10)
    for figure, expected in [(residuals(post), left), (residual_quantiles(post), stats.zscore(left, ddof=1))]:
        dots = figure.data[-1]
        assert (len(dots.y), dots.customdata[-1]) == (1500, 1235)
        np.testing.assert_allclose(dots.y, expected[dots.customdata - 1], atol=1e-5)
