"""Handed-in answers open for ever, and a bad file costs no other."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from bvs_core.export.tables import csv_file
from bvs_core.lessons.tally import REVEALED, tally

FIRST = (Path(__file__).parents[2] / "fixtures" / "answers_1" / "first.json").read_bytes()


def edited(**changes):
    return json.dumps(json.loads(FIRST) | changes).encode()


def slab(name, answer, right=False, mark="0a1b2c3d"):
    entry = {"question": "What happens to x1's PIP?", "answer": answer, "right": right}
    return f"{name}.json", edited(name=name, answers={f"vague-slab/1/{mark}": entry})


def test_a_version_1_file_still_opens():
    students, _, problems = tally([("first.json", FIRST)])
    assert not problems
    assert students.to_dict("records") == [
        {
            "name": "Student A",
            "file": "first.json",
            "right": 1,
            "scored": 3,
            "vague-slab 1": "It rises towards 1",
            "vague-slab 1 right": 0,
            "every-answer 1": "1.5",
            "every-answer 1 right": 1,
            "every-answer 2": "=Two matter,\nor so.",
            "susie 2": REVEALED,
            "susie 2 right": 0,
        }
    ]
    assert b"'=Two matter" in csv_file(students)


def test_the_most_common_wrong_answer_comes_first():
    others = [
        slab("B", "It hardly changes"),
        slab("C", "It hardly changes"),
        slab("D", "It falls", True),
        slab("E", None),
    ]
    wrong = tally([("first.json", FIRST), *others]).wrong
    assert wrong[["answer", "students", "of"]].to_numpy().tolist() == [
        ["It hardly changes", 2, 4],
        ["It rises towards 1", 1, 4],
    ]


def test_a_changed_question_has_its_own_column_and_repeats_are_named():
    students, _, problems = tally([slab("B", "No"), slab("B", "No"), slab("B", "No", mark="ffff")])
    assert students[["vague-slab 1", "vague-slab 1 (wording 2)"]].to_numpy().tolist() == [
        ["No", ""],
        ["", "No"],
    ]
    assert "same name and answers as B.json" in problems[0]
    assert "Several files have the name “B”" in problems[1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "cannot be read as JSON"),
        (FIRST[:-20], "cannot be read as JSON"),
        (b"[" * 50_000, "cannot be read as JSON"),
        (FIRST + b" " * 2_000_000, "too large"),
        (edited(format="bvs-lab-scenario"), "not a file that Hand in has saved"),
        (edited(version=2), "newer BVS Lab"),
        (edited(name=None), "needs a version, a name and answers"),
        (edited(answers={"a/1/b": {"answer": "x"}}), "the answer to “a/1/b” cannot be read"),
    ],
    ids=range(8),
)
def test_a_damaged_file_is_named_and_the_rest_are_counted(content, cause):
    students, _, (problem,) = tally([("bad.json", content), ("first.json", FIRST)])
    assert problem.startswith("bad.json is not counted.")
    assert cause in problem
    assert students["name"].tolist() == ["Student A"]


TEXT = some.text(some.characters(exclude_categories=()), max_size=5)
ANYTHING = some.none() | some.booleans() | some.integers() | some.floats() | TEXT | some.lists(some.none())


@settings(max_examples=150, derandomize=True, deadline=None)
@given(TEXT, TEXT.map("{}/1/a".format) | TEXT, TEXT | ANYTHING, ANYTHING, some.booleans() | ANYTHING)
def test_any_content_is_counted_or_named(name, key, question, answer, right):
    entry = {"question": question, "answer": answer, "right": right}
    students, wrong, problems = tally([("any.json", edited(name=name, answers={key: entry}))])
    assert len(students) + len(problems) == 1
    assert "\x1b" not in (students.to_csv() + wrong.to_csv() + "".join(problems)).encode().decode()
