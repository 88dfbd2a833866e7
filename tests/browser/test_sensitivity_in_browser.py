import pytest
from playwright.sync_api import expect

_PLOT = "name => document.querySelector(`.st-key-chart_${name} .js-plotly-plot`)"
_BAR_HEIGHTS = """() => [...document.querySelectorAll('.st-key-chart_pip_paths .bars .point path')]
    .map(bar => bar.getBBox().height)"""


def click(visitor, chart, row, shift=0):
    """Click the marker of one row of the sweep, in the last trace that has such markers."""
    visitor.element(f"chart_{chart}").scroll_into_view_if_needed()
    x, y = visitor.page.evaluate(
        f"""([name, row]) => {{
            const plot = ({_PLOT})(name), box = plot.getBoundingClientRect();
            const trace = plot._fullData.findLast(one => one.customdata);
            const [across, up] = ['x', 'y'].map(
                letter => plot._fullLayout[trace[letter + 'axis'].replace(letter, letter + 'axis')]);
            return [box.x + across._offset + across.d2p(trace.x[row]),
                    box.y + up._offset + up.d2p(trace.y[row])];
        }}""",
        [chart, row],
    )
    with visitor.changing(chart):
        # In one step: Plotly hovers 20 times a second, and a click takes the last point hovered.
        visitor.page.mouse.move(x + shift, y + shift)
        visitor.page.locator(".hovertext").wait_for()
        visitor.page.mouse.click(x + shift, y + shift)


def test_the_scrubber_moves_the_bars_with_the_mouse_down_and_sends_nothing(server, visit):
    visitor = visit(f"{server}/sensitivity?p=10")
    page, sent = visitor.page, []
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.on("Network.webSocketFrameSent", lambda event: sent.append(event))
    grip, rail = (page.locator(f".slider-{part}-rect").bounding_box() for part in ("grip", "rail"))
    y, heights = grip["y"] + grip["height"] / 2, [page.evaluate(_BAR_HEIGHTS)]
    page.mouse.move(grip["x"] + grip["width"] / 2, y)
    page.mouse.down()
    for share in (0.7, 1):
        page.mouse.move(rail["x"] + share * rail["width"], y, steps=3)
        page.wait_for_function(f"before => String(({_BAR_HEIGHTS})()) !== String(before)", arg=heights[-1])
        heights.append(page.evaluate(_BAR_HEIGHTS))
    assert sum(heights[0]) > sum(heights[1]) > sum(heights[2])
    bars, path_end = page.evaluate(
        f"""() => {{ const traces = ({_PLOT})('pip_paths')._fullData;
            return [traces[0].y, traces.find(one => one.name === 'x1').y.at(-1)]; }}"""
    )
    assert bars[0] == pytest.approx(path_end, abs=1e-4)
    page.mouse.up()
    visitor.settle()
    assert not sent

    click(visitor, "pip_paths", 15)
    assert sent
    assert visitor.link["tau2"] == "100"


def test_a_click_on_a_point_becomes_the_scenario_once(server, visit):
    visitor = visit(f"{server}/sensitivity?p=10&tau2=1e6")
    click(visitor, "size_path", 16)
    assert (visitor.link["tau2"], visitor.link["tau2_range"]) == ("1000", "0.001_1000000")
    expect(visitor.slider_text("tau2")).to_have_text("1000")
    visitor.drag("tau2", 0.2, chart="pip_paths")
    moved = visitor.link["tau2"]
    visitor.press("seed:next", "New sample", chart="pip_paths")
    assert visitor.link["tau2"] == moved != "1000"
    click(visitor, "size_path", 16)
    assert visitor.link["tau2"] == "1000"


def test_a_click_on_a_cell_becomes_the_scenario_and_its_link_restores_the_view(server, visit):
    teacher = visit(f"{server}/sensitivity?p=10&vary=two&grid_points=5&sweep2=n&n_range=20_320")
    teacher.press("grid_shows", "Model size", chart="sweep_map")
    click(teacher, "sweep_map", 3 * 5 + 2, shift=25)
    assert (teacher.link["tau2"], teacher.link["n"]) == ("1000", "80")
    expect(teacher.slider_text("n")).to_have_text("80")
    student = visit(teacher.page.url)
    assert student.link == teacher.link
    assert student.charts() == teacher.charts()


def test_the_list_of_priors_can_be_edited(server, visit):
    visitor = visit(f"{server}/sensitivity?p=10&vary=pi")
    with visitor.changing("pi_pips"):
        box = visitor.element("pi_priors").get_by_role("textbox")
        box.fill("1, 1; 2, 30")
        box.press("Enter")
    expect(visitor.element("verdict")).to_contain_text("under Beta(2, 30)")
