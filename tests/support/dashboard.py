"""A real server, and a visitor who drives it in Chromium."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 300  # seconds; the very first visit waits for compilation

_CHARTS = """() => Object.fromEntries([...document.querySelectorAll('[class*="st-key-chart_"]')].map(box => {
    const plot = box.querySelector('.js-plotly-plot');
    const drawn = plot?.data && plot.querySelector('.main-svg');
    const numbers = (key, value) => ['uid', '_inputArray'].includes(key) ? undefined : value;
    return [box.className.match(/st-key-chart_(\\S+)/)[1], drawn ? JSON.stringify(plot.data, numbers) : null];
}))"""
_SETTLED = f"""() => document.querySelector('[data-test-script-state="notRunning"]')
    && document.querySelector('[data-testid="stMain"] [data-testid="stElementContainer"]')
    && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"], [data-behind]')
    && Object.values(({_CHARTS})()).every(Boolean)"""


@contextmanager
def serving(log, base_path=None):
    """`streamlit run app.py` on a free port of this computer. Yields its address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true"]
    command = ["streamlit", "run", "app.py", *options]
    if base_path:
        command = ["bvs_app.cli", "--port", str(port), "--base-path", base_path]
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", *command],
            cwd=ROOT,
            env=os.environ | {"PYTHONUNBUFFERED": "1", "STREAMLIT_SERVER_HEADLESS": "true"},
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        address, deadline = (
            f"http://127.0.0.1:{port}/{base_path or ''}".rstrip("/"),
            time.monotonic() + PATIENCE,
        )
        while not _answers(address):
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield address
    finally:
        server.kill()
        server.wait()


def _answers(address):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(f"{address}/_stcore/health", timeout=5):
            return True
    except OSError:
        return False


def downloaded(page, button):
    with page.expect_download() as download:
        button.click()
    return download.value.path().read_bytes()


class Visitor:
    """One browser window. Controls are found by their link parameters, and charts by their names."""

    def __init__(self, page):
        self.page = page
        page.set_default_timeout(PATIENCE * 1000)

    def open(self, url):
        self.page.goto(url)
        return self.settle()

    def settle(self):
        self.page.wait_for_function(_SETTLED)
        expect(self.page.get_by_test_id("stException")).to_have_count(0)
        return self

    @property
    def link(self):
        return dict(parse_qsl(urlsplit(self.page.url).query))

    def charts(self):
        """The data of each chart, as Plotly holds it in the browser."""
        return self.page.evaluate(_CHARTS)

    def element(self, key):
        return self.page.locator(f".st-key-{key.replace(':', '-')}")

    @contextmanager
    def changing(self, chart=None):
        """Waits until the action inside has reached the address bar and, if one is named, a chart."""
        url, before = self.page.url, self.charts().get(chart)
        yield
        self.page.wait_for_function("url => location.href !== url", arg=url)
        if chart:
            redrawn = f"([name, before]) => ![before, null, undefined].includes(({_CHARTS})()[name])"
            self.page.wait_for_function(redrawn, arg=[chart, before])
        self.settle()

    def place(self, key, share=None):
        """Where a slider's thumb is, or else where `share` of its track is."""
        slider = self.element(key)
        slider.scroll_into_view_if_needed()
        track, thumb = slider.bounding_box(), self.slider_text(key).locator("..").bounding_box()
        x = thumb["x"] + thumb["width"] / 2 if share is None else track["x"] + share * track["width"]
        return x, thumb["y"] + thumb["height"] / 2

    def hold(self, key, share):
        """Carry a slider's thumb to `share` of its track, and keep the mouse pressed."""
        self.page.mouse.move(*self.place(key))
        self.page.mouse.down()
        self.page.mouse.move(*self.place(key, share), steps=3)

    def drag(self, key, share, chart=None):
        with self.changing(chart):
            self.hold(key, share)
            self.page.mouse.up()

    def slider_text(self, key):
        return self.element(key).get_by_test_id("stSliderThumbValue")

    def press(self, key, label, chart=None):
        """Click one of a row of buttons."""
        with self.changing(chart):
            self.element(key).get_by_text(label, exact=True).filter(visible=True).click()

    def select(self, key, label, chart=None):
        """Choose from a drop-down list."""
        # The scroll event comes a frame late, and would close a list that had just opened.
        self.element(key).evaluate("""box => new Promise(done => {
            box.scrollIntoView({block: 'center'});
            requestAnimationFrame(() => requestAnimationFrame(done));
        })""")
        with self.changing(chart):
            self.element(key).get_by_role("combobox").click()
            self.page.get_by_role("option", name=label).click()

    def open_tab(self, label, chart=None):
        with self.changing(chart):
            self.page.get_by_role("tab", name=label).click()
