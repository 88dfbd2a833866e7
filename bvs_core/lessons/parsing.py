"""From a lesson's TOML to a `Lesson`. docs/lesson-format.md is the specification."""

import keyword
import math
import re
import tomllib
from collections.abc import Sequence
from numbers import Real
from typing import Any
from urllib.parse import parse_qsl

from ..errors import InputError, listed, quoted
from ..links import Values, as_text
from .expressions import Expression, Vocabulary
from .fields import Fields, LessonError, blaming
from .figures import KINDS, PATH
from .lesson import Chart, Choice, Claim, Control, Lesson, Number, Paragraph, Step, Variant, setup
from .quantities import ARGUMENTS
from .text import Text

VERSION = 2
_STEP = "title question scenario choice number sentences variant control chart paragraph claim"
_MOST_STOPS = 30
_TOO_LARGE = "A whole number is too large. It may have at most 18 digits."


def read_lesson(source: str, file: str, name: str) -> Lesson:
    """Raises `LessonError` at the first mistake. Nothing is fitted."""
    try:
        table = tomllib.loads(source)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = " Put text with backslashes in 'single quotes'." if "\\" in str(error) else ""
        raise LessonError(file, f"This is not valid TOML. {error}.{hint}") from None
    except ValueError:  # Python refuses to read thousands of digits
        raise LessonError(file, _TOO_LARGE) from None
    _check_whole_numbers(table, f"{file},")
    _check_version(table.get("version"), f"{file}, version")  # first: a newer file may have newer fields
    top = Fields(table, file, "version title step", joint=", ")
    steps = tuple(_step(step, table["version"]) for step in top.each("step", _STEP, 1, 12))
    return Lesson(name, top.get("title", str), steps)


def _check_whole_numbers(table: object, place: str) -> None:
    """Python reads any size, but TOML itself stops at 64 bits."""
    waiting = [(table, place)]
    while waiting:
        value, place = waiting.pop()
        if isinstance(value, dict):
            waiting += [
                (one, f"{place}{' ' if place.endswith(',') else '.'}{key}") for key, one in value.items()
            ]
        elif isinstance(value, list):
            waiting += [(one, f"{place}[{at}]") for at, one in enumerate(value, 1)]
        elif isinstance(value, int) and abs(value) >= 2**63:
            raise LessonError(place, _TOO_LARGE)


def _check_version(version: object, place: str) -> None:
    if type(version) is not int or version < 1:
        raise LessonError(place, f"Start the file with version = {VERSION}.")
    if version > VERSION:
        raise LessonError(
            place, f"The file is version {version}, and this BVS Lab reads up to {VERSION}. Update BVS Lab."
        )


def _step(step: Fields, version: int) -> Step:
    asked = [key for key in ("choice", "number", "sentences") if key in step]
    if len(asked) > 1:
        raise LessonError(
            step.at(asked[1]), f"A step asks for one answer, so it cannot have {listed(asked)}."
        )
    if version < 2 and asked not in ([], ["choice"]):
        raise LessonError(step.at(asked[0]), "This needs version = 2 at the top of the file.")
    variants = _variants(step)
    controls: dict[str, Control] = {}
    for fields in step.each("control", "parameter stops", 0, 2):
        control = _control(fields, variants)
        if controls.setdefault(control.parameter.key, control) is not control:
            raise LessonError(fields.at("parameter"), "This step already has that control.")
    vocabulary: dict[str, dict[str, range | None]] = {"": dict.fromkeys(controls)}
    vocabulary |= {one.name: dict.fromkeys(one.at({}).values) | ARGUMENTS for one in variants}

    def text(fields: Fields, key: str) -> Text:
        return Text.read(fields.get(key, str), fields.at(key), vocabulary)

    choices = tuple(
        Choice(text(one, "text"), text(one, "reply"), one.get("correct", bool, False))
        for one in step.each("choice", "text reply correct", 0, 6)
    )
    if choices and (len(choices) < 2 or sum(choice.correct for choice in choices) != 1):
        raise LessonError(step.at("choice"), "Give two or more choices, and exactly one with correct = true.")
    number, sentences = step.table("number", "answer within reply"), step.table("sentences", "reply")
    charts = step.each("chart", "kind variable after_prediction axis lines", 1, 2)
    paragraphs = tuple(
        Paragraph(text(one, "text"), _expression(one, "when", vocabulary) if "when" in one else None)
        for one in step.each("paragraph", "text when", 1, 30)
    )
    claims = step.each("claim", "says holds at always", 0, 30)
    return Step(
        place=step.place,
        title=step.get("title", str, ""),
        question=text(step, "question"),
        choices=choices,
        number=_number(number, vocabulary) if number else None,
        sentences=text(sentences, "reply") if sentences else None,
        mark=step.digest("scenario question choice number"),
        variants=variants,
        controls=controls,
        charts=tuple(_chart(one, list(controls.values()), vocabulary) for one in charts),
        explanation=paragraphs,
        claims=tuple(_claim(one, controls, vocabulary) for one in claims),
    )


