"""A student goes through every lesson, and a teacher opens the links of the plan."""

import re

from playwright.sync_api import expect

from bvs_core.lessons.catalogue import BUNDLED, read_catalogue
from support.dashboard import downloaded

LESSONS = read_catalogue([BUNDLED]).lessons


def click(visitor, key):
    visitor.element(key).get_by_role("button").click()


def move_first_control(visitor, step):
    """By keyboard, to the end that is further from the start."""
    key, control = next(iter(step.controls.items()))
    text = visitor.element("lesson_explanation")
    before, rightwards = text.text_content(), control.stops.index(control.start) < len(control.stops) / 2
    slider = visitor.element(f"lesson_{key}").get_by_role("slider")
    slider.press("ArrowRight" if rightwards else "ArrowLeft")
    expect(text).not_to_have_text(before)
    visitor.settle()


def test_a_student_goes_through_every_lesson(server, visit):
    student = visit(f"{server}/lessons")
    page, steps = student.page, [(one, step) for one in LESSONS.values() for step in one.steps]
    for at, (lesson, step) in enumerate(steps):
        expect(page.get_by_role("heading", name=lesson.title)).to_be_in_viewport()
        expect(student.element("lesson_explanation")).to_have_count(0)
        choice = at % len(step.choices)
        click(student, f"lesson_choice_{choice + 1}")
        verdict = "Right: " if step.choices[choice].correct else "You chose"
        expect(student.element("lesson_question")).to_contain_text(verdict)
        expect(student.element("lesson_restart")).to_be_visible()
        assert student.settle().charts()
        if step.controls:
            move_first_control(student, step)
        expect(page.locator('.katex-error, [data-testid="stAlertContentError"]')).to_have_count(0)
        assert not re.search(r"\$|\*\*|\]\(", student.element("lesson_explanation").inner_text())
        if at + 1 < len(steps):
            with student.changing():
                click(student, "lesson_next")
    expect(page.get_by_text("That was the last lesson")).to_be_visible()


def test_terms_the_glossary_and_the_way_into_explore(server, visit):
    teacher = visit(f"{server}/lessons?lesson=vague-slab")
    page = teacher.page
    click(teacher, "lesson_reveal")
    expect(teacher.element("lesson_question")).to_contain_text("The answer: It falls towards 0")
    move_first_control(teacher.settle(), LESSONS["vague-slab"].steps[0])
    term = teacher.element("lesson_question").get_by_role("link", name="PIP").first
    expect(term).to_have_attribute("title", re.compile("^Posterior inclusion probability"))
    term.click()
    expect(teacher.element("lesson_terms")).to_be_in_viewport()
    explorer = visit(page.get_by_role("link", name="Open in Explore").evaluate("link => link.href"))
    expect(explorer.element("chart_violins")).to_be_visible()
    assert {"p": "8", "method": "exact", "pi": "0.5"}.items() <= explorer.link.items()
    expect(explorer.slider_text("tau2")).to_have_text("1")
    page.get_by_role("button", name="Glossary").click()
    expect(page.get_by_text("Effective sample size: how many")).to_be_attached()


def test_an_answer_outlasts_a_reload_and_reaches_the_tally(server, visit):
    student = visit(f"{server}/lessons?lesson=vague-slab&lesson_tau2=1000")
    page, score = student.page, student.page.locator(".record-score")
    click(student, "lesson_choice_2")
    expect(score).to_contain_text("Score: 0 of 1")
    page.reload()
    expect(student.element("lesson_question")).to_contain_text("You chose “It hardly changes”")
    expect(student.element("lesson")).to_contain_text("A vaguer slab is not safer ✓")
    expect(student.slider_text("lesson_tau2")).to_have_text("1,000")

    page.get_by_label("Your name").fill("Student A")
    content = downloaded(page, page.get_by_role("button", name="Hand in"))
    page.get_by_text("For teachers").click()
    file = {"name": "a.json", "mimeType": "application/json", "buffer": content}
    student.element("handed_in").locator("input").set_input_files(file)
    table = downloaded(page, student.element("download_tally").get_by_role("button"))
    assert table.decode("utf-8-sig").splitlines()[1] == "Student A,a.json,0,1,It hardly changes,0"

    page.get_by_role("button", name="Start again").click()
    page.get_by_role("button", name="Erase my answers").click()
    expect(student.element("lesson_choice_3")).to_be_visible()
    click(student.settle(), "lesson_choice_3")
    expect(score).to_contain_text("Score: 1 of 1")

    student.open(f"{server}/lessons?lesson=confounder")
    expect(student.element("lesson")).to_contain_text("✓")
    click(student.settle(), "lesson_choice_1")
    expect(score).to_contain_text("Score: 2 of 2")
    expect(student.element("lesson_question")).to_contain_text("Right: ")
