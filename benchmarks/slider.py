"""In Chromium: how often a held slider redraws Explore and a handout, and how long a start takes."""

import json
import shutil
import statistics
import tempfile
import time
from importlib.resources import files
from pathlib import Path
from typing import Any

import plotly
from playwright.sync_api import Browser, Page, Response, sync_playwright

from bvs_app.compute import route
from bvs_app.publish.handout import STOPS, Handout
from bvs_core.frames import Frame, Look
from bvs_core.links import Draft
from bvs_core.plots.quick import as_json
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario

from .measure import report
from .serving import PATIENCE, Server, serving

_BARE = "benchmarks/bare_page.py"
_SWEEP_SECONDS = 3.0  # from φ = 0.05 to 0.95: 30 new stops a second, twice the target
_SEEDS = (1, 2, 3)  # each drag has its own, so that no frame comes from the cache
_FIRST_CHART = "document.querySelector('[data-testid=stMain] .js-plotly-plot .main-svg')"
_IDLE = "document.querySelector('[data-test-script-state=notRunning]')"

# Carries the pressed mouse along, and counts the screen refreshes at which the bars or the violins have
# another shape. Playwright's own mouse waits for each move to be answered, and manages only 20 a second.
_CARRY = """async ([x, y, way, seconds]) => {
    const paths = '.st-key-chart_pips .barlayer path, .st-key-chart_violins .js-fill';
    const shape = () => [...document.querySelectorAll(paths)].map(path => path.getAttribute('d')).join();
    const start = performance.now();
    let last = shape(), redraws = 0, share;
    while ((share = (performance.now() - start) / 1000 / seconds) < 1) {
        const place = {clientX: x + share * way, clientY: y, pointerId: 1, pointerType: 'mouse', buttons: 1};
        document.body.dispatchEvent(new PointerEvent('pointermove', {...place, bubbles: true}));
        await new Promise(requestAnimationFrame);
        redraws += last !== (last = shape());
    }
    return redraws / share / seconds;
}"""
_SHUTTLE = """async seconds => {
    const input = document.querySelector('input[type=range]'), start = performance.now();
    let count = 0;
    while (performance.now() - start < 1000 * seconds) {
        input.value = Math.abs(++count % (2 * input.max) - input.max);
        input.dispatchEvent(new Event('input'));
        await new Promise(requestAnimationFrame);
    }
    return 1000 * count / (performance.now() - start);
}"""
_CYCLE = """async ([frames, sizes, seconds]) => {
    const plots = {};
    for (const name in sizes) plots[name] = document.body.appendChild(document.createElement('div'));
    const draw = async frame => {
        for (const name in sizes) {
            const {data, layout} = JSON.parse(frame[name]);
            Plotly.react(plots[name], data, {...layout, ...sizes[name]}, {displayModeBar: false});
        }
        await new Promise(requestAnimationFrame);
    };
    for (const frame of frames.slice(0, 5)) await draw(frame);
    const start = performance.now();
    let count = 0;
    while (performance.now() - start < 1000 * seconds) await draw(frames[count++ % frames.length]);
    return 1000 * count / (performance.now() - start);
}"""
_SIZES = """names => Object.fromEntries(names.map(name => {
    const {clientWidth: width, clientHeight: height} = document.querySelector(`[data-chart=${name}]`);
    return [name, {width, height}];
}))"""


def _opened(browser: Browser, server: Server, link: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE * 1000)
    page.goto(f"http://{server.host}/?{link}")
    page.wait_for_function(_FIRST_CHART)
    return page


def _dragged(page: Page) -> float:
    """Redraws a second, while the mouse carries φ along its slider."""
    slider = page.locator(".st-key-phi")
    slider.scroll_into_view_if_needed()
    track, thumb = slider.bounding_box(), slider.get_by_role("slider").bounding_box()
    assert track is not None
    assert thumb is not None
    page.mouse.move(thumb["x"], thumb["y"])
    page.mouse.down()
    return page.evaluate(_CARRY, [thumb["x"], thumb["y"], 0.84 * track["width"], _SWEEP_SECONDS])


def _beside_ready_made(browser: Browser, server: Server, link: str) -> tuple[float, float]:
    page, responses = _opened(browser, server, link), list[Response]()
    page.wait_for_function(_IDLE)
    page.wait_for_timeout(1000)
    page.on("response", lambda response: responses.append(response))
    ours = _dragged(page)
    page.wait_for_timeout(500)
    sent = [each for each in responses if each.url.endswith(route.NAME) and each.status == 200]
    frames: list[Any] = [json.loads(each.body())["charts"] for each in sent]
    sizes = page.evaluate(_SIZES, list(frames[0]))
    page.goto("about:blank")
    page.add_script_tag(path=str(files(plotly) / "package_data" / "plotly.min.js"))
    theirs = page.evaluate(_CYCLE, [frames, sizes, _SWEEP_SECONDS])
    page.close()
    return ours, theirs


def _in_a_handout(browser: Browser, prior: str, file: Path) -> float:
    """Redraws a second. φ goes back and forth, since a handout has fewer stops."""
    handout = Handout(Draft({"prior": prior}), Look(), [prior], ["phi"], STOPS[-1])
    file.write_text(handout.file(handout.parts(lambda share: None)), encoding="utf-8")
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(file.as_uri())
    page.wait_for_selector(".main-svg")
    page.wait_for_timeout(1000)
    rate = page.evaluate(_SHUTTLE, _SWEEP_SECONDS)
    page.close()
    return rate


def _drags(browser: Browser, folder: Path) -> None:
    with serving() as server:
        server.wait_until_warm()
        for prior in PRIORS:
            runs = [_beside_ready_made(browser, server, f"prior={prior}&seed={seed}") for seed in _SEEDS]
            ours, theirs = map(statistics.median, zip(*runs, strict=True))
            report(
                f"{prior}: {ours:.1f} redraws a second (15) beside {theirs:.1f}, {ours / theirs:.2f}× (1.5×)",
                ours >= min(15, 1.5 * theirs),
            )
            published = _in_a_handout(browser, prior, folder / "handout.html")
            report(f"  in a handout: {published:.1f} (at least as many)", published >= ours)


def _to_first_chart(browser: Browser, script: str, environment: dict[str, str]) -> float:
    start = time.perf_counter()
    with serving(script, environment) as server:
        page = _opened(browser, server, "")
        seconds = time.perf_counter() - start
        page.close()
    return seconds


def _starts(browser: Browser, folder: Path) -> None:
    first = _to_first_chart(browser, "app.py", {"NUMBA_CACHE_DIR": str(folder / "nothing compiled")})
    frame, file = Frame(Scenario(), Scenario().fit(), Look()), folder / "figures.json"
    file.write_text(
        json.dumps([as_json(frame.chart(name)) for name in ("prior_shape", "pips", "violins", "sets")])
    )
    bare = (_BARE, {"BARE_FIGURES": str(file)})
    runs = [(_to_first_chart(browser, "app.py", {}), _to_first_chart(browser, *bare)) for _ in range(3)]
    ours, least = (min(times) for times in zip(*runs, strict=True))
    report(f"First start, with compilation, to the first chart: {first:.1f} s")
    report(
        f"Later starts: {ours:.1f} s beside {least:.1f} s, {ours / least:.2f}× (1.5×)", ours <= 1.5 * least
    )


def main() -> None:
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        report("Chromium is absent")
        return
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        browser = playwright.chromium.launch(executable_path=chromium)
        _drags(browser, Path(scratch))
        _starts(browser, Path(scratch))
