import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bvs_core as bvs
from bvs_core.priors import PRIORS
from support.answers import assert_within_monte_carlo_error, brute_force, table


@pytest.mark.parametrize("prior", PRIORS.values())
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
@given(st.sampled_from(list(PRIORS.values())), st.floats(0, 0.99), st.floats(0.5, 0.99), st.integers(0, 99))
def test_accepted_sets_reach_the_level_and_are_pure(prior, rho, level, seed):
    data = bvs.simulate(80, 12, 0.2, rho=rho, seed=seed, spread=True)
    correlation = np.abs(np.corrcoef(data.X.T))
    for found in bvs.fit(data, prior()).credible_sets(level):
        at = data.positions(found.variables)
        assert level <= found.coverage <= 1
        assert found.purity == pytest.approx(correlation[np.ix_(at, at)].min())
        assert found.purity >= 0.5
