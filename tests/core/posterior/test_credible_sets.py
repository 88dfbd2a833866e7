import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bvs_core as bvs
from bvs_core.posterior.sentence import result_sentence
from bvs_core.priors import MAIN_PRIORS
from support.answers import assert_within_monte_carlo_error, brute_force, hard_case, table


@pytest.mark.parametrize("prior", MAIN_PRIORS.values())
def test_three_near_twins_form_one_set(prior):
    data = table("correlated_trio")
    (found,) = bvs.fit(data, prior()).credible_sets()
    assert found.variables == ("x1", "x2", "x3")
    assert found.purity == pytest.approx(np.corrcoef(data.X[:, :3].T).min())


def test_coverage_is_a_joint_probability_not_a_sum_of_pips():
    data = bvs.simulate(40, 4, phi=0.25, n_effects=1, rho=0.98, structure="blocks", block_size=2)
    exact = brute_force(data, 0.5, 1.0)
    either = exact.weights @ exact.models[:, :2].any(axis=1)
    assert exact.pip[:2].sum() > 1 > either > 0.9
    found = [bvs.fit(data, bvs.PointMass(pi=0.5), seed=seed).credible_sets(0.9)[0] for seed in range(16)]
    assert {one.variables for one in found} == {("x1", "x2")}
    assert_within_monte_carlo_error([one.coverage for one in found], either)


def test_a_lone_variable_below_the_level_is_a_near_miss():
    post = bvs.fit(bvs.simulate())
    (missed,) = (found for found in post.credible_sets(rejected=True) if found.rejection)
    assert 0.5 < missed.coverage == post.pip[missed.variables[0]] < 0.95
    assert missed.variables in [found.variables for found in post.credible_sets(0.5)]


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.sampled_from(list(MAIN_PRIORS.values())), st.floats(0, 0.99), st.floats(0.5, 0.99), st.integers(0, 99)
)
def test_accepted_sets_reach_the_level_and_are_pure(prior, rho, level, seed):
    data = bvs.simulate(80, 12, 0.2, rho=rho, seed=seed, spread=True)
    correlation = np.abs(np.corrcoef(data.X.T))
    for found in bvs.fit(data, prior()).credible_sets(level):
        at = data.positions(found.variables)
        assert level <= found.coverage <= 1
        assert found.purity == pytest.approx(correlation[np.ix_(at, at)].min())
        assert found.purity >= 0.5


@pytest.mark.parametrize("prior", [bvs.PointMass(), bvs.SVEN()])
def test_a_set_that_the_prior_alone_supplies_is_rejected(prior):
    post = bvs.fit(hard_case("noise-correlated.csv"), prior)
    assert post.credible_sets() == []
    (rejected,) = post.credible_sets(rejected=True)
    assert "the prior alone" in rejected.rejection
    assert rejected.prior_probability == pytest.approx(1 - 0.5 ** len(rejected.variables))


@pytest.mark.parametrize("prior", MAIN_PRIORS.values())
def test_null_columns_are_no_finding(prior):
    post = bvs.fit(hard_case("at-least-one.csv"), prior())
    assert all(len(each.variables) == 1 for each in post.credible_sets())
    assert "at least one" not in result_sentence(post)


@pytest.mark.parametrize("prior", MAIN_PRIORS.values())
def test_a_set_that_the_prior_expects_is_a_finding_once_the_data_confirm_it(prior):
    data = bvs.simulate(100, 10, 0.6, 1, 0.999, structure="equicorrelated")
    (found,) = bvs.fit(data, prior()).credible_sets()[:1]
    assert found.coverage >= 0.95
    assert len(found.variables) > 3


@pytest.mark.parametrize("prior", [bvs.PointMass(pi=bvs.Beta(2, 5)), bvs.PointMass(pi=0.3, max_size=3)])
def test_a_sets_prior_probability_is_that_of_draws_from_the_prior(prior):
    data, count = bvs.simulate(100, 10, 0.3, 1, 0.99, structure="blocks"), 4000
    found = bvs.fit(data, prior, bvs.Exact()).credible_sets()[0]
    drawn = bvs.draw_prior(data, prior, count, 0).included[:, data.positions(found.variables)].any(axis=1)
    assert len(found.variables) > 1
    assert found.prior_probability == pytest.approx(drawn.mean(), abs=5 * 0.5 / count**0.5)
