"""While a slider is held, the page shows what it will show once the slider is let go."""

import json
import re

import pytest
from playwright.sync_api import expect

_ROUTE = "**/bvs-frame"
_SHAPES = """box => [...box.querySelectorAll('.cartesianlayer .trace path')]
    .filter(path => !path.classList.contains('js-line'))
    .flatMap(path => Object.values(path.getBoundingClientRect().toJSON()))"""


def traces(visitor, chart):
    return {each.get("name"): each for each in json.loads(visitor.charts()[chart])}


def caught_up(visitor, key):
    """Waits for the frame of the stop at which the slider is held."""
    page, stop = visitor.page, visitor.slider_text(key).inner_text().replace(",", "")
    page.wait_for_function(
        "([key, stop]) => window.answered.some(link => link[key] === stop)",
        arg=[key.removeprefix("lesson_"), stop],
    )
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    expect(page.locator(".chart-note:not(:empty)")).to_have_count(0)


@pytest.fixture
def dragger(server, visit):
    def opened(link, **options):
        visitor = visit(f"{server}/{link}", **options)
        visitor.page.evaluate("""() => {
            const send = XMLHttpRequest.prototype.send;
            window.answered = [];
            XMLHttpRequest.prototype.send = function (body) {
                const note = () => this.response?.charts && answered.push(JSON.parse(body).link);
                this.addEventListener('load', note);
                send.call(this, body);
            };
        }""")
        return visitor

    return opened


def let_go(visitor):
    with visitor.changing():
        visitor.page.mouse.up()


@pytest.mark.parametrize(
    ("prior", "key"),
    [("point-mass", "tau2"), ("mixture", "phi"), ("susie", "rho"), ("sven", "w"), ("g", "n")],
)
def test_a_held_slider_shows_the_real_fit_against_its_start(dragger, prior, key):
    teacher = dragger(f"?prior={prior}")
    address, start, words = teacher.page.url, traces(teacher, "pips"), teacher.element("reading").inner_text()
    teacher.hold(key, 0.45)
    caught_up(teacher, key)
    held = {name: traces(teacher, name) for name in ("pips", "violins")}
    held_words = teacher.element("reading").inner_text()
    assert teacher.page.url == address
    assert held["pips"]["Start"]["y"] == start["Posterior"]["y"] != held["pips"]["Posterior"]["y"]
    assert held_words != words
    let_go(teacher)
    assert [name for name in held if "Start" in traces(teacher, name)] == []
    assert traces(teacher, "pips")["Posterior"] == held["pips"]["Posterior"]
    assert traces(teacher, "violins")["In (PIP)"] == held["violins"]["In (PIP)"]
    assert teacher.element("reading").inner_text().replace("\u2060", "") == held_words


@pytest.mark.parametrize(("link", "key"), [("prior=point-mass", "tau2"), ("prior=mixture&pi=0.1", "pi")])
def test_with_a_pin_the_very_shapes_on_screen_are_those_after_release(dragger, link, key):
    teacher = dragger(f"?{link}")
    teacher.press("pin", "Pin", chart="pips")
    names = ("pips", "violins", "prior_shape")

    def shown():
        shapes = [x for name in names for x in teacher.element(f"chart_{name}").evaluate(_SHAPES)]
        texts = [
            teacher.element(key).inner_text().replace("\u2060", "")
            for key in ("since_pin", "chart_prior_shape")
        ]
        return shapes, texts

    teacher.hold(key, 0.9 if key == "pi" else 0.6)
    caught_up(teacher, key)
    shapes, texts = shown()
    assert "has moved most" in texts[0]
    let_go(teacher)
    assert shown() == (pytest.approx(shapes, abs=1), texts)


def test_a_drag_that_ends_where_it_began_leaves_the_page_as_it_was(dragger):
    teacher = dragger("")
    before, home = (teacher.charts(), teacher.element("reading").inner_text()), teacher.place("tau2")
    teacher.hold("tau2", 0.8)
    caught_up(teacher, "tau2")
    teacher.page.mouse.move(*home)
    teacher.page.mouse.up()
    assert (teacher.settle().charts(), teacher.element("reading").inner_text()) == before


