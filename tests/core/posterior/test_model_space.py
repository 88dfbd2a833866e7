"""Bayes factors, model sizes, pairs and hyperparameters, against answers that share no code with them."""

import itertools
import math
from decimal import Decimal
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats
from scipy.special import logit, logsumexp

import bvs_core as bvs
from bvs_core.formats import ratio_text
from bvs_core.plots.inclusion.inclusion_evidence import inclusion_evidence
from bvs_core.plots.inclusion.inclusion_pairs import inclusion_pairs
from bvs_core.plots.models.cumulative_probability import cumulative_probability
from bvs_core.plots.models.hyperparameter import hyperparameter
from bvs_core.plots.models.model_grid import model_grid
from bvs_core.posterior.models import model_space as space
from bvs_core.posterior.models.hyperparameters import learned_parameters, pi_below
from bvs_core.posterior.models.inclusion import inclusion_bayes_factors, stand_ins, uncertain_pairs
from support.answers import assert_within_monte_carlo_error, brute_force, table

DATA = table("correlated_ten")
X, NAMES = DATA.X, np.array(DATA.names)
BLOCKS = bvs.Dataset([X[:, :4], X[:, 4:]], DATA.y)
CASES = {
    "fixed": (DATA, bvs.PointMass(pi=0.2), {"pi": 0.2, "slab": 1.0}),
    "beta": (DATA, bvs.PointMass(pi=bvs.Beta(2, 5), sigma2=0.5), {"pi": (2, 5), "slab": 1.0, "sigma2": 0.5}),
    "mixture": (DATA, bvs.ContinuousMixture(epsilon=0.01), {"pi": (0.5, 0.5), "slab": 1.0, "spike": 0.01}),
    "blocks": (
        BLOCKS,
        bvs.SVEN(w=(0.4, 0.1), lam=(2.0, 0.5)),
        {"pi": np.repeat([0.4, 0.1], [4, 6]), "slab": np.repeat([0.5, 2], [4, 6]), "sigma2": (0, 0)},
    ),
}


@cache
def solved(case):
    """The exact fit and the oracle. Under π = ½, the oracle's weights are marginal likelihoods."""
    data, prior, arguments = CASES[case]
    truth = brute_force(data, **arguments)
    even = np.log(brute_force(data, **arguments | {"pi": 0.5}).weights)
    truth.log_bf = even - even[0]
    log_prior = np.log(truth.weights) - even
    truth.prior = np.exp(log_prior - logsumexp(log_prior))
    return bvs.fit(data, prior, bvs.Exact()), truth


def row_of(variables):
    return int(np.isin(NAMES, variables) @ 2 ** np.arange(10)[::-1])


@pytest.mark.parametrize("case", CASES)
def test_top_models_have_ratios_of_marginal_likelihoods(case):
    post, truth = solved(case)
    top, order = space.model_comparison(post, 20), np.argsort(-truth.weights)
    assert [row_of(model) for model in top["variables"]] == order[:20].tolist()
    np.testing.assert_allclose(top["cumulative"], np.cumsum(truth.weights[order[:20]]), atol=1e-8)
    np.testing.assert_allclose(top["log_bf_null"], truth.log_bf[order[:20]], atol=1e-8)
    np.testing.assert_allclose(
        top["log_bf_best"], truth.log_bf[order[:20]] - truth.log_bf[order[0]], atol=1e-8
    )
    assert space.models_needed(post) == (np.cumsum(truth.weights[order]) < 0.95).sum() + 1
    assert space.median_model(post) == tuple(NAMES[truth.pip > 0.5])


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.sampled_from(list(CASES)), st.lists(st.sampled_from(DATA.names)))
def test_any_model_is_weighed_whatever_the_order_of_its_names(case, variables):
    post, truth = solved(case)
    weight, row = space.weigh_model(post, variables), row_of(variables)
    assert weight.log_bf_null == pytest.approx(truth.log_bf[row], abs=1e-8)
    assert weight.probability == pytest.approx(truth.weights[row], rel=1e-7, abs=0)
    assert weight.log_posterior_odds == pytest.approx(
        np.log(truth.weights[row] / truth.weights.max()), abs=1e-8
    )
    assert weight.rank == (truth.weights > truth.weights[row]).sum() + 1


