"""The bundled lessons: every claim, at every stop of every control, and for other samples too."""

import re
from dataclasses import replace
from functools import lru_cache
from urllib.parse import parse_qsl

import pytest

from bvs_core.lessons import figures
from bvs_core.lessons.catalogue import BUNDLED, read_catalogue
from bvs_core.lessons.quantities import Fitted
from bvs_core.lessons.scene import Scene
from bvs_core.resources import ROOT

LESSONS, PROBLEMS = read_catalogue([BUNDLED])
STEPS = {f"{name}-{at}": step for name, one in LESSONS.items() for at, step in enumerate(one.steps, 1)}
SIMULATED = [name for name, step in STEPS.items() if "data" not in step.variants[0].shared]
# The first lesson needs a sample that leaves x1 in doubt, and says nothing of other samples.
OF_ONE_SAMPLE = {
    "At the start, the three choices differ.",
    "At the start, the numbers as printed multiply to the answer as printed.",
}
fit = lru_cache(maxsize=64)(lambda scenario: Fitted(scenario, scenario.fit()))


def test_there_are_fourteen_lessons_and_every_step_asks_and_claims_something():
    assert PROBLEMS == []
    assert len(LESSONS) == 14
    assert all(step.choices and step.claims for step in STEPS.values())


@pytest.mark.parametrize("name", STEPS)
def test_the_text_renders_and_the_claims_hold_at_every_stop(name):
    step = STEPS[name]
    start, positions = Scene(step, step.start, fit), list(step.positions())
    assert all(control.stops for control in step.controls.values())
    assert all(claim.at is None or claim.at in positions for claim in step.claims)
    texts = [step.question, *(text for choice in step.choices for text in (choice.text, choice.reply))]
    words, seen = [text.markdown(start.look_up) for text in texts], set()
    for scene in map(start.moved, positions):
        assert [claim.says for claim in scene.broken_claims()] == [], scene.values
        seen |= set(scene.explanation())
        words += [text.markdown(scene.look_up) for text in scene.explanation()]
    assert not re.search(r"\bnan\b|\{\{|\[\[", " ".join(words))
    assert seen == {paragraph.text for paragraph in step.explanation}  # no paragraph is out of reach
    for scene in (start.moved(positions[0]), start.moved(positions[-1])):
        assert all(figures.figure(scene, chart, step.variants[-1]).layout for chart in step.charts)


def test_the_lasso_chart_has_a_dot_under_each_variable_that_is_kept():
    step = STEPS["real-data-4"]
    scene = Scene(step, step.start | {"seed": 1}, fit)
    result, figure = scene.result(step.variants[0]), figures.figure(scene, step.charts[0], step.variants[0])
    bars, dots, names = figure.data[0], figure.data[-1], figure.layout.xaxis2.labelalias
    assert bars.y == pytest.approx(result.post.pip.to_numpy())
    assert tuple(names[f"{x:g}"].strip() for x in dots.x) == result.names(result.lasso_keeps)
    assert 0 < len(dots.x) < len(bars.x)
    assert dots.showlegend is False
    assert figure.layout.yaxis.ticktext == ("LASSO", "0", "0.5", "1")


@pytest.mark.parametrize("name", SIMULATED)
def test_no_claim_rests_on_a_lucky_sample(name):
    step = STEPS[name]

    def holds(claim, seed):
        scene = Scene(step, claim.at or step.start, lambda scenario: fit(replace(scenario, seed=seed)))
        return claim.holds.holds(scene.look_up)

    for claim in step.claims:
        if claim.says not in OF_ONE_SAMPLE:
            assert sum(holds(claim, seed) for seed in range(101, 106)) >= 3, claim.says


def test_the_teachers_plan_links_to_every_lesson():
    plan = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    linked = {dict(parse_qsl(query))["lesson"] for query in re.findall(r"/lessons\?([^)\s]+)\)", plan)}
    assert linked == set(LESSONS)
