"""The prior that docs/extending.md adds as its example."""

import re
from textwrap import dedent

import numpy as np
import pytest

import bvs_core as bvs
from bvs_app.priors import TABS
from bvs_core import priors
from bvs_core.resources import ROOT
from support.answers import brute_force, table
from support.pages import page_at


@pytest.fixture
def kind(monkeypatch):
    manual = (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    names = dict(vars(priors))
    exec(dedent(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1]), names)
    monkeypatch.setitem(priors.PRIORS, names["Sized"].key, names["Sized"])
    return names["Sized"]


def test_it_gives_the_right_answer(kind):
    data = table("correlated_ten")
    wanted = brute_force(data, pi=0.2, slab=1.0, sigma2=(0, 0))
    np.testing.assert_allclose(bvs.fit(data, kind(size=2), bvs.Exact()).pip, wanted.pip, atol=1e-9)


def test_the_priors_page_shows_it_though_it_has_no_pi(kind):
    pages = [page_at(f"prior={kind.key}&p=8&priors_tab={tab}", name="priors") for tab in TABS]
    assert all("expects 3 of 8 variables" in page.markdown[0].value for page in pages)
    formulas = [one.value for page in pages for one in page.latex]
    assert r"N(0, \sigma^2\tau^2)" in formulas[0]
    assert not any("lambda" in formula for formula in formulas)
