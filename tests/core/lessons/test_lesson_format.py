"""Reading a lesson's file, its expressions, and the quantities that they name."""

import re
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bvs_core.lessons import catalogue, figures
from bvs_core.lessons.catalogue import read_catalogue
from bvs_core.lessons.expressions import FUNCTIONS, Expression
from bvs_core.lessons.fields import LessonError
from bvs_core.lessons.lesson import setup
from bvs_core.lessons.parsing import read_lesson
from bvs_core.lessons.quantities import QUANTITIES, Fitted
from bvs_core.lessons.scene import Scene
from bvs_core.lessons.text import Text, written
from bvs_core.resources import ROOT

SOURCE = (Path(__file__).parents[2] / "lessons_v1" / "every-field.toml").read_text(encoding="utf-8")
MANUAL = (ROOT / "docs" / "lesson-format.md").read_text(encoding="utf-8")
fit = cache(lambda scenario: Fitted(scenario, scenario.fit()))


def opened(source):
    step = read_lesson(source, "mine.toml", "mine").steps[0]
    return Scene(step, step.start, fit)


def words(scene):
    return [text.markdown(scene.look_up, links=False) for text in scene.explanation()]


def value(source):
    return Expression.read(source, "here", {"": {"n": None}}).value(lambda *_: 8)


def test_a_version_1_file_still_opens():
    scene = opened(SOURCE)
    assert words(scene) == [r"At $\varphi = 0.3$ and τ² = 1, the sparse PIP of x1 is 1.00. <b>Not bold</b>"]
    assert words(scene.moved({"phi": 0.0}))[1] == "There is no effect."
    assert [scene.scenario(one).prior.pi for one in scene.step.variants] == [0.1, 0.9]
    assert not any(scene.moved(values).broken_claims() for values in scene.step.positions())
    sparse = scene.step.variants[0]
    sizes = [scene.moved({"phi": phi}).scenario(sparse).fit().pip.sum() for phi in (0, 0.3, 0.6)]
    np.testing.assert_allclose(figures.figure(scene, scene.step.charts[1], sparse).data[0].y, sizes, 1e-6)


def test_a_false_claim_is_caught_only_where_it_is_made():
    scene = opened(SOURCE.replace("'x1' in", "'x1' not in"))
    assert not scene.broken_claims()
    assert [claim.says for claim in scene.moved({"phi": 0.6}).broken_claims()] == [
        "A strong effect is found."
    ]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('title = "Every field"', "title = Every", ": This is not valid TOML. Invalid value (at line 3"),
        ("version = 1\n", "version = 9\nvideo = 1\n", ", version: The file is version 9"),
        ("version = 1\n", "", ", version: Start the file"),
        ('title = "Every field"', "title = 3", ", title: This must be text"),
        ("question =", "qestion =", ", step[1].qestion: There is no such field"),
        ('reply = "It asks for less."', "", ", step[1].choice[2].reply: This field is missing"),
        ("correct = true", "", ", step[1].choice: Give two or more"),
        ("pi=0.9", "pi=9", ", step[1].variant[2].scenario, with the step's scenario: pi must be"),
        ("data=cement", "data=cement&n=5", ", step[2].scenario: There is no setting"),
        ("data=cement", "data=upload", ", step[2].scenario: A lesson cannot use an uploaded"),
        ('"tau2"', '"epsilon"', ", step[1].control[2].parameter: “epsilon” is not a setting"),
        ('"tau2"', '"sigma2"', ", step[1].control[2].stops: The scenario has sigma2 = learned"),
        ("[0, 0.3, 0.6]", "[0, 0.3, 6]", ", step[1].control[1].stops: phi must be"),
        ("[0, 0.3, 0.6]", "[0, 0.6]", ", step[1].control[1].stops: The stops must include"),
        ('"coefficient"', '"pie"', ", step[1].chart[1].kind: “pie” is not a chart"),
        ("sparse.pip(", "sparse.pips(", ", step[1].paragraph[1].text: “pips” is not a quantity"),
        ("sparse.pip(", "pip(", ", step[1].paragraph[1].text: Say which variant's pip"),
        (":.2f", ":>999", ", step[1].paragraph[1].text: “>999” is not a format"),
        ("{{tau2}}", "{{tau2}", ", step[1].paragraph[1].text: The brackets"),
        ("[[PIP]]", "[[PIPP]]", ", step[1].paragraph[1].text: “PIPP” is not a term"),
        ("There is no effect.", "![a](picture.png)", ", step[1].paragraph[2].text: A lesson cannot hold"),
        ("phi == 0", "phi = 0", ", step[1].paragraph[2].when: “phi = 0” is not a complete"),
        ("{ phi = 0.6 }", "{ n = 50 }", ", step[1].claim[2].at: “n” is not a control"),
        # These show only once there is a fit.
        ('pip("x1")', 'pip("x99")', ', step[1].paragraph[1].text: “sparse.pip("x99")” has no value'),
        ("phi == 0", "sparse.rhat > 1", ", step[1].paragraph[2].when: “sparse.rhat > 1” has no value"),
        ("phi == 0", "phi", ", step[1].paragraph[2].when: “phi” must be a condition"),
    ],
)
def test_a_mistake_is_told_with_its_file_and_field(old, new, message):
    assert old in SOURCE
    with pytest.raises(LessonError, match="^" + re.escape(f"mine.toml{message}")):
        words(opened(SOURCE.replace(old, new)))


