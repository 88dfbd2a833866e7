"""What a file's values mean: categories, codes for a missing value, IDs and two-valued responses."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from support.answers import HARD_CASES, hard_case

RNG = np.random.default_rng(0)
BASE = pd.DataFrame({"a": RNG.standard_normal(60).round(3), "y": RNG.standard_normal(60).round(3)})


def read(options=(), **columns):
    frame = BASE.assign(**{name: np.resize(np.array(values, object), 60) for name, values in columns.items()})
    return bvs.read_table(frame.to_csv(index=False).encode(), **dict(options))


def said(data, *words):
    return any(all(word in note for word in words) for note in data.notes)


def test_none_is_a_category_however_common():
    data = hard_case("none-category.csv")
    pip = bvs.fit(data, bvs.PointMass(), bvs.Exact()).pip
    assert said(data, "In exercise, “None” was read as a category")
    assert pip.filter(like="exercise").max() > 0.99
    assert pip["v2"] == pytest.approx(0.17, abs=0.01)


@pytest.mark.parametrize(
    ("values", "reason"),
    [
        (["NA"] * 8 + ["Gravel", "Paved"], "fills 80%"),
        (["EU", "AS", "AF", "SA", "OC", "EU", "AS", "AF", "EU", "NA"], "codes of two letters"),
        (["good"] * 9 + ["poor"] * 9 + ["N/A", ""], "other cells are empty"),
    ],
)
def test_na_is_a_category_where_the_column_says_so(values, reason):
    data = read(g=values)
    assert said(data, "In g", "a category", reason)
    assert data.n == 60 - 3 * ("" in values)
    assert read({"missing": ["NA", "N/A"], "predictors": ["a", "g"]}, g=values).n < data.n


def test_a_rare_na_is_missing_unless_the_user_says_otherwise():
    values = ["male", "female"] * 9 + ["male", "NA"]
    assert (read(g=values).n, said(read(g=values), "In g, “NA” was read as a missing value")) == (57, True)
    assert read({"not_missing": {"g": "NA"}}, g=values).names == ["a", "g=male", "g=NA"]


@pytest.mark.parametrize(
    ("file", "declared", "variable"),
    [("code-999-positive.csv", 999, "v1"), ("plink-minus9.raw", {"phenotype": [-9]}, "rs5_A")],
)
def test_a_code_is_noticed_and_can_be_declared(file, declared, variable):
    kept, dropped = hard_case(file), hard_case(file, missing=declared)
    assert said(kept, "may be a code for a missing value")
    assert not said(dropped, "may be a code")
    assert bvs.fit(kept).pip[variable] < 0.4
    assert bvs.fit(dropped).pip[variable] > 0.99


@pytest.mark.parametrize(
    ("values", "is_code"),
    [
        ([0, 1, 0, 2, 0, 1, 0, 0, 1, -1], True),
        ([1, 2, 3, 4, 5, 3, 2, 99], True),
        ([23, 45, 31, 67, 52, 38, 998, 999], True),
        ([5200, 100, 3100, 870, -99], True),
        ([-1, 0, 1], False),
        ([-1, 1], False),
        ([0, 3, 5, 7, 8, 9], False),
        ([120, 450, 800, 999, 630], False),
        ([-9, -5, 0, 4, 12], False),
    ],
)
def test_only_a_value_that_stands_apart_is_suspected(values, is_code):
    assert said(read(b=values), "may be a code") == is_code


def test_ids_are_known_by_name_or_by_value():
    assert said(hard_case("plink-ids.raw"), "IDs: FID and IID")
    shuffled = RNG.permutation(60)
    assert read(ref=40_000 + shuffled, card=RNG.integers(2e8, 2.9e8, 60)).names == ["a"]
    measured = {
        "year": 1960 + shuffled,
        "income": RNG.integers(1e5, 9e5, 60),
        "day": 100 + shuffled,
        "rank": shuffled,
    }
    assert read(**measured).names == ["a", *measured]


def test_losing_many_rows_is_a_caution_and_means_win_them_back():
    (caution,) = bvs.fit(hard_case("plink-scattered-na.raw"), bvs.SuSiE()).cautions
    assert "Only 24 of 150 rows are complete" in caution
    filled = hard_case("plink-scattered-na.raw", fill_missing=True)
    frame = pd.read_csv(HARD_CASES / "plink-scattered-na.raw", sep=" ")[filled.names]
    np.testing.assert_allclose(filled.X, frame.fillna(frame.mean()))
    post = bvs.fit(filled)
    assert (post.pip["rs5_A"] > 0.99, post.cautions, said(filled, "Filled in")) == (True, [], True)


def test_the_columns_to_blame_are_named():
    assert "Leaving out b would keep 60" in read(b=[1, 2, ""]).cautions[0]
    assert not read(b=[*range(19), ""]).cautions


def test_a_row_without_a_response_is_never_filled():
    data = read({"fill_missing": True}, y=[1, 2, 4, ""], g=["u", "v", "", "u", "v"])
    assert data.n == 45
    assert sorted(set(data.X[:, 1])) == [0, 0.5, 1]


def test_a_response_of_two_words_is_zero_and_one():
    words, numbers = hard_case("binary-yes-no.csv"), hard_case("binary-01.csv")
    assert said(words, "1 for “yes” and 0 for “no”")
    assert bvs.fit(words).summary().equals(bvs.fit(numbers).summary())
    assert read(y=["case", "control", "Control"]).y[:3].tolist() == [1, 0, 0]


@pytest.mark.parametrize("file", ["predict-category.csv", "none-category.csv"])
def test_rows_of_the_fitted_table_can_be_predicted(file):
    post, rows = bvs.fit(hard_case(file), bvs.SuSiE()), pd.read_csv(HARD_CASES / file)
    pd.testing.assert_frame_equal(post.predict(rows), post.predict(post.data.X))
    assert post.predict(rows.iloc[4])["mean"].item() == pytest.approx(post.predict(rows)["mean"][4])
    with pytest.raises(bvs.InputError, match="the category “zebra”, which the fit has not seen"):
        post.predict(rows.assign(**{rows.columns[-1]: "zebra"}))


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    some.lists(some.sampled_from(["red", "Red", "blue", "green", ""]), min_size=5, max_size=9),
    some.lists(some.sampled_from([1, 2, 3, 999]), min_size=4, max_size=7),
    some.booleans(),
)
def test_new_rows_are_recoded_just_as_the_fitted_ones_were(colours, codes, as_categories):
    frame = BASE.assign(colour=np.resize([*colours, "red", "blue"], 60), code=np.resize([*codes, 1, 2], 60))
    options = {"missing": "code=999", "fill_missing": True, "categorical": ["code"] * as_categories}
    data = bvs.read_table(frame.to_csv(index=False).encode(), predictors=["a", "colour", "code"], **options)
    np.testing.assert_allclose(data.aligned(frame)[0][0], data.X)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"missing": "age=9"}, "No column is called “age”"),
        ({"missing": [None]}, "missing must list values"),
        ({"fill_missing": "yes"}, "True or False"),
    ],
)
def test_bad_choices_name_their_cause(options, cause):
    with pytest.raises(bvs.InputError, match=cause):
        read(options)
