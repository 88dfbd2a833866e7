"""Published files, opened from disk with the network off."""

import io
import json
import re
from functools import cache
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from bvs_app import cli
from bvs_core.frames import Frame, Look, Result
from bvs_core.lessons import figures
from bvs_core.lessons.catalogue import BUNDLED, read_catalogue
from bvs_core.lessons.quantities import Fitted
from bvs_core.lessons.scene import Scene
from bvs_core.lessons.text import Number, Text
from bvs_core.links import as_text, from_link
from bvs_core.plots.quick import as_json, as_spec
from support.dashboard import downloaded
from support.published import numbers, publish

LESSONS = read_catalogue([BUNDLED]).lessons
MARKUP = "</title></script><img src=x onerror=alert(1)> $script"
_DRAWN = """() => Object.fromEntries([...document.querySelectorAll('[data-chart]')].map(
    plot => [plot.dataset.chart, plot.querySelector('.main-svg') && plot.data]))"""
fit = cache(lambda scenario: Fitted(scenario, scenario.fit()))


@pytest.fixture
def offline(chromium):
    """Opens a file. The test fails if the page asks for anything else, or has an error."""
    contexts, faults = [], []

    def opened(path, link="", width=1366, height=768, **options):
        contexts.append(
            chromium.new_context(viewport={"width": width, "height": height}, offline=True, **options)
        )
        page = contexts[-1].new_page()
        page.on(
            "request",
            lambda one: one.url.startswith((path.parent.as_uri(), "blob:")) or faults.append(one.url),
        )
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(f"{path.as_uri()}#{link}")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not faults


def link_of(page):
    return dict(parse_qsl(urlsplit(page.evaluate("location.href")).fragment))


def assert_drawn(page, expected):
    """The charts on screen hold the numbers of these figures."""
    drawn = page.evaluate(_DRAWN)
    for name, spec in expected.items():
        traces = json.loads(as_json(spec))["data"]
        assert [one.get("name") for one in drawn[name]] == [one.get("name") for one in traces], name
        for shown, own in zip(drawn[name], traces, strict=True):
            for axis in {"x", "y", "z"} & own.keys():
                np.testing.assert_array_equal(numbers(shown[axis]), numbers(own[axis]), name)


def assert_the_librarys(page, scene):
    panels = figures.panels(scene.step)
    assert_drawn(page, {name: as_spec(figures.figure(scene, *panel)) for name, panel in panels.items()})
    text = re.sub(r"\s", "", page.locator(".explanation").text_content())
    for part in (part for one in scene.explanation() for part in one.parts if isinstance(part, Number)):
        assert re.sub(r"\s", "", Text((part,)).markdown(scene.look_up)) in text
    assert not re.search(r"[$\\]|\*\*|\]\(", text)
    cautions = [one for variant in scene.step.variants for one in scene.result(variant).post.cautions]
    assert page.locator(".box.caution").all_text_contents() == cautions


def test_a_student_goes_through_every_lesson_and_the_teacher_tallies(offline, tmp_path, capsys):
    lab = publish(tmp_path / "lab.html")
    assert lab.stat().st_size < 15e6
    page, marks = offline(lab), {}
    steps = [(lesson, at) for lesson in LESSONS.values() for at in range(len(lesson.steps))]
    for count, (lesson, at) in enumerate(steps):
        step, choice = lesson.steps[at], count % len(lesson.steps[at].choices)
        expect(page.locator(".verdict, .explanation")).to_have_count(0)
        expect(page.get_by_role("heading", name=lesson.title)).to_be_in_viewport()
        page.locator("button.choice").nth(choice).press("Enter")
        marks[f"{lesson.name} {at + 1} right"] = step.choices[choice].correct
        expect(page.locator(".verdict")).to_contain_text(
            "Right: " if step.choices[choice].correct else "You chose"
        )
        scene = Scene(step, step.start, fit)
        assert_the_librarys(page, scene)
        for chart in page.locator("[data-chart]").all()[:2]:
            expect(chart).to_be_in_viewport(ratio=0.95)
        for key, control in step.controls.items():
            end = 0 if control.start == control.stops[-1] else -1
            page.locator(f"input[name={key}]").press("End" if end else "Home")
            assert_the_librarys(page, scene := scene.moved({key: control.stops[end]}))
            assert link_of(page)[f"lesson_{key}"] == as_text(control.stops[end])
        if count + 1 < len(steps):
            page.get_by_role("button", name="Next ").click()
    page.reload()
    expect(page.get_by_text("That was the last lesson")).to_be_visible()
    assert_the_librarys(page, scene)
    expect(page.locator("nav a", has_text="✓")).to_have_count(len(LESSONS))
    expect(page.locator(".record-score")).to_contain_text(f"Score: {sum(marks.values())} of {len(steps)}")

    page.get_by_label("Your name").fill("=Student Ö")
    (tmp_path / "mine.json").write_bytes(downloaded(page, page.get_by_role("button", name="Hand in")))
    capsys.readouterr()
    cli.main(["tally", str(tmp_path / "mine.json")])
    (row,) = pd.read_csv(io.StringIO(capsys.readouterr().out)).to_dict("records")
    assert row.items() >= {"name": "'=Student Ö", "vague-slab 1": "It falls towards 0", **marks}.items()

    page.get_by_role("button", name="Start again").click()
    page.get_by_role("button", name="Erase my answers").click()
    expect(page.locator("nav a", has_text="✓").or_(page.locator(".verdict"))).to_have_count(0)


