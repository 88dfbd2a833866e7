"""Where this server's lessons are."""

from pathlib import Path

from bvs_core.errors import InputError, quoted
from bvs_core.lessons.catalogue import BUNDLED, lesson_files, read_catalogue

FOLDERS = [BUNDLED]


def checked_folder(folder: Path) -> Path:
    if not folder.is_dir():
        raise InputError(f"--lessons needs a folder, and {quoted(folder, 200)} is not one.")
    if not lesson_files(folder):
        raise InputError(f"{quoted(folder, 200)} holds no lessons. Their names must end in .toml.")
    return folder.resolve()


def serve_lessons(folder: Path) -> list[str]:
    """Put a teacher's lessons before the bundled ones. Returns the mistakes in them."""
    FOLDERS[:] = [checked_folder(folder), BUNDLED]
    return read_catalogue([folder]).problems
