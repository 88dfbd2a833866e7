"""Predictions and their intervals, against textbook formulae, bravo and repeated simulation."""

import itertools
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, sparse, stats

import bvs_core as bvs
from bvs_core.posterior.prediction import new_rows
from bvs_core.posterior.prediction.new_rows import predict
from bvs_core.posterior.prediction.predictive import Mixture
from bvs_core.studies.held_out import held_out
from support.answers import assert_within_monte_carlo_error, brute_force, cases, frame, table

SMALL = bvs.simulate(14, 3, phi=0.5, n_effects=1, rho=0.7, seed=1)
NEW = np.array([[0.0, 0.5, -1], [3, -2, 1]])
TEN = frame("correlated_ten")
X, Y = TEN.drop(columns="y"), TEN["y"]


def given_variances(variance, noise):
    """Student's t of NEW by conditioning a joint normal on SMALL, for σ² ~ InverseGamma(0.01, 0.01)."""
    centre, scale, n = SMALL.X.mean(axis=0), SMALL.X.std(axis=0, ddof=1), SMALL.n
    old, new, y = (SMALL.X - centre) / scale, (NEW - centre) / scale, stats.zscore(SMALL.y, ddof=1)
    inverse, cross = np.linalg.inv(np.eye(n) + old * variance @ old.T), new * variance @ old.T
    factor = np.diag(new * variance @ new.T - cross @ inverse @ cross.T) + 1 / n + noise
    freedom, unit = n - 1 + 0.02, SMALL.y.std(ddof=1)
    spread = np.sqrt(factor * (0.02 + y @ inverse @ y) / freedom)
    return stats.t(freedom, SMALL.y.mean() + unit * cross @ inverse @ y, unit * spread)


PRIORS_AND_SPIKES = [(bvs.PointMass(pi=0.4), 0), (bvs.ContinuousMixture(pi=0.4, epsilon=0.05), 0.05)]


@pytest.mark.parametrize("case", cases("sven")[:2], ids=lambda case: case["table"])
def test_map_predictions_and_intercept_match_bravo(case):
    data = table(case["table"])
    post = bvs.fit(data, bvs.SVEN(w=case["w"], lam=case["lam"]))
    found = predict(post, np.vstack([data.X[:3], np.zeros(data.p)]), model="map")["mean"]
    expected = [*case["map_prediction_first_3_rows"], case["beta_map_with_intercept_first"][0]]
    np.testing.assert_allclose(found, expected, atol=1e-8, rtol=0)


@pytest.mark.parametrize("noise", [True, False])
@pytest.mark.parametrize(("prior", "spike"), PRIORS_AND_SPIKES)
def test_the_map_model_gives_students_t(prior, spike, noise):
    post = bvs.fit(SMALL, prior, bvs.Exact())
    assert post.map_model
    exact = given_variances(np.where(np.isin(SMALL.names, post.map_model), 1, spike), noise)
    for interval, law in [("monte-carlo", exact), ("normal", stats.norm(exact.mean(), exact.std()))]:
        found = predict(post, NEW, 0.9, model="map", interval=interval, noise=noise)
        np.testing.assert_allclose(found.T, [law.mean(), *law.interval(0.9)], atol=1e-9)


@pytest.mark.parametrize("noise", [True, False])
@pytest.mark.parametrize(("prior", "spike"), PRIORS_AND_SPIKES)
def test_the_average_is_the_mixture_of_every_models_t(prior, spike, noise):
    truth = brute_force(SMALL, 0.4, 1, spike=spike)
    laws = [given_variances(np.where(model, 1, spike), noise) for model in truth.models]
    mean = truth.weights @ [law.mean() for law in laws]
    sd = np.sqrt(truth.weights @ [law.var() + law.mean() ** 2 for law in laws] - mean**2)

    def quantile(share, row):
        return optimize.brentq(lambda y: truth.weights @ [law.cdf(y)[row] for law in laws] - share, -50, 50)

    fits = [bvs.fit(SMALL, prior, bvs.Exact(), seed) for seed in range(16)]
    ends = [[quantile(share, row) for row in range(2)] for share in (0.025, 0.975)]
    for interval, expected in [("monte-carlo", ends), ("normal", stats.norm(mean, sd).interval(0.95))]:
        found = [predict(post, NEW, interval=interval, noise=noise).T for post in fits]
        assert_within_monte_carlo_error(found, [mean, *expected])


