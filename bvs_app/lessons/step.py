"""One step on the page: question, prediction, controls, charts, explanation and the ways on."""

from collections.abc import Mapping, Sequence
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from bvs_core.lessons import figures
from bvs_core.lessons.lesson import Lesson
from bvs_core.lessons.prompt import prompt
from bvs_core.lessons.scene import Scene
from bvs_core.lessons.text import TERMS_ANCHOR
from bvs_core.links import as_text, to_link
from bvs_core.scenario import Scenario

from ..compute import results
from ..compute.lessons import fitted
from ..text import plain
from ..ui import dragging, work
from ..ui.charts import chart
from ..ui.glossary import definitions
from . import asking, record
from .choosing import next_button
from .controls import controls, positions

_TEXT_WIDTH = 860  # pixels: longer lines are hard to follow


def show_step(lessons: Mapping[str, Lesson], lesson: Lesson, at: int) -> None:
    step, key = lesson.steps[at], lesson.key(at)
    revealed = not step.replies or record.current().is_answered(key)
    with st.container():
        values = positions(step)
    start = Scene(step, step.start, fitted)
    scene = start.moved(values) if revealed else start
    question, moving = st.container(key="lesson_question", gap="xsmall"), st.container()
    if revealed:
        with moving:  # before any fit, so that a setting that fails can be taken back
            controls(step)
    with st.container():
        if not _prepared(
            scene.scenarios([one for one in step.charts if revealed or not one.after_prediction])
        ):
            return
    with question:
        st.markdown((asked := prompt(start)).question)
        if step.replies:
            (asking.reply if revealed else asking.ask)(key, asked)
    with st.container(gap="xsmall"):
        _charts(scene, revealed)
    # Always there, so that Terms keeps its place: moved, it would pull the page to the last term clicked.
    answer = st.container()
    if revealed:
        with (
            answer,
            dragging.waiting("explanation"),
            st.container(key="lesson_explanation", width=_TEXT_WIDTH),
        ):
            st.markdown("\n\n".join(text.markdown(scene.look_up) for text in scene.explanation()))
            for complaint in scene.complaints():
                st.error(plain(complaint))
        with answer.container(horizontal=True, vertical_alignment="center"):
            next_button(lessons, lesson, at)
            _explore_links(scene)
            if step.replies:
                asking.again_button(key)
    _terms(scene.terms(revealed))
    place = {"lesson": lesson.name, "lesson_step": str(at + 1)}
    dragging.follow(place | {name: as_text(one) for name, one in scene.values.items()}, figures.panels(step))


def _prepared(scenarios: Sequence[Scenario]) -> bool:
    """False while slow work waits to be asked for; the page then says so."""
    work.wait_for_engines()
    seconds = sum(results.fit(scenario).seconds for scenario in scenarios)
    remedy = "Smaller data in the lesson's file would make it quicker."
    fit_all = partial(results.fit_all, scenarios)
    return bool(work.run(fit_all, key="lesson_fits", what="This step", seconds=seconds, remedy=remedy))


def _charts(scene: Scene, revealed: bool) -> None:
    panels = figures.panels(scene.step)
    for row in figures.layout(scene.step, revealed):
        for (label, names, variant), column in zip(row, st.columns(len(row), gap="xsmall"), strict=True):
            with column, st.container(gap=None):
                if label:
                    st.markdown(f"**{plain(label)}**", text_alignment="center")
                for name in names:
                    chart(
                        figures.figure(scene, *panels[name]),
                        name,
                        figures.description(panels[name][0]),
                        toolbar=False,
                    )
                if variant is not None:
                    place = dragging.waiting(f"cautions_{variant}")
                    for caution in scene.result(scene.step.variants[variant]).post.cautions:
                        place.warning(plain(caution), icon=":material/warning:")


def _explore_links(scene: Scene) -> None:
    """True addresses, which can be copied. They open in a new tab, so the lesson stays where it is."""
    for variant in scene.step.variants:
        st.link_button(
            plain(f"Open in Explore: {variant.label}" if variant.label else "Open in Explore"),
            f"./?{urlencode(to_link(scene.scenario(variant)))}",
            icon=":material/open_in_new:",
            type="tertiary",
        )


def _terms(terms: Sequence[str]) -> None:
    if terms:
        with st.container(key="lesson_terms", width=_TEXT_WIDTH, gap="xsmall"):
            st.subheader("Terms", anchor=TERMS_ANCHOR)
            st.markdown(definitions(terms))
