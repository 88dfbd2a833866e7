"""A student's answers. The browser keeps them, and the server knows them only while the visit lasts."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from bvs_core.lessons.lesson import Lesson
from bvs_core.lessons.prompt import Given, Prompt

from ..scripts import scripts
from ..state import visit

_COMPONENT = scripts("ui/element.js", "ui/record.js", "lessons/record_component.js")


@dataclass
class Record:
    """Each table is by `Lesson.key`."""

    first: dict[str, Given] = field(default_factory=dict)  # as the browser holds them
    latest: dict[str, Given] = field(default_factory=dict)  # of this visit
    reopened: set[str] = field(default_factory=set)
    # For the browser, which takes each serial number once: the number, the key and the entry.
    outbox: list[tuple[int, str, dict[str, Any]]] = field(default_factory=list)
    report: Any = None  # the browser's latest

    def is_answered(self, key: str) -> bool:
        return key in self.first and key not in self.reopened

    def shown(self, key: str) -> Given:
        return (self.first | self.latest)[key]

    def answer(self, key: str, asked: Prompt, given: Given) -> None:
        visit.current().touch()
        if key not in self.first:
            self.outbox.append((time.time_ns() // 1000, key, asked.entry(given)))
        self.first.setdefault(key, given)
        self.latest[key] = given
        self.reopened.discard(key)

    def is_done(self, lesson: Lesson) -> bool:
        return bool(lesson.keys) and all(key in self.first for key in lesson.keys)


def current() -> Record:
    return st.session_state.setdefault("_record", Record())


def _take_report() -> None:
    """After a reload, after Start again, or once another tab has changed the record."""
    record, held = current(), st.session_state["record"].get("held")
    # Streamlit may hand over the latest report again, along with a click that is newer than it.
    if isinstance(held, dict) and held != record.report and isinstance(given := held.get("given"), dict):
        record.report = held
        erased = record.first.keys() - given.keys()
        record.first = dict(given)
        record.latest = {key: one for key, one in record.latest.items() if key not in erased}
        record.outbox = [item for item in record.outbox if item[1] not in erased]


def panel(lessons: Mapping[str, Lesson]) -> None:
    record, keys = current(), [key for lesson in lessons.values() for key in lesson.keys]
    data = {"keys": keys, "known": [key for key in keys if key in record.first], "given": record.outbox}
    component = st.components.v2.component(
        "record", js=_COMPONENT, css=scripts("ui/record.css"), isolate_styles=False
    )
    component(data=data, key="record", on_held_change=_take_report)
