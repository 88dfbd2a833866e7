"""The prior that docs/extending.md adds as its example: one file and its registration, and no PIPs."""

import io
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import ModuleType

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.io import netcdf_file

import bvs_core as bvs
from bvs_app.explore.tabs import TABS
from bvs_core import priors
from bvs_core.export import code, draws, report, scenario_file
from bvs_core.resources import ROOT
from support.answers import table
from support.pages import charts, messages, opened, page_at, put

MANUAL = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
SOURCE = re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1]
LINK = "prior=ridge&p=8&rho=0.6&lam=20"
WHY = "Ridge has no inclusion probabilities"


@pytest.fixture(autouse=True)
def ridge(monkeypatch):
    module = ModuleType("bvs_core.priors.ridge")
    module.__package__ = "bvs_core.priors"
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setattr(priors, "ridge", module, raising=False)
    exec(SOURCE, vars(module))
    monkeypatch.setitem(priors.PRIORS, "ridge", module.Ridge)
    return module.Ridge


def test_it_gives_the_right_answer(ridge):
    data = table("correlated_ten")
    post, X, y = (
        bvs.fit(data, ridge(lam=30), standardize=False),
        data.X - data.X.mean(0),
        data.y - data.y.mean(),
    )
    # From the n × n covariance of y, which shares nothing with the engine's p × p formulas.
    precision = np.linalg.inv(np.eye(data.n) + X @ X.T / 30)
    mean, spread = X.T @ precision @ y / 30, (1 - np.diag(X.T @ precision @ X) / 30) / 30
    law = stats.t(data.n - 1, mean, np.sqrt(y @ precision @ y / (data.n - 1) * spread))
    summary = post.summary()
    assert (post.pip, list(summary)) == (None, ["mean", "sd", "lower", "upper"])
    np.testing.assert_allclose(summary[["mean", "sd"]].T, [law.mean(), law.std()])
    error = np.sqrt(0.025 * 0.975 / len(post.draws()))
    assert law.cdf(summary["lower"]) == pytest.approx(0.025, abs=4 * error)


def test_what_needs_inclusion_is_refused_with_the_reason(ridge):
    scenario = bvs.Scenario(prior=ridge())
    post = scenario.fit()
    for ask in (
        post.credible_sets,
        post.inclusion_draws,
        post.selection,
        lambda: bvs.implied_size(post.data, ridge()),
    ):
        with pytest.raises(bvs.InputError, match=WHY):
            ask()
    with pytest.raises(bvs.InputError, match="no posterior over models"):
        post.top_models()


def test_explore_reads_its_intervals_and_each_tab_works_or_says_why_not():
    page = opened(LINK)
    assert "interval leaves out zero for" in messages(page.markdown)
    before, offered = charts(page), [tab.label for tab in page.tabs]
    assert charts(put(page, "lam", 500.0)) != before
    assert offered == ["Coefficients", "Checks", "Prediction", "Save", "Credible sets", "Models"]
    for tab in (tab for tab in TABS if tab.label in offered):
        assert (WHY in messages(opened(f"{LINK}&tab={tab.key}").info)) == (tab.key in ("sets", "models"))
    for view in ("summary", "included", "quantiles", "intervals", "one"):
        page = opened(f"{LINK}&tab=coefficients&coefficients={view}")
        assert bool(page.main.dataframe or len(charts(page)) == 3) == (WHY not in messages(page.info))


@pytest.mark.parametrize("query", [f"{LINK}&pin.p=8", "p=8&pin.prior=ridge&pin.p=8&present=pips+sets"])
def test_it_can_be_pinned_against_another_prior(query):
    assert "the posterior mean of x" in messages(opened(query).markdown)


@pytest.mark.parametrize(
    ("name", "query", "words"),
    [
        ("data", "", None),
        ("priors", "priors_tab=coefficient", None),
        *[("priors", f"priors_tab={tab}", WHY) for tab in ("draws", "model", "shrinkage")],
        ("priors", "priors_tab=hyperpriors", "No setting of Ridge"),
        *[
            ("compare", f"compare=ridge+susie&compare_tab={tab}", None)
            for tab in ("scores", "coefficients", "sets")
        ],
        ("compare", "versus=settings&b.lam=900", None),
        ("sensitivity", "", None),
        ("sensitivity", "vary=two", WHY),
        ("sensitivity", "vary=pi", "this view uses the point mass"),
        ("algorithms", "", "no steps to watch"),
        ("calibration", "compare=ridge", None),
    ],
)
def test_every_other_page_works_or_says_why_not(name, query, words):
    page = page_at(f"{LINK}&{query}", name=name)
    assert not page.error
    assert words in messages(page.info) if words else charts(page) and not page.info


def test_it_can_be_saved(ridge, capsys, monkeypatch):
    scenario = bvs.Scenario(prior=ridge(lam=7), data=bvs.Simulation(p=5))
    post = scenario.fit()
    exec(code.script(scenario), {})
    assert capsys.readouterr().out == post.summary().to_string() + "\n"
    assert scenario_file.read(scenario_file.write(scenario).encode()).scenario() == (scenario, [])
    with netcdf_file(io.BytesIO(draws.netcdf(post))) as file:
        assert set(file.variables) == {"chain", "draw", "predictor", "beta"}
    monkeypatch.setattr(report, "get_plotlyjs", str)
    assert "PIP" not in report.report(scenario, post)


def test_the_command_offers_it_once_it_is_registered(tmp_path):
    """In a copy of the source, changed as the manual says."""
    for package in ("bvs_core", "bvs_app"):
        shutil.copytree(Path(bvs.__file__).parents[1] / package, tmp_path / package)
    (tmp_path / "data").symlink_to(ROOT / "data")
    (tmp_path / "bvs_core/priors/ridge.py").write_text(SOURCE, encoding="utf-8")
    register = tmp_path / "bvs_core/priors/__init__.py"
    text = register.read_text(encoding="utf-8").replace("Horseshoe)", "Horseshoe, Ridge)")
    register.write_text(
        text.replace("from .prior ", "from .ridge import Ridge\nfrom .prior "), encoding="utf-8"
    )
    data = bvs.simulate(p=3)
    pd.DataFrame(data.X).add_prefix("x").assign(y=data.y).to_csv(tmp_path / "table.csv", index=False)
    command = [
        sys.executable,
        "-m",
        "bvs_app.cli",
        "fit",
        "table.csv",
        "--response",
        "y",
        "--prior",
        "ridge",
        "--lam",
        "5",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    means = pd.read_csv(io.BytesIO(done.stdout))["mean"]
    assert means.to_numpy() == pytest.approx(bvs.fit(data, priors.PRIORS["ridge"](lam=5)).mean.to_numpy())
