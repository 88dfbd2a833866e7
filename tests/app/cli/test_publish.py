"""`bvs-lab publish` and `bvs-lab tally`, without a browser."""

import io
import itertools
import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from bvs_app import cli
from bvs_app.publish import handout
from bvs_app.publish.markup import as_html
from bvs_app.publish.page import EMPTY_BYTES
from bvs_app.publish.stage import thinned
from bvs_core.export import scenario_file
from bvs_core.frames import Frame, Look
from bvs_core.links import from_link
from support.published import numbers, parts, publish

TESTS = Path(__file__).parents[2]
SMALL = {"n": "40", "p": "6", "rho": "0.6", "phi": "0.2"}
LINK = "http://127.0.0.1:8501/?" + "&".join(f"{key}={text}" for key, text in SMALL.items())


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.html"


def bars(stage, frame):
    return numbers(json.loads(stage["texts"][frame["charts"]["pips"]])["data"][0]["y"])


def test_every_frame_of_a_handout_is_the_librarys(out, capsys):
    link = f"{LINK}&truth=false&compare=susie+lasso&susie.K=2"
    found = parts(publish(out, "--link", link, "--sliders", "pi,phi", "--stops", 3))
    assert re.search(r"15 frames: about 2 MB and \d+ seconds.\n.*% done", capsys.readouterr().err)
    assert [prior["key"] for prior in found["contents"]["priors"]] == ["point-mass", "susie", "lasso"]
    assert found["0"]["dials"][0]["stops"][found["0"]["dials"][0]["start"]] == "auto"
    for number, own in enumerate([{}, {"prior": "susie", "K": "2"}, {"prior": "lasso"}]):
        stage = found[str(number)]
        places = itertools.product(
            *([(dial["key"], stop) for stop in dial["stops"]] for dial in stage["dials"][::-1])
        )
        for place, frame in zip(places, stage["frames"], strict=True):
            scenario = from_link(SMALL | own | dict(place))[0]
            post = scenario.fit()
            assert bars(stage, frame) == pytest.approx(post.shrinkage if post.pip is None else post.pip)
            assert frame["sentence"] == Frame(scenario, post, Look(truth=False)).sentence
            assert frame["cautions"] == post.cautions
            assert ("sets" in frame["charts"], "trace" in frame["charts"]) == (post.pip is not None, True)
        assert "Truth" not in "".join(stage["texts"])


@pytest.mark.parametrize("link", ["prior=point-mass", "prior=mixture", "prior=sven&p=200"])
def test_the_stated_size_is_close_and_traces_give_way_to_it(link, out, capsys, monkeypatch):
    monkeypatch.setattr(handout, "_MOST_BYTES_WITH_TRACES", 0)
    made, forecasts = handout.Handout.parts, []
    monkeypatch.setattr(
        handout.Handout, "parts", lambda self, *more: forecasts.append(self.forecast) or made(self, *more)
    )
    publish(out, "--link", link, "--sliders", "phi", "--stops", 12)
    assert out.stat().st_size == pytest.approx(forecasts[0].size, rel=0.1)
    assert len(re.search(r'id="part-0">(.*?)<', out.read_text("utf-8"))[1]) == pytest.approx(
        forecasts[0].size - EMPTY_BYTES, rel=0.5
    )
    assert "without traces" in capsys.readouterr().err
    assert "trace" not in parts(out)["0"]["frames"][0]["charts"]


def test_a_stop_without_a_result_says_why(out):
    stage = parts(publish(out, "--link", "prior=susie&n=30&p=4", "--sliders", "n_effects", "--stops", 3))["0"]
    assert "need as many predictors" in stage["frames"][-1]["refusal"]


def test_a_handout_of_an_upload_holds_none_of_its_rows(out, tmp_path):
    data, table, file = bvs.simulate(30, 3, 0.4), tmp_path / "private.csv", tmp_path / "scenario.json"
    cells = pd.DataFrame(data.X, columns=["age", "dose", "</script>"]).assign(
        who=[f"case{i}" for i in range(30)], y=data.y
    )
    cells.round(7).to_csv(table, index=False)
    file.write_text(scenario_file.write(replace(bvs.Scenario(), data=data)))
    with pytest.raises(SystemExit, match="Name it with --data"):
        publish(out, "--scenario", file)
    found = parts(publish(out, "--scenario", file, "--data", table, "--response", "y", "--sliders", "tau2"))
    assert bars(found["0"], found["0"]["frames"][found["0"]["dials"][0]["start"]]) == pytest.approx(
        bvs.fit(bvs.read_table(table, "y")).pip
    )
    assert "none of the rows" in found["contents"]["about"]
    whole = json.dumps(found)
    assert not any(secret in whole for secret in ["case1", "private", *map(str, cells["y"].round(7))])


