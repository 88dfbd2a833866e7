import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from bvs_core import Dataset, InputError

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)


def counts(n=20, p=4, seed=0):
    """Predictors with many zeros and no constant column, and a response."""
    rng = np.random.default_rng(seed)
    X = rng.poisson(1, (n, p)).astype(float)
    X[0] = X[1] + 1
    return X, rng.normal(3, 2, n)


X, y = counts()
FRAME = pd.DataFrame(X, columns=list("abcd"))
FORMS = {
    "array": lambda X: X,
    "integers": lambda X: X.astype(np.int8),
    "rows": lambda X: X.tolist(),
    "frame": pd.DataFrame,
    "nullable frame": lambda X: pd.DataFrame(X).astype("Int64"),
    "csc": sparse.csc_array,
    "csr": sparse.csr_matrix,
    "coo": sparse.coo_array,
    "sparse integers": lambda X: sparse.csc_array(X.astype(np.int8)),
    "blocks": lambda X: [sparse.csc_array(X[:, :1]), X[:, 1:2], pd.DataFrame(X[:, 2:])],
}


def with_cell(value, dtype=float):
    table = X.astype(dtype)
    table[6, 2] = value
    return table


@pytest.mark.parametrize("form", FORMS)
@seeded
@given(st.integers(3, 25), st.integers(1, 12), st.integers(0, 1000), st.booleans(), st.booleans())
def test_every_form_of_x_gives_the_textbook_working_scale(form, n, p, seed, standardize, intercept):
    X, y = counts(n, p, seed)
    data = Dataset(FORMS[form](X), y)
    working = data.working(standardize, intercept)
    both = np.column_stack([X, y])
    scale = both.std(axis=0, ddof=1) if standardize else np.ones(p + 1)
    both = (both - intercept * both.mean(axis=0)) / scale
    Z, z = both[:, :-1], both[:, -1]
    b, v, some = np.arange(p) - 1.0, np.arange(n) - 1.0, np.arange(p)[::-2]
    rows, response = working.compact
    assert data.names == [f"x{j + 1}" for j in range(p)]
    assert working.m == n - intercept
    for found, expected in [
        (working.dense(), Z.T),
        (working.columns(some), Z.T[some]),
        (working.y, z),
        (working.gram, Z.T @ Z),
        (working.gram_among(some), Z.T[some] @ Z[:, some]),
        (working.squares, (Z**2).sum(axis=0)),
        (working.xty, Z.T @ z),
        (working.times(b), Z @ b),
        (working.transposed_times(v), Z.T @ v),
        (working.unit, scale[-1] / scale[:-1]),
        (rows @ rows.T, Z.T @ Z),
        (rows @ response, Z.T @ z),
        (response @ response, z @ z),
    ]:
        assert_allclose(found, expected, atol=1e-9)


@pytest.mark.parametrize("form", [np.asarray, sparse.csc_array])
@pytest.mark.parametrize(("factor", "shift"), [(1e-8, 0), (1e8, 0), (1, 1e9)])
def test_units_do_not_change_the_working_scale(form, factor, shift):
    plain, moved = Dataset(X, y).working(), Dataset(form(X * factor + shift), y * factor + shift).working()
    rounding = 1e-5 if shift else 1e-12  # near 1e9, doubles are 1e-7 apart, and 20 rows are summed
    assert_allclose(moved.gram, plain.gram, atol=rounding)
    assert_allclose(moved.xty, plain.xty, atol=rounding)
    assert_allclose(moved.times(np.ones(4)), plain.times(np.ones(4)), atol=rounding)


def test_names_come_from_frames_or_are_given():
    data = Dataset([FRAME[["b", "a"]], X[:, 2:]], pd.Series(y, name="height"))
    assert (data.names, data.response, data.block_sizes) == (["b", "a", "x3", "x4"], "height", (2, 2))
    assert data.positions(["x4", "b"]) == [3, 0]
    assert Dataset(FRAME, y, names=list("pqrs")).names == list("pqrs")
    assert Dataset(FRAME["c"], y).names == ["c"]
    with pytest.raises(InputError, match="No predictor is called z"):
        data.positions("z")


@pytest.mark.parametrize("column", [X[:, 0], sparse.coo_array(X[:, 0]), X[:, 0].tolist()])
def test_one_predictor_can_be_a_vector(column):
    assert_allclose(Dataset(column, y).working(False, False).dense(), X.T[:1])


def test_a_series_can_be_a_block():
    assert Dataset([FRAME[["a", "b"]], FRAME["d"]], y).names == ["a", "b", "d"]


def test_later_edits_do_not_reach_dense_data():
    mine, response = np.asfortranarray(X), y.copy()
    data = Dataset(mine, response)
    mine[:], response[:] = 0, 0
    assert_array_equal(data.X, X)
    assert_array_equal(data.y, y)


@pytest.mark.parametrize("dtype", [float, np.int8])
@pytest.mark.parametrize("constant", [None, 0, 2])
def test_sparse_data_are_not_copied(dtype, constant):
    table, response = counts(2000, 500)
    if constant is not None:
        table[:, 7] = constant
    matrix = sparse.csc_array(table.astype(dtype))
    Dataset(matrix, response).working()  # compiles
    tracemalloc.start()
    data = Dataset(matrix, response)
    data.working()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sparse.issparse(data.X)
    if not constant:  # leaving out a column that has entries takes a sparse copy
        assert np.shares_memory(data.X.data, matrix.data)
        assert peak < matrix.indices.nbytes / 2
    assert_array_equal(data.X.toarray(), table if constant is None else np.delete(table, 7, axis=1))


