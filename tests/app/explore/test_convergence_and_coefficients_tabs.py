"""Explore's Convergence and Coefficients tabs, run without a browser."""

import pytest

from support.pages import charts, messages, opened, put

SMALL = "p=6&draws=200"


@pytest.mark.parametrize("query", [SMALL, "p=3&draws=20&chains=1&burn_in=0"])
def test_every_view_of_the_chains(query):
    page = opened(f"{query}&tab=convergence")
    assert "Model size" in page.dataframe[0].value.index
    for view in ("autocorrelation", "running", "cut"):
        assert len(charts(put(page, "convergence", view))) == 3


def test_the_verdict_repeats_the_caution():
    page = opened("prior=mixture&sampler=single-site&draws=20&tab=convergence")
    caution, verdict = (box.value for box in page.warning if "not converged" in box.value)
    assert caution == verdict
    assert not page.success


def test_the_sliders_cut_the_stored_chains_and_leave_the_fit_alone():
    page = opened(f"{SMALL}&tab=convergence&convergence=cut")
    fit = charts(page)[:2]
    put(put(page, "cut_burn_in", "0"), "cut_thin", "3")
    assert list(page.dataframe[0].value.index) == ["Before: 800 draws", "After: 600 draws"]
    assert charts(page)[:2] == fit
    put(put(page, "cut_thin", "50"), "cut_burn_in", "400")  # too few would be left, so the thinning gives way
    assert page.dataframe[0].value.index[1] == "After: 200 draws"


@pytest.mark.parametrize("query", [SMALL, "prior=susie&n=30&p=150"])
def test_every_view_of_the_coefficients(query):
    page = opened(f"{query}&tab=coefficients")
    table, wide = page.dataframe[0].value, "susie" in query
    assert table.index[0] == "(Intercept)"
    assert len(table) == (151 if wide else 7)
    assert table["variance"].to_numpy() == pytest.approx(table["sd"].to_numpy() ** 2)
    assert ("ols" not in table) == ("more rows" in messages(page.caption)) == wide
    assert "mean_if_included" in put(page, "coefficients", "included").dataframe[0].value
    assert "time_series_se" in put(page, "coefficients", "quantiles").dataframe[0].value
    assert "HDI" in charts(put(put(page, "coefficients", "intervals"), "interval", "hdi"))[2]
    assert "Coefficient of x5" in charts(put(put(page, "coefficients", "one"), "coefficient_of", "x5"))[2]
