"""The `bvs-lab` command."""

import argparse
import contextlib
import errno
import importlib
import os
import re
import runpy
import socket
import sys
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from bvs_core import InputError
from bvs_core.errors import quoted
from bvs_core.resources import ROOT

from .. import CACHE_VARIABLE
from . import fit, output

_COMMANDS = {
    "fit": fit.USAGE,
    "publish": "bvs-lab publish --out FILE [options]",
    "tally": "bvs-lab tally FILES",
}


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if arguments and arguments[0] in _COMMANDS:
        command = importlib.import_module(f"{__name__}.{arguments[0]}")  # only now, since some load slowly
        output.run(lambda: command.main(arguments[1:]))
        return
    options = _parser().parse_args(arguments)
    try:
        if options.lessons is not None:
            _add_lessons(options.lessons)
        with contextlib.suppress(KeyboardInterrupt):
            _serve(options)
    except InputError as error:
        sys.exit(f"bvs-lab: {error}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bvs-lab",
        usage="%(prog)s [--port N] [--host H] [--base-path PATH] [--cache MB] [--lessons FOLDER]"
        + "".join(f"\n       {usage}" for usage in _COMMANDS.values()),
        description="Serve the BVS Lab dashboard. Ctrl+C stops it. Streamlit's own STREAMLIT_* environment "
        "variables apply too.",
        epilog="Each other command explains itself, as in: bvs-lab fit --help",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--port", type=_port, metavar="N", help="the port to serve on (default: the first free one from 8501)"
    )
    parser.add_argument(
        "--host",
        type=_host,
        metavar="H",
        help="the address to serve on (default: 127.0.0.1, this computer alone; 0.0.0.0 lets others in)",
    )
    parser.add_argument(
        "--base-path", type=_base_path, metavar="PATH", help="serve under this path, such as /stats/lab"
    )
    parser.add_argument(
        "--cache", type=_megabytes, metavar="MB", help="the memory for keeping results (default: 500)"
    )
    parser.add_argument(
        "--lessons", type=Path, metavar="FOLDER", help="serve your own lessons too, from their .toml files"
    )
    return parser


def _add_lessons(folder: Path) -> None:
    from ..state.lesson_folders import serve_lessons  # slow, since it loads the figures

    for problem in serve_lessons(folder.expanduser()):
        print(f"bvs-lab: {problem}", file=sys.stderr)


def _port(text: str) -> int:
    with contextlib.suppress(ValueError):
        if 1 <= int(text) <= 65535:
            return int(text)
    raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 65535, not {quoted(text)}")


def _megabytes(text: str) -> int:
    if text.isdecimal() and len(text) < 8 and int(text) >= 20:
        return int(text)
    raise argparse.ArgumentTypeError(f"must be a whole number of megabytes, at least 20, not {quoted(text)}")


def _base_path(text: str) -> str:
    if not re.fullmatch(r"[\w.~@/-]*", text) or ".." in text:
        raise argparse.ArgumentTypeError(f"must be a plain path, such as /stats/lab, not {quoted(text)}")
    return text.strip("/")


def _host(text: str) -> str:
    if not text.strip():  # to a socket, an empty address means every address
        raise argparse.ArgumentTypeError("must not be empty")
    return text


def _serve(options: argparse.Namespace) -> None:
    """By `streamlit run`, set up through its environment variables.

    A flag comes first, then a variable that the user has set, and then the project's own configuration, which
    Streamlit would find only in the current folder. It ignores a variable that it no longer knows.
    """
    flags = {
        "STREAMLIT_SERVER_ADDRESS": options.host,
        "STREAMLIT_SERVER_PORT": options.port,
        "STREAMLIT_SERVER_BASE_URL_PATH": options.base_path,
        CACHE_VARIABLE: options.cache,
    }
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    usual = _as_variables(config, "STREAMLIT") | {"STREAMLIT_SERVER_ADDRESS": "127.0.0.1"}
    given = {name: value for name, value in os.environ.items() if value}
    environment = usual | given | {name: str(value) for name, value in flags.items() if value is not None}
    for name, check in (("STREAMLIT_SERVER_PORT", _port), (CACHE_VARIABLE, _megabytes)):
        try:
            check(environment.get(name, "100"))
        except argparse.ArgumentTypeError as error:
            raise InputError(f"{name} {error}.") from None
    _check_address(environment["STREAMLIT_SERVER_ADDRESS"], int(environment.get("STREAMLIT_SERVER_PORT", 0)))
    os.environ.update(environment)
    sys.argv = ["streamlit", "run", str(ROOT / "app.py")]
    runpy.run_module("streamlit", run_name="__main__")


def _check_address(host: str, port: int) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port), family=family).close()
    except (OSError, TypeError) as error:  # TypeError: a name that cannot be encoded
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            message = f"Port {port} is in use. Choose another, or leave out --port to take a free one."
        elif code == errno.EACCES:
            message = f"This user may not serve on port {port}. Choose another, above 1023."
        else:
            message = f"{quoted(host)} is not an address of this computer. Try --host 127.0.0.1."
        raise InputError(message) from None


def _as_variables(table: Mapping[str, Any], prefix: str) -> dict[str, str]:
    """Nested tables as one, with names such as STREAMLIT_THEME_LIGHT_PRIMARY_COLOR."""
    flat: dict[str, str] = {}
    for key, value in table.items():
        name = f"{prefix}_{re.sub('(?<=[a-z])(?=[A-Z])', '_', key).upper()}"
        text = str(value).lower() if isinstance(value, bool) else str(value)
        flat |= _as_variables(value, name) if isinstance(value, dict) else {name: text}
    return flat