@pytest.mark.parametrize(
    "prior",
    [
        bvs.GPrior(g=3.0, pi=1 - 1e-14),
        bvs.GPrior(g="zellner-siow", pi=1 - 1e-14),
        bvs.PointMass(pi=1 - 1e-14, tau2=bvs.InverseGamma(0.5, 0.125)),
        bvs.PointMass(pi=1 - 1e-14, scaled=False),
        bvs.PointMass(pi=1 - 1e-14, tau2=bvs.InverseGamma(2, 1), scaled=False),
        bvs.PointMass(pi=1 - 1e-14, sigma2=0.5),
    ],
)
def test_a_certain_model_predicts_as_its_sampler_does(prior):
    exact = predict(bvs.fit(SMALL, prior, bvs.Exact()), NEW, model="map")
    fits = [bvs.fit(SMALL, prior, bvs.Gibbs(draws=1000, chains=1), seed) for seed in range(16)]
    assert_within_monte_carlo_error([predict(post, NEW) for post in fits], exact)


def drawn_truth(key, X, rng):
    """A prior, and β and σ drawn from it. Under p(σ²) ∝ 1/σ² any σ will do, by scale invariance."""
    p, noise = X.shape[1], bvs.InverseGamma(3, 2)
    sigma = np.sqrt(2 / rng.gamma(3))
    included, z = rng.random(p) < 0.4, rng.standard_normal(p)
    if key == "point-mass":
        return bvs.PointMass(pi=0.4, tau2=2, sigma2=noise), sigma * 2**0.5 * included * z, sigma
    if key == "mixture":
        prior = bvs.ContinuousMixture(pi=0.4, tau2=2, epsilon=0.1, sigma2=noise)
        return prior, sigma * np.sqrt(np.where(included, 2, 0.1)) * z, sigma
    if key == "sven":
        return bvs.SVEN(w=0.4, lam=0.5), sigma * 2**0.5 * included * z, sigma
    if key == "susie":  # with one effect the variational posterior is exact
        return bvs.SuSiE(n_effects=1, tau2=2, sigma2=0.49), 2**0.5 * z * np.eye(p)[rng.integers(p)], 0.7
    beta, chosen = np.zeros(p), (X - X.mean(axis=0))[:, included]
    beta[included] = sigma * 10**0.5 * np.linalg.solve(np.linalg.cholesky(chosen.T @ chosen).T, z[included])
    return bvs.GPrior(g=10, pi=0.4), beta, sigma


def coverages(key, simulations):
    """For each simulation, the chance that intervals hold a new response, and the share holding the line."""
    rng, n = np.random.default_rng(0), 10
    for seed in range(simulations):
        rows = rng.standard_normal((n + 4, 4)) + rng.standard_normal((n + 4, 1))
        prior, beta, sigma = drawn_truth(key, rows[:n], rng)
        line = 5 + rows @ beta
        data = bvs.Dataset(rows[:n], line[:n] + sigma * rng.standard_normal(n))
        method = None if key == "susie" else bvs.Exact()
        post = bvs.fit(data, prior, method, seed, standardize=False)
        new, narrow = predict(post, rows[n:]), predict(post, rows[n:], noise=False)
        chance = np.diff(stats.norm.cdf([new["lower"], new["upper"]], line[n:], sigma), axis=0)
        yield chance.mean(), ((narrow["lower"] < line[n:]) & (line[n:] < narrow["upper"])).mean()


@pytest.mark.parametrize("key", ["point-mass", "mixture", "susie", "sven", "g"])
def test_intervals_cover_95_percent_when_the_truth_comes_from_the_prior(key):
    found = np.array(list(coverages(key, 120)))
    error = found.std(axis=0, ddof=1) / np.sqrt(len(found))
    np.testing.assert_array_less(np.abs(found.mean(axis=0) - 0.95), 4 * error)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(0, 999), st.floats(1e-3, 1e3), st.floats(1e-6, 0.49), st.sampled_from([2, 9, np.inf]))
