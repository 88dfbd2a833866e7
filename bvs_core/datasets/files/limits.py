"""How large a file may be, and what reading it may cost."""

from ...errors import InputError

MOST_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 800_000_000  # of a workbook, whose markup takes several times the room of its cells
MOST_CELLS = 12_000_000
MOST_CHARACTERS = 200_000_000  # in all the cells
LONGEST_LINE = 10_000_000
MOST_MEMORY = 2_000_000_000
MOST_SECONDS = 120

_SMALLER = "Save the rows and columns that you need on their own, as CSV."


def _megabytes(count: int) -> str:
    return f"{count // 10**6:,} MB"


def check_bytes(count: int) -> None:
    if count > MOST_BYTES:
        raise InputError(
            f"The file is over the limit of {_megabytes(MOST_BYTES)}. Save a smaller part of it."
        )


def check_unpacked(count: int, most: int) -> None:
    if count > most:
        raise InputError(f"The file unpacks to more than the limit of {_megabytes(most)}. {_SMALLER}")


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"The table is over the limit of {MOST_CELLS:,} cells. Keep fewer rows or columns.")


def check_characters(count: int) -> None:
    if count > MOST_CHARACTERS:
        raise InputError(
            f"The cells hold more than the limit of {MOST_CHARACTERS:,} characters. Delete the columns of "
            "long text."
        )


def check_lines(text: str) -> None:
    """Without splitting it: a line's cells take many times its own room."""
    start = 0
    while start + LONGEST_LINE < len(text):
        stop = start + LONGEST_LINE + 1
        if (end := max(text.rfind("\n", start, stop), text.rfind("\r", start, stop))) < 0:
            raise InputError(
                f"A line is over the limit of {LONGEST_LINE:,} characters. Save the table with one row a "
                "line."
            )
        start = end + 1


def out_of_memory() -> InputError:
    return InputError(
        f"Reading the file takes more memory than the limit of {_megabytes(MOST_MEMORY)}, or than is free. "
        f"{_SMALLER}"
    )


def out_of_time() -> InputError:
    return InputError(f"Reading the file takes longer than the limit of {MOST_SECONDS:g} seconds. {_SMALLER}")
