"""`bvs-lab fit`."""

import contextlib
import io
import os
import subprocess
import sys

import pandas as pd
import pytest

import bvs_core as bvs
from bvs_app import cli
from bvs_core.resources import ROOT
from support.answers import REFERENCE


@pytest.fixture
def file(tmp_path):
    data, path = bvs.simulate(n=40, p=4, phi=0.4, rho=0.5), tmp_path / "mine.csv"
    table = pd.DataFrame(data.X, columns=["β", "b", "c", "d"]).assign(y=data.y, flat=1)
    table.to_csv(path, sep=";", decimal=",", index=False)
    return str(path)


@pytest.mark.parametrize(
    ("flags", "prior", "more"),
    [
        ("--pi_b 4 --draws 8 --seed 3", bvs.PointMass(pi=bvs.Beta(1, 4)), (bvs.Gibbs(draws=8), 3)),
        ("--prior mixture --sigma2 1 --method exact", bvs.ContinuousMixture(sigma2=1), (bvs.Exact(),)),
        ("--prior susie --K 2 --standardize false", bvs.SuSiE(n_effects=2), (None, 0, False)),
        ("--prior sven --w 0.1 --lam auto --log_eps -3", bvs.SVEN(w=0.1), (bvs.Shotgun(log_eps=-3),)),
        ("--prior g --g zellner-siow --separator ; --header 1", bvs.GPrior(g="zellner-siow"), ()),
    ],
)
def test_the_table_goes_to_output_and_notes_to_error(file, capsys, flags, prior, more):
    cli.main(["fit", file, "--response", "y", *flags.split()])
    output, notes = capsys.readouterr()
    printed = pd.read_csv(io.StringIO(output), index_col=0, dtype=object).astype(float)
    expected = bvs.fit(bvs.read_table(file, "y"), prior, *more).summary()
    pd.testing.assert_frame_equal(printed, expected, check_exact=True)
    assert "flat" in notes


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--K 3", r"--K is a setting of another prior \(susie\), not of --prior point-mass"),
        ("--steps 3", r"another method \(shotgun\), not of --method gibbs"),
        ("--prior susie --method exact", "takes --method ibss"),
        ("--pi 2", "--pi must be a number strictly between 0 and 1, or auto, or learned"),
        ("--tau2 nan", "--tau2 must be a positive number"),
        ("--draws many", "--draws must be a whole number"),
        ("--scaled maybe", "--scaled must be true or false"),
        ("--pi 0.1 --pi_a 2", "--pi_a goes with --pi learned"),
        ("--prior mixture --epsilon 2", "spike must be narrower"),
        ("--always nothing", "No predictor is called nothing"),
        ("--prior_odds flat", "--prior_odds must be names with factors"),
        ("--fdr 0.1 --threshold 0.9", "not both"),
        ("--response z", "“z”"),
        ("--encoding klingon", "klingon"),
    ],
)
def test_bad_input_names_its_cause(file, capsys, flags, cause):
    with pytest.raises(SystemExit, match=cause):
        cli.main(["fit", file, *flags.split()])
    assert not capsys.readouterr().out


def test_what_is_known_and_the_rule_of_selection_are_flags(capsys):
    path = str(REFERENCE / "correlated_ten.csv")
    cli.main(["fit", path, "--method=exact", "--always=x2,x3", "--prior_odds=x4:9", "--fdr=0.2"])
    printed = capsys.readouterr()
    post = bvs.fit(bvs.read_table(path), method=bvs.Exact(), always=["x2", "x3"], prior_odds={"x4": 9})
    assert pd.read_csv(io.StringIO(printed.out))["pip"].to_numpy() == pytest.approx(post.pip.to_numpy())
    assert f"picks: {post.selection(fdr=0.2).expected_false:.2f}" in printed.err


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SystemExit, match="Cannot open"):
        cli.main(["fit", str(tmp_path / "absent.csv")])


@pytest.mark.parametrize(("flag", "shown"), [("--prior=susie", b"\n\\u03b2,"), ("--help", b"--epsilon X")])
def test_a_console_gets_escapes_for_what_it_cannot_show(file, monkeypatch, flag, shown):
    class Console(io.BytesIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(Console(), "ascii"))
    with contextlib.suppress(SystemExit):
        cli.main(["fit", file, flag])
    assert shown in sys.stdout.buffer.getvalue()


def test_a_closed_pipe_ends_it_quietly_and_streamlit_is_never_imported(file):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-X", "importtime", "-m", "bvs_app.cli", "fit", file, "--prior", "susie"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(writer)
    assert done.returncode == 1
    assert b"PIP > 0.5" in done.stderr
    assert not any(word in done.stderr for word in (b"Traceback", b"BrokenPipe", b"streamlit"))
