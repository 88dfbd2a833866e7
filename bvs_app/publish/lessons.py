"""Lessons as one file: every step at every stop of its controls."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from bvs_core.arrays import Progress
from bvs_core.lessons import figures
from bvs_core.lessons.fields import LessonError
from bvs_core.lessons.lesson import Control, Lesson, Step
from bvs_core.lessons.prompt import MOST_CHARACTERS, prompt
from bvs_core.lessons.quantities import Fitted
from bvs_core.lessons.scene import Scene
from bvs_core.plots.quick import as_json, as_spec

from ..state.sliders import grid
from .markup import as_html, as_inline_html
from .page import packed, page
from .stage import Dial, Stage, thinned

_STOPS = 15  # of a control that lists none
_FITS_KEPT = 100  # enough for a path: each variant at each stop of the first control


def _dial(control: Control) -> Dial:
    setting, stops = control.parameter.setting, list[Any](control.stops)
    if not stops and setting.slider and setting.domain:
        stops = thinned(grid(setting.slider, setting.domain.whole), float(control.start), _STOPS)
        stops = [int(stop) if setting.domain.whole else stop for stop in stops]
    stops = stops or list(setting.choices or (False, True))
    return Dial(control.parameter, stops, list(map(control.label, stops)), control.start)


def _frame(stage: Stage, scene: Scene) -> dict[str, Any]:
    step, explanation = scene.step, "\n\n".join(text.markdown(scene.look_up) for text in scene.explanation())
    drawn = {name: figures.figure(scene, *panel) for name, panel in figures.panels(step).items()}
    return {
        "charts": {name: stage.pooled(as_json(as_spec(figure))) for name, figure in drawn.items()},
        "explanation": stage.pooled(as_html(explanation)),
        "cautions": [list(map(str, scene.result(variant).post.cautions)) for variant in step.variants],
        "complaints": scene.complaints(),
        "terms": scene.terms(revealed=True),
    }


def _step(step: Step, stage: Stage, framed: Callable[[dict[str, Any]], None]) -> dict[str, Any]:
    """A mistake at the controls' start is raised. One at another stop takes that frame's place."""
    start = Scene(step, step.start, lru_cache(_FITS_KEPT)(lambda one: Fitted(one, one.fit())))
    asked = prompt(start)
    for values in stage.positions():
        try:
            stage.frames.append(_frame(stage, start.moved(values)))
        except LessonError as error:
            if values == step.start:
                raise
            stage.frames.append({"refusal": str(error)})
        framed(stage.frames[-1])
    return {
        "stage": stage.content(),
        "kind": asked.kind,
        "question": as_html(asked.question),
        "labels": list(map(as_inline_html, asked.labels)),
        "bounds": asked.bounds,
        "mostCharacters": MOST_CHARACTERS,
        "entries": [asked.entry(given) for given in (*range(len(asked.labels)), None) if step.replies],
        "verdicts": {outcome: (tone, as_html(text)) for outcome, (tone, text) in asked.verdicts.items()},
        "layouts": [figures.layout(step, revealed) for revealed in (False, True)],
        "descriptions": {
            name: figures.description(chart) for name, (chart, _) in figures.panels(step).items()
        },
        "terms": start.terms(revealed=False),
    }


def publish_lessons(lessons: Sequence[Lesson], title: str, progress: Progress) -> tuple[str, list[str]]:
    """The file, and the mistakes that a student would meet in it."""
    stages = [[Stage(list(map(_dial, step.controls.values()))) for step in one.steps] for one in lessons]
    every = [stage for own in stages for stage in own]
    total, problems, parts, outline = sum(map(len, every)), list[str](), list[str](), []

    def framed(frame: dict[str, Any]) -> None:
        problems.extend([frame["refusal"]] if "refusal" in frame else frame["complaints"])
        progress(sum(len(stage.frames) for stage in every) / total)

    for lesson, own in zip(lessons, stages, strict=True):
        steps = []
        for at, (step, stage) in enumerate(zip(lesson.steps, own, strict=True)):
            steps.append(
                {"title": step.title, "key": lesson.key(at) if step.replies else None, "part": len(parts)}
            )
            parts.append(packed(_step(step, stage, framed)))
        outline.append({"name": lesson.name, "title": lesson.title, "steps": steps})
    file = page(title, ["ui/record.js", "publish/browser/lessons.js"], {"lessons": outline}, parts)
    return file, list(dict.fromkeys(problems))
