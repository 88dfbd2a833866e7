"""What a visitor takes away, and brings back."""

import json
import re
from pathlib import Path
from urllib.parse import parse_qsl

from playwright.sync_api import expect

import bvs_core as bvs
from bvs_core import links
from bvs_core.datasets.dataset import Origin
from bvs_core.export import report, scenario_file, tables
from support.dashboard import downloaded

FIXTURES = Path(__file__).parents[1] / "fixtures" / "version_1"


def test_every_file_downloads_and_a_scenario_opens(server, visit):
    visitor = visit(f"{server}/?p=8&draws=200&tab=save")
    page, scenario = visitor.page, links.from_link({"p": "8", "draws": "200"})[0]
    files = {
        key: downloaded(page, visitor.element(f"download_{key}").get_by_role("button").first)
        for key in ("summary", "sets", "models", "diagnostics", "data", "report", "scenario", "draws")
    }
    assert files["summary"] == tables.csv_file(scenario.fit().summary())
    assert scenario_file.read(files["scenario"]).scenario() == (scenario, [])
    assert files["report"].startswith(b"<!doctype html>")
    assert files["draws"].startswith(b"CDF")

    before, chooser = visitor.link, page.locator("input[type=file]")
    chooser.set_input_files({"name": "a.json", "mimeType": "text/plain", "buffer": files["scenario"][:-9]})
    expect(page.get_by_text("Nothing has changed")).to_be_visible()
    assert visitor.settle().link == before
    with visitor.changing("pips"):
        chooser.set_input_files(FIXTURES / "susie.json")
    link = json.loads((FIXTURES / "links.json").read_text())["susie"]
    assert visitor.link == dict(parse_qsl(link), tab="save")
    expect(visitor.slider_text("K")).to_have_text("5")
    expect(page.get_by_text("Nothing has changed")).to_have_count(0)


def test_a_chart_saves_both_formats_and_a_table_has_no_unsafe_export(server, visit):
    visitor = visit(f"{server}/?prior=susie&p=8")
    chart = visitor.element("chart_pips")
    chart.hover()
    for name, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
        assert downloaded(visitor.page, chart.get_by_role("button", name=name)).startswith(start)
    visitor.open_tab("Coefficients")
    visitor.page.get_by_test_id("stDataFrame").hover()
    expect(visitor.page.get_by_role("button", name="Search")).to_be_visible()
    expect(visitor.page.get_by_role("button", name="Download as CSV")).to_have_count(0)


def test_the_report_draws_its_charts_offline(chromium, tmp_path):
    names = ["</script><img src=x>", "$a$", "<!--<script>", "größe", "=1+1"]
    simulated = bvs.simulate(p=5, phi=0.1, rho=0.6)
    data = bvs.Dataset(simulated.X, simulated.y, names=names, response="</title>")
    data.origin = Origin("<b>mine.csv", {"response": data.response})
    scenario, file = bvs.Scenario(data=data), tmp_path / "report.html"
    file.write_text(report.report(scenario, scenario.fit()), encoding="utf-8")
    with chromium.new_context(offline=True) as context:
        page, requests, errors = context.new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.goto(file.as_uri())
        expect(page.locator(".js-plotly-plot")).to_have_count(5)
        for name in names[1:]:
            expect(page.locator("#pips .main-svg").get_by_text(name, exact=True)).to_be_visible()
        expect(page.get_by_role("cell", name=names[0], exact=True).first).to_be_visible()
        assert requests == [file.as_uri()]
        for name, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
            assert downloaded(page, page.locator("#pips").get_by_role("button", name=name)).startswith(start)
        assert not errors


def test_a_handout_states_its_cost_and_then_opens_by_itself(server, visit, tmp_path):
    teacher = visit(f"{server}/?prior=susie&p=10&tab=save")
    page = teacher.page
    page.get_by_text("Interactive handout").click()
    expect(page.get_by_text(re.compile("will take about .* It has 81 frames and about . MB"))).to_be_visible()
    teacher.element("handout:run").get_by_role("button").click()
    button = teacher.element("download_handout").get_by_role("button")
    expect(button).to_be_visible()
    teacher.element("handout_title").get_by_role("textbox").fill("Week 3")
    page.keyboard.press("Enter")
    page.wait_for_timeout(500)
    sentence = teacher.settle().element("reading").inner_text()
    (tmp_path / "handout.html").write_bytes(downloaded(page, button))
    page.goto((tmp_path / "handout.html").as_uri())
    expect(page.get_by_role("heading", name="Week 3")).to_be_visible()
    expect(page.locator(".sentence")).to_have_text(sentence)
