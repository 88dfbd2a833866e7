"""Tables, draws, the code and the report say what the posterior says, and users' text stays text."""

import csv
import io
import json
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some
from scipy.io import netcdf_file

import bvs_core as bvs
from bvs_core.export import code, draws, report, tables
from bvs_core.priors import PRIORS
from support.stored import STORED

NAMES = ["<img src=x>", "$a$", "[x](y)", "=1+1", 'it\'s "so"\nlong', "</script><b>", "größe", "$body"]
SHORT = bvs.Gibbs(draws=50, chains=3)


@pytest.fixture
def upload(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    data = bvs.simulate(n=40, p=len(NAMES), phi=0.4, n_effects=6)
    table = pd.DataFrame(data.X, columns=NAMES).assign(**{"<i>y": data.y})
    table.to_csv("Jo's file.csv", sep=";", decimal=",", index=False, encoding="cp1252")
    names = bvs.read_table("Jo's file.csv").names
    return bvs.read_table("Jo's file.csv", "<i>y", predictors=np.array(names[1:] + names[:1]), decimal=",")


def rows(content, **options):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), **options))


def test_formulas_are_neutralised_and_numbers_are_not():
    table = pd.DataFrame({"@a": ["=1+1", " +A1", "-x", "-1.5", "é"], "b": -0.25})
    content = tables.csv_file(table)
    assert content.startswith(b"\xef\xbb\xbf")
    assert rows(content) == [["'@a", "b"], *([a, "-0.25"] for a in ["'=1+1", "' +A1", "'-x", "-1.5", "é"])]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(some.text('=+-@;,"\t\r\n a', min_size=1, max_size=6), some.sampled_from(",;\t"))
def test_no_cell_is_a_formula_however_a_spreadsheet_splits_the_file(name, separator):
    content = tables.csv_file(pd.DataFrame({name: [name]}, pd.Index([name], name="variable")))
    assert [len(row) for row in rows(content)] == [2, 2]
    for row in rows(content, delimiter=separator):
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in row)


@pytest.mark.parametrize("prior", PRIORS.values())
@pytest.mark.parametrize("more", [{}, {"structure": "genotypes"}, {"p": 1}])
def test_simulated_data_read_back_to_the_very_same_fit(prior, more):
    data = bvs.simulate(**{"n": 40, "p": 7, "rho": 0.7, "phi": 0.3} | more)
    again = bvs.read_table(tables.csv_file(tables.observations(data)))
    method = SHORT if prior.methods[0] is bvs.Gibbs else None
    first, second = (bvs.fit(one, prior(), method).summary() for one in (data, again))
    pd.testing.assert_frame_equal(first, second, check_exact=True)


def assert_the_script_gives_the_same(scenario, level, capsys):
    exec(code.script(scenario, level), found := {})
    expected = scenario.fit().summary(level)
    pd.testing.assert_frame_equal(found["post"].summary(level), expected, check_exact=True)
    assert capsys.readouterr().out == expected.to_string() + "\n"


@pytest.mark.parametrize("prior", PRIORS)
def test_the_script_gives_the_very_numbers(prior, upload, capsys):
    scenario = STORED[prior]
    assert_the_script_gives_the_same(scenario, 0.95, capsys)
    for data in (upload, "cement", bvs.Simulation(n=30, p=2, n_effects=1, two_blocks=True, p2=5)):
        assert_the_script_gives_the_same(
            replace(scenario, data=data, prior=PRIORS[prior](), always=()), 0.8, capsys
        )


def test_the_script_names_no_default():
    lines = code.script(bvs.Scenario()).splitlines()
    assert lines[2:5] == ["data = bvs.simulate()", "prior = bvs.PointMass()", "post = bvs.fit(data, prior)"]


@pytest.mark.parametrize("prior", PRIORS.values())
def test_the_draws_keep_their_chains_and_names(prior, upload):
    sampled = prior.methods[0] is bvs.Gibbs
    post = bvs.fit(upload, prior(), SHORT if sampled else None)
    stored = netcdf_file(io.BytesIO(draws.netcdf(post))).variables
    assert [b"".join(name).decode() for name in stored["predictor"][:]] == upload.names
    assert stored["beta"].dimensions == ("chain", "draw", "predictor")
    indicators = ["gamma"] * (post.pip is not None)
    assert set(stored) == {"chain", "draw", "predictor", "beta", *indicators, *post.parameter_draws()}
    for j, name in enumerate(upload.names):
        beta = post.trace.coefficient(j) if sampled else post.draws(name).T
        gamma = post.trace.indicator(j) if sampled else post.inclusion_draws(name).T
        # The mixture's spike is a matrix product, whose last digit depends on how many columns it has.
        np.testing.assert_allclose(stored["beta"][:, :, j], beta, atol=1e-14, rtol=0)
        for key in indicators:
            np.testing.assert_array_equal(stored[key][:, :, j], gamma)


def test_too_many_draws_keep_the_leading_variables(monkeypatch):
    post = bvs.fit(bvs.simulate(p=9, phi=0.4, positions=[7, 2]), method=SHORT)
    monkeypatch.setattr(draws, "_MOST_CELLS", 300)
    assert draws.variables(post) == ["x3", "x8"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        self.texts.append(text)


@pytest.mark.parametrize("prior", PRIORS)
def test_the_report_shows_the_fit_and_escapes_names(prior, upload, monkeypatch):
    monkeypatch.setattr(report, "get_plotlyjs", str)
    scenario = bvs.Scenario(data=upload, prior=PRIORS[prior](), method=STORED[prior].method)
    post = scenario.fit()
    page = Page(report.report(scenario, post))
    assert not {"img", "b", "i"} & set(page.tags)
    for name, first in post.summary().iloc[:, 0].items():
        assert float(page.texts[page.texts.index(name) + 1].replace("−", "-")) == pytest.approx(
            first, abs=5e-4, rel=5e-3
        )
    figures = [json.loads(text) for text in page.texts if text.startswith('{"data"')]
    assert (
        len(figures)
        == page.tags.count("figure")
        == page.tags.count("script") - 2
        >= 3 + (post.pip is not None)
    )
    assert code.script(scenario) in page.texts


@pytest.mark.parametrize("truth", [True, False])
def test_the_report_can_hide_the_truth(truth, monkeypatch):
    monkeypatch.setattr(report, "get_plotlyjs", str)
    scenario = STORED["sven"]
    assert ("Truth" in report.report(scenario, scenario.fit(), truth=truth)) == truth
