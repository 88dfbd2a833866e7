from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bvs_core as bvs
from bvs_core.datasets.simulation import Simulation
from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario
from bvs_core.studies.robustness import crossings, robustness, verdict
from bvs_core.studies.sweep import smooth_method, sweep
from bvs_core.studies.sweep_axes import sweep_axes
from support.answers import table

SMALL = Simulation(n=60, p=6, phi=0.1, rho=0.5)
EVERY_DIAL = [(kind, key) for kind in PRIORS.values() for key in sweep_axes(Scenario(prior=kind()))]


def exact_pip(prior):
    return bvs.fit(table("correlated_ten"), prior, bvs.Exact()).pip


@pytest.mark.parametrize(("kind", "key"), EVERY_DIAL)
def test_every_dial_turns_and_a_point_equals_a_single_fit(kind, key):
    scenario = Scenario(data=SMALL, prior=kind(), seed=3)
    low, high = {"n": (30, 90), "K": (1, 3), "max_size": (1, 3)}.get(key, (0.1, 0.6))
    swept = sweep(scenario, {key: [low, high]})
    assert not swept.failures
    assert not swept.support.loc[low].equals(swept.support.loc[high])
    point = swept.at(high)
    assert swept.axes[0].value(point, point.prior) == pytest.approx(high)
    single = point.fit().summary()
    for name in single.columns.intersection(["pip", "mean", "lower", "upper"]):
        np.testing.assert_array_equal(getattr(swept, name).loc[high], single[name])


def test_a_grid_point_equals_a_fit_written_out_on_any_executor():
    scenario, grid = Scenario(data=table("correlated_ten")), {"pi_b": [1, 6], "s": [0.2, 0.5, 2]}
    swept = sweep(scenario, grid, level=None)
    prior = bvs.PointMass(pi=bvs.Beta(1, 6), tau2=bvs.InverseGamma(0.5, 0.125))
    np.testing.assert_array_equal(swept.pip.loc[(6, 0.5)], bvs.fit(scenario.data, prior).pip)
    with ThreadPoolExecutor(1) as one:
        assert sweep(scenario, grid, level=None, executor=one).pip.equals(swept.pip)


def test_pips_fall_to_zero_as_the_slab_widens():
    scenario = Scenario(data=table("correlated_ten"), method=bvs.Exact())
    swept = sweep(scenario, {"tau2": [1e2, 1e8, 1e16, 1e20]})
    assert (swept.pip.diff().iloc[1:] < 0).all(axis=None)
    # In the limit every Bayes factor against the null falls as 1/τ.
    np.testing.assert_allclose(swept.pip.iloc[-1] / swept.pip.iloc[-2], 0.01, rtol=1e-3)


def test_the_mixture_tends_to_the_point_mass():
    scenario = Scenario(data=table("correlated_ten"), prior=bvs.ContinuousMixture(pi=0.3), method=bvs.Exact())
    gaps = (sweep(scenario, {"epsilon": [1e-8, 1e-6, 1e-4]}).pip - exact_pip(bvs.PointMass(pi=0.3))).abs()
    np.testing.assert_allclose(np.diff(np.log10(gaps.max(axis=1))), 2, atol=0.05)


@settings(derandomize=True, deadline=None, max_examples=15)
@given(st.floats(0.01, 0.9), st.floats(0.01, 100))
def test_svens_prior_is_the_point_mass(w, lam):
    point_mass = bvs.PointMass(pi=w, tau2=1 / lam, sigma2=bvs.InverseGamma(1e-100, 1e-100))
    np.testing.assert_allclose(exact_pip(bvs.SVEN(w=w, lam=lam)), exact_pip(point_mass), atol=1e-10)


def test_a_failed_point_leaves_the_rest_and_says_why():
    swept = sweep(Scenario(data=SMALL, prior=bvs.ContinuousMixture()), {"epsilon": [0.01, 0.1, 2]})
    assert swept.model_size.isna().tolist() == [False, False, True]
    assert "narrower than the slab" in swept.failures[(2,)]
    assert verdict(swept)[0].startswith("Selected throughout")


