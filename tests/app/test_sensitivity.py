"""The Sensitivity page without a browser, and the parts of the core that only it uses."""

import json
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bvs_core as bvs
from bvs_app.sensitivity import sweeps
from bvs_app.ui import work
from bvs_core import links
from bvs_core.datasets.simulation import Simulation
from bvs_core.plots.studies.pi_priors import pi_densities
from bvs_core.plots.studies.pip_paths import pip_paths
from bvs_core.plots.studies.sweep_map import sweep_map
from bvs_core.priors import MAIN_PRIORS, PRIORS
from bvs_core.scenario import Scenario
from bvs_core.studies.pi_priors import pi_priors, read_betas
from bvs_core.studies.ranges import usual_range
from bvs_core.studies.robustness import robustness, verdict
from bvs_core.studies.sweep import smooth_method, sweep, sweep_seconds
from bvs_core.studies.sweep_axes import held_fixed, sweep_axes, turned
from support.answers import table
from support.pages import charts, messages, page_at, put

SMALL = Simulation(n=60, p=6, phi=0.1, rho=0.5)
EVERY_DIAL = [(kind, key) for kind in PRIORS.values() for key in sweep_axes(Scenario(prior=kind()))]


opened = partial(page_at, name="sensitivity")


@pytest.mark.parametrize(("kind", "key"), EVERY_DIAL)
def test_a_usual_range_holds_the_present_value_fits_in_links_and_stays_put(kind, key):
    scenario = Scenario(prior=kind())
    data, axis = scenario.dataset(), sweep_axes(scenario)[key]
    ends = usual_range(axis, scenario, data)
    now = axis.value(scenario, scenario.prior.resolved(data))
    assert now is None or ends[0] <= now <= ends[1]
    for value in axis.spaced(*ends, 3):
        point = turned(scenario, [(axis, value)])
        assert links.from_link(links.to_link(point)) == (point, [])
        assert usual_range(axis, point, data) == ends
        assert held_fixed(point, [(axis, ends[0])]) == held_fixed(scenario, [(axis, ends[0])])


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.floats(-8, 0), st.floats(-3, 6), st.booleans())
def test_the_usual_spike_stays_below_the_usual_slab(log_spike, log_slab, both):
    epsilon, tau2 = 10**log_spike, 10 ** max(log_slab, log_spike + 0.01)
    scenario = Scenario(data=SMALL, prior=bvs.ContinuousMixture(epsilon=epsilon, tau2=tau2))
    swept = ["epsilon", "tau2"] * both
    spike, slab = (
        usual_range(sweep_axes(scenario)[key], scenario, scenario.dataset(), swept)
        for key in ("epsilon", "tau2")
    )
    assert spike[0] <= epsilon <= spike[1] < (slab[0] if both else tau2)
    assert epsilon < slab[0] <= tau2 <= slab[1]


def test_a_grids_verdict_stays_short_when_many_variables_change_sides():
    scenario = Scenario(data=bvs.Simulation(p=10), prior=bvs.SVEN(), method=bvs.Exact())
    swept = sweep(scenario, {"lam": np.geomspace(1e-5, 100, 6), "w": np.geomspace(1e-3, 0.9, 6)}, level=None)
    words = " ".join(verdict(swept))
    assert f"x1 ({(swept.pip['x1'] > 0.5).sum()})" in words
    assert len(words) < 200


def test_the_classroom_sweep_and_grid_need_no_run_button():
    scenario = Scenario()
    for grid in [{"tau2": range(1, 26)}, {"tau2": range(1, 16), "pi": np.geomspace(0.001, 0.5, 15)}]:
        method = smooth_method(scenario, scenario.dataset(), list(grid))
        assert sweep_seconds(Scenario(method=method), scenario.dataset(), grid) < work.ASK_SECONDS


def test_each_prior_on_pi_equals_a_single_fit_and_has_its_own_density():
    data = table("correlated_ten")
    found = pi_priors(
        Scenario(data=data, method=bvs.Exact()), read_betas("7, 25; Beta(0.5, 6);7,25;"), level=0.9
    )
    assert list(found.pip.index) == ["Beta(7, 25)", "Beta(0.5, 6)"]
    single = bvs.fit(data, bvs.PointMass(pi=bvs.Beta(0.5, 6)), bvs.Exact())
    expected = [single.pip["x5"], *single.draws()["x5"].quantile([0.05, 0.5, 0.95])]
    np.testing.assert_allclose(found.quantiles(["x1", "x5"]).loc[("x5", "Beta(0.5, 6)")], expected)
    curve = pi_densities(found).data[1]
    np.testing.assert_allclose(curve.y[:300], stats.beta(0.5, 6).pdf(curve.x[:300]), rtol=1e-4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1", "not a pair"),
        ("1, x", "not a pair"),
        ("0, 1", "a must be from 0.1 to 100"),
        ("1, nan", "b must be"),
        (";", "one or more"),
        (";".join(f"1,{b}" for b in range(1, 10)), "the limit is 8"),
    ],
)
def test_a_bad_list_of_priors_names_its_cause(text, cause):
    with pytest.raises(bvs.InputError, match=cause):
        read_betas(text)


