"""Hyper-g and BIC, against BAS 2.0.2 and against their formulas."""

import itertools

import numpy as np
import pytest
from scipy import integrate, special

import bvs_core as bvs
from support.answers import assert_within_monte_carlo_error, standardised

# With π = ½ on the crime data: the PIPs of M, So, Ed, Po1 and Po2.
BAS = {"hyper-g": [0.8430, 0.2953, 0.9670, 0.6625, 0.4655], "bic": [0.9094, 0.2286, 0.9920, 0.6873, 0.4037]}
SMALL = bvs.simulate(25, 5, phi=0.2, n_effects=2, rho=0.8)


@pytest.mark.parametrize("g", BAS)
def test_enumeration_and_gibbs_agree_with_bas(g):
    data, prior = bvs.load_dataset("crime"), bvs.GPrior(g=g, pi=0.5)
    exact = bvs.fit(data, prior, bvs.Exact())
    np.testing.assert_allclose(exact.pip[:5], BAS[g], atol=1e-4)
    runs = [bvs.fit(data, prior, bvs.Gibbs(draws=1000, chains=2), seed) for seed in range(16)]
    assert_within_monte_carlo_error([np.r_[run.pip, run.mean] for run in runs], np.r_[exact.pip, exact.mean])


@pytest.mark.parametrize("g", BAS)
def test_means_and_pips_follow_the_formulas(g):
    (X, y, unit), n, rows = standardised(SMALL), SMALL.n, []
    models = np.array(list(itertools.product([False, True], repeat=SMALL.p)))
    for model in models:
        beta, k = np.zeros(SMALL.p), model.sum()
        beta[model] = np.linalg.lstsq(X[:, model], y)[0]
        left = ((y - X @ beta) ** 2).sum() / (y @ y)

        def moment(power, k=k, left=left):
            """Of u = g/(1 + g), whose prior density is ½(1 − u)^(−½)."""
            likelihood = lambda u: u**power * (1 - u * (1 - left)) ** (-(n - 1) / 2)  # noqa: E731
            return integrate.quad(likelihood, 0, 1, weight="alg", wvar=(0, (k - 1) / 2))[0]

        if g == "bic":
            rows.append((-n / 2 * np.log(left) - k / 2 * np.log(n), beta))
        else:
            rows.append((np.log(moment(0)), beta * moment(1) / moment(0)))
    scores, means = map(np.array, zip(*rows, strict=True))
    post = bvs.fit(SMALL, bvs.GPrior(g=g, pi=0.5), bvs.Exact())
    np.testing.assert_allclose(post.pip, special.softmax(scores) @ models, atol=1e-5)
    np.testing.assert_allclose(post.mean, special.softmax(scores) @ means * unit, atol=1e-5)


def test_draws_of_hyper_g_agree_between_gibbs_and_enumeration():
    def shrink(method, seed):
        g = bvs.fit(SMALL, bvs.GPrior(g="hyper-g"), method, seed).parameter_draws()["g"]
        return (g / (1 + g)).mean()

    assert_within_monte_carlo_error([shrink(bvs.Gibbs(), s) - shrink(bvs.Exact(), s) for s in range(16)], 0)
