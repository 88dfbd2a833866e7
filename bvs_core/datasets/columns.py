"""Turn what users pass as X or y into finite floating-point columns, or say what is in the way."""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..arrays import Bools, Floats, Matrix
from ..errors import InputError, quoted

_ROUNDING = 4 * np.finfo(float).eps
_LARGEST = 1e70  # products of two sums of squares must stay finite


def split_blocks(X: Any) -> list[Any]:
    """A list with a matrix in it is a list of blocks; a list of rows is one matrix."""
    if isinstance(X, list | tuple) and any(getattr(block, "ndim", 0) == 2 for block in X):
        return list(X)
    return [X]


def own_names(block: Any) -> list[str] | None:
    if isinstance(block, pd.DataFrame) and not isinstance(block.columns, pd.RangeIndex):
        return [str(name) for name in block.columns]
    if isinstance(block, pd.Series) and block.name is not None:
        return [str(block.name)]
    return None


def as_table(block: Any, what: str) -> Matrix:
    """A two-dimensional array of any type, or a CSC matrix that shares a CSC input's memory."""
    if sparse.issparse(block):
        matrix = sparse.csc_array(block.reshape(-1, 1) if block.ndim == 1 else block)
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            matrix.sum_duplicates()
        return matrix
    if isinstance(block, pd.DataFrame) and any(dtype.kind in "cmM" for dtype in block.dtypes):
        block = block.astype(object)  # cell by cell, so that the right column is blamed
    elif np.ma.is_masked(block):
        block = block.astype(float).filled(np.nan)
    try:
        table = np.asarray(block)
    except ValueError:
        raise InputError(f"The rows of {what} differ in length. Give a rectangular table.") from None
    if table.ndim == 0:
        raise InputError(f"{what} must be a table of numbers, not {type(block).__name__}.")
    if table.ndim > 2:
        raise InputError(f"{what} must be a table of rows and columns, but it has {table.ndim} dimensions.")
    return table[:, None] if table.ndim == 1 else table


def as_numbers(table: Matrix, names: Sequence[str]) -> Matrix:
    """The table with every cell checked. A dense one is copied, so later edits cannot reach it."""
    if table.dtype.kind in "cmM":
        raise InputError(f"Column {names[0]} holds {table.dtype} values. Give real numbers.")
    if sparse.issparse(table):
        if not np.isfinite(table.data).all():
            at = int(np.flatnonzero(~np.isfinite(table.data))[0])
            column = int(np.searchsorted(table.indptr, at, side="right")) - 1
            raise _not_finite(table.data[at], table.indices[at], names[column])
        return table
    try:
        values = np.array(table, dtype=float, order="F")
    except (TypeError, ValueError, OverflowError):
        values = np.column_stack([_cell_by_cell(table[:, j], name) for j, name in enumerate(names)])
    if not np.isfinite(values).all():
        row, column = np.argwhere(~np.isfinite(values))[0]
        raise _not_finite(values[row, column], row, names[column])
    return values


def _cell_by_cell(cells: Any, name: str) -> Floats:
    values = np.empty(len(cells))
    for row, cell in enumerate(cells):
        try:
            values[row] = np.nan if cell is None or cell is pd.NA else float(cell)
        except OverflowError:
            values[row] = np.inf
        except (TypeError, ValueError):
            raise InputError(
                f"Column {name} holds {_kind(cell)} ({quoted(cell)} in row {row + 1}). Recode it as numbers."
            ) from None
    return values


def _kind(cell: object) -> str:
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        return "dates or times"
    return "complex values" if isinstance(cell, complex) else "text"


def as_vector(values: Any, what: str) -> Floats:
    table = as_table(values.toarray() if sparse.issparse(values) else values, what)
    if min(table.shape) > 1:
        raise InputError(f"{what} must be one list of numbers, not a table.")
    return as_numbers(table.reshape(-1, 1), [what])[:, 0]


def _not_finite(value: float, row: int, name: str) -> InputError:
    kind = "a missing" if np.isnan(value) else "an infinite"
    return InputError(f"Column {name} has {kind} value in row {row + 1}. Correct it or drop the row.")


def varying_columns(block: Matrix, names: Sequence[str]) -> Bools:
    """The columns that vary by more than rounding error. Those on an unusable scale are refused."""
    low, high = block.min(axis=0), block.max(axis=0)
    if sparse.issparse(block):
        low, high = low.toarray().ravel().astype(float), high.toarray().ravel().astype(float)
    size, half_range = np.maximum(np.abs(low), np.abs(high)), high / 2 - low / 2
    varying = half_range > _ROUNDING / 2 * size
    extreme = varying & ((size > _LARGEST) | (half_range < 0.5 / _LARGEST))
    if extreme.any():
        raise InputError(
            f"Column {names[extreme.argmax()]} has values beyond {_LARGEST:g} "
            f"or varies by less than {1 / _LARGEST:g}. Change its units."
        )
    return varying


def keep_columns(block: Matrix, keep: Bools) -> Matrix:
    if keep.all():
        return block
    if sparse.issparse(block) and not np.diff(block.indptr)[~keep].any():
        # Empty columns hold no entries, so the rest can stay where they are.
        indptr = np.append(block.indptr[:-1][keep], block.indptr[-1])
        return sparse.csc_array((block.data, block.indices, indptr), shape=(block.shape[0], int(keep.sum())))
    return block[:, keep]
