from itertools import pairwise

import pytest
from playwright.sync_api import expect


def plot(visitor, name):
    return visitor.element(f"chart_{name}").locator(".js-plotly-plot")


def tool(visitor, name, title):
    return plot(visitor, name).locator(f'[data-title="{title}"]')


def x_range(visitor):
    return plot(visitor, "pips").evaluate("plot => plot.layout.xaxis.range")


def zoom_in(visitor):
    box, mouse, before = plot(visitor, "pips").bounding_box(), visitor.page.mouse, x_range(visitor)
    mouse.move(box["x"] + 300, box["y"] + 100)
    mouse.down()
    mouse.move(box["x"] + 500, box["y"] + 100, steps=3)
    mouse.up()
    visitor.page.wait_for_function(
        "([plot, low]) => plot.layout.xaxis.range[0] > low",
        arg=[plot(visitor, "pips").element_handle(), before[0]],
    )
    return x_range(visitor)


def test_a_zoom_lasts_until_the_axis_changes_and_resets_to_the_present_figure(server, visit):
    visitor = visit(f"{server}/?prior=susie")
    expect(tool(visitor, "pips", "Zoom")).to_have_count(0)  # named bars cannot be zoomed

    visitor.drag("p", 0.6, chart="pips")
    whole, zoomed = x_range(visitor), zoom_in(visitor)
    visitor.drag("phi", 0.3, chart="pips")
    assert x_range(visitor) == pytest.approx(zoomed)
    plot(visitor, "pips").hover()
    tool(visitor, "pips", "Reset axes").click()
    assert x_range(visitor) == pytest.approx(whole)

    zoom_in(visitor)
    visitor.drag("p", 0.7, chart="pips")
    low, high = x_range(visitor)
    assert low < 1 < int(visitor.link["p"]) < high


def test_a_phone_names_each_of_the_leading_variables(server, visit):
    visitor = visit(f"{server}/?prior=susie&p=200&truth=false", width=390)
    expect(plot(visitor, "violins").locator(".x2tick text")).to_have_count(20)


@pytest.mark.parametrize(("page", "name"), [("?prior=susie", "sets"), ("compare", "compared_pips")])
def test_names_on_a_phone_are_turned_before_they_touch(server, visit, page, name):
    names = plot(visit(f"{server}/{page}", width=390), name).locator(".x2tick text")
    level = names.evaluate_all("""names => names
        .filter(name => !/rotate\\(-/.test(name.getAttribute('transform')))
        .map(name => {
            const [text, middle] = [name.textContent, name.getBoundingClientRect()];
            const ink = name.getSubStringLength(text.search(/\\S/), text.trim().length);
            return [middle.x + middle.width / 2, ink];
        })""")
    assert names.count() >= 10
    assert all(b - a - (wide + wider) / 2 >= 3 for (a, wide), (b, wider) in pairwise(level))
