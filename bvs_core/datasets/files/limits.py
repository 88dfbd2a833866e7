"""How large a file may be."""

from ...errors import InputError

MOST_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 800_000_000
MOST_CELLS = 12_000_000


def check_bytes(count: int) -> None:
    if count > MOST_BYTES:
        raise InputError(
            f"The file is over the limit of {MOST_BYTES // 10**6} MB. Save a smaller part of it."
        )


def check_unpacked(count: int) -> None:
    if count > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to more than the limit of {MOST_UNPACKED_BYTES // 10**6} MB. "
            "Save the table that you need on its own."
        )


def check_cells(count: int) -> None:
    if count > MOST_CELLS:
        raise InputError(f"The table is over the limit of {MOST_CELLS:,} cells. Keep fewer rows or columns.")
