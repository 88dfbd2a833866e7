"""Check in Chromium that an installed command serves the whole dashboard from an empty folder.

python .ci/check_installed.py /some/environment/bin/bvs-lab
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import tomllib
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support.dashboard import PATIENCE, Visitor  # noqa: E402


@contextmanager
def announced_address(command):
    """Start the command as a user would, and yield the address that it prints."""
    environment = os.environ | {
        "PYTHONPATH": "",
        "PYTHONUNBUFFERED": "1",
        "STREAMLIT_SERVER_HEADLESS": "true",
    }
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as server,
    ):
        watchdog = threading.Timer(3 * PATIENCE, server.kill)
        watchdog.start()
        try:
            found = next(filter(None, (re.search(r"http://\S+:\d+", line) for line in server.stdout)), None)
            assert found, "The command stopped without printing an address."
            yield found[0]
        finally:
            watchdog.cancel()
            server.kill()


def check(address, page):
    assert address.startswith("http://127.0.0.1:"), address
    visitor = Visitor(page).open(f"{address}/?data=diabetes")
    assert "bmi" in visitor.charts()["pips"]
    assert visitor.charts()["violins"]

    theme = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))["theme"]
    colour = tuple(bytes.fromhex(theme["light"]["textColor"].lstrip("#")))
    expect(page.get_by_test_id("stApp")).to_have_css("color", f"rgb{colour}")


def check_publishing(command, page):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [*command, "publish", "--out", "lab.html", "--only", "confounder"], cwd=folder, check=True
        )
        page.goto(Path(folder, "lab.html").as_uri())
        expect(page.locator(".main-svg").first).to_be_visible(timeout=PATIENCE * 1000)


if __name__ == "__main__":
    with announced_address(sys.argv[1:]) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        check(address, browser.new_page(color_scheme="light"))
        check_publishing(sys.argv[1:], browser.new_page())
    print("The installed command serves charts of a bundled data set, in the theme, and publishes a lesson.")