def test_repeated_sparse_entries_add_up_and_the_input_is_untouched():
    matrix = sparse.csc_array(([1.0, 2.0, 5.0], [0, 0, 2], [0, 3]), shape=(3, 1))
    assert Dataset(matrix, [1, 2, 4]).working(False, False).squares == pytest.approx([34])
    assert matrix.nnz == 3


@pytest.mark.parametrize("form", FORMS)
@seeded
@given(st.integers(0, 4), st.sampled_from([0, 3]))
def test_a_constant_column_is_left_out_and_named(form, at, value):
    data = Dataset(FORMS[form](np.insert(X, at, value, axis=1)), y, truth=np.arange(5))
    assert data.notes == [f"Left out because constant: x{at + 1}."]
    assert data.truth.to_dict() == {f"x{j + 1}": j for j in range(5) if j != at}
    assert_allclose(data.working().gram, Dataset(X, y).working().gram, atol=1e-12)


@pytest.mark.parametrize("form", [np.asarray, sparse.csc_array])
@pytest.mark.parametrize(
    ("extra", "note"),
    [
        (X[:, 1], "Duplicate columns, which can only share their evidence: x2 and x5."),
        (3 - 2 * X[:, 1], "Duplicate columns, which can only share their evidence: x2 and x5."),
        (X[:, 0] + X[:, 2], "Collinear columns, of which any one follows from the others: x1, x3 and x5."),
    ],
)
def test_redundant_columns_are_kept_and_named(form, extra, note):
    data = Dataset(form(np.column_stack([X, extra])), y)
    assert (data.p, data.redundancy) == (5, [note])


def test_close_or_numerous_columns_are_not_called_redundant():
    rng = np.random.default_rng(1)
    assert Dataset(np.column_stack([X, X[:, 0] + rng.normal(0, 1e-3, 20)]), y).redundancy == []
    assert Dataset(rng.normal(size=(20, 200)), y).redundancy == []


DATES = pd.date_range("2020-01-01", periods=20)
BAD = {
    "Column x3 has a missing value in row 7": [
        (with_cell(np.nan), y),
        (with_cell(None, object), y),
        (sparse.csr_array(with_cell(np.nan)), y),
        (np.ma.masked_equal(with_cell(-99), -99), y),
        (pd.DataFrame(with_cell(np.nan)).astype("Int64"), y),
        ([X[:, :2], with_cell(np.nan)[:, 2:]], y),
    ],
    "Column x3 has an infinite value in row 7": [
        (with_cell(-np.inf), y),
        (sparse.csc_array(with_cell(np.inf)), y),
        (with_cell(10**400, object), y),
    ],
    "Column x3 holds text .“high” in row 7": [(with_cell("high", object), y)],
    "Column e holds dates": [(FRAME.assign(e=DATES), y), (pd.DataFrame({"e": DATES}), y)],
    "Column e holds complex": [(FRAME.assign(e=y + 1j), y)],
    "Column x1 holds complex": [(X + 1j, y), (sparse.csc_array(X + 1j), y)],
    "Column y has a missing value in row 7": [(X, with_cell(np.nan)[:, 2])],
    "Column y has an infinite value in row 7": [(X, with_cell(np.inf)[:, 2])],
    "Column y holds text": [(X, ["yes", "no"] * 10)],
    "response height is constant": [(X, pd.Series(0.1, range(20), name="height"))],
    "y must be one column, but it has 4": [(X, X)],
    "y has 2 rows. At least 3": [(X[:2], y[:2])],
    "y has 0 rows. At least 3": [([], [])],
    "X has 19 rows and y has 20": [(X[1:], y), ([X, X[1:]], y)],
    "rows of X and y are in different orders": [(FRAME, pd.Series(y)[::-1])],
    "X has no columns": [(X[:, :0], y), (pd.DataFrame(index=range(20)), y)],
    "Every predictor is constant .x1 and x2": [(np.ones((20, 2)), y), (sparse.csc_array((20, 2)), y)],
    "names repeat: a": [(FRAME[["a", "b", "a"]], y)],
    "rows of X differ in length": [([[1, 2], [3], [4, 5]], y[:3])],
    "X must be a table .* 3 dimensions": [(np.ones((20, 2, 2)), y)],
    "X must be a table .* not str": [("mine.csv", y)],
    "y must be a table .* not NoneType": [(X, None)],
}


@pytest.mark.parametrize(
    ("cause", "given_data"), [(cause, data) for cause, cases in BAD.items() for data in cases]
)
def test_bad_data_name_their_cause(cause, given_data):
    with pytest.raises(InputError, match=cause):
        Dataset(*given_data)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"names": ["a"]}, "4 columns but 1 name"),
        ({"names": "abcd"}, "names must be a list"),
        ({"names": 4}, "names must be a list"),
        ({"truth": [1, 2]}, "one coefficient for each of the 4 columns"),
        ({"truth": [1, 2, np.nan, 0]}, "truth has a missing value"),
    ],
)
def test_bad_options_name_their_cause(options, cause):
    with pytest.raises(InputError, match=cause):
        Dataset(X, y, **options)


@pytest.mark.parametrize("form", [np.asarray, sparse.csc_array])
@pytest.mark.parametrize("factor", [1e-200, 1e-80, 1e80, 1e200])
def test_units_too_extreme_to_square_are_refused_by_name(form, factor):
    with pytest.raises(InputError, match=r"Column x3 .* Change its units"):
        Dataset(form(X * [1, 1, factor, 1]), y)
    with pytest.raises(InputError, match=r"Column y .* Change its units"):
        Dataset(form(X), y * factor)
