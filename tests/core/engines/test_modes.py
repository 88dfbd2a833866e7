"""Modes that moves of one variable cannot reach are found, and get their right weight."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from bvs_core.engines.algebra.evidence import Evidence
from bvs_core.engines.algebra.problem import Problem
from bvs_core.engines.modes.survey import survey
from support.answers import assert_within_monte_carlo_error, brute_force, hard_case

OVER_MODELS = [bvs.PointMass(), bvs.ContinuousMixture(), bvs.SVEN(), bvs.GPrior()]


def together(n, p, strength, seed=0):
    """y follows the little by which the third column differs from the sum of the first two."""
    rng = np.random.default_rng(seed)
    X, little = rng.standard_normal((n, p)), rng.standard_normal(n)
    X[:, 2] = X[:, 0] + X[:, 1] + 0.25 * little
    return bvs.Dataset(X, strength * little + 0.5 * X[:, 3] + rng.standard_normal(n))


def problem_of(data, prior):
    return Problem(data.working(), prior.resolved(data).spike_slab(data))


@pytest.mark.parametrize("prior", OVER_MODELS, ids=lambda prior: prior.key)
@pytest.mark.parametrize("seed", range(3))
def test_columns_that_matter_only_together_are_found(prior, seed):
    post = bvs.fit(hard_case("only-together.csv"), prior, seed=seed)
    assert post.pip[["x1", "x2", "x3"]].min() > 0.99
    assert not post.cautions


@pytest.mark.parametrize(("n", "p"), [(250, 220), (120, 400)])
def test_they_are_found_among_many_columns_and_among_more_than_the_rows(n, p):
    assert bvs.fit(together(n, p, 2.5), bvs.SVEN()).map_model[:3] == ("x1", "x2", "x3")
    assert bvs.fit(together(n, p, 2.5), bvs.PointMass(), bvs.Gibbs(draws=200)).pip.iloc[:3].min() > 0.99


def evenly_split(make_prior, data):
    """The prior, with the π at which the group is as likely in as out."""
    evidence = Evidence(problem_of(data, make_prior(0.5)))
    return make_prior(
        float(np.exp((evidence.log_likelihood(np.array([3])) - evidence.log_likelihood(np.arange(4))) / 3))
    )


@pytest.mark.parametrize(
    "make_prior",
    [
        lambda pi: bvs.PointMass(pi=pi),
        lambda pi: bvs.PointMass(pi=pi, tau2=bvs.InverseGamma(2, 4)),
        lambda pi: bvs.PointMass(pi=pi, scaled=False),
        lambda pi: bvs.ContinuousMixture(pi=pi),
        lambda pi: bvs.GPrior(pi=pi),
    ],
)
def test_two_modes_get_their_exact_weights(make_prior):
    data = together(250, 10, 0.6)
    prior = evenly_split(make_prior, data)
    exact = bvs.fit(data, prior, bvs.Exact())
    assert 0.3 < exact.pip["x1"] < 0.7
    runs = [bvs.fit(data, prior, bvs.Gibbs(draws=500, chains=2), seed=seed) for seed in range(16)]
    assert all(run.chains.groups for run in runs)
    assert_within_monte_carlo_error([run.pip.iloc[:4] for run in runs], exact.pip.iloc[:4], slack=1e-4)
    assert_within_monte_carlo_error([run.mean.iloc[:4] for run in runs], exact.mean.iloc[:4])


def test_a_jump_keeps_to_the_largest_size_and_to_independent_columns():
    data = together(250, 8, 0.6)
    data = bvs.Dataset(np.column_stack([data.X, data.X[:, 2]]), data.y)
    prior = bvs.GPrior(pi=evenly_split(lambda pi: bvs.GPrior(pi=pi), data).pi, max_size=4)
    runs = [bvs.fit(data, prior, bvs.Gibbs(draws=500, chains=2), seed=seed) for seed in range(16)]
    assert all(run.chains.groups and not run.model_size[5:].any() for run in runs)
    assert_within_monte_carlo_error(
        [run.pip for run in runs], bvs.fit(data, prior, bvs.Exact()).pip, slack=1e-4
    )


def test_the_search_weighs_a_mode_that_only_a_restart_reaches():
    data = together(250, 22, 0.6)
    prior = evenly_split(lambda pi: bvs.PointMass(pi=pi), data)
    search = bvs.Shotgun(n_temps=1)
    post = bvs.fit(data, prior, search)
    assert post.search.restarts
    np.testing.assert_allclose(post.pip, bvs.fit(data, prior, bvs.Exact()).pip, atol=1e-3)


def test_an_easy_posterior_is_sampled_by_the_plain_moves():
    data = bvs.simulate(rho=0.5)
    plain = bvs.fit(data, bvs.PointMass(), bvs.Gibbs(jumps=False))
    assert bvs.fit(data, bvs.PointMass()).summary().equals(plain.summary())


@settings(max_examples=40, derandomize=True, deadline=None)
@given(
    some.integers(5, 60),
    some.integers(1, 40),
    some.sampled_from([0, 0.9, 0.999]),
    some.sampled_from(OVER_MODELS),
)
def test_every_mode_is_a_peak_with_the_stated_lead(n, p, rho, prior):
    problem = problem_of(bvs.simulate(n, p, 0.3, min(p, 3), rho, seed=n), prior)
    score = Evidence(problem).log_posterior
    for members, lead in survey(problem).modes:
        assert lead == pytest.approx(score(members) - score([]), abs=1e-4)
        assert all(score(np.delete(members, at)) <= score(members) + 1e-4 for at in range(len(members)))


@pytest.mark.parametrize(
    ("prior", "oracle"),
    [
        (bvs.PointMass(pi=bvs.Beta(2, 1), tau2=0.3), {"pi": (2, 1), "slab": 0.3}),
        (bvs.PointMass(pi=0.7, sigma2=0.5), {"pi": 0.7, "slab": 1.0, "sigma2": 0.5}),
        (bvs.ContinuousMixture(epsilon=0.01), {"pi": (0.5, 0.5), "slab": 1.0, "spike": 0.01}),
        (bvs.PointMass(pi=bvs.Beta(2, 1), max_size=9), {"pi": (2, 1), "slab": 1.0, "max_size": 9}),
    ],
)
def test_models_with_more_variables_than_rows_agree_with_brute_force(prior, oracle):
    data = bvs.simulate(8, 11, 0.5, 3, 0.7, seed=1)
    right = brute_force(data, **oracle)
    runs = [bvs.fit(data, prior, bvs.Gibbs(draws=600, chains=2), seed=seed) for seed in range(16)]
    assert all(run.model_size[data.n + 1 :].sum() > 0.05 for run in runs)
    assert_within_monte_carlo_error([run.pip for run in runs], right.pip)
    assert_within_monte_carlo_error([run.mean for run in runs], right.mean)
    assert_within_monte_carlo_error([run.draws().mean() for run in runs], right.mean)
    assert_within_monte_carlo_error([(run.draws() ** 2).mean() for run in runs], right.sd**2 + right.mean**2)
    assert_within_monte_carlo_error([run.sigma2 for run in runs], right.sigma2)
    sizes = right.weights @ right.models.sum(axis=1)
    assert_within_monte_carlo_error([run.model_size @ run.model_size.index for run in runs], sizes)