def test_a_teachers_folder_and_some_lessons(out):
    found = parts(publish(out, "--lessons", TESTS / "lessons_v1"))
    assert [lesson["name"] for lesson in found["contents"]["lessons"]] == ["every-field"]
    phi, tau2 = found["0"]["stage"]["dials"]
    assert (len(found["0"]["stage"]["frames"]), phi["stops"], tau2["stops"][tau2["start"]]) == (
        45,
        ["0", "0.3", "0.6"],
        "1",
    )
    assert "&lt;b&gt;Not bold" in "".join(found["0"]["stage"]["texts"])
    found = parts(publish(out, "--lessons", TESTS / "lessons_v2", "--only", "confounder,every-answer"))
    assert [lesson["name"] for lesson in found["contents"]["lessons"]] == ["confounder", "every-answer"]


@pytest.mark.parametrize(
    ("old", "new", "cause"), [("title", "titel", "no such field"), ("{{size:.1f}}", "{{pip('x9')}}", "x9")]
)
def test_a_lesson_with_a_mistake_is_not_published(old, new, cause, out, tmp_path):
    source = (TESTS / "lessons_v2" / "every-answer.toml").read_text(encoding="utf-8")
    (tmp_path / "mine.toml").write_text(source.replace(old, new), encoding="utf-8")
    with pytest.raises(SystemExit, match=f"(?s)mine.toml.*{cause}"):
        publish(out, "--lessons", tmp_path)
    assert not out.exists()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--only nothing", "no lesson called “nothing”. They are spike-and-slab"),
        ("--sliders phi", "--sliders goes with --link or --scenario"),
        ("--link p=5 --only susie", "--only does not go with"),
        ("--link p=many", "In the link, p must be"),
        ("--link p=5 --priors ridge", "no prior called “ridge”"),
        ("--link p=5 --priors ,", "at least one prior"),
        ("--link p=5 --sliders K", "has a slider “K”. They have pi, tau2"),
        ("--link p=5 --sliders n,p,phi,rho", "at most 3 sliders"),
        ("--link p=5 --stops 2", "from 3 to 25 stops"),
        ("--link p=60 --sliders n,phi,rho --stops 12", "the limit is 40 MB. Choose fewer stops"),
        ("--link p=50&method=exact", "Point mass: .*30"),
        ("--scenario absent.json", "Cannot open"),
        ("--out absent/lab.html", "cannot be written"),
        ("--out lab.toml", "must end in .html"),
    ],
)
def test_bad_input_names_its_cause(flags, cause, out):
    with pytest.raises(SystemExit, match=cause):
        publish(out, *flags.split())
    assert not out.exists()


@settings(derandomize=True, deadline=None)
@given(some.sets(some.integers(0, 99)), some.integers(0, 99), some.integers(3, 25))
def test_thinned_stops_rise_and_hold_the_start(stops, start, count):
    found = thinned(list(stops), start, count)
    assert start in found
    assert found == sorted(set(found))
    assert len(found) == min(count, len({*stops, start}))


class Tags(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.found = []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


PIECES = [
    "$",
    "$$",
    "\n\n",
    "<img src=x>",
    r"\text{",
    r"\href{javascript:a}{",
    r"\style{a}{",
    r"\color{",
    "}",
    '"',
    "x^",
    "![a](b)",
    "[a](javascript:b)",
    "&#60;b>",
]


@settings(derandomize=True, deadline=None, max_examples=400)
@given(some.lists(some.sampled_from(PIECES), max_size=7).map("".join), some.sampled_from(["", "$"]))
def test_no_text_of_a_lesson_becomes_active_markup(text, fence):
    for tag, attributes in Tags(as_html(fence + text + fence)).found:
        assert tag in ("p", "div", "span", "code", "a") or tag.startswith("m")
        assert not {"src", "style"} & set(attributes)
        assert attributes.get("href", "b") == "b"


def test_the_tally_prints_the_class_and_names_what_it_cannot_count(tmp_path, capsys):
    (tmp_path / "cut.json").write_text("{")
    first = TESTS / "fixtures" / "answers_1"
    cli.main(["tally", str(first), str(tmp_path / "*.json"), "absent.json"])
    output, notes = capsys.readouterr()
    assert pd.read_csv(io.StringIO(output))[["name", "right", "scored"]].to_numpy().tolist() == [
        ["Student A", 1, 3]
    ]
    assert "cut.json is not counted" in notes
    assert "absent.json is not counted" in notes
    assert "1 of 1 gave “It rises towards 1” in vague-slab 1" in notes
    with pytest.raises(SystemExit, match="No file could be counted"):
        cli.main(["tally", str(tmp_path)])
