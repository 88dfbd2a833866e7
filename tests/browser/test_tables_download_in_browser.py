"""The CSV buttons of Compare and Sensitivity."""

import io

import numpy as np
import pandas as pd
import pytest

import bvs_core as bvs
from support.dashboard import downloaded


def saved(visitor, key):
    button = visitor.element(f"download_{key}").get_by_role("button").first
    return pd.read_csv(io.BytesIO(downloaded(visitor.page, button)))


def test_the_scores_download_and_keep_a_hidden_truth_hidden(server, visit):
    visitor = visit(f"{server}/compare?p=8&compare=susie")
    scores = saved(visitor, "scores").set_index("entry")
    assert list(scores.index) == ["SuSiE", "OLS", "LASSO", "Relaxed LASSO"]
    assert (scores["found"] + scores["missed"] == 3).all()
    hidden = saved(visit(f"{visitor.page.url}&truth=false"), "scores")
    assert list(hidden) == ["entry", "selected", "held_out_rmse", "seconds"]


@pytest.mark.parametrize(("vary", "settings", "ends"), [("one", 1, ["lower", "upper"]), ("two", 2, [])])
def test_a_downloaded_sweep_agrees_with_a_single_fit(server, visit, vary, settings, ends):
    table = saved(visit(f"{server}/sensitivity?p=8&vary={vary}"), "sweep")
    assert list(table)[settings:] == ["variable", "pip", "pip_error", "mean", *ends]
    point = table.iloc[24:32].set_index("variable")
    prior = bvs.PointMass(**point.iloc[0, :settings].to_dict())
    post = bvs.fit(bvs.simulate(p=8), prior, bvs.Exact())
    assert list(point.index) == list(post.pip.index)
    np.testing.assert_allclose(point["pip"], post.pip, atol=1e-9)
