"""One step on the page: question, prediction, controls, charts, explanation and the ways on."""

from collections.abc import Mapping, Sequence
from functools import partial
from urllib.parse import urlencode

import streamlit as st

from bvs_core.lessons import figures
from bvs_core.lessons.lesson import Chart, Lesson, Variant
from bvs_core.lessons.scene import Scene
from bvs_core.lessons.text import TERMS_ANCHOR, Text
from bvs_core.links import as_text, to_link
from bvs_core.scenario import Scenario

from ..compute import results
from ..compute.lessons import fitted
from ..text import plain
from ..ui import dragging, work
from ..ui.charts import chart
from ..ui.glossary import definitions
from .attempt import attempt_at, controls, prediction
from .choosing import next_button

_TEXT_WIDTH = 860  # pixels: longer lines are hard to follow


def show_step(lessons: Mapping[str, Lesson], lesson: Lesson, at: int) -> None:
    step = lesson.steps[at]
    attempt = attempt_at(step)
    scene = Scene(step, attempt.values, fitted)
    start = scene.moved(step.start)
    charts = [one for one in step.charts if attempt.revealed or not one.after_prediction]
    asking, moving = st.container(key="lesson_question", gap="xsmall"), st.container()
    if attempt.revealed:
        with moving:  # before any fit, so that a setting that fails can be taken back
            controls(attempt)
    with st.container():
        if not _prepared(scene.scenarios(charts)):
            return
    with asking:
        st.markdown(step.question.markdown(start.look_up))
        prediction(attempt, start)
    with st.container(gap="xsmall"):
        if charts:
            _charts(scene, charts, attempt.revealed)
    # Always there, so that Terms keeps its place: moved, it would pull the page to the last term clicked.
    texts, answer = [step.question], st.container()
    if attempt.revealed:
        paragraphs = scene.explanation()
        texts += [*paragraphs, *(choice.reply for choice in step.choices)]
        with (
            answer,
            dragging.waiting("explanation"),
            st.container(key="lesson_explanation", width=_TEXT_WIDTH),
        ):
            st.markdown("\n\n".join(text.markdown(scene.look_up) for text in paragraphs))
            for claim in scene.broken_claims():
                st.error(plain(f"{claim.holds.place}: This claim is false here: {claim.says}"))
        with answer.container(horizontal=True, vertical_alignment="center"):
            next_button(lessons, lesson, at)
            _explore_links(scene)
            st.button("Start again", key="lesson_restart", type="tertiary", on_click=attempt.restart)
    _terms(texts)
    place = {"lesson": lesson.name, "lesson_step": str(at + 1)}
    dragging.follow(
        place | {key: as_text(value) for key, value in attempt.values.items()}, figures.panels(step)
    )


def _prepared(scenarios: Sequence[Scenario]) -> bool:
    """False while slow work waits to be asked for; the page then says so."""
    work.wait_for_engines()
    seconds = sum(results.fit(scenario).seconds for scenario in scenarios)
    remedy = "Smaller data in the lesson's file would make it quicker."
    fit_all = partial(results.fit_all, scenarios)
    return bool(work.run(fit_all, key="lesson_fits", what="This step", seconds=seconds, remedy=remedy))


def _charts(scene: Scene, charts: Sequence[Chart], revealed: bool) -> None:
    """Variants stand side by side; without them, the charts do. Cautions could give an answer away."""
    variants = scene.step.variants
    if len(variants) == 1:
        for one, column in zip(charts, st.columns(len(charts)), strict=True):
            with column:
                _chart(scene, one, variants[0])
        if revealed:
            _cautions(scene, variants[0])
        return
    for variant, column in zip(variants, st.columns(len(variants), gap="xsmall"), strict=True):
        with column, st.container(gap=None):
            st.markdown(f"**{plain(variant.label)}**", text_alignment="center")
            for one in charts:
                if not one.lines:
                    _chart(scene, one, variant)
            if revealed:
                _cautions(scene, variant)
    for one in charts:
        if one.lines:
            _chart(scene, one, variants[0])


def _chart(scene: Scene, one: Chart, variant: Variant) -> None:
    name = next(name for name, panel in figures.panels(scene.step).items() if panel == (one, variant))
    chart(figures.figure(scene, one, variant), name, figures.description(one), toolbar=False)


def _cautions(scene: Scene, variant: Variant) -> None:
    place = dragging.waiting(f"cautions_{scene.step.variants.index(variant)}")
    for caution in scene.result(variant).post.cautions:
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


def _terms(texts: Sequence[Text]) -> None:
    if terms := sorted({term for text in texts for term in text.terms}, key=str.casefold):
        with st.container(key="lesson_terms", width=_TEXT_WIDTH, gap="xsmall"):
            st.subheader("Terms", anchor=TERMS_ANCHOR)
            st.markdown(definitions(terms))
