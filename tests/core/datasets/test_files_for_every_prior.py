"""Files that people really bring, and the units and order of their columns, for every prior."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from bvs_core.priors import MAIN_PRIORS

BASE = bvs.simulate(60, 5, phi=0.4, rho=0.5, n_effects=2)
FRAME = pd.DataFrame(BASE.X, columns=BASE.names).assign(y=BASE.y)
every_prior = pytest.mark.parametrize("prior", [kind() for kind in MAIN_PRIORS.values()], ids=MAIN_PRIORS)


def fitted(frame, prior, index=False, **options):
    return bvs.fit(bvs.read_table(frame.to_csv(index=index).encode(), "y", **options), prior)


def said(post, *words):
    return any(all(word in message for word in words) for message in post.warnings)


@every_prior
def test_text_and_yes_or_no_are_fitted_as_indicators(prior):
    soil, wet = np.resize(["clay", "loam", "sand"], 60), np.resize(["no", "yes"], 60)
    y = FRAME.y + 3 * (soil == "sand")
    post = fitted(FRAME.assign(soil=soil, wet=wet, y=y), prior)
    coded = {"soil=loam": soil == "loam", "soil=sand": soil == "sand", "wet=yes": wet == "yes"}
    by_hand = bvs.fit(bvs.Dataset(FRAME.drop(columns="y").assign(**coded).astype(float), y), prior)
    pd.testing.assert_series_equal(post.pip, by_hand.pip, atol=1e-9)
    assert post.pip["soil=sand"] > 0.99
    assert said(post, "soil", "baseline", "clay")
    assert said(post, "wet", "baseline", "no")


@every_prior
def test_labels_are_left_out_and_named_unless_overruled(prior):
    labelled = FRAME.assign(
        id=np.arange(501, 561), name=[f"plot {i}" for i in range(60)], seen=pd.date_range("2024", periods=60)
    )
    post = fitted(labelled, prior, index=True)
    assert post.pip.equals(fitted(FRAME, prior).pip)
    assert all(said(post, "Left out", name) for name in ("row names", "id", "name", "seen"))
    assert list(fitted(labelled, prior, predictors=["x1", "seen"]).pip.index) == ["x1", "seen"]


@every_prior
def test_constant_and_duplicate_columns_in_a_file(prior):
    post = fitted(FRAME.assign(site="north", dose=2, copy=FRAME.x1), prior)
    assert said(post, "constant", "site and dose")
    assert said(post, "Duplicate", "x1 and copy")
    assert post.pip["x1"] == pytest.approx(post.pip["copy"])


@every_prior
@pytest.mark.parametrize(
    ("frame", "cause"),
    [
        (FRAME.assign(x2=FRAME.x2.mask(FRAME.index == 4, np.inf)), "x2, line 6.*infinite"),
        (FRAME.assign(y=1), "y is constant"),
        (FRAME.assign(y=np.resize(["low", "mid", "high"], 60)), "y holds text"),
        (FRAME[:2], "At least 3 rows"),
    ],
)
def test_unusable_files_name_the_cause(prior, frame, cause):
    with pytest.raises(bvs.InputError, match=cause):
        fitted(frame, prior)


@every_prior
@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(
    seed=some.integers(0, 1000),
    rho=some.sampled_from([0, 0.6, 0.9]),
    order=some.permutations(range(8)),
    powers=some.lists(some.integers(-8, 8), min_size=9, max_size=9),
    signs=some.lists(some.sampled_from([-1, 1]), min_size=9, max_size=9),
    origin=some.integers(-1000, 1000),
)
def test_pips_depend_on_neither_units_nor_order(prior, seed, rho, order, powers, signs, origin):
    data = bvs.simulate(60, 8, phi=0.3, rho=rho, seed=seed)
    frame = pd.DataFrame(data.X, columns=data.names).assign(y=data.y)
    other = ((frame + origin) * signs * 10.0 ** np.array(powers)).iloc[:, [8, *order]]
    first, second = fitted(frame, prior), fitted(other, prior)
    gap = (first.pip - second.pip).abs()[data.names]
    if isinstance(first.method, bvs.Gibbs):
        errors = [pd.Series(post.trace.pip_error, post.pip.index) for post in (first, second)]
        allowed = 6 * np.hypot(errors[0], errors[1][data.names])
    elif isinstance(first.method, bvs.Shotgun):
        # A search's PIP is off by no more than the probability of the models that it did not find.
        exact = bvs.fit(data, prior, bvs.Exact()).top_models(2**8)
        allowed = 0
        for post in (first, second):
            found = set(map(frozenset, post.top_models(2**8).variables))
            allowed += exact.probability[[frozenset(model) not in found for model in exact.variables]].sum()
    else:
        allowed = 0
    np.testing.assert_array_less(gap, allowed + 1e-6)