def test_a_held_arrow_key_is_followed_and_reruns_the_page_when_it_is_let_go(dragger):
    student = dragger("")
    student.element("tau2").get_by_role("slider").focus()
    for _ in range(13):
        student.page.keyboard.down("ArrowRight")
        student.page.wait_for_timeout(40)
    expect(student.slider_text("tau2")).to_have_text("500")
    caught_up(student, "tau2")
    held = traces(student, "pips")
    assert "Start" in held
    assert student.link.get("tau2") != "500"
    student.page.keyboard.up("ArrowRight")
    student.page.wait_for_url(re.compile("tau2=500"))
    assert traces(student.settle(), "pips")["Posterior"] == held["Posterior"]


def test_a_finger_is_followed_on_a_phone(dragger):
    student = dragger("", width=390, height=844, has_touch=True, is_mobile=True)
    expect(student.element("foot_slider")).to_be_visible()
    screen = student.settle().page.context.new_cdp_session(student.page)
    for kind, share in [("touchStart", None), ("touchMove", 0.5), ("touchMove", 0.7)]:
        x, y = student.place("tau2", share)
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    expect(student.slider_text("tau2")).not_to_have_text("1")
    student.page.wait_for_timeout(200)
    caught_up(student, "tau2")
    held = traces(student, "pips")
    with student.changing():
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert "Start" in held
    assert traces(student, "pips")["Posterior"] == held["Posterior"]


@pytest.mark.parametrize("tab", ["sets", "trace"])
def test_a_tabs_chart_follows_when_in_view_and_fades_when_not(dragger, tab):
    teacher = dragger(f"?rho=0.9&tab={tab}")
    teacher.hold("tau2", 0.1)
    expect(teacher.page.locator(f"[data-chart={tab}][data-behind]")).to_have_count(1)
    let_go(teacher)
    teacher.element(f"chart_{tab}").scroll_into_view_if_needed()
    before = teacher.charts()[tab]
    teacher.hold("tau2", 0.7)
    caught_up(teacher, "tau2")
    held = teacher.charts()[tab]
    let_go(teacher)
    assert teacher.charts()[tab] == held != before


def test_a_lessons_charts_follow(dragger):
    student = dragger("lessons?lesson=vague-slab")
    student.element("lesson_reveal").get_by_role("button").click()
    expect(student.element("lesson_explanation")).to_be_visible()
    before, words = student.settle().charts(), student.element("lesson_explanation").inner_text()
    student.hold("lesson_tau2", 0.75)
    caught_up(student, "lesson_tau2")
    held = student.charts()
    assert student.element("lesson_explanation").inner_text() == words
    student.page.mouse.up()
    expect(student.element("lesson_explanation")).not_to_have_text(words, use_inner_text=True)
    assert student.settle().charts() == held != before


def test_where_a_fit_is_too_slow_the_charts_say_that_they_are_behind(dragger):
    teacher = dragger("?prior=susie&n=2000")
    teacher.hold("p", 0.99)
    expect(teacher.element("chart_pips").get_by_role("status")).to_contain_text("Too slow to follow")
    expect(teacher.page.locator("[data-chart=violins][data-behind]")).to_have_count(1)
    teacher.page.mouse.move(*teacher.place("p", 0.3))
    caught_up(teacher, "p")
    expect(teacher.page.locator("[data-chart=violins][data-behind]")).to_have_count(0)


def test_without_the_route_a_slider_acts_when_it_is_let_go(server, visit):
    teacher = visit(server)
    teacher.page.route(_ROUTE, lambda request: request.fulfill(status=404))
    before = teacher.charts()
    with teacher.page.expect_response(_ROUTE):
        teacher.hold("tau2", 0.8)
    assert teacher.settle().charts() == before
    let_go(teacher)
    assert teacher.charts() == visit(teacher.page.url).charts() != before