@pytest.mark.parametrize(
    ("method", "words"), [(bvs.Gibbs(draws=50), "visit freq"), (bvs.Shotgun(), "renormal")]
)
def test_bayes_factors_are_exact_for_a_model_never_met(method, words):
    post = bvs.fit(DATA, CASES["fixed"][1], method)
    truth = solved("fixed")[1]
    worst = truth.weights.argmin()
    weight = space.weigh_model(post, NAMES[truth.models[worst]])
    assert (weight.probability, weight.rank) == (None, None)
    assert weight.log_bf_null == pytest.approx(truth.log_bf[worst])
    assert words in space.probability_source(post)


def test_a_model_beyond_the_exact_list_has_its_probability():
    post = bvs.fit(bvs.simulate(n=60, p=14, rho=0.7), bvs.PointMass(pi=0.1), bvs.Exact())
    weight = space.weigh_model(post, post.data.names)
    assert weight.rank is None
    assert weight.probability == pytest.approx(post.model_size[14], rel=1e-7, abs=0)


def test_the_g_prior_matches_its_formula_in_r_squared():
    design = np.column_stack([np.ones(60), X[:, [0, 4]]])
    unexplained = np.linalg.lstsq(design, DATA.y)[1][0] / (60 * DATA.y.var())

    def factor(g):
        return np.exp(57 / 2 * np.log1p(g) - 59 / 2 * np.log1p(g * unexplained))

    mixed = integrate.quad(
        lambda u: factor(1 / u) * stats.gamma.pdf(u, 0.5, scale=1 / 30), 0, 5, points=[0.05]
    )
    for g, expected in [(60, factor(60)), ("zellner-siow", mixed[0])]:
        post = bvs.fit(DATA, bvs.GPrior(g=g), bvs.Exact())
        assert space.weigh_model(post, ["x1", "x5"]).log_bf_null == pytest.approx(np.log(expected), abs=1e-4)


def test_the_g_prior_rules_out_dependent_and_saturated_models():
    twins = bvs.fit(bvs.Dataset(X[:, [0, 0, 4]], DATA.y), bvs.GPrior(), bvs.Exact())
    wide = bvs.fit(bvs.Dataset(X[:6], DATA.y[:6]), bvs.GPrior(), bvs.Exact())
    for post, variables in [(twins, ["x1", "x2"]), (wide, NAMES[:5])]:
        weight = space.weigh_model(post, variables)
        assert (weight.possible, weight.probability) == (False, 0)
        assert space.prior_caveat(post)
    assert stand_ins(twins).loc[0, "both"] == 0
    np.testing.assert_allclose(space.prior_model_size(wide), [0.2] * 5 + [0] * 6)
    np.testing.assert_allclose(inclusion_bayes_factors(wide)["prior"], 0.2)


@pytest.mark.parametrize("case", CASES)
def test_prior_size_inclusion_and_pairs_match_enumeration(case):
    post, truth = solved(case)
    sizes = np.bincount(truth.models.sum(axis=1), truth.prior)
    np.testing.assert_allclose(space.prior_model_size(post), sizes, atol=1e-10)
    drawn = bvs.plots.model_size(post).data[1]
    np.testing.assert_allclose(drawn.y, sizes, atol=1e-6)
    expected = logit(truth.pip) - logit(truth.prior @ truth.models)
    np.testing.assert_allclose(inclusion_bayes_factors(post)["log_bf"], expected, atol=1e-5)
    pairs = uncertain_pairs(post)
    covariance = np.cov(truth.models[:, pairs.positions].T, aweights=truth.weights)
    sd = np.sqrt(covariance.diagonal())
    np.testing.assert_allclose(pairs.correlation, covariance / np.outer(sd, sd), atol=1e-7)