def test_quantiles_of_any_mixture_leave_the_right_tails(seed, apart, tail, freedom):
    rng = np.random.default_rng(seed)
    centre, scale = apart * rng.standard_normal((3, 5)), rng.uniform(0.2, 3, (3, 5))
    weight = rng.dirichlet(np.ones(5))
    lower, upper = Mixture(centre, scale, weight, freedom, scale**2 @ weight).interval(tail)
    law = stats.t(freedom, centre, scale)
    np.testing.assert_allclose([law.cdf(np.c_[lower]) @ weight, law.sf(np.c_[upper]) @ weight], tail, 1e-3)


@pytest.fixture(scope="module")
def post():
    return bvs.fit(bvs.Dataset(X.assign(one=1)[["one", *X]], Y), bvs.ContinuousMixture(), bvs.Exact())


def test_every_form_of_new_rows_gives_the_same_numbers(post, monkeypatch):
    rows = X.iloc[[7, 2, 5]]
    expected, values = predict(post, rows), rows.to_numpy()
    assert expected.index.tolist() == [7, 2, 5]
    np.testing.assert_allclose(expected["mean"], post.intercept + values @ post.mean)
    for form in [
        values,
        values.tolist(),
        np.c_[np.full(3, np.nan), values],
        rows.iloc[:, ::-1].assign(note="text", y=np.nan),
        sparse.csr_matrix(values),
        sparse.coo_array(np.c_[np.ones(3), values]),
        [sparse.csc_array(values[:, :4]), values[:, 4:]],
        [rows.iloc[:, 4:], rows.iloc[:, :4]],
        [rows.iloc[:, 3::-1], sparse.csc_array(values[:, 4:])],
    ]:
        np.testing.assert_allclose(predict(post, form), expected, rtol=1e-9)
    for one in [values[0], list(values[0]), rows.iloc[0], rows.iloc[0][::-1], pd.Series(values[0])]:
        np.testing.assert_allclose(predict(post, one), expected[:1], rtol=1e-9)
    assert predict(post, rows[:0]).shape == (0, 3)
    monkeypatch.setattr(new_rows, "CELLS", 8000)
    np.testing.assert_allclose(predict(post, rows), expected, rtol=1e-9)


def test_with_one_predictor_a_flat_list_is_a_column():
    post = bvs.fit(bvs.Dataset(X["x1"], Y), bvs.SuSiE())
    for form in [X["x1"], X["x1"].to_numpy(), X]:
        np.testing.assert_allclose(predict(post, form)["mean"], post.intercept + X["x1"] * post.mean["x1"])


@pytest.mark.parametrize(
    ("rows", "options", "cause"),
    [
        (np.ones((2, 4)), {}, r"4 columns but the fit has 10 predictors \(11 with the constant one\)"),
        (X.drop(columns="x3"), {}, "no column called x3"),
        (X.assign(x2=X["x2"].mask(X.index == 4)), {}, "x2 has a missing value in row 5"),
        (X.assign(x2="a"), {}, "x2 holds text"),
        (pd.concat([X, X["x4"]], axis=1), {}, "repeat in X_new: x4"),
        ([np.ones((2, 4)), np.ones((3, 6))], {}, "have 2 and 3 rows"),
        ([X.iloc[:, :4], X.iloc[::-1, 4:]], {}, "different orders"),
        (None, {}, "X_new must be a table"),
        (X, {"level": 95}, "level must be"),
        (X, {"model": "best"}, "model must be one of average and map"),
        (X, {"interval": "t"}, "interval must be"),
        (X, {"noise": "no"}, "noise must be True or False"),
    ],
)
def test_bad_input_names_its_cause(post, rows, options, cause):
    with pytest.raises(bvs.InputError, match=cause):
        predict(post, rows, **options)


