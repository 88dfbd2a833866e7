"""The error against the exact answer, and its figures."""

from functools import cache
from itertools import combinations

import numpy as np
import pytest
from scipy.special import softmax

import bvs_core as bvs
from bvs_core.plots.computation.exact_error import error_against_draws, error_by_variable
from bvs_core.posterior.diagnostics.accuracy import error_by_draws, error_reading, pip_errors, share_found

DATA = bvs.simulate(n=60, p=9, phi=0.1, rho=0.8)
PRIOR = bvs.PointMass(pi=0.3)


@cache
def fitted(method, seed=0):
    return bvs.fit(DATA, PRIOR, method, seed)


def every_models_probability():
    """From the n × n covariance of y, which no engine forms."""
    X, y = ((values - values.mean(axis=0)) / values.std(axis=0, ddof=1) for values in (DATA.X, DATA.y))
    scores = {}
    for model in (model for k in range(DATA.p + 1) for model in combinations(range(DATA.p), k)):
        covariance = np.eye(DATA.n) + X[:, model] @ X[:, model].T
        scores[model] = (
            len(model) * np.log(0.3 / 0.7)
            - np.linalg.slogdet(covariance)[1] / 2
            - (0.01 + (DATA.n - 1) / 2) * np.log(0.01 + y @ np.linalg.solve(covariance, y) / 2)
        )
    return dict(zip(scores, softmax(list(scores.values())), strict=True))


@pytest.mark.parametrize("search", [bvs.Shotgun(), bvs.Shotgun(n_temps=1, steps=1), bvs.Shotgun(log_eps=-1)])
def test_the_share_found_is_the_probability_of_the_kept_models_and_bounds_the_error(search):
    post, exact, probability = fitted(search), fitted(bvs.Exact()), every_models_probability()
    kept = sum(probability[tuple(post.models.members(row))] for row in range(len(post.models.probability)))
    assert share_found(post, exact) == pytest.approx(kept, rel=1e-8)
    assert pip_errors(post, exact).abs().max() <= 1 - kept + 1e-9


@pytest.mark.parametrize(
    ("prior", "sampler"),
    [(PRIOR, "collapsed"), (bvs.GPrior(), "collapsed"), (bvs.ContinuousMixture(), "single-site")],
)
def test_the_curve_ends_at_the_stated_error_even_with_twins(prior, sampler):
    data = bvs.Dataset(DATA.X[:, [0, 0, 1, 2, 3]], DATA.y)
    post = bvs.fit(data, prior, bvs.Gibbs(draws=150, thin=2, chains=3, sampler=sampler))
    exact = bvs.fit(data, prior, bvs.Exact())
    curve = error_by_draws(post, exact)
    assert (curve.index[0], curve.index[-1]) == (3, 450)
    assert curve["largest"].iloc[-1] == pytest.approx((post.pip - exact.pip).abs().max())


def test_a_hundred_times_the_draws_give_a_tenth_of_the_error():
    curves = [error_by_draws(fitted(bvs.Gibbs(chains=1), seed), fitted(bvs.Exact())) for seed in range(20)]
    early, late = curves[0].index[np.searchsorted(curves[0].index, 20)], 2000
    squares = np.array([curve["rms"][[early, late]] ** 2 * [early, late] for curve in curves])
    difference = squares[:, 0] - squares[:, 1]
    assert abs(difference.mean()) < 4 * difference.std(ddof=1) / np.sqrt(len(difference))


def test_the_figures_show_the_errors():
    post, exact = fitted(bvs.Gibbs(draws=100)), fitted(bvs.Exact())
    (dots,) = (trace for trace in bvs.plots.pip_bars(post, exact=exact).data if trace.name == "Exact")
    assert dots.y == pytest.approx(exact.pip.to_numpy(), abs=1e-6)
    assert error_by_variable(post, exact).data[0].y == pytest.approx((post.pip - exact.pip).to_numpy())
    figure = error_against_draws(post, exact)
    largest, _, guide = figure.data
    assert (figure.layout.xaxis.type, figure.layout.yaxis.type) == ("log", "log")
    assert largest.y[-1] == pytest.approx((post.pip - exact.pip).abs().max(), rel=1e-6)
    assert np.diff(np.log(guide.y)) / np.diff(np.log(guide.x)) == pytest.approx(-0.5, abs=1e-5)


def test_one_predictor_has_no_error_to_draw():
    post, exact = (bvs.fit(bvs.simulate(p=1), PRIOR, method) for method in (bvs.Gibbs(), bvs.Exact()))
    assert "matches every exact PIP" in error_reading(post, exact)
    assert not error_against_draws(post, exact).data


@pytest.mark.parametrize(
    "other",
    [
        {"method": bvs.Gibbs(draws=10)},
        {"prior": bvs.PointMass(pi=0.2)},
        {"data": bvs.simulate(n=60, p=9, seed=1)},
        {"standardize": False},
    ],
)
def test_only_the_exact_fit_of_the_same_problem_is_compared(other):
    wrong = bvs.fit(**{"data": DATA, "prior": PRIOR, "method": bvs.Exact()} | other)
    with pytest.raises(bvs.InputError, match="exact"):
        bvs.plots.pip_bars(fitted(bvs.Shotgun()), exact=wrong)
