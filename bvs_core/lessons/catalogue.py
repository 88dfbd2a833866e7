"""The lessons in some folders. A file with a mistake is reported, and the others still open."""

import re
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..errors import quoted
from ..resources import ROOT
from .fields import LessonError
from .lesson import Lesson
from .parsing import read_lesson

BUNDLED = ROOT / "data" / "lessons"
_read = lru_cache(maxsize=256)(read_lesson)


class Catalogue(NamedTuple):
    lessons: dict[str, Lesson]  # by name, in the order of the folders and then of the files
    problems: list[str]


def lesson_files(folder: Path) -> list[Path]:
    """By their leading numbers, so that 2 comes before 10."""
    files = [file for file in folder.glob("*.[tT][oO][mM][lL]") if not file.name.startswith(".")]
    return sorted(files, key=lambda file: re.sub(r"^\d+", lambda number: number[0].zfill(9), file.name))


def read_catalogue(folders: Iterable[Path]) -> Catalogue:
    """A name is the file's, without its leading number. It replaces the same name in a later folder."""
    catalogue = Catalogue({}, [])
    for folder in folders:
        taken: dict[str, str] = {}
        for file in lesson_files(folder):
            name = re.sub(r"^\d+[-_ ]+(?=.)", "", file.stem)
            try:
                if taken.setdefault(name, file.name) != file.name:
                    raise LessonError(file.name, f"{taken[name]} has the same name in links. Rename one.")
                catalogue.lessons.setdefault(name, _read(_source(file), file.name, name))
            except LessonError as error:
                catalogue.problems.append(str(error))
            except Exception as error:  # whatever the checks have missed must not close the other lessons
                catalogue.problems.append(f"{file.name}: It cannot be used: {quoted(error, 200)}.")
    return catalogue


def _source(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig")
    except UnicodeDecodeError:
        raise LessonError(file.name, "Save this file as UTF-8 text.") from None
    except OSError as error:
        raise LessonError(file.name, f"It cannot be read: {error.strerror}.") from None
