"""`always` and `prior_odds`, against brute force for each engine, on correlated data."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from scipy import sparse, special, stats

import bvs_core as bvs
from bvs_core import links
from bvs_core.export import code, report
from bvs_core.frames import CHARTS, Frame, Look
from bvs_core.posterior.models.inclusion import inclusion_bayes_factors
from bvs_core.priors import PRIORS
from support.answers import assert_within_monte_carlo_error, brute_force, standardised, table

DATA = bvs.simulate(40, 7, phi=0.15, n_effects=3, rho=0.7, seed=2)
KNOWN = {"always": ["x2", "x6"], "prior_odds": {"x1": 0.2, "x5": 6}}
ORACLE = {"always": (1, 5), "odds": [0.2, 1, 1, 1, 6, 1, 1]}
FLAT = 2e-5  # how far the oracle's very wide normal is from a flat prior
CASES = {
    "point mass": (bvs.PointMass(pi=0.3, tau2=0.5), {"pi": 0.3, "slab": 0.5}),
    "π learned": (bvs.PointMass(pi=bvs.Beta(2, 3), max_size=3), {"pi": (2, 3), "slab": 1, "max_size": 3}),
    "mixture": (bvs.ContinuousMixture(epsilon=0.01), {"pi": (0.5, 0.5), "slab": 1, "spike": 0.01}),
    "sven": (bvs.SVEN(w=0.2, lam=2), {"pi": 0.2, "slab": 0.5, "sigma2": (0, 0)}),
}
every_prior = pytest.mark.parametrize("kind", PRIORS.values())


@pytest.mark.parametrize("case", CASES)
def test_enumeration_agrees_with_brute_force(case):
    prior, oracle = CASES[case]
    post, right = bvs.fit(DATA, prior, bvs.Exact(), **KNOWN), brute_force(DATA, **oracle, **ORACLE)
    np.testing.assert_allclose(post.pip, right.pip, atol=FLAT)
    np.testing.assert_allclose(post.mean, right.mean, atol=FLAT)
    assert post.sigma2 == pytest.approx(right.sigma2, abs=FLAT)
    assert post.model_size.to_numpy() == pytest.approx(
        np.bincount(right.models.sum(axis=1), right.weights, 8), abs=FLAT
    )
    assert post.top_models(1)["variables"][1] == tuple(DATA.index[right.models[right.weights.argmax()]])
    runs = [bvs.fit(DATA, prior, bvs.Exact(), seed, **KNOWN) for seed in range(16)]
    assert_within_monte_carlo_error([run.summary()["sd"] for run in runs], right.sd, FLAT)
    assert_within_monte_carlo_error([run.draws().std() for run in runs], right.sd, FLAT)


@pytest.mark.parametrize(
    ("case", "sampler"), [*((case, "collapsed") for case in CASES), ("mixture", "single-site")]
)
def test_gibbs_agrees_with_brute_force(case, sampler):
    prior, oracle = CASES[case]
    right, method = brute_force(DATA, **oracle, **ORACLE), bvs.Gibbs(chains=2, sampler=sampler)
    runs = [bvs.fit(DATA, prior, method, seed, **KNOWN).summary() for seed in range(16)]
    assert_within_monte_carlo_error(
        [run[["pip", "mean", "sd"]].T for run in runs], [right.pip, right.mean, right.sd], FLAT
    )


def test_the_search_agrees_with_brute_force_over_the_models_that_it_keeps():
    prior, oracle = CASES["sven"]
    post, right = bvs.fit(DATA, prior, bvs.Shotgun(), **KNOWN), brute_force(DATA, **oracle, **ORACLE)
    names = [tuple(DATA.index[model]) for model in right.models]
    weights = right.weights * [one in set(post.top_models(32)["variables"]) for one in names]
    assert weights.sum() > 0.999
    np.testing.assert_allclose(post.pip, weights @ right.models / weights.sum(), atol=FLAT)


def test_the_g_prior_is_that_of_the_columns_that_are_left():
    X, y, _ = standardised(DATA)
    kept, free = X[:, [1, 5]], [0, 2, 3, 4, 6]

    def rss(columns):
        return ((y - columns @ np.linalg.lstsq(columns, y)[0]) ** 2).sum()

    models, m = np.array(list(itertools.product([False, True], repeat=5))), 40 - 1 - 2
    shares = np.array([rss(np.c_[kept, X[:, free][:, model]]) / rss(kept) for model in models])
    scores = (m - models.sum(axis=1)) / 2 * np.log(1 + 9) - m / 2 * np.log(1 + 9 * shares)
    weights = special.softmax(scores + models @ np.log([0.2, 1, 1, 6, 1]))
    post = bvs.fit(DATA, bvs.GPrior(g=9, pi=0.5), bvs.Exact(), **KNOWN)
    np.testing.assert_allclose(post.pip.iloc[free], weights @ models, atol=1e-9)


def test_one_single_effect_agrees_with_brute_force():
    X, y, _ = standardised(DATA)
    base = 0.6 * np.eye(40) + 1e5 * X[:, [1, 5]] @ X[:, [1, 5]].T
    scores = [
        stats.multivariate_normal(cov=base + 0.3 * np.outer(x, x)).logpdf(y) for x in X.T[[0, 2, 3, 4, 6]]
    ]
    post = bvs.fit(DATA, bvs.SuSiE(n_effects=1, tau2=0.3, sigma2=0.6), **KNOWN)
    np.testing.assert_allclose(post.free.pip, special.softmax(scores + np.log([0.2, 1, 1, 6, 1])), atol=FLAT)


def test_susies_weights_are_susiers():
    """susieR 0.12.35, with L = 5, tol = 1e-8 and these prior_weights."""
    odds = {"x1": 6, "x2": 0.3, "x10": 20}
    post = bvs.fit(table("correlated_trio"), bvs.SuSiE(n_effects=5), bvs.IBSS(tol=1e-8), prior_odds=odds)
    np.testing.assert_allclose(post.pip, np.pad([0.889812, 0.036413, 0.073772], (0, 17)), atol=1e-5)
    assert [set(one.variables) for one in post.credible_sets()] == [{"x1", "x3"}]


@pytest.mark.parametrize("prior", [bvs.BayesianLasso(lam=1e3), bvs.Horseshoe(tau=1e-7)])
def test_with_the_others_shrunk_away_the_kept_ones_are_least_squares(prior):
    line = bvs.least_squares(bvs.Dataset(DATA.X[:, [1, 5]], DATA.y))
    post = bvs.fit(DATA, prior, always=["x2", "x6"])
    assert post.mean[["x2", "x6"]].to_numpy() == pytest.approx(line.estimate[1:], abs=1e-3)
    sd = line.se[1:] * np.sqrt(37 / 35)  # of a t with 37 degrees of freedom
    assert post.summary()["sd"][["x2", "x6"]].to_numpy() == pytest.approx(sd, rel=0.01)
    assert post.shrinkage[["x2", "x6"]].tolist() == [0, 0]


@pytest.mark.parametrize("model", ["average", "map"])
def test_with_the_others_ruled_out_predictions_are_those_of_least_squares(model):
    post = bvs.fit(DATA, bvs.SVEN(w=1e-12), bvs.Exact(), always=["x2", "x6"])
    Z, new = np.c_[np.ones(40), DATA.X[:, [1, 5]]], 3 * DATA.X[:4]
    beta, (rss,) = np.linalg.lstsq(Z, DATA.y)[:2]
    z = np.c_[np.ones(4), new[:, [1, 5]]]
    scale = np.sqrt(rss / 37 * (1 + np.einsum("ij,jk,ik->i", z, np.linalg.inv(Z.T @ Z), z)))
    found = post.predict(new, model=model)
    np.testing.assert_allclose(found["mean"], z @ beta, atol=1e-6)
    error = 1e-6 if model == "map" else 4 * np.sqrt(0.025 * 0.975 / len(post.draws()))
    assert stats.t(37, z @ beta, scale).cdf(found["upper"]) == pytest.approx(0.975, abs=error)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    some.lists(some.sampled_from([1, 1, 0.01, 0.5, 30]), min_size=7, max_size=7),
    some.sampled_from([0.2, bvs.Beta(1, 2)]),
    some.sampled_from([None, 2]),
)
def test_the_prior_marks_and_sizes_are_those_of_the_reweighed_models(odds, pi, max_size):
    models = np.array(list(itertools.product([False, True], repeat=7)))
    k = models.sum(axis=1)
    plain = k * np.log(0.25) if pi == 0.2 else special.betaln(1 + k, 2 + 7 - k)
    weights = special.softmax(np.where(k > (max_size or 7), -np.inf, plain + models @ np.log(odds)))
    prior, odds = bvs.PointMass(pi=pi, max_size=max_size), dict(zip(DATA.names, odds, strict=True))
    post = bvs.fit(DATA, prior, bvs.Exact(), prior_odds=odds)
    np.testing.assert_allclose(post.prior_inclusion, weights @ models)
    np.testing.assert_allclose(bvs.implied_size(post.data, prior), np.bincount(k, weights), atol=1e-12)


def test_a_fixed_pi_leaves_each_bayes_factor_free_of_the_variables_own_odds():
    plain, known = (
        inclusion_bayes_factors(bvs.fit(DATA, bvs.PointMass(), bvs.Exact(), prior_odds=odds)).loc["x5"]
        for odds in (None, {"x5": 6})
    )
    assert special.logit(known["pip"]) - special.logit(plain["pip"]) == pytest.approx(np.log(6))
    assert special.logit(known["prior"]) - special.logit(plain["prior"]) == pytest.approx(np.log(6))


@pytest.mark.parametrize(
    "prior", [bvs.PointMass(pi=bvs.Beta(2, 3)), bvs.GPrior(pi=0.3), bvs.SuSiE(n_effects=3)]
)
def test_prior_draws_keep_to_the_odds(prior):
    post = bvs.fit(DATA, prior, **KNOWN)
    draws = [bvs.draw_prior(post.data, prior, 300, seed).included for seed in range(16)]
    assert_within_monte_carlo_error([one.mean(axis=0) for one in draws], post.free.prior_inclusion)
    sizes = np.arange(6) @ bvs.implied_size(post.data, prior)
    assert_within_monte_carlo_error([one.sum(axis=1).mean() for one in draws], sizes)


def test_defaults_count_only_the_other_variables_and_sparse_data_agree():
    assert bvs.fit(bvs.simulate(p=22), always=["x1", "x2"]).prior.pi == 5 / 20
    X = DATA.X * (DATA.X > 0)
    dense, thin = (bvs.fit(bvs.Dataset(one, DATA.y), bvs.SVEN(), **KNOWN) for one in (X, sparse.csc_array(X)))
    np.testing.assert_allclose(thin.mean, dense.mean, atol=1e-9)


@every_prior
def test_every_output_holds_the_kept_variables(kind, capsys, monkeypatch):
    scenario = bvs.Scenario(data=bvs.Simulation(n=40, p=7, rho=0.7), prior=kind(), **KNOWN)
    post = scenario.fit()
    assert "Always in the model, with a flat prior: x2 and x6." in post.warnings
    assert np.isfinite(post.summary()).all(axis=None)
    if post.pip is not None:
        assert post.pip[["x2", "x6"]].tolist() == post.prior_inclusion[["x2", "x6"]].tolist() == [1, 1]
        assert not {"x2", "x6"} & {name for one in post.credible_sets(0.5, True) for name in one.variables}
    assert all(Frame(scenario, post, Look()).chart(name)["layout"] for name in CHARTS)
    assert len(post.diagnostics())
    exec(code.script(scenario), {})
    assert capsys.readouterr().out == post.summary().to_string() + "\n"
    monkeypatch.setattr(report, "get_plotlyjs", str)
    assert "x2 and x6" in report.report(scenario, post)


def test_prior_odds_can_be_swept():
    scenario = bvs.Scenario(data=DATA, method=bvs.Exact(), **KNOWN)
    pips = bvs.sweep(scenario, {"prior_odds2": [0.1, 1, 10]}).pip["x5"]
    assert np.diff(special.logit(pips)) == pytest.approx([np.log(10)] * 2)


def test_calibration_holds_with_both():
    scenario = bvs.Scenario(data=bvs.Simulation(n=20, p=8, rho=0.8), prior=bvs.PointMass(pi=0.3), **KNOWN)
    assert not bvs.calibrate(scenario, 200).reliability()["off"].any()


TWINS = bvs.Dataset(np.c_[DATA.X, 2 * DATA.X[:, 0]], DATA.y)


@pytest.mark.parametrize(
    ("data", "given", "cause"),
    [
        (DATA, {"always": ["age"]}, "No predictor is called age"),
        (DATA, {"prior_odds": {"age": 2}}, "No predictor is called age"),
        (DATA, {"always": [1]}, "list of names"),
        (DATA, {"prior_odds": ["x1"]}, "numbers by name"),
        (DATA, {"prior_odds": {"x1": 0}}, "prior_odds of x1 must be"),
        (DATA, {"always": DATA.names}, "nothing to select"),
        (bvs.simulate(5, 9), {"always": ["x1", "x2", "x3"]}, "too many for 5 rows. Keep at most 2"),
        (TWINS, {"always": ["x1", "x8"]}, "collinear: x8"),
        (TWINS, {"always": ["x1"]}, "x8 can be worked out from the variables in always"),
        (bvs.Dataset(DATA.X, DATA.X[:, 1]), {"always": ["x2"]}, "reproduce the response"),
    ],
)
def test_bad_knowledge_names_its_cause(data, given, cause):
    with pytest.raises(bvs.InputError, match=cause):
        bvs.fit(data, **given)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(some.lists(some.text(" ,:%=a1é", min_size=1, max_size=5), max_size=3, unique=True))
def test_any_name_survives_a_link_parameter(names):
    always, odds = (links.parameters(bvs.Scenario)[key] for key in ("always", "prior_odds"))
    assert always.parse(links.as_text(tuple(names))) == tuple(names)
    pairs = tuple((name, 2.5) for name in names)
    assert odds.parse(links.as_text(pairs)) == pairs


def test_a_link_names_no_column_of_an_upload():
    scenario = bvs.Scenario(data="diabetes", always=("age",), prior_odds=(("bmi", 4),))
    assert links.to_link(scenario).items() >= {"always": "age", "prior_odds": "bmi:4"}.items()
    assert not {"always", "prior_odds"} & set(links.to_link(replace(scenario, data=scenario.dataset())))


def test_a_kept_variable_is_a_finding_nowhere():
    scenario = bvs.Scenario(data=bvs.Simulation(p=8, phi=0.2), method=bvs.Exact(), always=("x1", "x6"))
    frame = Frame(scenario, scenario.fit(), Look())
    assert frame.sentence.startswith("Besides x1 and x6 (always in), a posterior")
    assert [one["x"] for one in frame.chart("pips")["data"] if one.get("name") == "Always in"] == [[0, 5]]
    scores = bvs.compare(scenario.dataset(), {"usual": bvs.PointMass()}).scores()
    assert scores.loc["usual", ["found", "missed", "false"]].tolist() == [2, 0, 0]
    assert bvs.verdict(bvs.sweep(scenario, {"tau2": [1, 2]}))[0] == "Selected throughout: x2 and x3."


def test_a_categorical_column_is_kept_whole():
    data = bvs.Dataset(DATA.X[:, :4], DATA.y, names=["site=B", "site=C", "sites", "dose"])
    assert bvs.fit(data, always=["site"]).data.always == ("site=B", "site=C")
