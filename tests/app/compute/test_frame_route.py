"""The route that serves a dragged slider's frames."""

import asyncio
import json
import threading
from urllib.parse import parse_qsl

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as some
from starlette.applications import Starlette

import bvs_core as bvs
from bvs_app.compute import cache, frames, route
from bvs_app.compute.previews import Previews
from bvs_app.compute.queues import Turnstile
from bvs_app.state import visit
from bvs_app.text import plain
from bvs_core import links
from bvs_core.priors import PRIORS
from support.pages import opened, page_at, put, ran


@pytest.fixture(autouse=True)
def _loaded(monkeypatch):
    opened("p=3")
    monkeypatch.setattr(frames, "_OVERRUN_SECONDS", 600)  # however slow the computer
    monkeypatch.setattr(frames._PREVIEWS, "_patience", 600)


def posted(body, secret="", path=f"/{route.NAME}"):
    """The status and the text of the answer."""
    content, sent = body if isinstance(body, bytes) else json.dumps(body).encode(), []
    scope = {"type": "http", "method": "POST", "path": path, "headers": [(b"x-visitor", secret.encode())]}

    async def receive():
        return {"type": "http.request", "body": content}

    async def send(message):
        sent.append(message)

    asyncio.run(Starlette(routes=[route.ROUTE])(scope, receive, send))
    return sent[0]["status"], sent[1]["body"].decode()


def asked(query, secret="", charts=("pips",), **more):
    return posted({"link": dict(parse_qsl(query)), "charts": list(charts), **more}, secret)


def components(page):
    return [json.loads(each.proto.json) for each in page.get("bidi_component")]


def figures(page):
    return {each["name"]: each["figure"] for each in components(page) if "figure" in each}


def frame_at(page, key, stop):
    """What the page's own browser would be sent, with that slider held at that stop."""
    (told,) = (each for each in components(page) if "secret" in each)
    slider = told["sliders"][key]
    assert stop in slider.get("stops", slider["labels"])
    request = {"link": told["link"] | {slider["parameter"]: stop}, "charts": list(figures(page))}
    status, text = posted(request, told["secret"])
    assert status == 200, text
    return json.loads(text)


@pytest.mark.parametrize("view", ["", "tab=trace&truth=false&pin.prior=susie", "present=sets+pips&level=0.8"])
@pytest.mark.parametrize("prior", PRIORS)
def test_a_frame_is_the_page_after_release(prior, view, monkeypatch):
    page = opened(f"prior={prior}&rho=0.6&{view}")
    before, frame = figures(page), frame_at(page, "phi", "0.11")
    monkeypatch.setattr(cache, "_entries", {})  # so that the page computes its own
    assert frame["charts"] == figures(put(page, "phi", 0.11)) != before
    shown = " ".join(each.value for each in [*page.markdown, *page.caption])
    expected = [text for key, text in frame["texts"].items() if key != "violin_key" or "present" not in view]
    assert [text for text in expected if plain(text) not in shown] == []


def test_a_frame_has_the_exact_answer_and_the_second_block():
    page = opened("prior=sven&p=5&two_blocks=true&p2=5&exact=true")
    frame = frame_at(page, "w2", "0.02")
    assert frame["charts"] == figures(put(page, "w2", 0.02))
    assert '"Exact"' in frame["charts"]["pips"]


def test_a_lessons_frame_is_its_page_after_release():
    page = ran(page_at("lesson=vague-slab", name="lessons").button(key="lesson_reveal").click())
    before, frame = figures(page), frame_at(page, "lesson_tau2", "10000")
    assert frame["charts"] == figures(put(page, "lesson_tau2", 10_000.0)) != before