def test_the_verdict_names_the_flip_and_its_place():
    scenario = Scenario(data=table("correlated_ten"), method=bvs.Exact())
    swept = sweep(scenario, {"pi": np.geomspace(0.05, 0.4, 30)})
    assert robustness(swept).always == ["x1"]
    assert "x5" in robustness(swept).flips
    (turn,) = crossings(swept.pip["x5"], logarithmic=True)
    assert exact_pip(bvs.PointMass(pi=turn))["x5"] == pytest.approx(0.5, abs=1e-3)
    assert f"x5: selected for π above {turn:.2g}." in verdict(swept)
    assert crossings(pd.Series([0.0, 1, 0.25], [1, 3, 6]), logarithmic=False) == [2, 5]


def test_a_narrow_stretch_is_told_as_one_number():
    swept = sweep(Scenario(data=SMALL, method=bvs.Exact()), {"tau2": [1, 2, 4]})
    swept.pip["x1"] = [0.1, 0.501, 0.1]
    assert "x1: selected for τ² near 2." in verdict(swept)


def test_enumerates_only_where_it_is_cheap():
    def method(p, *keys):
        scenario = Scenario(data=Simulation(p=p))
        return smooth_method(scenario, scenario.dataset(), keys)

    assert method(18, "tau2") == method(10, "s") == bvs.Exact()
    assert method(30, "tau2") == method(18, "s") == bvs.Gibbs()
    assert method(30, "tau2", "pi").draws < bvs.Gibbs().draws


def test_a_chosen_number_of_draws_is_kept_and_a_swept_slab_counts_as_fixed():
    longer = Scenario(method=bvs.Gibbs(draws=5000))
    assert smooth_method(longer, longer.dataset(), ["tau2", "pi"]) == longer.method
    learned = Scenario(data=Simulation(p=18), prior=bvs.PointMass(tau2=bvs.InverseGamma(0.5, 1)))
    assert smooth_method(learned, learned.dataset(), ["tau2"]) == bvs.Exact()


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ({"epsilon": [1]}, "cannot be swept"),
        ({"pi": [0.1], "pi_a": [1]}, "the same thing"),
        ({"pi": ["high"]}, "finite numbers"),
        ({}, "one setting or two"),
        ({"pi": np.linspace(0.1, 0.9, 60), "tau2": range(1, 61)}, "3,600 points, and the limit is 2,500"),
    ],
)
def test_bad_sweeps_name_their_cause(grid, cause):
    with pytest.raises(bvs.InputError, match=cause):
        sweep(Scenario(), grid)


def test_progress_stops_even_the_running_fits():
    def stop(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sweep(Scenario(method=bvs.Gibbs(thin=10**7)), {"tau2": [1, 2, 3, 4]}, progress=stop)


def test_a_sweep_of_phi_from_pure_noise_marks_the_effects_that_it_brings_in():
    noise = Scenario(data=bvs.Simulation(n=40, p=6, phi=0, n_effects=2), method=bvs.Exact())
    swept = bvs.sweep(noise, {"phi": [0, 0.1, 0.2]})
    (line,) = bvs.plots.size_path(swept).select_traces({"name": "Truth"})
    (marks,) = bvs.plots.pip_paths(swept).select_traces({"name": "Truth"})
    assert (list(line.y), list(marks.x)) == ([2, 2], [0, 1])
    with pytest.raises(bvs.InputError, match="one value for each swept setting: phi"):
        swept.at(0.1, 0.2)


def test_priors_on_pi_take_one_name_and_explain_bad_arguments():
    small = Scenario(data=bvs.Simulation(n=40, p=6), method=bvs.Exact())
    found = bvs.pi_priors(small, [bvs.Beta(1, 1)])
    assert found.quantiles("x2")["pip"].tolist() == found.pip["x2"].tolist()
    for call, cause in (
        (lambda: found.quantiles(["x9"]), "x9"),
        (lambda: bvs.pi_priors(small, bvs.Beta(1, 1)), "as a list"),
        (lambda: bvs.pi_priors(small.dataset()), "must be a Scenario"),
        (lambda: bvs.pi_priors(Scenario(prior=bvs.SuSiE())), "SuSiE has no Beta prior"),
    ):
        with pytest.raises(bvs.InputError, match=cause):
            call()
