"""What a step asks, and what it says to each answer. The dashboard and a published file both show this."""

import math
import re
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ..errors import quoted, shortened
from .fields import LessonError
from .lesson import Number
from .scene import Scene
from .text import written

Given = int | float | str | None  # a choice counted from 0, a number, sentences; or None, if it was revealed
MOST_CHARACTERS = 2000  # of a written answer
_ROUNDING = 1e-9


class Verdict(NamedTuple):
    tone: Literal["right", "wrong", "shown"]
    markdown: str


@dataclass(frozen=True)
class Prompt:
    """Its texts are Markdown, with the numbers of the controls' starting values."""

    kind: Literal["choice", "number", "sentences", "nothing"]
    question: str
    gist: str  # of the question, in plain text
    # By outcome: a choice's number, "right" or "wrong" for a number, and "shown" for anything else.
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    labels: tuple[str, ...] = ()
    bounds: tuple[float, float] = (0, 0)  # of the right numbers

    def takes(self, given: object) -> bool:
        if given is None or self.kind == "sentences":
            return given is None or isinstance(given, str)
        if self.kind == "choice":
            return type(given) is int and 0 <= given < len(self.labels)
        return type(given) in (int, float)

    def verdict(self, given: Given) -> Verdict:
        if given is None or isinstance(given, str):
            return self.verdicts["shown"]
        if self.kind == "choice":
            return self.verdicts[str(given)]
        return self.verdicts["right" if self.bounds[0] <= given <= self.bounds[1] else "wrong"]

    def entry(self, given: Given) -> dict[str, Any]:
        """An answer as a student's record keeps it."""
        answer = self.labels[given] if self.kind == "choice" and isinstance(given, int) else given
        right = None if self.kind == "sentences" else self.verdict(given).tone == "right"
        return {"question": self.gist, "given": given, "answer": answer, "right": right}


def prompt(start: Scene) -> Prompt:
    step, look_up = start.step, start.look_up
    question, bare = step.question.markdown(look_up), step.question.markdown(look_up, links=False)
    gist = shortened([bare, *re.findall(r"\*\*(.+?)\*\*", bare, re.DOTALL)][-1], 200)
    if step.number:
        return _for_a_number(question, gist, step.number, start)
    if step.sentences:
        reply = f"**One good answer:** {step.sentences.markdown(look_up)}"
        return Prompt("sentences", question, gist, {"shown": Verdict("shown", reply)})
    if not step.choices:
        return Prompt("nothing", question, gist)
    labels = tuple(choice.text.markdown(look_up, links=False) for choice in step.choices)
    right, verdicts = next(at for at, choice in enumerate(step.choices) if choice.correct), {}
    answer = f"**The answer: {labels[right]}.**"
    for at, choice in enumerate(step.choices):
        reply = choice.reply.markdown(look_up)
        if choice.correct:
            verdicts[str(at)] = Verdict("right", f"**Right: {labels[at]}.** {reply}")
            verdicts["shown"] = Verdict("shown", f"{answer} {reply}")
        else:
            verdicts[str(at)] = Verdict("wrong", f"You chose “{labels[at]}”. {reply} {answer}")
    return Prompt("choice", question, gist, verdicts, labels)


def _for_a_number(question: str, gist: str, number: Number, start: Scene) -> Prompt:
    value = number.answer.value(start.look_up)
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise LessonError(number.answer.place, f"{quoted(number.answer.source)} is not a number.")
    answer = written(value, ",.6g" if number.within < abs(value) / 200 else "")
    answer += f", give or take {written(number.within)}" * bool(number.within)
    reply, reach = number.reply.markdown(start.look_up), number.within + _ROUNDING * abs(value)
    verdicts = {
        "right": Verdict("right", f"**Right: {answer}.** {reply}"),
        "wrong": Verdict("wrong", f"That is not close enough. {reply} **The answer: {answer}.**"),
        "shown": Verdict("shown", f"**The answer: {answer}.** {reply}"),
    }
    return Prompt("number", question, gist, verdicts, bounds=(value - reach, value + reach))
