"""Set up BVS Lab in a private environment, .venv, and run it.

python run.py [--port N] [--host H]    serve the dashboard
python run.py publish --out lab.html   write the lessons as one file; likewise fit and tally
python run.py test [pytest options]    run the tests, on all cores
"""

# Lets older Pythons get as far as the version check. The oldest stop here and show this next line.
from __future__ import annotations  # BVS Lab needs Python 3.11 or later.

import os
import platform
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
NEWEST_ON_INTEL_MACS = (3, 13)
ROOT = Path(__file__).resolve().parent
TESTED = "constraints.txt"
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def ask_venv(code: str) -> str:
    """What the environment's Python prints, or nothing if it is missing or fails."""
    try:
        return subprocess.check_output([PYTHON, "-c", code], stderr=subprocess.DEVNULL, text=True)
    except (OSError, subprocess.CalledProcessError):
        return ""


def venv_version() -> str:
    return ask_venv(
        f"import sys; sys.version_info >= {OLDEST_PYTHON} and sys.prefix != sys.base_prefix "
        "and print(*sys.version_info[:2])"
    )


def make_venv(*options: str) -> None:
    print(f"Making an environment in {VENV}", flush=True)
    if subprocess.call([sys.executable, "-m", "venv", *options, str(VENV)]):
        sys.exit("Could not make it. Is the folder writable? On Debian and Ubuntu, install python3-venv.")


def set_up(requirements: list[str]) -> None:
    """Install the lists of requirements, unless they are as they were at the last complete install."""
    version = venv_version()
    if not version:
        make_venv("--clear")
        version = venv_version()
    wanted = version.encode() + b"".join((ROOT / name).read_bytes() for name in [TESTED, *requirements])
    record = VENV / f"installed-{requirements[-1]}"
    if record.exists() and record.read_bytes() == wanted:
        return
    if not ask_venv("import pip._internal.cli.main; print('found')"):
        make_venv()
    print("Installing what BVS Lab needs. This takes a few minutes, once.", flush=True)
    pip = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check"]
    options = [part for name in requirements for part in ("-r", name)]
    if subprocess.call([*pip, "--only-binary", ":all:", "-c", TESTED, *options]):
        print("The tested versions could not be installed here. Trying others that should work.", flush=True)
        if subprocess.call([*pip, "--prefer-binary", *options]):
            sys.exit("The install failed; pip says why above. Run this command again to carry on.")
    record.write_bytes(wanted)


def hand_over(module: str, arguments: list[str]) -> None:
    command = [PYTHON, "-m", module, *arguments]
    if os.name == "nt":  # there, exec would give the prompt back while the program still runs
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


def main(arguments: list[str]) -> None:
    if sys.version_info < OLDEST_PYTHON:
        needed, found = (".".join(map(str, version[:2])) for version in (OLDEST_PYTHON, sys.version_info))
        sys.exit(f"BVS Lab needs Python {needed} or later, and this is {found}. Run it with a newer one.")
    if (sys.platform, platform.machine()) == ("darwin", "x86_64") and sys.version_info[
        :2
    ] > NEWEST_ON_INTEL_MACS:
        sys.exit("On an Intel Mac, BVS Lab needs Python 3.11, 3.12 or 3.13, for which its compiler is built.")
    os.chdir(ROOT)
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
    elif arguments[:1] == ["test"]:
        set_up(["requirements.txt", "requirements-dev.txt"])
        hand_over("pytest", ["-n", "auto", "--dist", "worksteal", *arguments[1:]])
    else:
        set_up(["requirements.txt"])
        hand_over("bvs_app.cli", arguments)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
