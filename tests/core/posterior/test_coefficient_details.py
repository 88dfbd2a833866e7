"""The full summaries of the coefficients, and least squares."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bvs_core as bvs
from bvs_core.least_squares import least_squares
from bvs_core.plots.coefficients.coefficient import coefficient
from bvs_core.plots.coefficients.intervals import intervals
from bvs_core.posterior.coefficient_details import _intercept, coefficient_details
from support.answers import assert_within_monte_carlo_error, table

DATA = table("correlated_ten")


@pytest.mark.parametrize("intercept", [True, False])
def test_least_squares_solves_the_normal_equations(intercept):
    X = np.column_stack([np.ones((DATA.n, int(intercept))), *DATA.blocks])
    inverse, spare = np.linalg.inv(X.T @ X), DATA.n - X.shape[1]
    estimate = inverse @ X.T @ DATA.y
    se = np.sqrt(np.diag(inverse) * np.sum((DATA.y - X @ estimate) ** 2) / spare)
    expected = [estimate, se, *stats.t.interval(0.9, spare, estimate, se)]
    expected.append(2 * stats.t.sf(abs(estimate / se), spare))
    np.testing.assert_allclose(least_squares(DATA, intercept).summary(0.9).T, expected, rtol=1e-6)


def test_least_squares_says_why_it_does_not_exist():
    with pytest.raises(bvs.InputError, match="more rows"):
        least_squares(table("wide"))
    X = DATA.blocks[0]
    with pytest.raises(bvs.InputError, match="combinations"):
        least_squares(bvs.Dataset(np.column_stack([X, X[:, 0] - X[:, 1]]), DATA.y))


@pytest.mark.parametrize(
    "prior",
    [
        bvs.PointMass(pi=1 - 1e-12, tau2=0.5, sigma2=0.3),
        bvs.ContinuousMixture(pi=1e-30, epsilon=0.5, sigma2=0.3),
    ],
)
def test_where_one_model_is_certain_the_intercept_and_slopes_are_bayesian_ridge_regression(prior):
    X = np.column_stack([np.ones(DATA.n), *DATA.blocks])
    inverse = np.linalg.inv(X.T @ X + np.diag(X.var(axis=0, ddof=1) / 0.5))
    mean, sd = inverse @ X.T @ DATA.y, np.sqrt(0.3 * DATA.y.var(ddof=1) * np.diag(inverse))
    lower, upper = stats.norm.interval(0.9, mean, sd)
    runs = [coefficient_details(bvs.fit(DATA, prior, bvs.Exact(), seed=seed), 0.9) for seed in range(16)]
    expected = {"mean": mean, "sd": sd, "variance": sd**2, "q50": mean, "lower": lower, "upper": upper}
    for column, truth in (expected | {"hdi_lower": lower, "hdi_upper": upper}).items():
        assert_within_monte_carlo_error([run[column] for run in runs], truth, slack=1e-6 * abs(truth))
    assert runs[0]["naive_se"].equals(runs[0]["time_series_se"])


def test_the_time_series_error_is_the_spread_between_runs_and_the_naive_one_is_not():
    prior = bvs.ContinuousMixture(tau2=0.02, epsilon=0.01)
    method = bvs.Gibbs(sampler="single-site", draws=1000, chains=2)
    fits = (bvs.fit(table("correlated_trio"), prior, method, seed=seed) for seed in range(40))
    runs = pd.DataFrame([coefficient_details(post, variables="x1").loc["x1"] for post in fits])
    low, high = np.sqrt(np.array(stats.chi2.interval(0.9999, 39)) / 39)
    spread = runs["mean_of_draws"].std()
    assert low < spread / runs["time_series_se"].mean() < high < spread / runs["naive_se"].mean()


@pytest.mark.parametrize(
    "prior", [bvs.PointMass(), bvs.ContinuousMixture(), bvs.SuSiE(), bvs.SVEN(), bvs.GPrior()]
)
def test_details_extend_the_summary_and_the_hdi_is_the_shortest_interval(prior):
    post = bvs.fit(DATA, prior)
    details, summary, draws = coefficient_details(post, 0.8).iloc[1:], post.summary(0.8), post.draws()
    np.testing.assert_allclose(details[summary.columns], summary)
    assert ((draws >= details["hdi_lower"]) & (draws <= details["hdi_upper"])).mean().min() >= 0.8
    assert (details.eval("hdi_upper - hdi_lower") <= details.eval("upper - lower") * 1.01).all()
    assert not details.loc[(draws == 0).mean() > 0.8, ["hdi_lower", "hdi_upper"]].to_numpy().any()
    values, _ = _intercept(post)
    assert abs(values.mean() - post.intercept) < 6 * coefficient_details(post)["time_series_se"].iloc[0]


def test_the_intercept_has_its_own_row_or_none():
    data = bvs.Dataset(pd.DataFrame({"(Intercept)": DATA.blocks[0][:, 0]}), DATA.y)
    assert coefficient_details(bvs.fit(data, bvs.PointMass())).index.is_unique
    assert len(coefficient_details(bvs.fit(data, bvs.PointMass(), intercept=False))) == 1


def test_the_figures_show_the_numbers():
    post = bvs.fit(DATA, bvs.PointMass(), bvs.Exact())
    name = (post.pip - 0.5).abs().idxmin()
    figure, pip = coefficient(post, name), post.pip[name]
    assert f"Exactly zero: {1 - pip:.1%}" in [trace.name for trace in figure.data]
    # The curve leaves off 0.2% of the draws at each end.
    assert np.trapezoid(figure.data[0].y, figure.data[0].x) == pytest.approx(pip, rel=0.005)
    assert [trace.name for trace in intervals(post, 0.9, hdi=True).data if trace.name] == [
        "Posterior mean, 90% HDI",
        "OLS, 90% confidence interval",
    ]
