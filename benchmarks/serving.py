"""Servers on this computer for the dashboard's benchmarks, and a visitor without a browser."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from http import HTTPStatus
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect

ROOT = Path(__file__).resolve().parents[1]
PATIENCE = 120  # seconds
_IDLE_SECONDS = 7


class Server(NamedTuple):
    host: str  # with the port
    pid: int

    def wait_until_warm(self) -> None:
        """A new server loads its other engines and libraries in the background, after a pause."""
        process = psutil.Process(self.pid)
        while process.cpu_percent(_IDLE_SECONDS) > 3:
            pass


@contextmanager
def serving(script: str = "app.py", environment: Mapping[str, str] | None = None) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = [
        f"--server.port={port}",
        "--server.address=127.0.0.1",
        "--server.headless=true",
        "--logger.level=warning",
    ]
    command = [sys.executable, "-m", "streamlit", "run", script, *options]
    process = subprocess.Popen(
        command, cwd=ROOT, env={**os.environ, **(environment or {})}, stdout=subprocess.DEVNULL
    )
    try:
        deadline = time.monotonic() + PATIENCE
        while not _listens(port):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"{script} did not start")
            time.sleep(0.02)
        yield Server(f"127.0.0.1:{port}", process.pid)
    finally:
        process.kill()
        process.wait()


def _listens(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Visitor:
    """Speaks to the server as the browser does, and keeps the elements that it was last sent."""

    def __init__(self, server: Server, link: str) -> None:
        self._socket = connect(
            f"ws://{server.host}/_stcore/stream",
            proxy=None,
            max_size=None,
            open_timeout=PATIENCE,
            ping_interval=None,
        )
        self._host, self._query, self._page = server.host, link, ""
        self._elements: dict[tuple[int, ...], Any] = {}  # by their places on the page

    @property
    def link(self) -> dict[str, str]:
        return dict(parse_qsl(self._query))

    def of_kind(self, kind: str) -> list[Any]:
        elements = self._elements.values()
        return [getattr(element, kind) for element in elements if element.WhichOneof("type") == kind]

    def following(self) -> dict[str, Any]:
        """What the page has told the browser about its frames."""
        parts = (json.loads(each.json) for each in self.of_kind("bidi_component"))
        return next(each for each in parts if "secret" in each)

    def frame(self, told: Mapping[str, Any], changes: Mapping[str, str]) -> bool:
        """Ask for a dragged slider's frame, as the browser does. Whether it came."""
        request = {
            "link": told["link"] | changes,
            "start": told["link"],
            "charts": ["prior_shape", "pips", "violins"],
        }
        # A request may still be waiting when the server is stopped.
        with suppress(ConnectionError), closing(HTTPConnection(self._host, timeout=PATIENCE)) as connection:
            connection.request(
                "POST", f"/{told['route']}", json.dumps(request), {"X-Visitor": told["secret"]}
            )
            response = connection.getresponse()
            response.read()
            return response.status == HTTPStatus.OK
        return False

    def _request(self) -> BackMsg:
        request = BackMsg()
        request.rerun_script.query_string, request.rerun_script.page_script_hash = self._query, self._page
        return request

    def open(self) -> None:
        self._answer(self._request())

    def slide(self, key: str, stop: str) -> float:
        """Seconds until the server has sent the whole new page."""
        request = self._request()
        (slider,) = (each for each in self.of_kind("slider") if each.id.endswith(f"-{key}"))
        request.rerun_script.widget_states.widgets.add(id=slider.id).string_array_value.data.append(stop)
        return self._answer(request)

    def click(self, key: str, deadline: float) -> float:
        request = self._request()
        (button,) = (each for each in self.of_kind("button") if each.id.endswith(f"-{key}"))
        request.rerun_script.widget_states.widgets.add(id=button.id, trigger_value=True)
        return self._answer(request, deadline)

    def _answer(self, request: BackMsg, deadline: float | None = None) -> float:
        start = time.monotonic()
        self._socket.send(request.SerializeToString())
        while True:
            received = self._socket.recv(
                max((deadline or start + PATIENCE) - time.monotonic(), 0), decode=False
            )
            message = ForwardMsg.FromString(received)
            kind = message.WhichOneof("type")
            if kind == "delta" and message.delta.HasField("new_element"):
                self._elements[tuple(message.metadata.delta_path)] = message.delta.new_element
            elif kind == "logo":  # the start of a page
                self._elements = {}
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            elif kind == "navigation":
                self._page = message.navigation.page_script_hash
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return time.monotonic() - start

    def leave(self) -> None:
        self._socket.close()
