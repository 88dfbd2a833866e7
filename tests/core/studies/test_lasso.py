"""The LASSO against its optimality conditions, least squares and scikit-learn's own cross-validation."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.linear_model import LassoCV, lasso_path
from sklearn.model_selection import PredefinedSplit

import bvs_core as bvs
from bvs_core.lasso import FOLDS, lasso
from bvs_core.streams import stream


def uneven(n, p, seed):
    """Correlated columns with their own means and units."""
    data = bvs.simulate(n=n, p=p, phi=0.4, rho=0.7, seed=seed)
    return bvs.Dataset((data.X + 0.5) * np.linspace(0.5, 3, p), 4 * data.y + 2)


@settings(max_examples=16, deadline=None, derandomize=True)
@given(st.sampled_from([(60, 8), (25, 40)]), st.integers(0, 99), st.booleans(), st.booleans())
def test_the_answer_meets_the_kkt_conditions(shape, seed, standardize, intercept):
    data = uneven(*shape, seed)
    found = lasso(data, seed, standardize, intercept)
    beta = found.estimate.to_numpy()
    residual = data.y - found.intercept - data.X @ beta
    scale = data.X.std(axis=0, ddof=1) * data.y.std(ddof=1) if standardize else 1
    pull = data.X.T @ residual / data.n / scale / found.penalty
    assert np.abs(pull).max() <= 1 + 1e-4
    assert pull[beta != 0] == pytest.approx(np.sign(beta[beta != 0]), abs=1e-4)
    assert (residual.mean() if intercept else found.intercept) == pytest.approx(0, abs=1e-9)
    assert not found.cautions


def test_the_penalty_is_the_one_that_scikit_learn_chooses_on_the_same_folds():
    data = uneven(100, 12, 3)
    X, y = ((each - each.mean(axis=0)) / each.std(axis=0, ddof=1) for each in (data.X, data.y))
    penalties = np.abs(X.T @ y).max() / data.n * np.geomspace(1, 1e-3, 40)
    folds = PredefinedSplit(stream(5, "lasso folds").permutation(data.n) % FOLDS)
    chosen = LassoCV(alphas=penalties, cv=folds).fit(X, y).alpha_
    assert lasso(data, 5).penalty == pytest.approx(chosen)


def test_the_relaxed_lasso_blends_the_lasso_with_least_squares_on_its_variables():
    blends = []
    for seed in range(4):
        data = uneven(80, 15, seed)
        found = lasso(data, seed, standardize=False, relaxed=True)
        X, y = data.X - data.X.mean(axis=0), data.y - data.y.mean()
        shrunk = lasso_path(X, y, alphas=[found.penalty], tol=1e-12, max_iter=100_000)[1][:, 0]
        free = np.zeros(data.p)
        free[shrunk != 0] = np.linalg.lstsq(X[:, shrunk != 0], y)[0]
        expected = found.blend * shrunk + (1 - found.blend) * free
        assert found.estimate.to_numpy() == pytest.approx(expected, abs=1e-5)
        blends.append(found.blend)
    assert min(blends) < 1


def test_units_change_nothing_but_the_units():
    data = uneven(50, 6, 1)
    scaled = lasso(bvs.Dataset(data.X * 1e8, data.y * 1e-8), relaxed=True).estimate * 1e16
    assert scaled.to_numpy() == pytest.approx(lasso(data, relaxed=True).estimate.to_numpy(), abs=1e-6)


@pytest.mark.parametrize("n", [3, 30])
def test_near_twins_and_tiny_samples_give_finite_estimates_and_no_warning(n):
    random = np.random.default_rng(0)
    x = random.standard_normal((n, 1))
    X = np.hstack([x, x, x + 1e-3 * random.standard_normal((n, 8)), np.eye(n)[:, :1]])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = lasso(bvs.Dataset(X, X[:, 2] + X[:, 3]), relaxed=True)
    assert not caught
    assert np.isfinite(found.estimate).all()