def test_the_map_and_its_verdict_put_each_fit_in_its_place():
    data = table("correlated_ten")
    swept = sweep(Scenario(data=data, method=bvs.Exact()), {"tau2": [1, 2, 3], "pi": [0.001, 0.9]})
    cells, markers = sweep_map(swept, "x5").data[:2]
    assert cells.z[0, 2] == bvs.fit(data, bvs.PointMass(tau2=3, pi=0.001), bvs.Exact()).pip["x5"]
    assert (markers.x[4], markers.y[4], swept.pip.index[markers.customdata[4]]) == (2, 0, (3, 0.001))
    assert (cells.z[0] < 0.5).all()
    assert (cells.z[1] > 0.5).all()
    assert any("x5" in line and "3 of 6 points, all with π ≥ 0.9" in line for line in verdict(swept))


def test_at_large_p_only_the_leading_and_flipping_variables_are_drawn():
    scenario = Scenario(data=Simulation(n=80, p=300, phi=0.4, spread=True), prior=bvs.SuSiE())
    swept = sweep(scenario, {"K": [1, 2, 5]})
    bars = pip_paths(swept).data[0].hovertext
    always, _, flips = robustness(swept)
    assert flips
    assert {*always, *flips} <= set(bars)
    assert len(bars) == 30


@pytest.mark.parametrize("prior", MAIN_PRIORS)
@pytest.mark.parametrize(("vary", "count"), [("one", 3), ("two", 1), ("pi", 2)])
def test_every_view_opens_on_a_result(prior, vary, count):
    page = opened(f"prior={prior}&vary={vary}&p=8&sweep_points=4&grid_points=3")
    assert len(charts(page)) == count
    assert not page.error
    assert "Failed" not in messages(page.warning)
    assert "Computed by" in messages(page.main.caption)
    without_pi = not hasattr(PRIORS[prior], "pi")
    assert ("uses the point mass" in messages(page.info)) == (vary == "pi" and without_pi)


def test_moving_the_swept_setting_moves_the_mark_and_computes_nothing(monkeypatch):
    calls = []
    monkeypatch.setattr(sweeps, "sweep", lambda *given, **named: calls.append(1) or sweep(*given, **named))
    page = opened("p=12&seed=41&sweep=pi&sweep_points=4")
    assert "Now: π = 0.4167" in [trace.get("name") for trace in json.loads(charts(page)[0])["data"]]
    page = put(page, "pi", 0.01)
    assert "Now: π = 0.01" in [trace.get("name") for trace in json.loads(charts(page)[0])["data"]]
    assert len(calls) == 1
    put(page, "tau2", 2.0)
    assert len(calls) == 2


def test_a_link_restores_the_view():
    page = put(opened("p=8&sweep_points=4"), "sweep", "rho")
    page = put(put(page, "rho_range", (0.2, 0.8)), "sweep_variable", "x7")
    link = "&".join(f"{key}={''.join(value)}" for key, value in page.query_params.items())
    assert "rho_range=0.2_0.8" in link
    assert charts(opened(link)) == charts(page)


def test_a_failed_point_shows_the_rest_and_says_why():
    page = opened("prior=mixture&p=8&tau2=0.05&sweep=epsilon&epsilon_range=0.0001_1&sweep_points=5")
    assert "2 of 5 points. At ε = 0.1: The spike must be narrower" in messages(page.warning)
    assert len(charts(page)) == 3
    assert '"Failed"' in charts(page)[0]


@pytest.mark.parametrize("vary", ["one", "two"])
def test_unconverged_points_are_flagged(vary):
    page = opened(f"prior=mixture&sampler=single-site&draws=20&sweep_points=3&grid_points=3&vary={vary}")
    assert "not converged" in messages(page.warning)
    assert '"In doubt"' in charts(page)[0]
    assert "Monte Carlo error is shown" in messages(page.main.caption)


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("vary=two&grid_points=60", "3,600 points, and the limit is 2,500"),
        ("draws=20000&thin=50&chains=8&p=200&sweep_points=100", "the limit is 10 minutes"),
        ("tau2_range=1_1", "must run upwards"),
        ("vary=pi&pi_priors=1,2,3", "not a pair of numbers"),
    ],
)
def test_a_refusal_names_the_limit_or_the_cause(query, cause):
    page = opened(query)
    assert cause in messages(page.error)
    assert not charts(page)


@pytest.mark.parametrize(
    "bad", ["tau2_range=wide", "tau2_range=0_1", "tau2_range=learned_1", "sweep=epsilon"]
)
def test_a_bad_link_is_named_and_the_usual_sweep_shown(bad):
    page = opened(f"p=8&sweep_points=4&{bad}")
    assert "In the link" in messages(page.warning)
    assert len(charts(page)) == 3
