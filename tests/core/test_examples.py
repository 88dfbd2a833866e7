import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from plotly.graph_objects import Figure

from bvs_core import InputError, load_dataset
from bvs_core.datasets.examples import examples
from bvs_core.resources import ROOT

SHAPES = {
    "diabetes": (442, 10),
    "crime": (47, 15),
    "cement": (13, 4),
    "growth": (72, 41),
    "gasoline": (60, 401),
}


def stored(name):
    return pd.read_csv(ROOT / "data" / f"{name}.csv")


def test_every_table_is_in_the_catalogue_and_has_its_terms_stated():
    files = sorted((ROOT / "data").glob("*.csv"))
    assert {file.stem for file in files} == set(examples()) == set(SHAPES)
    terms = (ROOT / "data" / "README.md").read_text(encoding="utf-8")
    assert [file.name for file in files if f"`{file.name}`" not in terms] == []


@pytest.mark.parametrize("name", SHAPES)
def test_each_example_loads_whole(name):
    data = load_dataset(name)
    assert (data.n, data.p) == SHAPES[name]
    assert data.response == examples()[name].response
    assert data.truth is None
    assert data.notes == data.redundancy == []


@pytest.mark.parametrize("name", ["diabetes", "crime", "cement", "growth"])
def test_every_variable_is_explained(name):
    assert list(examples()[name].variables) == list(stored(name).columns)


def test_the_spectra_run_from_900_to_1700_nm():
    assert load_dataset("gasoline").names == [f"nm{length}" for length in range(900, 1701, 2)]


def test_diabetes_is_the_default_and_in_raw_units():
    assert_array_equal(load_dataset().X[0, :4], [59, 2, 32.1, 101])


def test_crime_is_logged_but_for_its_indicator():
    data, raw = load_dataset("crime"), stored("crime")
    assert_allclose(np.exp(data.y), raw["y"])
    for name, column in zip(data.names, data.X.T, strict=True):
        assert_allclose(column if name == "So" else np.exp(column), raw[name])


def test_cement_gives_the_least_squares_fit_that_r_gives():
    data = load_dataset("cement")
    fitted = np.linalg.lstsq(np.column_stack([np.ones(data.n), data.X]), data.y)[0]
    assert_allclose(fitted, [62.4054, 1.5511, 0.5102, 0.1019, -0.1441], atol=5e-5)


@pytest.mark.parametrize("name", ["iris", "", "crime.csv", None, ["crime"]])
def test_an_unknown_name_lists_the_known_ones(name):
    with pytest.raises(InputError, match="Choose from diabetes, crime, cement, growth and gasoline"):
        load_dataset(name)


def test_the_readme_example_runs(monkeypatch, capsys):
    shown = []
    monkeypatch.setattr(Figure, "show", lambda figure: shown.append(figure))
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    exec(re.search(r"```python\n(.*?)```", readme, re.DOTALL)[1], {})
    assert "('bmi',)" in capsys.readouterr().out
    assert len(shown) == 1
