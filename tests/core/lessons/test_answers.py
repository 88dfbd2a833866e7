"""The answers that a lesson can ask for."""

from pathlib import Path

import pytest

from bvs_core.lessons.fields import LessonError
from bvs_core.lessons.parsing import read_lesson
from bvs_core.lessons.prompt import prompt
from bvs_core.lessons.quantities import Fitted
from bvs_core.lessons.scene import Scene

TESTS = Path(__file__).parents[2]
SOURCE = (TESTS / "lessons_v2" / "every-answer.toml").read_text(encoding="utf-8")


def asked(source=SOURCE, at=0):
    step = read_lesson(source, "mine.toml", "mine").steps[at]
    return prompt(Scene(step, step.start, lambda scenario: Fitted(scenario, scenario.fit())))


def test_a_version_2_file_still_opens():
    number, sentences = asked(), asked(at=1)
    tones = [number.verdict(given).tone for given in (1.39, 1.4, 1.5, 1.6, 1.61, None)]
    assert tones == ["wrong", "right", "right", "right", "wrong", "shown"]
    assert number.verdict(2).markdown.endswith("**The answer: 1.5, give or take 0.1.**")
    gist = "How many does the prior expect?"
    assert number.entry(1.45) == {"question": gist, "given": 1.45, "answer": 1.45, "right": True}
    assert number.entry(None)["right"] is False
    assert sentences.entry("Little.")["right"] is None
    assert "The variables above one half are " in sentences.verdict("Little.").markdown


def test_a_choice_is_kept_by_its_words_and_a_step_may_ask_nothing():
    source = (TESTS / "lessons_v1" / "every-field.toml").read_text(encoding="utf-8")
    choice = asked(source)
    assert [(one["answer"], one["right"]) for one in map(choice.entry, (0, 1, None))] == [
        ("The sparse one", False),
        ("The dense one", True),
        (None, False),
    ]
    assert [choice.takes(given) for given in (1, None, 2, -1, 0.5, True, "1")] == [True] * 2 + [False] * 5
    assert asked(source, 1).kind == "nothing"


def test_a_questions_key_changes_with_the_question_and_not_with_the_explanation():
    def keys(old, new):
        return read_lesson(SOURCE.replace(old, new), "mine.toml", "mine").keys

    # Students' browsers hold these keys, so they must not change between releases.
    assert keys("The prior expects", "It expects") == keys("", "") == ["mine/1/4282374a", "mine/2/5a53b10c"]
    assert keys("within = 0.1", "within = 0.2")[0] != keys("", "")[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 2", "version = 1", r"step\[1\].number: This needs version = 2"),
        ("within = 0.1", "within = -1", "number.within: This must be a number of at least 0"),
        ("within = 0.1", "within = nan", "number.within: This must be a number of at least 0"),
        ("within = 0.1", "within = '0.1'", "number.within: This must be a number"),
        ("within = 0.1, ", "", "number.within: This field is missing"),
        ('"p * pi", within', '"selected", within', "number.answer: “selected” is not a number"),
        ("control = [", "sentences = { reply = 'x' }\ncontrol = [", "cannot have number and sentences"),
        ("[step.sentences]", "[[step.sentences]]", "sentences: This must be a table"),
    ],
)
def test_a_mistake_is_told_with_its_field(old, new, message):
    with pytest.raises(LessonError, match=message):
        asked(SOURCE.replace(old, new))
