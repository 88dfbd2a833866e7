"""A visitor's file, and their choices of how to read it. Nothing here draws."""

from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakSet

from bvs_core.datasets.dataset import Dataset, Origin
from bvs_core.datasets.files.reader import kind_of, open_table
from bvs_core.datasets.files.table import Table
from bvs_core.datasets.files.workbook import sheet_names
from bvs_core.errors import InputError


@dataclass(frozen=True)
class Columns:
    """The visitor's choices. None leaves one to the reader."""

    response: str | None = None
    only: bool = False  # whether the predictors are `kept`, rather than all but `left_out`
    kept: tuple[str, ...] | None = None
    left_out: tuple[str, ...] | None = None
    categorical: tuple[str, ...] = ()


@dataclass(eq=False)
class Upload:
    """A change makes a new upload, so that the last one that worked is still there."""

    name: str
    content: bytes = field(repr=False)
    options: dict[str, Any] = field(default_factory=dict)  # for `open_table`
    columns: Columns = Columns()
    table: Table | None = None
    sheets: list[str] = field(default_factory=list)
    data: Dataset | None = None
    error: str | None = None

    def with_option(self, option: str, value: Any) -> "Upload":
        options = {name: each for name, each in (self.options | {option: value}).items() if each is not None}
        return replace(self, options=options, table=None, data=None, error=None)

    def with_columns(self, **choices: Any) -> "Upload":
        return replace(self, columns=replace(self.columns, **choices), data=None, error=None)

    @property
    def is_read(self) -> bool:
        return self.data is not None or self.error is not None

    def read(self) -> None:
        """Sets `data` or `error`. The bytes are parsed again only after a change of option."""
        try:
            if self.table is None:
                self.table = open_table(self.content, **self.options)
                self.sheets = self.table.sheets
            self.data = self._dataset(self.table)
        except InputError as error:
            if not self.sheets and kind_of(self.content) == "workbook":
                self.sheets = sheet_names(self.content)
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
        return Columns(response, chosen.only, kept, left_out, categorical)

    def _dataset(self, table: Table) -> Dataset:
        chosen, arguments = self.settled(table), dict[str, Any]()
        # Until a first column is picked, "only these" still means the usual ones.
        if chosen.only and chosen.kept:
            arguments["predictors"] = list(chosen.kept)
        elif self.columns.left_out is not None:
            unused = {chosen.response, *(chosen.left_out or ())}
            arguments["predictors"] = [name for name in table.names if name not in unused]
        if chosen.categorical:
            arguments["categorical"] = list(chosen.categorical)
        data = table.dataset(
            chosen.response if chosen.response == self.columns.response else None, **arguments
        )
        data.origin = Origin(self.name, {"response": data.response} | arguments | self.options)
        return data


@dataclass(eq=False)
class Uploads:
    latest: Upload | None = None  # the one that the controls show
    working: Upload | None = None  # the last one that gave a data set
    made: "WeakSet[Dataset]" = field(default_factory=WeakSet)  # those that a cache may still hold
    count: int = 0
    watched: bool = False
