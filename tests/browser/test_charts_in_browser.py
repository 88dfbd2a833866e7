import gzip
import urllib.request
from itertools import pairwise

import pytest
from playwright.sync_api import expect

from support.dashboard import serving

_PAPER = "plot => plot._fullLayout.paper_bgcolor"


def plot_of(visitor, name):
    return visitor.element(f"chart_{name}").locator(".js-plotly-plot")


def test_a_move_updates_the_charts_in_place(server, visit):
    visitor = visit(server)
    plots = [plot_of(visitor, name).element_handle() for name in ("prior_shape", "pips", "violins", "sets")]
    before = visitor.charts()
    visitor.drag("tau2", 0.9, chart="pips")
    assert all(plot.evaluate("plot => plot.isConnected") for plot in plots)
    assert [name for name, data in visitor.charts().items() if data == before[name]] == []
    assert visitor.charts() == visit(visitor.page.url).charts()


def test_charts_follow_the_theme_and_the_window(server, visit):
    visitor = visit(server, color_scheme="light")
    plot = plot_of(visitor, "pips")
    assert plot.evaluate(_PAPER) == "rgb(255, 255, 255)"
    visitor.page.emulate_media(color_scheme="dark")
    visitor.page.wait_for_function(
        f"plot => ({_PAPER})(plot) === 'rgb(17, 21, 27)'", arg=plot.element_handle()
    )
    visitor.page.set_viewport_size({"width": 1000, "height": 768})
    visitor.page.wait_for_function(
        "plot => plot.clientWidth < 700 && plot._fullLayout.width === plot.clientWidth",
        arg=plot.element_handle(),
    )


def test_the_first_visit_to_a_starting_server_keeps_its_page_and_its_link(visit, tmp_path):
    log = tmp_path / "log.txt"
    with serving(log) as starting:
        visitor = visit(f"{starting}/compare?p=8")
        expect(visitor.element("versus")).to_be_visible()
        assert visitor.link["p"] == "8"
    assert "Traceback" not in log.read_text()


def test_plotly_is_served_below_any_base_path(server, visit):
    names = visit(server).page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    (address,) = (name for name in names if "/plotly-" in name)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    below = urllib.request.Request(
        address.replace("/plotly-", "/lab/plotly-"), None, {"Accept-Encoding": "gzip"}
    )
    script = direct.open(address).read()
    assert b"plotly.js v" in script[:100]
    assert gzip.decompress(direct.open(below).read()) == script


def tool(visitor, name, title):
    return plot_of(visitor, name).locator(f'[data-title="{title}"]')


def x_range(visitor):
    return plot_of(visitor, "pips").evaluate("plot => plot.layout.xaxis.range")


def zoom_in(visitor):
    box, mouse, before = plot_of(visitor, "pips").bounding_box(), visitor.page.mouse, x_range(visitor)
    mouse.move(box["x"] + 300, box["y"] + 100)
    mouse.down()
    mouse.move(box["x"] + 500, box["y"] + 100, steps=3)
    mouse.up()
    visitor.page.wait_for_function(
        "([plot, low]) => plot.layout.xaxis.range[0] > low",
        arg=[plot_of(visitor, "pips").element_handle(), before[0]],
    )
    return x_range(visitor)


def test_a_zoom_lasts_until_the_axis_changes_and_resets_to_the_present_figure(server, visit):
    visitor = visit(f"{server}/?prior=susie")
    expect(tool(visitor, "pips", "Zoom")).to_have_count(0)  # named bars cannot be zoomed

    visitor.drag("p", 0.6, chart="pips")
    whole, zoomed = x_range(visitor), zoom_in(visitor)
    visitor.drag("phi", 0.3, chart="pips")
    assert x_range(visitor) == pytest.approx(zoomed)
    plot_of(visitor, "pips").hover()
    tool(visitor, "pips", "Reset axes").click()
    assert x_range(visitor) == pytest.approx(whole)

    zoom_in(visitor)
    visitor.drag("p", 0.7, chart="pips")
    low, high = x_range(visitor)
    assert low < 1 < int(visitor.link["p"]) < high


def test_a_phone_names_each_of_the_leading_variables(server, visit):
    visitor = visit(f"{server}/?prior=susie&p=200&truth=false", width=390)
    expect(plot_of(visitor, "violins").locator(".x2tick text")).to_have_count(20)


@pytest.mark.parametrize(("page", "name"), [("?prior=susie", "sets"), ("compare", "compared_pips")])
def test_names_on_a_phone_are_turned_before_they_touch(server, visit, page, name):
    names = plot_of(visit(f"{server}/{page}", width=390), name).locator(".x2tick text")
    level = names.evaluate_all("""names => names
        .filter(name => !/rotate\\(-/.test(name.getAttribute('transform')))
        .map(name => {
            const [text, middle] = [name.textContent, name.getBoundingClientRect()];
            const ink = name.getSubStringLength(text.search(/\\S/), text.trim().length);
            return [middle.x + middle.width / 2, ink];
        })""")
    assert names.count() >= 10
    assert all(b - a - (wide + wider) / 2 >= 3 for (a, wide), (b, wider) in pairwise(level))
