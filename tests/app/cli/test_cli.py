"""The `bvs-lab` command and `run.py`, up to the point where they hand over to a server or to pip."""

import errno
import shutil
import socket
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest

import run
from bvs_app import cli
from bvs_core.resources import ROOT


@pytest.fixture
def served(monkeypatch, tmp_path):
    """The configuration that the server is started with, from a folder outside the project."""
    from bvs_app.server import app

    config = {}
    monkeypatch.setattr(app, "run", lambda **options: config.update(options["config"]))
    monkeypatch.chdir(tmp_path)
    return config


def test_the_default_is_this_computer_alone_on_a_free_port(served):
    cli.main([])
    assert served["server.address"] == "127.0.0.1"
    assert "server.port" not in served


def test_the_theme_is_passed_on_in_keys_that_streamlit_knows(served):
    import streamlit

    cli.main([])
    theme = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))["theme"]
    assert served["theme.light.primaryColor"] == theme["light"]["primaryColor"]
    assert served["browser.gatherUsageStats"] is False
    for key in served:
        streamlit.get_option(key)  # raises if there is no such option


def test_a_port_is_refused_while_busy_and_taken_once_free(served):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        with pytest.raises(SystemExit, match=f"Port {port} is in use"):
            cli.main(["--port", str(port)])
    assert not served
    cli.main(["--port", str(port), "--host", "localhost"])
    assert (served["server.address"], served["server.port"]) == ("localhost", port)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        *((["--port", port], "from 1 to 65535") for port in ["0", "-1", "65536", "80.5", "web", ""]),
        (["--host", ""], "--host: must not be empty"),
        (["--colour"], "unrecognized arguments"),
    ],
)
def test_bad_arguments_name_their_cause(served, capsys, arguments, cause):
    with pytest.raises(SystemExit, match="2"):
        cli.main(arguments)
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    ("code", "cause"),
    [(errno.EACCES, "may not serve on port 80"), (errno.EADDRNOTAVAIL, "not an address of this computer")],
)
def test_an_address_that_the_system_refuses_is_explained(served, monkeypatch, code, cause):
    def refuse(*_, **__):
        raise OSError(code, "refused")

    monkeypatch.setattr(socket, "create_server", refuse)
    with pytest.raises(SystemExit, match=cause):
        cli.main(["--port", "80"])


@pytest.fixture
def project(monkeypatch, tmp_path):
    """`run.py` in an empty project: environments are real; pip and the program are only noted."""
    venv = tmp_path / ".venv"
    python = venv / Path(run.PYTHON).relative_to(run.VENV)
    seen = SimpleNamespace(root=tmp_path, python=python, made=[], installs=[], pip_status=0, started=None)
    real_call = subprocess.call

    def call(command):
        if command[2] == "pip":
            seen.installs.append(command[-1])
            return seen.pip_status
        seen.made.append(command[3:-1])
        return real_call([*command, "--without-pip"])

    for name in ("requirements.txt", "requirements-dev.txt"):
        (tmp_path / name).write_text("")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", venv)
    monkeypatch.setattr(run, "PYTHON", str(python))
    monkeypatch.setattr(run, "hand_over", lambda *program: setattr(seen, "started", program))
    monkeypatch.setattr(subprocess, "call", call)
    return seen


def test_run_passes_its_arguments_on(project):
    run.main(["--port", "9000"])
    assert project.started == ("bvs_app.cli", ["--port", "9000"])
    run.main(["test", "-k", "susie"])
    assert project.started == ("pytest", ["-n", "auto", "--dist", "worksteal", "-k", "susie"])


def test_run_installs_again_only_when_requirements_change(project):
    both = ["requirements.txt", "requirements-dev.txt"]
    for arguments in ([], ["test"], [], ["test"]):
        run.main(arguments)
    assert project.installs == both
    (project.root / "requirements.txt").write_text("numpy")
    run.main([])
    run.main(["test"])
    assert project.installs == both * 2
    assert project.made.count(["--clear"]) == 1


def test_run_carries_on_after_a_failed_install(project):
    project.pip_status = 1
    with pytest.raises(SystemExit, match="The install failed"):
        run.main([])
    assert project.started is None
    project.pip_status = 0
    run.main([])
    assert len(project.installs) == 2


@pytest.mark.parametrize("lost", ["python", "pyvenv.cfg", "everything"])
def test_run_remakes_a_broken_environment(project, lost):
    run.main([])
    if lost == "everything":
        shutil.rmtree(run.VENV)
    else:
        (project.python if lost == "python" else run.VENV / lost).unlink()
    run.main([])
    assert len(project.installs) == 2
    assert run.venv_version().split() == [str(part) for part in sys.version_info[:2]]


def test_run_tells_an_old_python_what_it_needs(project, monkeypatch):
    monkeypatch.setattr(run, "sys", SimpleNamespace(version_info=(3, 9, 2), exit=sys.exit))
    with pytest.raises(SystemExit, match=r"needs Python 3\.11 or later, and this is 3\.9"):
        run.main([])
    assert not run.VENV.exists()
