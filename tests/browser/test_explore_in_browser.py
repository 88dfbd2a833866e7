from urllib.parse import urlencode, urlsplit

import pytest
from dashboard import serving
from playwright.sync_api import expect


@pytest.mark.parametrize(
    ("prior", "slider"),
    [("point-mass", "tau2"), ("mixture", "epsilon"), ("susie", "K"), ("sven", "lam"), ("g", "g")],
)
def test_sliders_move_the_charts(server, visit, prior, slider):
    visitor = visit(f"{server}/?prior={prior}&tab=trace")
    for key, share in [(slider, 0.05), ("phi", 0.3)]:
        before = visitor.charts()
        visitor.drag(key, share, chart="pips")
        after = visitor.charts()
        assert [name for name in ("pips", "violins", "trace") if after[name] == before[name]] == []
        expect(visitor.slider_text(key)).to_have_text(visitor.link[key])


def test_a_link_gives_the_same_numbers_in_a_new_browser_and_on_a_fresh_server(server, visit, tmp_path):
    teacher = visit(server)
    teacher.press("prior", "Continuous mixture", chart="pips")
    teacher.drag("rho", 0.7, chart="pips")
    teacher.press("seed:next", "New sample", chart="pips")
    teacher.open_tab("Trace", chart="trace")
    teacher.select("trace", "β of x2", chart="trace")
    assert set(teacher.link) == {"prior", "rho", "seed", "tab", "trace"}

    assert visit(teacher.page.url).charts() == teacher.charts()
    with serving(tmp_path / "log.txt") as fresh:
        student = visit(f"{fresh}/?{urlsplit(teacher.page.url).query}")
        assert student.charts() == teacher.charts()
        assert student.link == teacher.link
        expect(student.slider_text("rho")).to_have_text(teacher.link["rho"])


def test_settings_survive_a_change_of_prior_and_the_back_button(server, visit):
    visitor = visit(f"{server}/?prior=point-mass&tau2=0.37&tab=trace")
    before = visitor.charts()
    visitor.press("prior", "Continuous mixture", chart="pips")
    expect(visitor.slider_text("tau2")).to_have_text("1")
    visitor.press("prior", "SuSiE", chart="pips")
    expect(visitor.page.get_by_role("tab", name="Trace")).to_have_attribute("aria-selected", "true")
    visitor.press("prior", "Point mass", chart="pips")
    expect(visitor.slider_text("tau2")).to_have_text("0.37")
    assert visitor.charts() == before
    visitor.select("data", "Diabetes", chart="pips")
    assert "bmi" in visitor.element("reading").inner_text()
    with visitor.changing("pips"):
        visitor.page.go_back()
    assert visitor.charts() == before


def test_a_quick_hand_changes_only_what_it_touches(server, visit):
    visitor = visit(f"{server}/?prior=point-mass&tau2=5")
    for label in ["Continuous mixture", "SuSiE", "Point mass"] * 3:
        visitor.element("prior").get_by_text(label, exact=True).click()
    thumb = visitor.element("p").get_by_role("slider")
    for _ in range(5):
        thumb.press("ArrowRight", delay=250)
    visitor.page.wait_for_function("location.search.includes('p=80')")
    expect(visitor.slider_text("pi")).to_have_text("0.0625")
    assert visitor.settle().link == {"prior": "point-mass", "tau2": "5", "p": "80"}
    visitor.press("prior", "Continuous mixture", chart="pips")
    assert visitor.link == {"prior": "mixture", "p": "80"}


def test_bad_values_in_a_link_are_named_as_plain_text_on_a_working_page(server, visit):
    odd = ["**a** $b$ [c](d) <b>e</b> `f`", ":red[g] :smile: :material/add: a -> b", "www.h.test i@j.test"]
    link = {"prior": "susie", "n": "99999999", "p": "12", "phi": odd[0], "rho": odd[1], "K": odd[2]}
    visitor = visit(f"{server}/?{urlencode(link)}")
    alerts = visitor.page.get_by_test_id("stAlert")
    shown = " ".join(alerts.all_inner_texts()).replace("\u2060", "")
    assert "n must be a whole number from 10 to 5000" in shown
    assert [text for text in odd if text not in shown] == []
    expect(alerts.locator("a")).to_have_count(0)
    assert visitor.link == {"prior": "susie", "p": "12"}
    visitor.drag("phi", 0.3, chart="pips")
    expect(alerts.filter(has_text="In the link")).to_have_count(0)


def test_long_work_asks_first_and_can_be_stopped(server, visit):
    visitor = visit(f"{server}/?prior=point-mass&p=500&draws=20000&thin=20")
    assert "pips" not in visitor.charts()
    visitor.page.get_by_role("button", name="Run it").click()
    expect(visitor.page.get_by_role("progressbar")).to_be_visible()
    visitor.element("fit:stop").get_by_role("button").click()
    expect(visitor.page.get_by_text("This fit was stopped")).to_be_visible()
    visitor.press("prior", "SuSiE", chart="pips")


def test_the_exact_answer_asks_first_and_can_be_stopped_with_the_charts_in_sight(server, visit):
    visitor = visit(server)
    before = visitor.charts()
    visitor.press("exact", "Show the exact answer")
    visitor.page.get_by_role("button", name="Run it").click()
    expect(visitor.page.get_by_role("progressbar")).to_be_visible()
    expect(visitor.element("chart_violins")).to_be_in_viewport()
    visitor.element("exact:stop").get_by_role("button").click()
    expect(visitor.page.get_by_text("models was stopped")).to_be_visible()
    assert visitor.settle().charts() == before
    visitor.drag("p", 0.3, chart="pips")
    expect(visitor.element("exact_news")).to_contain_text("The largest error is")
    assert '"Exact"' in visitor.charts()["pips"]


def test_all_ten_tabs_fit_in_one_row_on_a_projector(server, visit):
    tabs = visit(f"{server}/?prior=sven&method=gibbs").page.get_by_role("tab")
    expect(tabs).to_have_count(10)
    for tab in tabs.all():
        expect(tab).to_be_in_viewport(ratio=0.99)


def test_a_projector_shows_the_result_without_scrolling_or_the_internet(server, visit):
    visitor = visit(server)
    for label in ("Continuous mixture", "SuSiE", "SVEN", "g-prior", "Point mass"):
        visitor.press("prior", label, chart="pips")
        for key in ("prior", "exact", "reading", "chart_pips", "chart_violins"):
            box = visitor.element(key).bounding_box()
            assert 0 <= box["y"] <= 768 - box["height"], (label, key)
    fetched = visitor.page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    assert [url for url in fetched if not url.startswith(server)] == []


def test_a_phone_in_the_dark_shows_the_result_within_its_width(server, visit):
    visitor = visit(server, width=390, height=844, color_scheme="dark")
    expect(visitor.page.get_by_role("button", name="Expand sidebar")).to_be_visible()
    visitor.press("prior", "SVEN", chart="pips")
    for key in ("prior", "exact", "reading", "chart_pips", "chart_violins"):
        box = visitor.element(key).bounding_box()
        assert 0 <= box["x"] <= 390 - box["width"], key
