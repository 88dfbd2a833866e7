"""A visitor's file, and their choices of how to read it. Nothing here draws."""

from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakSet

from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.files.reader import open_table, origin
from bvs_core.datasets.files.regression import Choices, Regression
from bvs_core.datasets.files.table import Contents, Options, Table, Unread
from bvs_core.errors import InputError


@dataclass(frozen=True)
class Columns:
    """The visitor's choices. None leaves one to the reader."""

    response: str | None = None
    only: bool = False  # whether the predictors are `kept`, rather than all but `left_out`
    kept: tuple[str, ...] | None = None
    left_out: tuple[str, ...] | None = None
    categorical: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    not_missing: tuple[str, ...] = ()
    fill_missing: bool = False


@dataclass(eq=False)
class Upload:
    """A change makes a new upload, so that the last one that worked is still there."""

    name: str
    content: bytes = field(repr=False)
    options: dict[str, Any] = field(default_factory=dict)  # the fields of `Options`
    columns: Columns = Columns()
    table: Table | None = None
    contents: Contents = field(default_factory=Contents)
    regression: Regression | None = None
    error: str | None = None

    def with_option(self, option: str, value: Any) -> "Upload":
        options = {name: each for name, each in (self.options | {option: value}).items() if each is not None}
        return replace(self, options=options, table=None, regression=None, error=None)

    def with_columns(self, **choices: Any) -> "Upload":
        return replace(self, columns=replace(self.columns, **choices), regression=None, error=None)

    @property
    def data(self) -> Dataset | None:
        return self.regression.data if self.regression else None

    @property
    def is_read(self) -> bool:
        return self.data is not None or self.error is not None

    def read(self) -> None:
        """Sets `regression` or `error`. The bytes are parsed again only after a change of option."""
        try:
            if self.table is None:
                self.table = open_table(self.content, Options(**self.options))
                self.contents = self.table.contents
            self.regression = self._regression(self.table)
        except InputError as error:
            self.contents = error.contents if isinstance(error, Unread) else self.contents
            self.error = str(error)

    def settled(self, table: Table) -> Columns:
        """The choices with nothing left open, less any names that the table no longer has."""
        chosen, names = self.columns, set(table.names)
        response = chosen.response if chosen.response in names else table.usual_response

        def among(wanted: Any) -> tuple[str, ...]:
            return tuple(name for name in wanted if name in names and name != response)

        categorical = among(chosen.categorical)
        usual = (name for name in table.left_out if name not in categorical)
        left_out = among(usual if chosen.left_out is None else chosen.left_out)
        kept = among(chosen.kept or ())
        return replace(chosen, response=response, kept=kept, left_out=left_out, categorical=categorical)

    def _regression(self, table: Table) -> Regression:
        chosen, predictors = self.settled(table), None
        # Until a first column is picked, "only these" still means the usual ones.
        if chosen.only and chosen.kept:
            predictors = list(chosen.kept)
        elif self.columns.left_out is not None:
            unused = {chosen.response, *(chosen.left_out or ())}
            predictors = [name for name in table.names if name not in unused]
        response = chosen.response if chosen.response == self.columns.response else None
        choices = Choices(
            response,
            predictors,
            list(chosen.categorical),
            list(chosen.missing),
            list(chosen.not_missing),
            chosen.fill_missing,
        )
        found = Regression(table, choices)
        found.data.origin = origin(
            self.name, choices._replace(response=found.data.response), Options(**self.options)
        )
        return found


@dataclass(eq=False)
class Uploads:
    latest: Upload | None = None  # the one that the controls show
    working: Upload | None = None  # the last one that gave a data set
    made: "WeakSet[Dataset]" = field(default_factory=WeakSet)  # those that a cache may still hold
    count: int = 0
    watched: bool = False