@pytest.fixture(scope="module")
def own_lessons(tmp_path_factory):
    flags = ["--lessons", Path(__file__).parents[1] / "lessons_v2", "--title", MARKUP]
    return publish(tmp_path_factory.mktemp("published") / "own.html", *flags)


def test_a_number_and_sentences_on_a_phone_in_the_dark(offline, own_lessons):
    page = offline(
        own_lessons, "lesson=nothing", 390, 844, is_mobile=True, has_touch=True, color_scheme="dark"
    )
    expect(page.get_by_text("no lesson called “nothing”")).to_be_visible()
    for typed, verdict in (("2", "not close enough"), ("1.55", "Right: 1.5")):
        page.get_by_label("Your answer").fill(typed)
        page.keyboard.press("Enter")
        expect(page.locator(".verdict")).to_contain_text(verdict)
        assert not Axe().run(page).violations_count
        page.get_by_role("button", name="Ask again").click()
    page.get_by_role("button", name="Sentences").click()
    page.get_by_label("in a few sentences").fill(MARKUP)
    page.get_by_role("button", name="Answer", exact=True).click()
    expect(page.get_by_text(f"Your answer: {MARKUP}")).to_be_visible()
    assert MARKUP in page.title()
    assert page.evaluate("[document.images.length, document.documentElement.scrollWidth]") == [0, 390]
    expect(page.locator("body")).to_have_css("background-color", "rgb(17, 21, 27)")
    page.get_by_text("Lessons and your record").click()
    page.get_by_label("Your name").fill("B")
    answers = json.loads(downloaded(page, page.get_by_role("button", name="Hand in")))["answers"].values()
    assert [(one["answer"], one["right"]) for one in answers] == [(2, False), (MARKUP, None)]


def test_it_works_in_a_frame_that_allows_it_nothing_but_scripts(offline, own_lessons):
    course = own_lessons.with_name("course.html")
    course.write_text(
        '<iframe src="own.html" sandbox="allow-scripts allow-downloads" width="1200" height="700"></iframe>'
    )
    page = offline(course)
    frame = page.frame_locator("iframe")
    frame.get_by_role("button", name="Reveal").click()
    frame.get_by_role("slider").press("End")
    expect(frame.locator(".explanation")).to_contain_text("The prior expects 3,")
    expect(frame.get_by_text("hand in before you leave")).to_be_visible()
    frame.get_by_label("Your name").fill("C")
    assert json.loads(downloaded(page, frame.get_by_role("button", name="Hand in")))["name"] == "C"


def test_a_handout_follows_its_sliders_and_pins(offline, tmp_path):
    flags = [
        "--link",
        "p=12",
        "--priors",
        "point-mass,susie,horseshoe",
        "--sliders",
        "tau2,phi",
        "--stops",
        4,
    ]
    page = offline(publish(tmp_path / "handout.html", *flags, "--text", MARKUP))

    def result():
        link = {key: text for key, text in link_of(page).items() if not key.startswith("pin.")}
        scenario = from_link(link | {"p": "12"})[0]
        return Result(scenario, scenario.fit())

    def heights(chart):
        return [numbers(trace["y"]) for trace in page.evaluate(_DRAWN)[chart][:2]]

    expect(page.locator(".sentence")).to_have_text(Frame(*(start := result()), Look()).sentence)
    expect(page.get_by_text(MARKUP)).to_be_visible()
    expect(page.locator("[data-chart=violins]")).to_be_in_viewport(ratio=1)
    assert_drawn(
        page, {name: Frame(*start, Look()).chart(name) for name in ("pips", "violins", "sets", "trace")}
    )
    assert not Axe().run(page).violations_count

    track = page.locator("input[name=tau2]").bounding_box()
    page.mouse.move(track["x"] + track["width"] - 4, track["y"] + track["height"] / 2)
    page.mouse.down()
    held = heights("pips")
    page.mouse.up()
    wide = result()
    assert held == [pytest.approx(start.post.pip), pytest.approx(wide.post.pip)]
    assert_drawn(page, {"pips": Frame(*wide, Look()).chart("pips")})

    page.get_by_role("button", name="Pin").click()
    page.get_by_role("button", name="SuSiE").click()
    expect(page.locator("input[name=tau2]")).to_have_count(0)
    page.reload()
    frame = Frame(*result(), Look(), pinned=wide)
    expect(page.locator(".since")).to_contain_text(frame.since_the_pin.partition(". ")[2])
    assert heights("pips") == [pytest.approx(wide.post.pip), pytest.approx(frame.post.pip)]
    page.get_by_role("button", name="Horseshoe").click()
    expect(page.locator(".sentence")).to_contain_text("Horseshoe keeps every variable")
    assert [page.evaluate(_DRAWN)[name][0]["name"] for name in ("pips", "violins")] == [
        "Shrinkage κ",
        "Pinned",
    ]
