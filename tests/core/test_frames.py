"""A frame, and the ghost behind it."""

from dataclasses import replace

import numpy as np
import pytest

import bvs_core as bvs
from bvs_core.frames import CHARTS, GRID, Frame, Look, Result
from bvs_core.priors import MAIN_PRIORS, PRIORS

CLASSROOM = bvs.Scenario(method=bvs.Gibbs(draws=500))


def result(scenario=CLASSROOM, **changes):
    scenario = replace(scenario, **changes)
    return Result(scenario, scenario.fit())


def trace(frame, chart, name):
    (found,) = (each for each in frame.chart(chart)["data"] if each.get("name") == name)
    return found


@pytest.mark.parametrize("kind", MAIN_PRIORS.values())
def test_the_ghost_is_the_pinned_result_and_leaves_the_present_one_alone(kind):
    pinned, now = result(), result(prior=kind(), method=None, data=bvs.Simulation(p=12, phi=0.1))
    plain, frame = Frame(*now, Look()), Frame(*now, Look(), pinned)
    assert trace(frame, "pips", "Pinned")["y"] == pytest.approx(pinned.post.pip[:12].to_numpy())
    assert trace(frame, "pips", "Posterior")["y"] == pytest.approx(now.post.pip.to_numpy())
    ghost, own = trace(frame, "violins", "Pinned"), trace(Frame(*pinned, Look()), "violins", "In (PIP)")
    np.testing.assert_allclose(ghost["y"], own["y"][: len(ghost["y"])], rtol=1e-5, atol=1e-7)
    np.testing.assert_array_equal(*(trace(each, "violins", "In (PIP)")["y"] for each in (frame, plain)))
    slab = Frame(*pinned, Look()).chart("prior_shape")["data"][0]
    behind = frame.chart("prior_shape")["data"][0]
    assert behind["y"].max() == pytest.approx(slab["y"].max())
    assert frame.sentence == plain.sentence


def test_the_words_name_the_pin_and_the_pip_that_moved_most():
    pinned, now = result(), result(prior=bvs.PointMass(tau2=100))
    before, after = pinned.post.pip["x2"], now.post.pip["x2"]
    assert (now.post.pip - pinned.post.pip).abs().idxmax() == "x2"
    assert Frame(*now, Look(), pinned).since_the_pin == (
        f"Pinned with τ² = 1. Since then, the PIP of x2 has moved most, from {before:.2f} to {after:.2f}."
    )
    assert "with Point mass." in Frame(*result(prior=bvs.SuSiE(), method=None), Look(), pinned).since_the_pin
    assert "is pinned" in Frame(*pinned, Look(), pinned).since_the_pin
    assert not Frame(*now, Look(), start=pinned).since_the_pin
    assert Frame(*now, Look()).sentence.startswith("A posterior inclusion probability (PIP) above 0.5 found")


def test_a_pin_outranks_the_start_of_a_drag():
    pinned, start, now = (result(prior=bvs.PointMass(tau2=tau2)) for tau2 in (1, 10, 100))
    assert trace(Frame(*now, Look(), start=start), "pips", "Start")["y"][1] == start.post.pip["x2"]
    assert trace(Frame(*now, Look(), pinned, start), "pips", "Pinned")["y"][1] == pinned.post.pip["x2"]


def test_a_pin_on_other_variables_has_no_ghost_and_says_so():
    frame = Frame(*result(data="diabetes"), Look(), result())
    assert "Pinned" not in [each.get("name") for name in CHARTS for each in frame.chart(name)["data"]]
    assert "no PIP can be compared" in frame.since_the_pin


def test_among_many_variables_the_ghost_follows_the_names():
    pinned, now = (
        result(prior=bvs.SuSiE(), method=None, data=bvs.Simulation(p=p, phi=0.2)) for p in (30, 200)
    )
    ghost = trace(Frame(*now, Look(), pinned), "pips", "Pinned")
    assert ghost["y"] == pytest.approx(pinned.post.pip.to_numpy()[ghost["x"].astype(int) - 1], abs=1e-6)


def test_the_violins_axis_holds_still_while_the_effects_grow_a_little():
    start = result()
    frames = [Frame(*result(data=bvs.Simulation(phi=phi)), Look(), start=start) for phi in (0.05, 0.07, 0.1)]
    assert len({frame.chart("violins")["layout"]["yaxis"]["range"] for frame in frames}) == 1


def test_a_wider_slab_looks_wider_on_the_same_axes():
    narrow, wide = (bvs.plots.prior_shape(bvs.PointMass(tau2=tau2), bvs.simulate()) for tau2 in (1, 100))
    assert (narrow.layout.xaxis, narrow.layout.yaxis) == (wide.layout.xaxis, wide.layout.yaxis)
    at_half = [np.ptp(f.data[0].x[f.data[0].y > f.data[0].y.max() / 2]) for f in (narrow, wide)]
    assert at_half[1] > 8 * at_half[0]


def test_the_grid_has_the_chains_of_each_leading_coefficient():
    now = result(data=bvs.Simulation(p=10))
    spec = Frame(*now, Look(trace=GRID)).chart("trace")
    titles = [axis["title"]["text"] for name, axis in spec["layout"].items() if name.startswith("yaxis")]
    assert titles == [f"β of x{j}" for j in range(1, 11)]
    (third,) = (each for each in spec["data"] if each.get("name") == "Chain 2" and each["yaxis"] == "y3")
    assert third["y"] == pytest.approx(now.post.draws()["x3"][500:1000:4].to_numpy(), abs=1e-6)


@pytest.mark.parametrize("kind", PRIORS.values())
def test_large_type_changes_no_number(kind):
    now = result(prior=kind(), method=None, data=bvs.Simulation(p=8, rho=0.9))
    for name in ("pips", "violins", "sets", "trace"):
        usual, large = (Frame(*now, Look(large=large)).chart(name) for large in (False, True))
        assert large["layout"]["font"]["size"] >= 19
        np.testing.assert_equal(*([each["y"] for each in spec["data"]] for spec in (usual, large)))


@pytest.mark.parametrize("seed", range(3))
def test_uncentred_predictors_do_not_stretch_the_violins_axis(seed):
    data = bvs.simulate(300, 10, seed=seed, x_mean=10, coefficients=[1, 2.5, 0, 2, 0, 1.5, 0, 2, 1, 0.5])
    low, high = bvs.plots.coefficient_range(data, standardize=False, intercept=False)
    assert -1 < low < 0
    assert 2.5 < high < 3.5
