"""Input that people really bring, for every prior that selects."""

import numpy as np
import pytest

import bvs_core as bvs
from bvs_core.datasets.examples import examples
from bvs_core.priors import MAIN_PRIORS

BASE = bvs.simulate(80, 8, phi=0.3, rho=0.3, spread=True)
X, y = BASE.X, BASE.y


@pytest.fixture(params=MAIN_PRIORS.values(), ids=MAIN_PRIORS)
def prior(request):
    return request.param()


def finite_fit(data, prior, method=None):
    post = bvs.fit(data, prior, method)
    assert np.isfinite(post.summary()).all(axis=None)
    assert np.isfinite(post.draws(data.names[:20])).all(axis=None)
    assert post.pip.between(0, 1).all()
    assert all(np.isfinite([one.coverage, one.purity]).all() for one in post.credible_sets(rejected=True))
    return post


def said(post, *words):
    return any(all(word in message for word in words) for message in post.warnings)


def test_constant_column_is_left_out_and_named(prior):
    post = finite_fit(bvs.Dataset(np.column_stack([X, np.full(80, 7.0)]), y), prior)
    assert said(post, "constant", "x9")
    np.testing.assert_allclose(post.pip, bvs.fit(BASE, prior).pip, atol=1e-9)


def test_twins_share_the_pip_and_one_set(prior):
    post = finite_fit(bvs.Dataset(np.column_stack([X, 3 - 2 * X[:, 0]]), y), prior)
    assert post.pip["x1"] == pytest.approx(post.pip["x9"])
    assert post.mean["x1"] == pytest.approx(-2 * post.mean["x9"])
    assert [one.variables for one in post.credible_sets() if "x1" in one.variables] == [("x1", "x9")]
    assert said(post, "Duplicate", "x1 and x9")


def test_collinear_columns_are_named(prior):
    post = finite_fit(bvs.Dataset(np.column_stack([X, X[:, 0] + X[:, 2]]), y), prior)
    assert said(post, "Collinear", "x1, x3 and x9")


@pytest.mark.parametrize("weights", [[0, 1, 0], [1, -2, 3]])
def test_perfect_fit_is_finite_and_warned_of(prior, weights):
    post = finite_fit(bvs.Dataset(X, X[:, :3] @ weights), prior)
    assert said(post, "perfect fit")
    assert (post.pip[:3][np.array(weights) != 0] > 0.99).all()


def test_one_predictor(prior):
    assert finite_fit(bvs.simulate(p=1, phi=0.3), prior).pip["x1"] > 0.99


def test_three_rows(prior):
    assert len(finite_fit(bvs.simulate(n=3, p=5), prior).pip) == 5


def test_far_more_predictors_than_rows(prior):
    post = finite_fit(bvs.simulate(20, 300, phi=0.9, n_effects=5), prior)
    assert said(post, "Overfitting") == (post.pip.sum() > 1.92)


def test_pure_noise(prior):
    post = finite_fit(bvs.simulate(n_effects=0), prior)
    assert post.pip.max() < 0.5
    assert not post.credible_sets()


@pytest.mark.parametrize(("factor", "shift"), [(1e-8, 0), (1e8, 0), (1, 1e9)])
def test_units_do_not_matter(prior, factor, shift):
    post, plain = finite_fit(bvs.Dataset(X * factor + shift, y / factor), prior), bvs.fit(BASE, prior)
    # Adding 1e9 rounds each cell in its seventh decimal.
    np.testing.assert_allclose(post.pip, plain.pip, atol=1e-5)
    np.testing.assert_allclose(post.mean * factor**2, plain.mean, atol=1e-5)


def test_many_rows_and_a_strong_effect(prior):
    post = finite_fit(bvs.simulate(100_000, 5, phi=0.9, n_effects=1), prior)
    assert post.pip["x1"] == pytest.approx(1)
    shrunk = 3 / (1 + getattr(post.prior, "lam", 0) / 100_000)
    assert post.mean["x1"] == pytest.approx(shrunk, abs=5 / np.sqrt(100_000))
    # SVEN's default λ = n/p² shrinks by the same share however many rows there are, and σ² takes that up.
    assert ["slab is too narrow" in caution for caution in post.cautions] == [True] * (shrunk < 3)


@pytest.mark.parametrize("kind", [kind for kind in MAIN_PRIORS.values() if bvs.Exact in kind.methods])
@pytest.mark.parametrize(
    "data",
    [
        bvs.Dataset(np.column_stack([X, X[:, 0], X[:, 1] + X[:, 2]]), y),
        bvs.Dataset(X, X[:, 1]),
        bvs.simulate(100_000, 5, phi=0.9, n_effects=1),
        bvs.simulate(n=3, p=5),
    ],
)
def test_enumeration_takes_the_same_awkward_data(kind, data):
    exact, sampled = finite_fit(data, kind(), bvs.Exact()), bvs.fit(data, kind(), bvs.Gibbs())
    np.testing.assert_array_less(np.abs(exact.pip - sampled.pip), 6 * sampled.trace.pip_error + 1e-3)


@pytest.mark.parametrize("name", examples())
def test_bundled_data(prior, name):
    assert finite_fit(bvs.load_dataset(name), prior).pip.sum() > 0.9


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"data": X}, "must be a Dataset"),
        ({"prior": bvs.SuSiE}, "prior must be one of"),
        ({"prior": bvs.SuSiE(), "method": bvs.Gibbs()}, "Use IBSS"),
        ({"method": bvs.Gibbs(sampler="single-site")}, "continuous mixture"),
        ({"method": bvs.Gibbs(draws=10**9)}, "fewer draws"),
        ({"seed": -1}, "seed"),
        ({"standardize": "no"}, "True or False"),
    ],
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises(bvs.InputError, match=cause):
        bvs.fit(**{"data": BASE} | arguments)
