"""In Chromium: Explore beside a bare Streamlit page that draws the same figures."""

import json
import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from bvs_core.priors import PRIORS

from .measure import report
from .serving import PATIENCE, Server, Visitor, serving

_BARE = "benchmarks/bare_page.py"
_PAUSE = 0.6  # seconds before each move
_STOPS = [f"{hundredths / 100:g}" for hundredths in range(5, 21)]
_WITHOUT_TARGETS = {
    "point-mass on the Trace tab": "tab=trace",
    "susie at 1000 × 5000": "prior=susie&n=1000&p=5000",
    "sven at 1000 × 5000": "prior=sven&n=1000&p=5000",
}
_FIRST_CHART = "document.querySelector('[data-testid=stMain] .js-plotly-plot .main-svg')"
_IDLE = "document.querySelector('[data-test-script-state=notRunning]')"

# Watches every frame from the key press until each chart whose figure changes is redrawn.
_WATCH = """changes => {
    const boxes = () => [...document.querySelectorAll('[data-testid=stMain] [class*="st-key-chart_"]')]
        .filter(box => box.getClientRects().length);  // a chart's successor is hidden until it is ready
    const plots = box => [...box.querySelectorAll('.js-plotly-plot')];
    const drawn = plot => plot.data && plot.querySelector('.main-svg');
    const places = () => boxes().map(box => Math.round(box.getBoundingClientRect().top)).join();
    const before = boxes().flatMap(plots).map(plot => plot.data), at = places();
    const fresh = box => plots(box).some(plot => drawn(plot) && !before.includes(plot.data));
    let start, blank = 0, moved = 0;
    addEventListener('keydown', () => start = performance.now(), {once: true, capture: true});
    window.watched = new Promise(done => {
        const frame = () => {
            const all = boxes();
            blank += all.length < changes.length || !all.every(box => plots(box).some(drawn));
            moved += places() !== at;
            const seconds = (performance.now() - start) / 1000;
            const redrawn = changes.every((changed, chart) => !changed || (all[chart] && fresh(all[chart])));
            if (seconds > 20 || redrawn) done([seconds, blank, moved]);
            else requestAnimationFrame(frame);
        };
        frame();
    });
}"""


def _store_figures(server: Server, link: str, file: Path) -> float:
    """Keep Explore's figures at each stop. Returns the median seconds that the server took to send a page."""
    visitor, figures, times = Visitor(server, link), {}, []
    visitor.open()
    for stop in _STOPS:
        time.sleep(_PAUSE)
        times.append(visitor.slide("phi", stop))
        figures[stop] = visitor.figures()
    visitor.leave()
    file.write_text(json.dumps(figures))
    return statistics.median(times[1:])


def _opened(browser: Browser, server: Server, link: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(PATIENCE * 1000)
    page.goto(f"http://{server.host}/?{link}")
    page.wait_for_function(_FIRST_CHART)
    return page


def _changes(file: Path) -> list[list[bool]]:
    """For each move, which of the charts outside the sidebar get a new figure."""
    return [
        [old != new for old, new in zip(before[1:], after[1:], strict=True)]
        for before, after in pairwise(json.loads(file.read_text()).values())
    ]


def _move(page: Page, changes: list[bool]) -> list[float]:
    """Seconds until the charts are redrawn, and the frames in which one was blank or out of place."""
    page.wait_for_function(_IDLE)
    page.wait_for_timeout(1000 * _PAUSE)
    page.locator(".st-key-phi").get_by_role("slider").focus()
    page.evaluate(_WATCH, changes)
    page.keyboard.press("ArrowRight")
    return page.evaluate("window.watched")


class _Servers(NamedTuple):
    scripted: Server
    browsed: Server  # another, so that the browser's moves are not served from the cache
    bare: Server


@contextmanager
def _servers(folder: Path) -> Iterator[_Servers]:
    with serving() as scripted, serving() as browsed, serving(_BARE, {"BARE_FIGURES": str(folder)}) as bare:
        scripted.wait_until_warm()
        browsed.wait_until_warm()
        yield _Servers(scripted, browsed, bare)


def _beside_bare(browser: Browser, servers: _Servers, file: Path, link: str, targets: bool) -> None:
    name, script = file.stem, _store_figures(servers.scripted, link, file)
    loader = Visitor(servers.bare, f"figures={name}")
    loader.open()
    for stop in _STOPS:
        loader.slide("phi", stop)
    loader.leave()
    pages = _opened(browser, servers.browsed, link), _opened(browser, servers.bare, f"figures={name}")
    ours, theirs = zip(*([_move(page, each) for page in pages] for each in _changes(file)), strict=True)
    for page in pages:
        page.close()
    mine, least = (statistics.median(move[0] for move in moves) for moves in (ours, theirs))
    blank, moved = (sum(move[at] for move in ours) for at in (1, 2))
    report(
        f"{name}: {1000 * mine:.0f} ms beside {1000 * least:.0f} ms, {mine / least:.2f}× (1.25×); "
        f"script {1000 * script:.0f} ms (100); {blank} blank frames, {moved} out of place",
        mine <= 1.25 * least and script < 0.1 and not blank + moved if targets else None,
    )


def _to_first_chart(browser: Browser, script: str, link: str, environment: dict[str, str]) -> float:
    start = time.perf_counter()
    with serving(script, environment) as server:
        page = _opened(browser, server, link)
        seconds = time.perf_counter() - start
        page.close()
    return seconds


def _starts(browser: Browser, folder: Path) -> None:
    first = _to_first_chart(browser, "app.py", "", {"NUMBA_CACHE_DIR": str(folder / "nothing compiled")})
    bare = (_BARE, "figures=point-mass", {"BARE_FIGURES": str(folder)})
    runs = [(_to_first_chart(browser, "app.py", "", {}), _to_first_chart(browser, *bare)) for _ in range(3)]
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
        browser, folder = playwright.chromium.launch(executable_path=chromium), Path(scratch)
        with _servers(folder) as servers:
            for prior in PRIORS:
                _beside_bare(browser, servers, folder / f"{prior}.json", f"prior={prior}", True)
            for name, link in _WITHOUT_TARGETS.items():
                _beside_bare(browser, servers, folder / f"{name}.json", link, False)
        _starts(browser, folder)
