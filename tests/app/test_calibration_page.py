"""The Calibration page, run without a browser."""

from functools import partial

from support.pages import charts, page_at, ran

opened = partial(page_at, name="calibration", from_explore=True)


def text(page):
    parts = [*page.main.markdown, *page.main.caption, *page.main.info, *page.main.warning]
    return " ".join(part.value for part in parts).replace("\\", "")


def test_real_data_lend_their_predictors_but_have_no_fixed_truth():
    said = text(opened("data=diabetes&repeats=20"))
    assert "25 of the 442 rows of X (p = 10), by Exact enumeration" in said
    assert "a known σ² = 1 stands in" in said
    page = opened("data=diabetes&truth_from=simulator")
    assert "Nobody knows the true effects" in text(page)
    assert not charts(page)


def test_a_long_study_opens_on_its_first_repeats_and_asks_for_the_rest():
    page = opened("compare=susie&K=2&prior=susie&repeats=600")
    assert len(charts(page)) == 3
    assert "600 repeats, each" not in text(page)
    assert "600 repeats, each" in text(ran(page.button(key="calibration:run").click()))


def test_a_prior_that_cannot_be_fitted_is_named_and_the_others_stay():
    page = opened("p=40&method=exact&repeats=20&compare=point-mass+mixture+nonsense")
    assert "Point mass cannot be studied here" in text(page)
    assert "nonsense" in text(page)
    assert page.main.dataframe[0].value["prior"].unique().tolist() == ["Continuous mixture"]
