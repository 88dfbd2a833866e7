from urllib.parse import urlencode, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from support.dashboard import serving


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
    visitor.press("exact", "Exact answer")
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


def test_tabs_stay_where_they_were_clicked(server, visit):
    visitor = visit(server)
    row = visitor.page.get_by_role("tablist")
    row.evaluate("row => row.scrollIntoView({block: 'center'})")
    place = row.bounding_box()["y"]
    assert place < 450
    for label in ("Trace", "Models", "Save", "Convergence", "Credible sets"):
        visitor.open_tab(label)
        assert row.bounding_box()["y"] == pytest.approx(place, abs=2), label


def test_the_charts_have_a_projectors_room(server, visit):
    visitor = visit(server)
    for name in ("pips", "violins"):
        assert visitor.element(f"chart_{name}").locator(".nsewdrag").first.bounding_box()["height"] >= 175


def test_an_example_is_one_click_away_and_reset_undoes_it(server, visit):
    visitor = visit(server)
    visitor.element("examples").get_by_role("button").click()
    with visitor.changing("pips"):
        visitor.page.get_by_text("50 × 100 under SVEN").click()
    assert visitor.link == {"prior": "sven", "n": "50", "p": "100", "beta": "4,5,6", "beta0": "0.5"}
    visitor.press("reset", "Reset", chart="pips")
    assert visitor.link == {"prior": "sven"}
    visitor.element("typing").get_by_text("Type").filter(visible=True).click()
    with visitor.changing("pips"):
        visitor.element("lam").get_by_role("textbox").fill("3.7e-2")
        visitor.page.keyboard.press("Enter")
    assert visitor.link == {"prior": "sven", "lam": "0.037"}


def test_present_fills_the_screen_in_large_type(server, visit):
    teacher = visit(server)
    teacher.press("present", "Present")
    expect(teacher.page.get_by_test_id("stSidebar")).to_be_hidden()
    teacher.element("present:choose").get_by_role("button").click()
    teacher.press("present:charts", "Trace", chart="trace")
    teacher.press("sliders", "ρ · correlation")
    teacher.page.keyboard.press("Escape")
    boxes = [teacher.element(f"chart_{name}").bounding_box() for name in ("violins", "trace")]
    assert sum(box["width"] * box["height"] for box in boxes) > 0.6 * 1366 * 768
    assert boxes[1]["y"] + boxes[1]["height"] <= 768
    expect(teacher.element("reading").locator("p")).to_have_css("font-size", "20px")
    teacher.drag("rho", 0.8, chart="violins")
    teacher.press("present:leave", "Leave", chart="pips")
    expect(teacher.page.get_by_role("link", name="Lessons", exact=True)).to_be_visible()
    expect(teacher.element("reading").locator("p")).to_have_css("font-size", "15px")


def test_a_phones_first_screen_holds_the_pips_a_slider_and_the_pages(server, visit):
    student = visit(server, width=390, height=664, color_scheme="dark", has_touch=True, is_mobile=True)
    expect(student.element("foot_slider")).to_be_visible()
    student.settle()
    lessons = student.element("pages").get_by_role("link", name="Lessons")
    for part in (student.element("chart_pips"), student.element("tau2"), lessons):
        expect(part).to_be_in_viewport(ratio=0.99)
    chart, slider = (student.element(key).bounding_box() for key in ("chart_pips", "tau2"))
    assert chart["y"] + chart["height"] <= slider["y"]
    expect(student.page.locator(".modebar-btn")).to_have_count(0)
    student.select("foot_slider", "φ · effect size")
    student.drag("phi", 0.5, chart="pips")
    with student.changing():
        lessons.tap()
    expect(student.element("lesson").get_by_role("combobox")).to_be_in_viewport()


def swipe_up(visitor, x, y):
    screen = visitor.page.context.new_cdp_session(visitor.page)
    for kind, rise in [("touchStart", 0), *(("touchMove", rise) for rise in range(20, 200, 20))]:
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_a_swipe_on_a_phone_scrolls_and_changes_nothing(server, visit):
    student = visit(server, width=390, height=844, has_touch=True, is_mobile=True)
    expect(student.element("foot_slider")).to_be_visible()
    violins = student.settle().element("chart_violins")
    place = violins.bounding_box()["y"]
    swipe_up(student, 220, place + 100)
    student.page.wait_for_function(
        "([box, y]) => box.getBoundingClientRect().y < y - 80", arg=[violins.element_handle(), place]
    )
    student.page.wait_for_timeout(2000)  # a tap on a page that is still gliding only stops it
    student.page.get_by_role("button", name="Expand sidebar").tap()
    student.page.wait_for_timeout(500)
    student.element("n").evaluate("slider => slider.scrollIntoView({block: 'center'})")
    expect(student.element("n")).to_be_in_viewport(ratio=1)
    student.page.wait_for_timeout(500)
    swipe_up(student, *student.place("n", 0.9))
    student.page.wait_for_timeout(500)
    expect(student.slider_text("n")).to_have_text("250")


def test_the_address_keeps_up_with_a_reset_straight_after_a_drag(server, visit):
    visitor = visit(f"{server}/?n=100")
    reset = visitor.element("reset").bounding_box()
    visitor.hold("tau2", 0.8)
    visitor.page.mouse.up()
    visitor.page.mouse.click(reset["x"] + 10, reset["y"] + 15)
    expect(visitor.slider_text("n")).to_have_text("250")
    assert visitor.settle().link == {"prior": "point-mass"}


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("link", ["?pin.tau2=100", "?present=pips+sets", "algorithms"])
def test_our_own_components_have_no_serious_fault_of_accessibility(server, visit, link, scheme):
    page = visit(f"{server}/{link}", color_scheme=scheme).page
    found = Axe().run(page, context=".stBidiComponent").response
    assert found["passes"]
    assert [each["id"] for each in found["violations"] if each["impact"] in ("serious", "critical")] == []
