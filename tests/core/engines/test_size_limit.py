"""A largest model size is kept by every method, and by what is said of the prior."""

import numpy as np
import pytest

import bvs_core as bvs
from support.answers import assert_within_monte_carlo_error, brute_force, table

PRIORS = [
    (bvs.PointMass(pi=0.4, max_size=2), {"pi": 0.4, "slab": 1.0}),
    (bvs.ContinuousMixture(max_size=2), {"pi": (0.5, 0.5), "slab": 1.0, "spike": 1e-4}),
]


@pytest.mark.parametrize(("prior", "oracle"), PRIORS)
def test_each_method_agrees_with_brute_force(prior, oracle):
    data = table("correlated_ten")
    right = brute_force(data, **oracle, max_size=2)
    np.testing.assert_allclose(bvs.fit(data, prior, bvs.Exact()).pip, right.pip, atol=1e-9)
    runs = [bvs.fit(data, prior, bvs.Gibbs(draws=500), seed=seed) for seed in range(16)]
    assert_within_monte_carlo_error([run.pip for run in runs], right.pip, slack=1e-4)
    assert not any(run.model_size[3:].any() for run in runs)
    assert "the limit shapes the result" in " ".join(runs[0].warnings)
    if bvs.Shotgun in prior.methods:
        np.testing.assert_allclose(bvs.fit(data, prior, bvs.Shotgun()).pip, right.pip, atol=1e-5)


@pytest.mark.parametrize("prior", [*(prior for prior, _ in PRIORS), bvs.GPrior(max_size=2)])
def test_draws_from_the_prior_have_the_stated_sizes(prior):
    data, count = table("correlated_ten"), 4000
    stated = bvs.implied_size(data, prior).to_numpy()
    sizes = bvs.draw_prior(data, prior, count, 0).included.sum(axis=1)
    assert stated[:3].sum() == pytest.approx(1)
    np.testing.assert_allclose(np.bincount(sizes) / count, stated[:3], atol=5 * 0.5 / np.sqrt(count))
    inclusion = bvs.fit(data, prior, bvs.Exact()).prior_inclusion
    assert inclusion.sum() == pytest.approx(stated @ np.arange(data.p + 1))


def test_the_single_site_sampler_refuses_a_limit():
    with pytest.raises(bvs.InputError, match="cannot keep to a largest model size"):
        bvs.fit(table("correlated_ten"), bvs.ContinuousMixture(max_size=2), bvs.Gibbs(sampler="single-site"))
