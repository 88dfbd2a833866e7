"""A lesson, once it has been read and checked."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from .. import links
from ..errors import InputError, quoted
from ..links import Draft, Parameter, Values
from ..scenario import Scenario
from .expressions import Expression
from .text import Text, written


class Setup(NamedTuple):
    """A scenario, and by link parameter the settings that it has and their values."""

    scenario: Scenario
    parameters: dict[str, Parameter]
    values: Values


def setup(link: Mapping[str, str]) -> Setup:
    """Unlike the address bar, a lesson gets no stand-in for a bad value."""
    return _setup(tuple(link.items()))


@lru_cache(maxsize=1024)
def _setup(link: tuple[tuple[str, str], ...]) -> Setup:
    draft, problems = Draft.read(dict(link))
    if draft.uploaded:
        raise InputError("A lesson cannot use an uploaded file. Use simulated data or a bundled set.")
    scenario, clashes = draft.scenario()
    for problem in problems + clashes:
        for stand_in in (" It is set to", " Meanwhile", " Until you"):
            problem = problem.partition(stand_in)[0]
        raise InputError(
            problem.removeprefix("In the link, ").replace("Left out of the link, as", "There is")
        )
    owners = [Scenario, draft.prior, draft.method, *([type(scenario.data)] if draft.simulated else [])]
    found = [one for owner in owners for one in links.parameters(owner).values()]  # type: ignore[arg-type]
    single = [one for one in found if not (one.setting.most or one.setting.of_variables)]
    parameters = {each.key: each for one in single for each in (one, *one.parts)}
    values = {key: one.value(draft.shared | draft.own) for key, one in parameters.items()}
    return Setup(scenario, parameters, values)


@dataclass(frozen=True)
class Variant:
    """A step without variants has one, whose name and label are empty."""

    name: str
    label: str
    shared: dict[str, str]
    own: dict[str, str]

    def follows(self, key: str) -> bool:
        """Whether a control moves this variant."""
        return key not in self.own and key in setup(self.shared | self.own).parameters

    def at(self, values: Values) -> Setup:
        moved = {key: links.as_text(value) for key, value in values.items() if self.follows(key)}
        return setup(self.shared | self.own | moved)


@dataclass(frozen=True)
class Control:
    parameter: Parameter
    start: float | str | bool
    stops: tuple[float | str | bool, ...]  # empty: the whole range of its usual widget

    def label(self, stop: float | str | bool) -> str:
        return (self.parameter.setting.choices or {}).get(str(stop)) or written(stop, ",.9g")

    def value_of(self, text: str) -> float | str | bool:
        """A link's text, if it names a place where this control can stand."""
        value = self.parameter.parse(text)
        if value not in self.stops and (self.stops or value in self.parameter.words):
            raise InputError(f"{self.parameter.key} has no stop at {quoted(text)}.")
        return value


class Choice(NamedTuple):
    text: Text
    reply: Text
    correct: bool


class Number(NamedTuple):
    answer: Expression
    within: float
    reply: Text


@dataclass(frozen=True)
class Chart:
    place: str
    kind: str
    variable: Text | None
    after_prediction: bool
    axis: str
    lines: dict[str, Expression]


class Paragraph(NamedTuple):
    text: Text
    when: Expression | None


@dataclass(frozen=True)
class Claim:
    says: str
    holds: Expression
    at: Values | None  # every control's value; None where it is claimed for all of them


@dataclass(frozen=True)
class Step:
    place: str
    title: str
    question: Text
    # A step asks for at most one of these three. The last is the reply to a few sentences.
    choices: tuple[Choice, ...]
    number: Number | None
    sentences: Text | None
    mark: str  # changes with what is asked, so that an old answer is not taken for one to a new question
    variants: tuple[Variant, ...]
    controls: dict[str, Control]
    charts: tuple[Chart, ...]
    explanation: tuple[Paragraph, ...]
    claims: tuple[Claim, ...]

    @property
    def replies(self) -> list[Text]:
        """Empty if the step asks for nothing."""
        found = [
            *(choice.reply for choice in self.choices),
            self.number and self.number.reply,
            self.sentences,
        ]
        return [reply for reply in found if reply]

    @property
    def start(self) -> Values:
        return {key: control.start for key, control in self.controls.items()}

    def positions(self) -> Iterator[Values]:
        """Every combination of the controls' stops. A control without stops stays at its start."""
        for values in product(*(control.stops or [control.start] for control in self.controls.values())):
            yield dict(zip(self.controls, values, strict=True))


@dataclass(frozen=True)
class Lesson:
    name: str  # in links
    title: str
    steps: tuple[Step, ...]

    def key(self, at: int) -> str:
        """What a student's record calls the question of this step, counted from 0."""
        return f"{self.name}/{at + 1}/{self.steps[at].mark}"

    @property
    def keys(self) -> list[str]:
        return [self.key(at) for at, step in enumerate(self.steps) if step.replies]
