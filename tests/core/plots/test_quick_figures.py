import base64
import json

import numpy as np
import plotly.io
import pytest

import bvs_core as bvs
from bvs_core.plots.computation.trace_grid import trace_grid
from bvs_core.plots.ghost import Ghost
from bvs_core.plots.priors.prior_shape import shape_of
from bvs_core.plots.quick import as_json, quickly
from bvs_core.priors import PRIORS


def unpacked(value):
    if isinstance(value, dict) and "bdata" in value:
        numbers = np.frombuffer(base64.b64decode(value["bdata"]), value["dtype"])
        shape = [int(side) for side in value.get("shape", "-1").split(",")]
        return np.where(np.isnan(numbers), None, numbers).reshape(shape).tolist()
    if isinstance(value, dict):
        return {key: unpacked(item) for key, item in value.items()}
    return [unpacked(item) for item in value] if isinstance(value, list) else value


def as_sent(figure):
    sent = unpacked(json.loads(plotly.io.to_json(figure, validate=False)))
    sent["layout"].pop("template", None)
    return sent


@pytest.mark.parametrize("kind", PRIORS.values())
@pytest.mark.parametrize(
    "data",
    [bvs.simulate(p=8, rho=0.9), bvs.simulate(p=90), bvs.simulate(p=3, phi=0), bvs.load_dataset("cement")],
)
def test_explores_figures_reach_the_browser_as_plotly_would_send_them(kind, data):
    post = bvs.fit(data, kind())
    exact = bvs.fit(data, kind(), bvs.Exact()) if data.p < 9 and bvs.Exact in kind.methods else None
    ghost = Ghost(bvs.fit(data, bvs.SuSiE()), "Pinned")
    for draw, arguments, options in [
        (bvs.plots.pip_bars, [post], {"ghost": ghost}),
        (bvs.plots.violins, [post], {"ghost": ghost}),
        (bvs.plots.prior_shape, [post.prior, data], {"ghost": shape_of(bvs.SuSiE(), data, True, True)}),
        (bvs.plots.trace, [post], {}),
        *[(trace_grid, [post, post.trace], {})] * isinstance(post.method, bvs.Gibbs),
        (bvs.plots.pip_bars, [post], {}),
        (bvs.plots.pip_bars, [post], {"exact": exact}),
        (bvs.plots.violins, [post], {"y_range": bvs.plots.coefficient_range(data, True, True)}),
        (bvs.plots.credible_sets, [post], {}),
        (bvs.plots.prior_shape, [post.prior, data], {}),
    ]:
        assert unpacked(json.loads(as_json(quickly(draw, *arguments, **options)))) == as_sent(
            draw(*arguments, **options)
        )