def _number(fields: Fields, vocabulary: Vocabulary) -> Number:
    within = fields.get("within", Real)
    if isinstance(within, bool) or not 0 <= within < math.inf:
        raise LessonError(fields.at("within"), "This must be a number of at least 0, such as 0.01.")
    reply = Text.read(fields.get("reply", str), fields.at("reply"), vocabulary)
    return Number(_expression(fields, "answer", vocabulary), float(within), reply)


def _expression(fields: Fields, key: str, vocabulary: Vocabulary) -> Expression:
    return Expression.read(fields.get(key, str), fields.at(key), vocabulary)


def _link(fields: Fields) -> dict[str, str]:
    """The parameters alone, or a whole address pasted from the browser."""
    pairs = parse_qsl(fields.get("scenario", str).rpartition("?")[2], keep_blank_values=True)
    return {key.strip(): value for key, value in pairs}


def _variants(step: Fields) -> tuple[Variant, ...]:
    shared, variants = _link(step), dict[str, Variant]()
    tables = step.each("variant", "name label scenario", 0, 3)
    for fields in tables:
        name, own = fields.get("name", str), _link(fields)
        if not re.fullmatch("[a-z][a-z0-9_]*", name) or keyword.iskeyword(name) or name in variants:
            raise LessonError(fields.at("name"), "Give each variant its own lower-case word, such as fixed.")
        with blaming(f"{fields.at('scenario')}, with the step's scenario"):
            setup(shared | own)
        variants[name] = Variant(name, fields.get("label", str), shared, own)
    if not tables:
        with blaming(step.at("scenario")):
            setup(shared)
    return tuple(variants.values()) or (Variant("", "", shared, {}),)


def _control(fields: Fields, variants: Sequence[Variant]) -> Control:
    key = fields.get("parameter", str)
    moved = [variant for variant in variants if variant.follows(key)]
    if not moved:
        free = {name: None for one in variants for name in one.at({}).values if one.follows(name)}
        problem = (
            f"{quoted(key)} is not a setting that a control can move here. Those are {listed(free, 40)}."
        )
        raise LessonError(fields.at("parameter"), problem)
    first = moved[0].at({})
    parameter, start = first.parameters[key], first.values[key]
    with blaming(fields.at("stops")):
        stops = tuple(parameter.parse(as_text(stop)) for stop in fields.get("stops", list, []))
        if "stops" not in fields:
            if start in parameter.words:
                raise InputError(f"The scenario has {key} = {start}. Give it a number, or list the stops.")
        elif not 2 <= len(set(stops)) == len(stops) <= _MOST_STOPS:
            raise InputError(f"Give from 2 to {_MOST_STOPS} different stops.")
        elif start not in stops:
            raise InputError(f"The stops must include the scenario's own {key} = {as_text(start)}.")
        for variant in moved:
            for end in stops[:1] + stops[-1:]:
                variant.at({key: end})
    return Control(parameter, start, stops)


def _chart(fields: Fields, controls: Sequence[Control], vocabulary: Vocabulary) -> Chart:
    kind = fields.get("kind", str)
    if kind != PATH and kind not in KINDS:
        kinds = listed([*KINDS, PATH], 30)
        raise LessonError(fields.at("kind"), f"{quoted(kind)} is not a chart. The charts are {kinds}.")
    own = ("axis", "lines") if kind == PATH else ("variable",) * KINDS[kind].takes_variable
    for key in ("axis", "lines", "variable"):
        if key in fields and key not in own:
            raise LessonError(fields.at(key), f"A {kind} chart has no such field.")
    axis, lines = "", {}
    if kind == PATH:
        if not controls or not controls[0].stops:
            raise LessonError(fields.at("kind"), "A path needs a first control with a list of stops.")
        axis, sources = fields.get("axis", str), fields.get("lines", dict)
        if not sources or not all(isinstance(source, str) for source in sources.values()):
            raise LessonError(fields.at("lines"), """Give expressions by label: { x1 = "pip('x1')" }.""")
        lines = {
            label: Expression.read(one, fields.at("lines"), vocabulary) for label, one in sources.items()
        }
    named, held_back = fields.get("variable", str, None), fields.get("after_prediction", bool, False)
    variable = None if named is None else Text.read(named, fields.at("variable"), vocabulary)
    return Chart(fields.place, kind, variable, held_back, axis, lines)


def _claim(fields: Fields, controls: dict[str, Control], vocabulary: Vocabulary) -> Claim:
    says, holds = fields.get("says", str), _expression(fields, "holds", vocabulary)
    if fields.get("always", bool, False):
        if "at" in fields:
            raise LessonError(fields.at("at"), "A claim that always holds has no at.")
        return Claim(says, holds, None)
    at: Values = {key: control.start for key, control in controls.items()}
    with blaming(fields.at("at")):
        at |= {key: _stop(controls, key, value) for key, value in fields.get("at", dict, {}).items()}
    return Claim(says, holds, at)


def _stop(controls: dict[str, Control], key: str, given: object) -> Any:
    if key not in controls:
        raise InputError(f"{quoted(key)} is not a control of this step.")
    value = controls[key].parameter.parse(as_text(given))
    if controls[key].stops and value not in controls[key].stops:
        raise InputError(f"{key} = {as_text(value)} is not one of the control's stops.")
    return value