def test_doubts_and_clashes_are_never_left_unsaid():
    notes = [
        json.loads(asked(query)[1])["note"]
        for query in ("p=8", "prior=mixture&sampler=single-site&draws=20&rho=0.9", "p=2&n_effects=3")
    ]
    assert [note.split(".")[0] for note in notes] == ["", "This fit is in doubt", "These settings clash"]


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("n=1e9", "n must be a whole number from 10 to 5000"),
        ("K=3", "no setting of this prior"),
        ("level=2", "level must be"),
        ("pin.draws=1e9", "draws must be"),
        ("data=../secret", "data must be one of"),
        ("lesson=none", "no such lesson"),
        ("lesson=vague-slab&tau2=123", "no stop at"),
        ("lesson=vague-slab&n=5000", "no “n” here"),
        ("prior=g&method=exact&p=8&g=zellner-siow&tab=sets", "“tab”"),
    ],
)
def test_only_what_a_link_may_ask_for_is_taken(query, cause):
    status, text = asked(query)
    assert (status, cause in text) == (400, True), text


@pytest.mark.parametrize(
    "body", [b"", b"\xff", b"[" * 9000, b" " * 20_000, {"link": {"n": 5}, "charts": []}, [1]]
)
def test_a_malformed_request_is_refused(body):
    assert posted(body)[0] == 400


@settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    some.dictionaries(
        some.sampled_from(["n", "p", "beta", "trace", "present", "pin.p", "rho"]),
        some.text("01-.,e x", max_size=3),
    )
)
def test_no_link_ends_in_an_error_of_the_server(link):
    assert posted({"link": {"prior": "susie"} | link, "charts": ["pips", "trace"]})[0] in (200, 400, 422)


@pytest.mark.parametrize(
    "query", ["method=exact", "prior=susie&n=2000&p=5000", "p=500&draws=20000", "pin.method=exact"]
)
def test_slow_work_is_refused_before_any_is_done(query, monkeypatch):
    monkeypatch.setattr(cache, "_entries", {})
    assert asked(query)[0] == 422
    assert not cache._entries


def test_a_fit_that_outlasts_its_estimate_is_given_up(monkeypatch):
    monkeypatch.setattr(frames, "_OVERRUN_SECONDS", -1)
    assert asked("prior=susie&seed=31337")[0] == 422


def test_an_uploads_frames_go_to_its_own_visitor_alone():
    owner, stranger, simulated = visit.Visit(), visit.Visit(), bvs.simulate(40, 2)
    visit.BY_SECRET.update({each.secret: each for each in (owner, stranger)})
    owner.draft.shared[links.UPLOAD] = bvs.Dataset(simulated.X, simulated.y, names=["income", "debt"])
    status, text = asked("data=upload", owner.secret)
    assert (status, "income" in text) == (200, True)
    for secret in ("", "a guess", stranger.secret):
        assert asked("data=upload", secret)[0] == asked("pin.data=upload", secret)[0] == 403
        assert asked("p=3", secret, start={"data": "upload"})[0] == 403


def test_the_route_is_there_below_any_base_path():
    assert posted({"link": {"p": "3"}, "charts": []}, path=f"/lab/{route.NAME}")[0] == 200


def test_the_newest_request_wins_and_pages_go_first():
    pages, done = Turnstile(patience=600), []
    line = Previews(pages, patience=600)

    def work(name):
        return lambda: done.append(name) or name

    with pages.passed():
        old, other, new = (line.ask(who, work(name)) for who, name in ("a1", "b2", "a3"))
        ahead = line.ask("c", work("4"), ahead=True)
        assert (old.result(60), ahead.result(60)) == (None, None)
        threading.Event().wait(0.1)
        done.append("page")
    assert (new.result(60), other.result(60)) == ("3", "2")
    assert done == ["page", "3", "2"]
    assert line.ask("c", work("5"), ahead=True).result(60) == "5"


def test_a_frame_that_has_waited_too_long_is_not_computed():
    done = []
    assert Previews(Turnstile(600), patience=0).ask("a", lambda: done.append("a") or "a").result(60) is None
    assert not done