def test_near_copies_stand_in_for_each_other():
    trio = table("correlated_trio")
    data, prior = bvs.Dataset(trio.X[:, :6], trio.y), bvs.PointMass(pi=0.1)
    truth, found = brute_force(data, 0.1, 1.0), stand_ins(bvs.fit(data, prior, bvs.Exact()))
    assert set(zip(found["first"], found["second"], strict=True)) <= set(itertools.combinations(NAMES[:3], 2))
    at = data.positions([found["first"][0], found["second"][0]])
    assert found["either"][0] == pytest.approx(truth.weights @ truth.models[:, at].any(axis=1))
    assert found["column_correlation"][0] == pytest.approx(np.corrcoef(data.X[:, at].T)[0, 1])
    runs = [stand_ins(bvs.fit(data, prior, bvs.Gibbs(draws=500), seed=seed)) for seed in range(16)]
    sampled = [run.set_index(["first", "second"])["both"][tuple(NAMES[at])] for run in runs]
    assert_within_monte_carlo_error(sampled, truth.weights @ truth.models[:, at].all(axis=1))


@pytest.mark.parametrize("method", [bvs.Exact(), bvs.Gibbs(draws=100), bvs.Shotgun()])
def test_overwhelming_evidence_stays_finite_and_is_a_bound(method):
    post = bvs.fit(bvs.simulate(n=100_000, p=4, phi=0.5, n_effects=1), bvs.PointMass(), method)
    log_bf = space.model_comparison(post)["log_bf_null"][1]
    assert log_bf == pytest.approx(50_000 * math.log(2), rel=0.03)
    first = inclusion_bayes_factors(post).loc["x1"]
    assert first["bound"] == ">"
    assert 0 < first["log_bf"] < log_bf


@settings(deadline=None, derandomize=True)
@given(st.floats(-1e5, 1e5))
def test_ratio_text_reads_back_to_three_figures(log_ratio):
    text = ratio_text(log_ratio).replace(" × 10", "e").replace(",", "")
    number = Decimal(text.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")))
    assert float(number.ln()) == pytest.approx(log_ratio, abs=0.0051)


def test_the_posterior_of_pi_averages_betas():
    post, truth = solved("beta")
    k, values = truth.models.sum(axis=1), np.array([0.1, 0.3, 0.6])
    expected = stats.beta(2 + k, 15 - k).cdf(values[:, None]) @ truth.weights
    np.testing.assert_allclose(pi_below(post, bvs.Beta(2, 5), values), expected, atol=1e-8)
    assert list(learned_parameters(post)) == ["pi"]
    with pytest.raises(bvs.InputError, match="no posterior"):
        hyperparameter(post, "sigma2")


def test_the_prior_of_sigma2_is_drawn_in_the_users_units():
    data = bvs.Dataset(X, 1000 * DATA.y)
    post = bvs.fit(data, bvs.PointMass(sigma2=bvs.InverseGamma(3, 1)), bvs.Exact())
    posterior, prior = hyperparameter(post).data
    density = stats.invgamma(3, scale=data.y.var(ddof=1)).pdf(prior.x) * prior.x * np.log(10)
    np.testing.assert_allclose(prior.y, density, rtol=2e-3)
    assert np.average(posterior.x, weights=posterior.y) == pytest.approx(post.sigma2, rel=0.02)


def test_vague_and_improper_priors_say_so():
    assert "of it in view" in hyperparameter(solved("fixed")[0]).data[1].name
    assert "improper" in hyperparameter(solved("blocks")[0]).data[1].name


def test_figures_draw_the_right_numbers():
    post, truth = solved("fixed")
    order = np.argsort(-truth.weights)
    cells = np.array(model_grid(post, 5).data[0].z)
    np.testing.assert_array_equal(cells != 0, truth.models[order[:5]])
    np.testing.assert_array_equal(cells[0], np.sign(post.beta_map))
    curve = cumulative_probability(post).data[0]
    np.testing.assert_allclose(curve.y, np.cumsum(truth.weights[order])[curve.x.astype(int) - 1], atol=1e-6)
    np.testing.assert_allclose(10 ** inclusion_evidence(post).data[0].y, 4 / (1 / truth.pip - 1), rtol=1e-5)
    assert np.nanmin(inclusion_pairs(post).data[0].z) < 0


@pytest.mark.parametrize(
    "function",
    [space.model_comparison, space.prior_model_size, inclusion_bayes_factors, stand_ins, model_grid],
)
def test_susie_refuses_in_words(function):
    with pytest.raises(bvs.InputError, match="no posterior over models"):
        function(bvs.fit(DATA, bvs.SuSiE()))