def test_susie_has_no_map_model():
    with pytest.raises(bvs.InputError, match="no posterior over models"):
        predict(bvs.fit(SMALL, bvs.SuSiE()), NEW, model="map")


@pytest.mark.parametrize(("model", "pi"), list(itertools.product(["average", "map"], [1e-30, 0.5])))
def test_without_an_intercept_the_line_passes_through_the_origin(model, pi):
    for tau2 in [1.0, bvs.InverseGamma(1, 1)]:
        post = bvs.fit(SMALL, bvs.PointMass(pi=pi, tau2=tau2), bvs.Exact(), intercept=False)
        found = predict(post, np.vstack([np.zeros(3), NEW]), model=model, noise=False).to_numpy()
        assert np.isfinite(found).all()
        assert not found[0].any()


def test_predictions_follow_a_change_of_units():
    plain = predict(bvs.fit(SMALL, method=bvs.Exact()), NEW)
    moved = bvs.fit(bvs.Dataset(SMALL.X + 1e9, SMALL.y * 1e-8), method=bvs.Exact())
    np.testing.assert_allclose(predict(moved, NEW + 1e9) * 1e8, plain, atol=1e-4)


def test_wide_sparse_rows_are_not_densified():
    rng = np.random.default_rng(0)
    rows = sparse.random_array((1100, 50_000), density=0.002, rng=rng, format="csr")
    data = bvs.Dataset(rows[:100], rng.standard_normal(100))
    post = bvs.fit(data, bvs.SuSiE(n_effects=2, tau2=0.1))
    tracemalloc.start()
    found = predict(post, rows[100:], interval="normal")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 1000 * 50_000 / 5
    assert (found["lower"] < found["upper"]).all()


def test_held_out_rows_play_no_part_in_the_fit():
    study = held_out(bvs.Dataset(X, Y), bvs.SVEN(), bvs.Exact(), 3)
    score, rest = study.score(0.8), np.setdiff1d(np.arange(60), study.rows)
    by_hand = predict(
        bvs.fit(bvs.Dataset(X.loc[rest], Y[rest]), bvs.SVEN(), bvs.Exact(), 3), X.loc[study.rows], 0.8
    )
    np.testing.assert_allclose(score.table[["mean", "lower", "upper"]], by_hand)
    observed = Y[study.rows]
    assert len(observed) == 15
    assert score.rmse == pytest.approx(np.linalg.norm(observed - by_hand["mean"]) / 15**0.5)
    assert score.baseline_rmse == pytest.approx(np.linalg.norm(observed - Y[rest].mean()) / 15**0.5)
    assert score.coverage == observed.between(by_hand["lower"], by_hand["upper"]).mean()
    assert score.coverage_error == pytest.approx(stats.binom(15, 0.8).std() / 15)
    np.testing.assert_array_equal(held_out(bvs.Dataset(X, Y), bvs.SuSiE(), seed=3).rows, study.rows)


def test_a_column_that_varies_only_in_held_out_rows_is_left_out():
    rare = np.zeros((60, 2))
    rare[held_out(bvs.Dataset(X, Y), bvs.SuSiE()).rows[0], 0], rare[::2, 1] = 1, 1
    study = held_out(bvs.Dataset([X, sparse.csc_array(rare)], Y), bvs.SVEN(w=(0.2, 0.1)))
    assert study.post.data.block_sizes == (10, 1)
    assert study.score().rmse < study.score().baseline_rmse


def test_too_few_rows_to_hold_out():
    with pytest.raises(bvs.InputError, match="leaves 1 row to fit"):
        held_out(SMALL, share=0.9)


@pytest.mark.parametrize("phi", [0.02, 0.1, 0.6])
def test_a_gap_in_error_is_put_down_to_chance_as_a_paired_t_test_would(phi):
    score = held_out(bvs.simulate(200, 5, phi), bvs.SuSiE()).score(interval="normal")
    observed = score.table["observed"]
    test = stats.ttest_rel((observed - score.table["mean"]) ** 2, (observed - score.post.data.y.mean()) ** 2)
    assert ("could be chance" in score.reading()) == (test.pvalue > 0.05)
