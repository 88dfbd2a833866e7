"""The Lessons page, run without a browser."""

import json
import re
import shutil
from functools import partial
from pathlib import Path
from urllib.parse import parse_qsl

import pytest

from bvs_app import cli
from bvs_app.state.lesson_folders import FOLDERS
from bvs_core.lessons.catalogue import BUNDLED, read_catalogue
from bvs_core.resources import ROOT
from support.pages import charts, messages, page_at, put, ran

PLAN = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")


opened = partial(page_at, name="lessons", from_explore=True)


def text(page):
    return " ".join(each.value for each in page.main.markdown)


@pytest.fixture
def teachers_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cli, "_serve", lambda *_: None)
    yield Path(shutil.copytree(Path(__file__).parents[1] / "lessons_v1", tmp_path / "mine"))
    FOLDERS[:] = [BUNDLED]


@pytest.mark.parametrize(("name", "query"), re.findall(r"\(http://127\.0\.0\.1:8501/(\w*)\??([^)]*)\)", PLAN))
def test_each_link_of_the_teachers_plan_opens(name, query):
    page = opened(query, name=name or "explore")
    assert not page.error
    assert not page.warning
    assert page.main.get("bidi_component")
    if lesson := dict(parse_qsl(query)).get("lesson"):
        assert (
            page.main.subheader[0].value.replace("\\", "") == read_catalogue([BUNDLED]).lessons[lesson].title
        )


def test_the_answer_waits_for_a_prediction_and_explore_is_left_alone():
    page = opened("lesson=vague-slab&tau2=7&phi=0.3")
    assert not page.select_slider
    assert len(page.main.get("bidi_component")) == 1
    ran(page.button("lesson_choice_1").click())
    assert "You chose" in page.warning[0].value
    assert len(page.main.get("bidi_component")) == 2
    put(page, "lesson_tau2", 1e6)
    assert "the price has won" in text(page)
    assert page.session_state["_visit"].draft.link() == {"prior": "point-mass", "tau2": "7", "phi": "0.3"}
    ran(page.button("lesson_restart").click())
    assert not page.select_slider


def test_an_unknown_lesson_is_named():
    assert "nothing" in opened("lesson=nothing").warning[0].value


def test_a_teachers_folder_comes_first_and_its_mistakes_are_told(teachers_folder, capsys):
    (teachers_folder / "broken.toml").write_text("version = 1\ntitel = 'x'")
    cli.main(["--lessons", str(teachers_folder)])
    assert "broken.toml, titel: There is no such field" in capsys.readouterr().err
    page = opened()
    assert "titel" in page.error[0].value
    assert len(page.sidebar.radio[0].options) == 15
    ran(page.button("lesson_reveal").click())
    put(page, "lesson_tau2", 100.0)
    assert "τ² = 100" in text(page)
    assert not any(each.allow_html for each in page.main.markdown)
    ran(page.button("lesson_next").click())
    assert "There are 4 predictors." in text(page)


def test_a_folder_without_lessons_is_refused(teachers_folder):
    for folder, message in ((teachers_folder / "none", "is not one"), (teachers_folder.parent, "holds no")):
        with pytest.raises(SystemExit, match=message):
            cli.main(["--lessons", str(folder)])


def test_a_link_holds_the_sliders_and_they_wait_for_the_answer():
    page = opened("lesson=vague-slab&lesson_tau2=1e6&lesson_phi=0.3&lesson_rho=0")
    assert "phi has no stop at “0.3”" in messages(page.warning)
    assert "no control called “rho”" in messages(page.warning)
    assert charts(page) == charts(opened("lesson=vague-slab"))
    assert "the price has won" in text(ran(page.button("lesson_reveal").click()))
    put(page, "lesson_phi", 0.08)
    assert (page.query_params["lesson_tau2"], page.query_params["lesson_phi"]) == ("1000000", "0.08")
    assert "lesson_phi" not in put(page, "lesson_phi", 0.05).query_params
    assert "lesson_tau2" not in ran(page.button("lesson_next").click()).query_params


def test_only_the_first_answer_goes_to_the_record_and_earns_a_tick():
    page = opened("lesson=vague-slab")
    for key in ("lesson_choice_1", "lesson_restart", "lesson_choice_3"):
        ran(page.button(key).click())
    assert "Right: " in page.success[0].value
    ((_, _, entry),) = json.loads(page.sidebar.get("bidi_component")[0].proto.json)["given"]
    assert (entry["answer"], entry["right"]) == ("It rises towards 1", False)
    assert ["✓" in title for title in page.sidebar.radio[0].options[:4]] == [False, False, True, False]


def test_handed_in_files_are_tallied():
    good = (Path(__file__).parents[1] / "fixtures" / "answers_1" / "first.json").read_bytes()
    page = put(
        opened(), "handed_in", [("a.json", good, "application/json"), ("b.json", b"{", "application/json")]
    )
    assert "b.json is not counted" in messages(page.warning)
    assert page.main.dataframe[0].value["name"].tolist() == ["Student A"]
    assert page.main.dataframe[1].value["answer"].tolist() == ["It rises towards 1"]
