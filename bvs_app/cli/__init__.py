"""The `bvs-lab` command."""

import argparse
import contextlib
import errno
import socket
import sys
import tomllib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from bvs_core import InputError
from bvs_core.errors import quoted
from bvs_core.resources import ROOT

from . import fit


def main(arguments: Sequence[str] | None = None) -> None:
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    if arguments[:1] == ["fit"]:
        fit.main(arguments[1:])
        return
    options = _parser().parse_args(arguments)
    try:
        if options.lessons is not None:
            _add_lessons(options.lessons)
        with contextlib.suppress(KeyboardInterrupt):
            _serve(options.host, options.port)
    except InputError as error:
        sys.exit(f"bvs-lab: {error}")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bvs-lab",
        usage=f"%(prog)s [--port N] [--host H] [--lessons FOLDER]\n       {fit.USAGE}",
        description="Serve the BVS Lab dashboard. Ctrl+C stops it.",
        epilog="To fit a file without the dashboard, see: bvs-lab fit --help",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--port", type=_port, metavar="N", help="the port to serve on (default: the first free one from 8501)"
    )
    parser.add_argument(
        "--host",
        type=_host,
        default="127.0.0.1",
        metavar="H",
        help="the address to serve on (default: 127.0.0.1, this computer alone; 0.0.0.0 lets others in)",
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


def _host(text: str) -> str:
    if not text.strip():  # to a socket, an empty address means every address
        raise argparse.ArgumentTypeError("must not be empty")
    return text


def _serve(host: str, port: int | None) -> None:
    _check_address(host, port)
    # Streamlit looks for its configuration in the current folder, which can be anywhere.
    config = _dotted(tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8")))
    config["server.address"] = host
    if port is not None:
        config["server.port"] = port

    from ..server import app  # slow, so not before the arguments are known to be good

    app.run(config=config)


def _check_address(host: str, port: int | None) -> None:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        socket.create_server((host, port or 0), family=family).close()
    except (OSError, TypeError) as error:  # TypeError: a name that cannot be encoded
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            message = f"Port {port} is in use. Choose another, or leave out --port to take a free one."
        elif code == errno.EACCES:
            message = f"This user may not serve on port {port}. Choose another, above 1023."
        else:
            message = f"{quoted(host)} is not an address of this computer. Try --host 127.0.0.1."
        raise InputError(message) from None


def _dotted(table: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Nested tables as one, with keys such as "theme.light.primaryColor"."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        flat |= _dotted(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return flat
