"""A slider move that redraws only parts of Explore must leave the page that a whole run would."""

import pytest
from test_explore import charts, opened, put, ran

from bvs_app import live, navigation, results, work


@pytest.fixture
def whole_runs(monkeypatch):
    runs = []
    monkeypatch.setattr(live, "_is_held", lambda page: page.survey is not None)
    monkeypatch.setattr(work, "_QUIET_SECONDS", float("inf"))  # however slow the computer
    monkeypatch.setattr(navigation, "glossary_button", lambda: runs.append(True))
    return runs


def seen(page):
    """What each element shows, by its place. A slider's stops follow from its value."""
    found = {}

    def walk(block, place):
        for at, node in block.children.items():
            if hasattr(node, "children"):
                walk(node, (*place, at))
            elif node.type == "bidi_component":
                found[*place, at] = node.proto.json
            elif node.type != "empty":
                found[*place, at] = (node.key, node.value)

    walk(page.main, ["main"])
    walk(page.sidebar, ["sidebar"])
    return found


def nudged(page, key):
    slider = page.get_by_key(key)
    stops = [type(slider.value)(float(text)) for text in slider.options]
    at = stops.index(slider.value)
    return put(page, key, stops[at - 1 if at else 1])


@pytest.mark.parametrize(
    "link",
    [
        "prior=point-mass&p=8&draws=100",
        "prior=point-mass&p=8&draws=100&pi=learned&tau2=learned&n_effects=8",
        "prior=mixture&p=8&draws=100&standardize=false",
        "prior=susie&p=8&tau2=0.1&structure=blocks",
        "prior=sven&p=8&steps=20",
        "prior=sven&two_blocks=true&steps=20&n_temps=2",
        "prior=g&data=cement&g=zellner-siow&pi=2&draws=100",
        "prior=g&p=8&method=exact",
    ],
)
def test_each_move_leaves_the_page_that_a_whole_run_draws(link, whole_runs):
    page, partly = opened(link), []
    for key in [slider.key for slider in page.select_slider] * 2:
        if key not in [slider.key for slider in page.select_slider]:
            continue
        before = seen(page)
        whole_runs.clear()
        parts, address = seen(nudged(page, key)), dict(page.query_params)
        if not whole_runs:
            partly.append(key)
            after = seen(ran(page))
            assert parts.items() <= after.items()
            differing = [shown for place, shown in after.items() if (before | parts).get(place) != shown]
            assert [shown[0] for shown in differing] == [key]
            assert page.query_params == address
    assert "level" in partly
    assert len(set(partly)) > 1


def test_a_number_that_was_dragged_comes_back_after_auto(whole_runs):
    page = put(opened("pi=0.3"), "pi", 0.4)
    tree = page._tree  # the controls, as a browser would keep them
    put(page, "pi", 0.5)
    assert len(whole_runs) == 2
    ran(tree.get_by_key("pi:mode").set_value("auto"))
    assert put(page, "pi:mode", "fixed").get_by_key("pi").value == 0.5


@pytest.mark.parametrize("link", ["tab=trace", "exact=true&p=8"])
def test_other_views_of_the_result_are_drawn_whole(link, whole_runs):
    put(put(opened(link), "phi", 0.1), "phi", 0.2)
    assert len(whole_runs) == 3


def test_a_move_to_long_work_asks_first(whole_runs):
    page = put(opened("p=200"), "draws", 20000)
    assert put(page, "thin", 20).get_by_key("fit:run")


def test_a_fit_that_outlasts_its_estimate_gets_a_whole_run(whole_runs, monkeypatch):
    def slow(scenario, data, progress):
        progress(0.5)
        return computed(scenario, data, progress)

    page, computed = put(opened("seed=4711"), "phi", 0.1), results._computed
    whole_runs.clear()
    monkeypatch.setattr(results, "_computed", slow)
    monkeypatch.setattr(work, "_QUIET_SECONDS", -1)
    moved = charts(put(page, "phi", 0.5))
    assert whole_runs
    assert moved == charts(opened("seed=4711&phi=0.5"))
