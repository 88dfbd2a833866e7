"""A class's handed-in answers, counted. docs/teaching.md describes the file, which record.js writes."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd

from ..errors import InputError, listed, quoted, shortened

FORMAT, VERSION = "bvs-lab-answers", 1
MOST_BYTES = 2_000_000
REVEALED = "(revealed without answering)"
_KEY = re.compile(r".+/\d{1,2}/\w+")
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


class Answer(NamedTuple):
    question: str
    text: str
    right: bool | None  # None for sentences, which are not scored


class HandIn(NamedTuple):
    name: str
    answers: dict[str, Answer]  # by `Lesson.key`


class Tally(NamedTuple):
    students: pd.DataFrame  # a row a file: the score, and then each answer and whether it is right
    wrong: pd.DataFrame  # the wrong answers, the most common first
    problems: list[str]


def read_hand_in(content: bytes) -> HandIn:
    if len(content) > MOST_BYTES:
        raise InputError("It is far too large to be a student's answers.")
    try:
        file = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError("It is damaged, or is not a student's answers: it cannot be read as JSON.") from None
    if not isinstance(file, dict) or file.get("format") != FORMAT:
        raise InputError("It is not a file that Hand in has saved.")
    version, name, answers = (file.get(key) for key in ("version", "name", "answers"))
    if type(version) is int and version > VERSION:
        raise InputError(
            f"It is from a newer BVS Lab, in version {quoted(version, 9)} of the format. Update BVS Lab."
        )
    if version != VERSION or not isinstance(name, str) or not isinstance(answers, dict):
        raise InputError("It is damaged: it needs a version, a name and answers.")
    return HandIn(_line(name), {_printable(key): _answer(key, entry) for key, entry in answers.items()})


def _printable(text: str) -> str:
    return _UNPRINTABLE.sub("\ufffd", text)


def _line(text: str) -> str:
    return shortened(_printable(text), 200)


def _answer(key: str, entry: Any) -> Answer:
    match entry:
        case {"question": str(question), "answer": answer, "right": bool() | None as right} if _KEY.fullmatch(
            key
        ):
            if answer is None or isinstance(answer, str):
                return Answer(_line(question), REVEALED if answer is None else _printable(answer), right)
            if type(answer) is int or (type(answer) is float and math.isfinite(answer)):
                return Answer(_line(question), str(answer).removesuffix(".0"), right)
    raise InputError(f"It is damaged: the answer to {quoted(_line(key))} cannot be read.")


def tally(files: Iterable[tuple[str, bytes]]) -> Tally:
    """From each file's name and content. One that cannot be used is named, and the rest are counted."""
    handed, problems = list[tuple[str, HandIn]](), []
    for file, content in files:
        file = _line(file)
        try:
            one = read_hand_in(content)
            if twin := next((other for other, earlier in handed if earlier == one), None):
                raise InputError(f"It has the same name and answers as {twin}.")
            handed.append((file, one))
        except InputError as error:
            problems.append(f"{file} is not counted. {error}")
    handed.sort(key=lambda pair: pair[1].name.casefold())
    if repeated := [name for name, count in Counter(one.name for _, one in handed).items() if count > 1]:
        problems.append(f"Several files have the name {listed(map(quoted, repeated))}. Each is counted.")
    headings = _headings(key for _, one in handed for key in one.answers)
    return Tally(_students(handed, headings), _wrong([one for _, one in handed], headings), problems)


def _headings(keys: Iterable[str]) -> dict[str, str]:
    """By key, lesson after lesson. A question that was changed between two files has two."""
    places = {key: (lesson, int(step)) for key in keys for lesson, step, _ in [key.rsplit("/", 2)]}
    lessons = {lesson: at for at, (lesson, _) in reversed(list(enumerate(places.values())))}
    headings, seen = {}, Counter[tuple[str, int]]()
    for key, (lesson, step) in sorted(places.items(), key=lambda pair: (lessons[pair[1][0]], pair[1][1])):
        seen[lesson, step] += 1
        headings[key] = f"{lesson} {step}" + f" (wording {seen[lesson, step]})" * (seen[lesson, step] > 1)
    return headings


def _students(handed: list[tuple[str, HandIn]], headings: dict[str, str]) -> pd.DataFrame:
    marks = [[answer.right for answer in one.answers.values()] for _, one in handed]
    columns: dict[str, Any] = {
        "name": [one.name for _, one in handed],
        "file": [file for file, _ in handed],
        "right": [own.count(True) for own in marks],
        "scored": [len(own) - own.count(None) for own in marks],
    }
    for key, heading in headings.items():
        answers = [one.answers.get(key) for _, one in handed]
        columns[heading] = [answer.text if answer else "" for answer in answers]
        if any(answer and answer.right is not None for answer in answers):
            columns[f"{heading} right"] = pd.array([answer and answer.right for answer in answers], "Int64")
    return pd.DataFrame(columns)


def _wrong(handed: list[HandIn], headings: dict[str, str]) -> pd.DataFrame:
    rows = []
    for key, heading in headings.items():
        given = [
            one.answers[key] for one in handed if key in one.answers and one.answers[key].text != REVEALED
        ]
        counts = Counter(answer.text for answer in given if answer.right is False)
        rows += [
            (heading, given[0].question, _line(text), count, len(given)) for text, count in counts.items()
        ]
    table = pd.DataFrame(rows, columns=["step", "question", "answer", "students", "of"])
    return table.sort_values("students", ascending=False, kind="stable", ignore_index=True)
