"""Choose one table from a file that holds several: a sheet, an R object or a file in an archive."""

from collections.abc import Iterator
from contextlib import contextmanager

from ....errors import InputError, listed, quoted
from ..table import Contents, Table, Unread


def named(wanted: object, contents: Contents) -> str:
    for name in contents.parts:
        if name.strip().casefold() == str(wanted).strip().casefold():
            return name
    others = listed(contents.parts, 12)
    raise Unread(f"There is no {contents.word} {quoted(wanted)}. Choose from {others}.", contents)


@contextmanager
def holding(contents: Contents) -> Iterator[None]:
    """An error from within also tells what else the file holds, so that another part can be chosen."""
    try:
        yield
    except InputError as error:
        inner = error.contents if isinstance(error, Unread) else contents
        raise Unread(str(error), inner.within(contents)) from None


def as_part(table: Table, contents: Contents) -> Table:
    table.contents = table.contents.within(contents)
    if others := [name for name in contents.parts if name != contents.chosen]:
        table.notes.insert(
            0, f"Read the {contents.word} {quoted(contents.chosen)}. There is also {listed(others)}."
        )
    return table
