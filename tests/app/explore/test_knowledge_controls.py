"""What you already know, the rule of selection, and the shrinkage priors, on every page."""

import pytest

from bvs_app.explore.tabs import TABS
from support.pages import SHORT, SMALL, charts, messages, opened, page_at, put, ran

KNOWN = "always=x2&prior_odds=x1:0.25,x5:4"


def test_the_controls_reach_the_address_and_the_charts():
    page = opened(f"{SMALL}&method=exact")
    before = charts(page)
    assert put(page, "always", ["x2", "x4"]).query_params["always"] == "x2,x4"
    assert "Always in the model, with a flat prior: x2 and x4" in messages(page.caption)
    assert charts(page) != before
    before = charts(page)
    assert put(page, "prior_odds", ["x1"]).query_params["prior_odds"] == "x1:4"
    assert put(page, "prior_odds_0", 0.1).query_params["prior_odds"] == "x1:0.1"
    assert charts(page) != before
    assert not {"always", "prior_odds"} & set(ran(page.button("reset").click()).query_params)


def test_an_unknown_name_is_named_and_the_rest_is_kept():
    page = opened(f"{SMALL}&always=age,x2")
    assert "no variable “age”" in messages([*page.warning, *page.error])
    assert "with a flat prior: x2." in messages(page.caption)


def test_what_cannot_be_kept_is_said_and_can_be_taken_back():
    page = opened("n=10&p=12&always=" + ",".join(f"x{j}" for j in range(1, 10)))
    assert "too many for 10 rows" in messages([*page.warning, *page.error])
    assert len(charts(put(page, "always", ["x1"]))) >= 2


def test_another_rule_changes_the_sentence():
    page = opened("data=diabetes&method=exact")
    assert "Expected false picks: " in messages(page.sidebar.caption)
    assert "above 0.9" in messages(put(page, "threshold", 0.9).main.markdown)
    assert "false discovery rate under 10%" in messages(put(page, "select", "fdr").main.markdown)


def test_more_priors_are_one_click_away():
    page = opened(SHORT)
    assert "Horseshoe" not in page.get_by_key("prior").options
    ran(page.get_by_key("more_priors").click("Horseshoe"))
    assert page.query_params["prior"] == "horseshoe"
    assert "Horseshoe" in page.get_by_key("prior").options


@pytest.mark.parametrize("prior", ["point-mass", "mixture", "susie", "sven", "horseshoe"])
def test_every_tab_works_with_both(prior):
    link = f"prior={prior}&{SMALL}&{KNOWN}"
    offered = [tab.label for tab in opened(link).tabs]
    views = [f"tab={tab.key}" for tab in TABS if tab.label in offered]
    views += [
        f"tab=models&models={view}"
        for view in ("picture", "size", "inclusion", "pairs", "own", "hyperparameters")
    ]
    views += [f"tab=convergence&convergence={view}" for view in ("autocorrelation", "running", "cut")]
    views += [
        f"tab=coefficients&coefficients={view}" for view in ("included", "quantiles", "intervals", "one")
    ]
    for view in views:
        assert not opened(f"{link}&{view}&exact=true").error, view


@pytest.mark.parametrize(
    "link",
    [
        f"prior=point-mass&{KNOWN}",
        f"prior=susie&{KNOWN}",
        "prior=lasso&always=x2",
        "prior=horseshoe",
        "prior=g&g=hyper-g",
        "prior=g&g=bic",
    ],
)
@pytest.mark.parametrize(
    ("name", "queries"),
    [
        ("data", [""]),
        (
            "priors",
            [f"priors_tab={tab}" for tab in ("coefficient", "draws", "model", "hyperpriors", "shrinkage")],
        ),
        ("compare", [f"compare_tab={tab}" for tab in ("scores", "coefficients", "sets")]),
        ("sensitivity", [f"vary={vary}&sweep_points=3&grid_points=3" for vary in ("one", "two", "pi")]),
        ("algorithms", [""]),
        ("calibration", ["repeats=20"]),
    ],
)
def test_every_other_page_works_or_says_why_not(link, name, queries):
    for query in queries:
        page = page_at(f"{link}&{SMALL}&{query}", name=name)
        assert not page.error, query
        assert page.main.get("bidi_component") or page.info, query
