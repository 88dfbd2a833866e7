import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from support.dashboard import PATIENCE, Visitor, serving

NO_BROWSER = (
    "The browser tests need Chromium or Chrome on PATH. Get it with `sudo apt install chromium` "
    "(Debian), or add the folder of your Chrome to PATH."
)


@pytest.fixture(scope="session")
def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI", "").lower() == "true" else pytest.skip)(NO_BROWSER)
    return path


@pytest.fixture(scope="module")
def chromium(chromium_path):
    expect.set_options(timeout=PATIENCE * 1000 / 5)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path, args=["--no-sandbox"])
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def server(chromium_path, tmp_path_factory):
    """The address of a dashboard that the tests share."""
    log = tmp_path_factory.mktemp("server") / "log.txt"
    with serving(log) as address:
        yield address
    assert "Traceback" not in log.read_text()


@pytest.fixture
def visit(chromium):
    """Opens an address in a new browser, which shares nothing with the others: a projector unless told."""
    contexts = []

    def opened(url, width=1366, height=768, **options):
        contexts.append(chromium.new_context(viewport={"width": width, "height": height}, **options))
        return Visitor(contexts[-1].new_page()).open(url)

    yield opened
    for context in contexts:
        context.close()
