"""From a request on the frame route to its frame, as JSON."""

import json
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from http import HTTPStatus
from typing import Any, NamedTuple

from bvs_core import links
from bvs_core.datasets.dataset import Dataset
from bvs_core.errors import InputError, quoted
from bvs_core.frames import CHARTS, Frame, Result
from bvs_core.lessons import figures
from bvs_core.lessons.catalogue import read_catalogue
from bvs_core.lessons.scene import Scene
from bvs_core.links import Draft, Values
from bvs_core.plots.quick import as_json, as_spec
from bvs_core.plots.style import Spec
from bvs_core.posterior.diagnostics.accuracy import why_no_exact
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ..state import visit
from ..state.lesson_folders import FOLDERS
from ..state.link_parameters import VIEW
from ..state.link_parameters.explore import FRAME_VIEW, look_of
from . import lessons, queues, results
from .previews import Previews

MOST_SECONDS = 0.4  # that a frame is expected to take. Slower work waits for the slider's release
_OVERRUN_SECONDS = 1  # since the estimates are rough
_SECONDS_A_CELL = 1e-7  # to simulate data and to pass over them for the charts
_DOUBT = "This fit is in doubt. Let go to read why."
_CLASH = "These settings clash. Let go to read why."

Link = dict[str, str]

_PREVIEWS = Previews[str](queues.PAGES)


class Refused(Exception):
    def __init__(self, status: HTTPStatus, reason: str) -> None:
        self.status, self.reason = status, reason


class _Plan(NamedTuple):
    fits: Sequence[Scenario]
    draw: Callable[[], str]


def answer(request: Any, secret: str) -> Future[str | None]:
    """Checks a request without computing anything, and then puts it in line. It may raise `Refused`."""
    here = visit.BY_SECRET.get(secret)
    try:
        link, start, charts = _parts(request)
        upload = here.draft.upload if here else None
        plan = _of_lesson(link, charts) if "lesson" in link else _of_explore(link, start, charts, upload)
    except InputError as error:
        raise Refused(HTTPStatus.BAD_REQUEST, str(error)) from None
    if sum(map(_seconds, set(plan.fits))) > MOST_SECONDS:
        raise _too_slow()
    return _PREVIEWS.ask(secret if here else "", lambda: _carried_out(plan), bool(request.get("ahead")))


def _too_slow() -> Refused:
    return Refused(HTTPStatus.UNPROCESSABLE_ENTITY, "This fit is too slow to follow a slider.")


def _parts(request: Any) -> tuple[Link, Link | None, list[str]]:
    def is_link(value: Any) -> bool:
        return isinstance(value, dict) and all(isinstance(text, str) for text in value.values())

    given = request if isinstance(request, dict) else {}
    link, start, charts = (given.get(key) for key in ("link", "start", "charts"))
    named = isinstance(charts, list) and all(isinstance(name, str) for name in charts)
    if not (is_link(link) and (start is None or is_link(start)) and named):
        raise InputError("A request needs a link, whose values are text, and a list of charts.")
    return given["link"], start, list(dict.fromkeys(given["charts"]))


def _seconds(scenario: Scenario) -> float:
    n, p = results.size(scenario)
    return results.fit(scenario).seconds + _SECONDS_A_CELL * n * p


def _carried_out(plan: _Plan) -> str:
    deadline = time.monotonic() + _OVERRUN_SECONDS

    def watched(share: float) -> None:
        if share < 1 and time.monotonic() > deadline:
            raise _too_slow()

    try:
        results.fit_all(plan.fits, watched)
        return plan.draw()
    except InputError as error:
        raise Refused(HTTPStatus.BAD_REQUEST, str(error)) from None


def _as_json(charts: Mapping[str, Spec], texts: Mapping[str, str], note: str) -> str:
    """Each figure is text, just as a page sends it."""
    return json.dumps(
        {"charts": {name: as_json(spec) for name, spec in charts.items()}, "texts": texts, "note": note}
    )


class _Explored(NamedTuple):
    draft: Draft
    view: Values
    pin: Link


def _read(link: Link, upload: Dataset | None) -> _Explored:
    """As the address bar reads it, but with no stand-in for a bad value."""
    rest, problems = dict(link), list[str]()
    view: Values = {key: rest.pop(key) for key in FRAME_VIEW if key in rest and key not in VIEW}
    for key in VIEW.keys() & FRAME_VIEW:
        links.take(VIEW[key], rest, view, problems)
    pin = visit.take_pin(rest)
    draft, more = Draft.read(rest)
    for problem in problems + more:
        raise InputError(problem.partition(" It is set to")[0])
    if draft.uploaded and upload is None:
        raise Refused(HTTPStatus.FORBIDDEN, "Only the visitor who uploaded a file can have its frames.")
    draft.shared[links.UPLOAD] = upload
    return _Explored(draft, view, pin)


def _of_explore(link: Link, start: Link | None, charts: list[str], upload: Dataset | None) -> _Plan:
    _check_names(charts, CHARTS)
    draft, view, pin = _read(link, upload)
    earlier = [_read(each, upload).draft for each in [pin or start] if each]
    planned, look = [each.scenario() for each in (draft, *earlier)], look_of(view)
    scenarios, clashes = [scenario for scenario, _ in planned], planned[0][1]

    def draw() -> str:
        now, *ghost = (Result(each, results.fit(each).result()) for each in scenarios)
        pinned, begun = (ghost[0] if ghost and is_pin else None for is_pin in (bool(pin), not pin))
        frame = Frame(*now, look, pinned, begun, _exact(now) if view.get("exact") else None)
        note = _CLASH if clashes else _DOUBT if now.post.cautions else ""
        return _as_json({name: frame.chart(name) for name in charts}, frame.texts, note)

    return _Plan(scenarios, draw)


def _exact(now: Result) -> Posterior | None:
    """A slow one is left out until the slider is let go."""
    if now.post.method.is_exact or why_no_exact(now.post.data, now.scenario.prior):
        return None
    job = results.fit(results.enumerated(now.scenario))
    return job.result() if job.seconds <= MOST_SECONDS else None


def _of_lesson(link: Link, charts: list[str]) -> _Plan:
    rest = dict(link)
    lesson = read_catalogue(FOLDERS).lessons.get(rest.pop("lesson"))
    steps = {str(number): step for number, step in enumerate(lesson.steps if lesson else (), 1)}
    if (step := steps.get(rest.pop("lesson_step", "1"))) is None:
        raise InputError("There is no such lesson or step.")
    _check_names(list(rest), step.controls)
    values = {key: step.controls[key].value_of(text) for key, text in rest.items()}
    scene, panels = Scene(step, step.start | values, lessons.fitted), figures.panels(step)
    _check_names(charts, panels)

    def draw() -> str:
        doubtful = any(scene.result(variant).post.cautions for variant in step.variants)
        drawn = {name: as_spec(figures.figure(scene, *panels[name])) for name in charts}
        return _as_json(drawn, {}, _DOUBT if doubtful else "")

    return _Plan(scene.scenarios([panels[name][0] for name in charts]), draw)


def _check_names(names: Sequence[str], known: Mapping[str, Any]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"There is no {quoted(name)} here.")