def test_a_folder_keeps_its_order_and_outlives_a_bad_file(tmp_path):
    for name in ("10-late", "2-early", "3-early"):
        (tmp_path / f"{name}.toml").write_text(SOURCE, encoding="utf-8-sig")
    (tmp_path / "4-wide.toml").write_text(SOURCE, encoding="utf-16")
    lessons, problems = read_catalogue([tmp_path])
    assert list(lessons) == ["early", "late"]
    assert [problem.partition(":")[0] for problem in problems] == ["3-early.toml", "4-wide.toml"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [("1 + n / 2 ** 2", 3), ("-max(n, 2)", -8), ("1 < n < 5", False), ("n > 1 or 1 / 0 > 1", True)],
)
def test_expressions_have_their_usual_meaning(source, expected):
    assert value(source) == expected


@pytest.mark.parametrize(
    "source",
    [
        "open('x')",
        "n.real",
        "n.a.b",
        "[n]",
        "n[0]",
        "lambda: 1",
        "f'{n}'",
        "9 ** 9 ** 9",
        "'a' * 9",
        "-" * 99 + "1",
    ],
)
def test_anything_else_is_refused(source):
    with pytest.raises(LessonError, match=r"^here: "):
        value(source)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*"n09()-*/<,.", "**", "'a'", "log", "count", " in ", " not "]), max_size=8))
def test_any_expression_gives_a_value_or_a_message(pieces):
    try:
        result = value("".join(pieces))
    except LessonError as error:
        result = str(error)
    assert written(result)


def test_pieces_cannot_join_into_a_picture():
    for source in ("{{'!'}}[a](picture.png)", "Look!{{''}}[[PIP]]"):
        assert "![" not in Text.read(source, "here", {"": {}}).markdown(lambda *_: None)


def test_quantities_agree_with_the_draws():
    link = {"n": "80", "p": "5", "rho": "0.9", "draws": "300"}
    found = fit(setup(link).scenario)
    included = found.post.inclusion_draws()
    by_chain = included.to_numpy().reshape(4, 300, 5)
    assert QUANTITIES["switches"](found) == (by_chain[:, 1:] != by_chain[:, :-1]).sum()
    assert QUANTITIES["any_of"](found, "x4", "x5") == pytest.approx((included["x4"] | included["x5"]).mean())
    assert QUANTITIES["null_pip"](found) == pytest.approx(found.post.pip[["x4", "x5"]].mean())


def test_the_manual_names_everything_and_its_example_works():
    for name in (*QUANTITIES, *FUNCTIONS, *figures.KINDS):
        assert re.search(rf"`{name}[`(]", MANUAL), name
    scene = opened(MANUAL.split("```toml")[1].split("```")[0])
    for each in map(scene.moved, scene.step.positions()):
        assert words(each)
        assert not each.broken_claims()


def drawn(kind, prior):
    scene = opened(
        f'version = 1\ntitle = "T"\n[[step]]\nscenario = "prior={prior}&n=40&p=4&phi=0.4"\nquestion = "Q"\n'
        f'chart = [{{ kind = "{kind}" }}]\nparagraph = [{{ text = "P" }}]'
    )
    return figures.figure(scene, scene.step.charts[0], scene.step.variants[0])


@pytest.mark.parametrize("kind", figures.KINDS)
def test_every_chart_draws(kind):
    assert drawn(kind, {"single_effects": "susie", "shrinkage": "horseshoe"}.get(kind, "point-mass")).data


def test_a_chart_that_the_prior_lacks_is_told_with_its_field():
    with pytest.raises(LessonError, match=re.escape("mine.toml, step[1].chart[1]: SuSiE has no posterior")):
        drawn("top_models", "susie")


@pytest.mark.parametrize("digits", [19, 400, 5000])
def test_a_huge_number_is_told_wherever_it_stands(digits):
    huge, places = "9" * digits, list(re.finditer(r"(?<![\w.])\d+(?![\w.])", SOURCE))
    assert len(places) > 5
    for place in places:
        with suppress(LessonError):
            words(opened(SOURCE[: place.start()] + huge + SOURCE[place.end() :]))
    with pytest.raises(LessonError, match="A whole number is too large"):
        read_lesson(SOURCE.replace("version = 1", f"version = {huge}"), "mine.toml", "mine")


def test_no_file_takes_the_other_lessons_down(tmp_path, monkeypatch):
    (tmp_path / "good.toml").write_text(SOURCE, encoding="utf-8")
    (tmp_path / "huge.toml").write_text(f"version = {'9' * 5000}")
    (tmp_path / "odd.toml").write_text("odd")
    monkeypatch.setattr(
        catalogue, "_read", lambda source, *names: 1 / 0 if source == "odd" else read_lesson(source, *names)
    )
    lessons, problems = read_catalogue([tmp_path])
    assert (list(lessons), [problem.partition(":")[0] for problem in problems]) == (
        ["good"],
        ["huge.toml", "odd.toml"],
    )
