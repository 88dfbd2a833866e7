"""Predictors and a response, checked once."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ..arrays import Bools, Floats, Ints, Matrix
from ..errors import InputError, counted, listed
from . import columns, new_rows
from .adjusted import Adjusted
from .redundancy import redundancy_notes
from .working import Working


class Origin(NamedTuple):
    """How to read a data set again: `read_table(file, **arguments)`."""

    file: str
    arguments: dict[str, Any]


class Places(NamedTuple):
    """Where the user finds each row."""

    word: str  # "row" or "line"
    numbers: Ints

    def named(self, rows: Sequence[int] | Ints) -> str:
        return f"{self.word}{'s' * (len(rows) > 1)} {listed(np.sort(self.numbers[rows]))}"


class Dataset:
    """A regression problem.

    `X` is an array, a DataFrame, a scipy.sparse matrix, or a list of these as blocks of columns.
    Columns without names are called x1, x2, …. Constant columns are left out and named in `notes`.
    `truth` holds the true coefficients, where they are known.
    """

    origin: Origin | None = None  # set where the data come from a file
    recode: Callable[[pd.DataFrame], pd.DataFrame] | None = (
        None  # takes that file's columns to the predictors
    )
    cautions: tuple[str, ...] = ()  # the reasons to doubt any fit to these data
    is_logged = False
    # What the user knows of single variables: see `knowing`.
    always: tuple[str, ...] = ()
    prior_odds: tuple[tuple[str, float], ...] = ()

    def __init__(
        self,
        X: Any,
        y: Any,
        *,
        names: Sequence[str] | None = None,
        response: str | None = None,
        truth: Any = None,
        notes: Sequence[str] = (),
    ) -> None:
        self.response = response or (columns.own_names(y) or ["y"])[0]
        self.y = _response(y, self.response)
        self.n = len(self.y)
        self.places = Places("row", np.arange(1, self.n + 1))
        given = columns.split_blocks(X)
        self._given_names, blocks, varying = _predictors(given, names, self.n, self.response)
        _check_row_order([*given, y], self.response)
        self._kept = np.concatenate(varying)
        self.names = [name for name, kept in zip(self._given_names, self._kept, strict=True) if kept]
        self.p = len(self.names)
        constant = [self._given_names[j] for j in np.flatnonzero(~self._kept)]
        if not self.p:
            raise InputError(f"Every predictor is constant ({listed(constant)}). Give one that varies.")
        self.blocks = [
            columns.keep_columns(*pair) for pair in zip(blocks, varying, strict=True) if pair[1].any()
        ]
        self.block_sizes = tuple(block.shape[1] for block in self.blocks)
        self.notes = [*notes, *([f"Left out because constant: {listed(constant)}."] if constant else [])]
        self.truth = None if truth is None else self._checked_truth(truth)
        self._scales: dict[tuple[bool, bool], Working] = {}
        self._derived: dict[tuple[Any, ...], Any] = {}  # from these and `always`; shared with copies

    def __repr__(self) -> str:
        return f"Dataset({self.n:,} rows, {counted(self.p, 'predictor')}, response {self.response!r})"

    @property
    def X(self) -> Any:
        """The predictors in use: one matrix, or a list of them if there are several blocks."""
        return self.blocks[0] if len(self.blocks) == 1 else self.blocks

    @cached_property
    def index(self) -> pd.Index:
        return pd.Index(self.names, name="variable")

    @cached_property
    def redundancy(self) -> list[str]:
        """Names the columns that repeat others, or are linear combinations of them."""
        return redundancy_notes(self.working(), self.names)

    @property
    def can_be_logged(self) -> bool:
        return bool(self.y.min() >= 0)

    def logged(self) -> "Dataset":
        """The same data with log y as the response, or log(1 + y) if some y is zero."""
        if not self.can_be_logged:
            raise InputError(f"{self.response} has values below zero, so it has no logarithm.")
        logged, shifted = copy.copy(self), not self.y.all()
        logged.response = f"log({'1 + ' * shifted}{self.response})"
        logged.y = _response(np.log1p(self.y) if shifted else np.log(self.y), logged.response)
        logged.notes = [*self.notes, f"The response is {logged.response}, and all results are on that scale."]
        logged.truth, logged.is_logged, logged._scales, logged._derived = None, True, {}, {}
        return logged

    def working(self, standardize: bool = True, intercept: bool = True) -> Working:
        """The data on the working scale. Kept, so that later fits reuse its cross-products."""
        key = (standardize, intercept)
        if key not in self._scales:
            self._scales[key] = Working(self.blocks, self.y, standardize, intercept)
        return self._scales[key]

    def knowing(self, always: Sequence[str], prior_odds: Mapping[str, float]) -> "Dataset":
        """The same data, for fits that keep `always` in every model and multiply some prior odds."""
        constant = {self._given_names[j] for j in np.flatnonzero(~self._kept)}  # left out, as ever
        kept = self.positions(
            [one for name in always if name not in constant for one in self._columns_of(name)]
        )
        factors = {name: factor for name, factor in prior_odds.items() if name not in constant}
        self.positions(list(factors))  # refuses an unknown name
        known = copy.copy(self)
        known.always = tuple(self.names[j] for j in sorted(set(kept)))
        known.prior_odds = tuple(factors.items())
        if len(known.always) == self.p:
            raise InputError("always keeps every variable, so there is nothing to select. Keep fewer.")
        return known

    def _columns_of(self, name: str) -> list[str]:
        """A categorical column of a file stands for all its indicators."""
        return (
            [name]
            if name in self._places
            else [one for one in self.names if one.startswith(f"{name}=")] or [name]
        )

    @property
    def is_free(self) -> Bools:
        return ~self.index.isin(self.always)

    @property
    def free(self) -> "Dataset":
        """The variables that are not `always` kept, which are the ones that a prior is about."""
        if not self.always:
            return self
        if (free := self._derived.get(key := ("free", self.always))) is None:
            free = self._derived[key] = self.among(self.is_free)
        return free.knowing((), {name: odds for name, odds in self.prior_odds if name not in self.always})

    def among(self, wanted: Bools) -> "Dataset":
        """Some predictors as a data set of their own."""
        pairs = zip(self.blocks, np.split(wanted, np.cumsum(self.block_sizes)[:-1]), strict=True)
        blocks = [columns.keep_columns(block, kept) for block, kept in pairs if kept.any()]
        truth = None if self.truth is None else self.truth[wanted]
        return Dataset(blocks, self.y, names=list(self.index[wanted]), response=self.response, truth=truth)

    @property
    def log_odds(self) -> Floats | None:
        """The logarithm of each variable's factor in `prior_odds`; None if all are 1."""
        if all(factor == 1 for _, factor in self.prior_odds):
            return None
        logs, factors = np.zeros(self.p), dict(self.prior_odds)
        logs[self.positions(list(factors))] = np.log(list(factors.values()))
        return logs

    def adjusted(self, standardize: bool = True, intercept: bool = True) -> Working:
        """What an engine fits: the `free` variables on the working scale, with the others integrated out."""
        whole, key = self.working(standardize, intercept), (standardize, intercept, self.always)
        if self.always and key not in self._derived:
            self._derived[key] = Adjusted(whole, np.array(self.positions(self.always)), self.names)
        return self._derived[key] if self.always else whole

    def positions(self, variables: str | Sequence[str]) -> list[int]:
        wanted = [variables] if isinstance(variables, str) else list(variables)
        if unknown := [name for name in wanted if not isinstance(name, str) or name not in self._places]:
            raise InputError(f"No predictor is called {listed(unknown)}. They are {listed(self.names)}.")
        return [self._places[name] for name in wanted]

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: j for j, name in enumerate(self.names)}

    def blocks_at(self, rows: Ints) -> list[Matrix]:
        """Some rows of each block."""
        return [block[rows] for block in self.blocks]

    def take(self, rows: Ints) -> "Dataset":
        """Some rows as a data set of their own, with their own scaling and their own constant columns."""
        part = Dataset(
            self.blocks_at(rows), self.y[rows], names=self.names, response=self.response, truth=self.truth
        )
        part.places, part.is_logged = self.places._replace(numbers=self.places.numbers[rows]), self.is_logged
        return part.knowing(self.always, dict(self.prior_odds))

    def aligned(self, X_new: Any) -> tuple[list[Matrix], pd.Index]:
        """New rows as blocks that hold the predictors in use, in their order; and the rows' labels."""
        named = any(name != f"x{j + 1}" for j, name in enumerate(self._given_names))
        if self.recode and isinstance(X_new, pd.Series) and X_new.index.dtype.kind not in "iu":
            X_new = X_new.to_frame().T  # one row
        if self.recode and isinstance(X_new, pd.DataFrame):
            X_new = self.recode(X_new)
        return new_rows.aligned(X_new, self._given_names, self._kept, named)

    def _checked_truth(self, truth: Any) -> pd.Series:
        values = columns.as_vector(truth, "truth")
        if len(values) != len(self._kept):
            raise InputError(f"truth needs one coefficient for each of the {len(self._kept)} columns of X.")
        return pd.Series(values[self._kept], index=self.index, name="truth")


