"""`bvs-lab tally`: handed-in answers in, the class's table out."""

import argparse
import glob
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from bvs_core.errors import InputError, counted
from bvs_core.export.tables import csv_text
from bvs_core.lessons.tally import MOST_BYTES, tally

from .output import say

_MOST_WRONG = 10


def main(arguments: Sequence[str]) -> None:
    parser = argparse.ArgumentParser(
        prog="bvs-lab tally",
        description="Print a class's answers as CSV. The common wrong answers, and any file that cannot be "
        "counted, go to standard error.",
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILES", help="what the students handed in, or a folder of it"
    )
    students, wrong, problems = tally(_contents(parser.parse_args(arguments).files))
    for problem in problems:
        say(problem)
    if students.empty:
        raise InputError("No file could be counted.")
    say(f"{counted(len(students), 'student')} counted.{' The most common wrong answers:' * bool(len(wrong))}")
    for step, question, answer, count, among in wrong.head(_MOST_WRONG).itertuples(index=False):
        say(f"  {count} of {among} gave “{answer}” in {step}: {question}")
    sys.stdout.write(csv_text(students))


def _contents(names: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    """Windows leaves a pattern such as *.json for the program to expand."""
    for name in names:
        given = Path(name)
        matches = [] if given.exists() else sorted(map(Path, glob.glob(name)))
        for path in sorted(given.rglob("*.json")) if given.is_dir() else matches or [given]:
            try:
                with path.open("rb") as file:
                    yield str(path), file.read(MOST_BYTES + 1)
            except OSError as error:
                say(f"{path} is not counted. It cannot be read: {error.strerror}.")
