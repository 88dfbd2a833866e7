"""Line up the columns of new rows with those of a fitted data set."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ..arrays import Bools, Matrix
from ..errors import InputError, counted, listed
from . import columns


def aligned(X: Any, given_names: list[str], kept: Bools, named: bool) -> tuple[list[Matrix], pd.Index]:
    """Checked blocks that hold the `kept` columns in order, and the rows' labels.

    `named` says whether the fitted columns had names of their own, rather than x1, x2, ….
    """
    given, names = columns.split_blocks(X), [given_names[j] for j in np.flatnonzero(kept)]
    if len(given) == 1:
        given = [_as_rows(given[0], names, len(kept))]
    given = [block.to_frame() if isinstance(block, pd.Series) and block.name else block for block in given]
    index = _row_labels(given)
    own = [columns.own_names(block) for block in given]
    labels = [name for part in own for name in part or []]
    if all(own) and (named or not set(labels).isdisjoint(names)):
        tables, wanted = [_by_name(given, labels, names)], np.ones(len(names), bool)
    else:
        tables = [columns.as_table(block, "X_new") for block in given]
        wanted = _wanted(sum(table.shape[1] for table in tables), given_names, kept)
    blocks, start, done = [], 0, 0
    for at, table in enumerate(tables):
        keep = wanted[start : start + table.shape[1]]
        expected = names[done : done + keep.sum()]
        if len(tables) > 1 and (found := own[at]) and not set(found).isdisjoint(names):
            table = _by_name([given[at]], found, expected)  # a frame among blocks without names
        else:
            table = columns.keep_columns(table, keep)
        blocks.append(columns.as_numbers(table, expected))
        start, done = start + len(keep), done + len(expected)
    return blocks, pd.RangeIndex(blocks[0].shape[0]) if index is None else index


def _as_rows(block: Any, names: list[str], given: int) -> Any:
    """A flat list is one row, except that with one predictor it is a column."""
    if isinstance(block, pd.Series):
        labelled = names[0] in block.index.map(str)
        if not labelled and len(names) == 1 and (given == 1 or len(block) != given):
            return block.to_frame(names[0])
        return block.to_frame().T
    if isinstance(block, pd.DataFrame) or (sparse.issparse(block) and block.ndim == 2):
        return block
    table = columns.as_table(block, "X_new")
    flat = (block.ndim if sparse.issparse(block) else np.ndim(block)) == 1
    return table.T if flat and (len(names) > 1 or table.shape[0] == given) else table


def _row_labels(given: list[Any]) -> pd.Index | None:
    counts = [
        block.shape[0] if hasattr(block, "iloc") else columns.as_table(block, "X_new").shape[0]
        for block in (given if len(given) > 1 else [])
    ]
    if len(set(counts)) > 1:
        raise InputError(f"The blocks of X_new have {listed(counts)} rows. Give the same rows in each.")
    labels = [block.index for block in given if isinstance(block, pd.DataFrame | pd.Series)]
    if any(not other.equals(labels[0]) and set(other) == set(labels[0]) for other in labels[1:]):
        raise InputError("The blocks of X_new hold their rows in different orders. Sort them alike.")
    return labels[0] if labels else None


def _by_name(frames: list[pd.DataFrame], labels: list[str], names: list[str]) -> Matrix:
    index = pd.Index(labels)
    if missing := [name for name, there in zip(names, pd.Index(names).isin(index), strict=True) if not there]:
        raise InputError(f"X_new has no column called {listed(missing)}. Give every predictor of the fit.")
    if len(twice := index[index.duplicated() & index.isin(names)].unique()):
        raise InputError(f"Column names repeat in X_new: {listed(twice)}. Keep one of each.")
    whole = pd.concat([frame.reset_index(drop=True) for frame in frames], axis=1).set_axis(index, axis=1)
    return columns.as_table(whole[names], "X_new")


def _wanted(width: int, given_names: list[str], kept: Bools) -> Bools:
    """Which of `width` columns without names are in use."""
    if width == len(kept):
        return kept
    if width == kept.sum():
        return np.ones(width, bool)
    constant = listed(given_names[j] for j in np.flatnonzero(~kept))
    raise InputError(
        f"X_new has {counted(width, 'column')} but the fit has {counted(int(kept.sum()), 'predictor')}"
        + (f" ({len(kept):,} with the constant {constant})" if constant else "")
        + ". Give one column for each, in the same order, or a DataFrame with their names."
    )