def _response(y: Any, name: str) -> Floats:
    table = columns.as_table(y.toarray() if sparse.issparse(y) else y, name)
    if table.shape[1] != 1:
        raise InputError(f"The response {name} must be one column, but it has {table.shape[1]}.")
    if len(table) < 3:
        raise InputError(f"The response {name} has {counted(len(table), 'row')}. At least 3 rows are needed.")
    values = columns.as_numbers(table, [name])
    if not columns.varying_columns(values, [name])[0]:
        raise InputError(f"The response {name} is constant, so there is nothing to explain. Choose another.")
    return values[:, 0]


def _check_row_order(tables: list[Any], response: str) -> None:
    """Rows are paired by position, which is surely a slip if pandas labels the same rows in two orders."""
    labels = [table.index for table in tables if isinstance(table, pd.DataFrame | pd.Series)]
    for other in labels[1:]:
        if not other.equals(labels[0]) and set(other) == set(labels[0]):
            raise InputError(
                f"The rows of X and {response} are in different orders, by their index. "
                "Sort them alike, or reset the index to pair them by position."
            )


def _predictors(
    given: list[Any], names: Sequence[str] | None, n: int, response: str
) -> tuple[list[str], list[Matrix], list[Bools]]:
    """The names of all columns, the checked blocks, and which columns of each block vary."""
    tables = [columns.as_table(block, "X") for block in given]
    edges = np.cumsum([0, *(table.shape[1] for table in tables)])
    if not edges[-1]:
        raise InputError("X has no columns. Give at least one predictor.")
    if names is None:
        names = []
        for block, start, stop in zip(given, edges, edges[1:], strict=False):
            names += columns.own_names(block) or [f"x{j + 1}" for j in range(start, stop)]
    elif isinstance(names, str) or not isinstance(names, Iterable):
        raise InputError("names must be a list, with one name for each column of X.")
    labels = [str(name) for name in names]
    if len(labels) != edges[-1]:
        raise InputError(f"X has {counted(edges[-1], 'column')} but {counted(len(labels), 'name')}.")
    if len(set(labels)) < len(labels):
        index = pd.Index(labels)
        raise InputError(f"Column names repeat: {listed(index[index.duplicated()].unique())}. Rename them.")
    blocks, varying = [], []
    for table, start, stop in zip(tables, edges, edges[1:], strict=False):
        if table.shape[0] != n:
            raise InputError(
                f"X has {counted(table.shape[0], 'row')} and {response} has {n:,}. "
                "Give one row of X for each response."
            )
        if stop > start:
            blocks.append(columns.as_numbers(table, labels[start:stop]))
            varying.append(columns.varying_columns(blocks[-1], labels[start:stop]))
    return labels, blocks, varying
