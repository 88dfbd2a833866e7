"""The `bvs-lab` command and `run.py`, up to the point where they hand over to a server or to pip."""

import errno
import os
import shutil
import socket
import subprocess
import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

import run
from bvs_app import cli
from bvs_core.resources import ROOT


@pytest.fixture
def served(monkeypatch, tmp_path):
    """The options that Streamlit's own command is started with, from a folder outside the project."""
    from streamlit.web import cli as streamlit

    config = {}

    def note(script, *_, flag_options, **__):
        assert Path(script) == ROOT / "app.py"
        config.update(
            {key.replace("_", "."): value for key, value in flag_options.items() if value is not None}
        )

    monkeypatch.setattr(streamlit, "_main_run", note)
    monkeypatch.setattr(streamlit.bootstrap, "load_config_options", lambda **_: None)
    monkeypatch.setattr(
        cli.runpy, "run_module", lambda *_, **__: streamlit.main(sys.argv[1:], standalone_mode=False)
    )
    monkeypatch.setattr(
        os, "environ", {name: text for name, text in os.environ.items() if "STREAMLIT" not in name}
    )
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.chdir(tmp_path)
    return config


def test_the_default_is_this_computer_alone_on_a_free_port(served):
    cli.main([])
    assert served["server.address"] == "127.0.0.1"
    assert "server.port" not in served


def test_the_whole_configuration_reaches_streamlit(served):
    def check(table, prefix):
        for key, value in table.items():
            if isinstance(value, dict):
                check(value, f"{prefix}{key}.")
            else:
                assert served[prefix + key] in (value, str(value).lower())

    cli.main([])
    check(tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8")), "")


def test_an_option_that_streamlit_has_dropped_does_not_stop_the_start(served, monkeypatch):
    monkeypatch.setattr(cli, "tomllib", SimpleNamespace(loads=lambda _: {"runner": {"longGone": False}}))
    cli.main([])
    assert served["server.address"] == "127.0.0.1"


def test_a_flag_comes_before_a_variable_and_a_variable_before_the_configuration(served):
    os.environ.update(
        STREAMLIT_SERVER_ADDRESS="localhost",
        STREAMLIT_THEME_BASE_FONT_SIZE="18",
        STREAMLIT_SERVER_BASE_URL_PATH="old",
    )
    cli.main(["--base-path", "/stats/lab/", "--cache", "64"])
    assert (served["server.address"], served["theme.baseFontSize"]) == ("localhost", 18)
    assert (served["server.baseUrlPath"], os.environ["BVS_LAB_CACHE_MB"]) == ("stats/lab", "64")


@pytest.mark.parametrize("name", ["STREAMLIT_SERVER_PORT", "BVS_LAB_CACHE_MB"])
def test_a_bad_variable_is_named(served, name):
    os.environ[name] = "lots"
    with pytest.raises(SystemExit, match=f"{name} must be a whole number"):
        cli.main([])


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
        (["--cache", "5"], "at least 20"),
        (["--base-path", "a b"], "a plain path"),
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
    seen = SimpleNamespace(
        root=tmp_path, python=python, made=[], installs=[], tested=[], pip_status=0, started=None
    )
    real_call = subprocess.call

    def call(command):
        if command[2] == "pip":
            seen.installs.append(command[-1])
            seen.tested.append("constraints.txt" in command)
            return seen.pip_status
        seen.made.append(command[3:-1])
        return real_call([*command, "--without-pip"])

    for name in ("requirements.txt", "requirements-dev.txt", "constraints.txt"):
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
    assert project.tested == [True, False, True]


def test_every_requirement_has_a_tested_version_within_its_range():
    def lines(name):
        return [
            Requirement(line) for line in (ROOT / name).read_text().splitlines() if not line.startswith("#")
        ]

    for system, machine in [
        ("linux", "x86_64"),
        ("darwin", "x86_64"),
        ("darwin", "arm64"),
        ("win32", "AMD64"),
    ]:
        where = {"sys_platform": system, "platform_machine": machine, "python_version": "3.11"}
        tested, wanted = (
            [one for one in lines(name) if not one.marker or one.marker.evaluate(where)]
            for name in ("constraints.txt", "requirements.txt")
        )
        versions = {one.name: str(one.specifier).removeprefix("==") for one in tested}
        assert all(versions[one.name] in one.specifier for one in wanted)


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


def test_run_tells_an_intel_mac_which_pythons_it_can_use(project, monkeypatch):
    monkeypatch.setattr(
        run, "sys", SimpleNamespace(version_info=(3, 14, 0), platform="darwin", exit=sys.exit)
    )
    monkeypatch.setattr(run.platform, "machine", lambda: "x86_64")
    with pytest.raises(SystemExit, match=r"Intel Mac.*3\.13"):
        run.main([])
