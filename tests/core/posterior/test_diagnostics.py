"""Convergence diagnostics against R's posterior and coda, and the verdict that follows from them."""

from dataclasses import replace

import numpy as np
import pytest
from arviz_stats.base import array_stats
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter

import bvs_core as bvs
from bvs_core.plots.computation.autocorrelation import autocorrelation
from bvs_core.plots.computation.running_pips import running_pips
from bvs_core.posterior.diagnostics import series
from bvs_core.posterior.diagnostics.table import FAILED, diagnosed, diagnostics, subject, verdict
from support.answers import cases, frame, table

TEXTBOOK = bvs.ContinuousMixture(tau2=100, epsilon=1e-4, sigma2=1)
RAW = {"standardize": False, "intercept": False}


def judged(post):
    """The verdict, once it is seen to agree with the table and with the cautions above the plots."""
    found = diagnostics(post)
    grade, text = verdict(post, post.trace, found)
    assert (grade == "failed") == (text in post.cautions) == (found["status"] == FAILED).any()
    assert (grade == "failed") == any("not converged" in caution for caution in post.cautions)
    return grade, text


@pytest.mark.parametrize(("name", "case"), cases("diagnostics").items())
def test_the_reference_diagnostics(name, case):
    values = frame("chains")[name].to_numpy().reshape(4, -1)
    for measure, value in series.measures(values)._asdict().items():
        assert value == pytest.approx(case[measure], abs=1e-6)
    assert series.mcse_mean(values) == pytest.approx(case["mcse_mean"], abs=1e-6)
    assert series.hdi(values, 0.95) == pytest.approx(case["hdi95"], abs=1e-6)
    assert diagnosed(values)["status"] == ("good" if name in ("mixed", "skewed") else FAILED)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 1000), st.integers(2, 5), st.integers(20, 100), st.integers(-70, 70))
def test_a_spike_and_slab_in_any_units_agrees_with_arviz(seed, chains, half, power):
    rng = np.random.default_rng(seed)
    values = rng.normal(1, 1, (chains, 2 * half)) * (rng.random((chains, 2 * half)) < 0.6)
    found = series.measures(values * 2.0**power)
    assert found.rhat == pytest.approx(array_stats.rhat(values))
    assert found.ess_bulk == pytest.approx(array_stats.ess(values))
    assert found.mcse_mean / 2.0**power == pytest.approx(array_stats.mcse(values))


def test_standing_still_is_a_fault_only_in_different_places():
    values = np.zeros((4, 500))
    assert diagnosed(values)["status"] == "never moves"
    values[0, 100:110] = 0.3
    assert diagnosed(values)["status"] == "rarely moves"
    values[0] = 1
    assert diagnosed(values)["status"] == FAILED
    assert series.measures(values).rhat == np.inf


def test_one_drifting_chain_and_chains_of_unequal_spread_are_noticed():
    noise = np.random.default_rng(0).standard_normal((4, 1000))
    assert diagnosed(noise[:1] + np.linspace(0, 3, 1000))["status"] == FAILED
    assert diagnosed(noise * [[1], [1], [1], [4]])["status"] == "needs more draws"


def test_autocorrelation_of_an_autoregression():
    values = lfilter([1], [1, -0.6], np.random.default_rng(0).standard_normal((1, 40_000)))
    bartlett = np.sqrt((1 + 0.6**2) / (1 - 0.6**2) / values.size)
    assert series.autocorrelation(values, 5)[0] == pytest.approx(0.6 ** np.arange(6), abs=5 * bartlett)


@pytest.mark.parametrize(
    "prior",
    [
        bvs.PointMass(),
        bvs.PointMass(pi=bvs.Beta(1, 1), tau2=bvs.InverseGamma(0.5, 0.125)),
        bvs.ContinuousMixture(),
        bvs.GPrior(),
        bvs.GPrior(g=bvs.InverseGamma(0.5, 125)),
    ],
)
def test_default_fits_of_the_classroom_example_pass(prior):
    assert judged(bvs.fit(table("three_effects"), prior, bvs.Gibbs()))[0] == "passed"


def test_on_uncentred_predictors_only_the_collapsed_sampler_can_be_trusted():
    data = uncentred()
    exact, collapsed = (bvs.fit(data, TEXTBOOK, method, **RAW) for method in (bvs.Exact(), bvs.Gibbs()))
    # A model rarer than one in all the draws may go unvisited, and then adds nothing to the estimated error.
    slack = 1 / len(collapsed.estimate.draws)
    assert (abs(collapsed.pip - exact.pip) < 5 * collapsed.trace.pip_error + slack).all()
    assert judged(collapsed)[0] != "failed"
    grade, text = judged(bvs.fit(data, TEXTBOOK, bvs.Gibbs(sampler="single-site", draws=500), **RAW))
    assert grade == "failed"
    assert "collapsed sampler" in text


def uncentred():
    rng = np.random.default_rng(0)
    X = rng.normal(10, 1, (300, 10))
    return bvs.Dataset(X, X[:, :3] @ [2, -1, 0.5] + rng.standard_normal(300))


@pytest.mark.parametrize("prior", [bvs.PointMass(), bvs.ContinuousMixture()])
@pytest.mark.parametrize(("chains", "draws"), [(1, 4), (4, 4), (2, 5), (3, 31), (1, 2000)])
def test_one_chain_or_a_few_draws_never_pass(prior, chains, draws):
    post = bvs.fit(table("correlated_ten"), prior, bvs.Gibbs(chains=chains, draws=draws))
    assert judged(post)[0] != "passed"
    assert len(running_pips(post).data) == 7 * chains
    assert len(autocorrelation(post).data) == 1 + chains


def test_a_stuck_variable_is_found_among_many():
    post = bvs.fit(bvs.simulate(p=200), bvs.PointMass(), bvs.Gibbs(draws=200, burn_in=0))
    last, stored = post.pip.idxmin(), post.trace.stored
    slab = stored.slab.tolil()
    slab[:200, post.data.positions(last)[0]] = 0.1
    post.trace = replace(post.trace, stored=replace(stored, slab=slab.tocsr()))
    post.estimate = replace(post.estimate, draw=post.trace.pooled)
    found = diagnostics(post)
    assert len(found) == 80 + len(post.trace.parameters)
    assert set(map(subject, found.index[found["status"] == FAILED])) == {last}
    assert judged(post)[0] == "failed"


def test_reslicing_gives_the_draws_of_a_run_with_that_burn_in():
    short, long = (
        bvs.fit(
            table("correlated_ten"), bvs.PointMass(), bvs.Gibbs(burn_in=burn_in, draws=150 - burn_in)
        ).trace
        for burn_in in (100, 20)
    )
    np.testing.assert_allclose(short.resliced(20, 3).coefficient(0), long.coefficient(0)[:, ::3])
    with pytest.raises(bvs.InputError, match="fewer than 4"):
        short.resliced(147)


def test_the_other_methods_report_their_own_facts():
    data = table("correlated_ten")
    assert diagnostics(bvs.fit(data, bvs.PointMass(), bvs.Exact()))["value"]["models"] == 1024
    assert diagnostics(bvs.fit(data, bvs.SuSiE()))["value"]["converged"] is True
    assert diagnostics(bvs.fit(data, bvs.SuSiE(), bvs.IBSS(max_iter=1)))["value"]["converged"] is False
    search = diagnostics(bvs.fit(data, bvs.SVEN(), bvs.Shotgun(n_temps=3, steps=20)))["value"]
    assert 1 <= search["searches_reaching_best"] <= search["searches"] == 3
    assert search["steps"] == 20
