"""Selecting by a threshold or by a false discovery rate, and whether the promise is kept."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from bvs_core.frames import Frame, Look
from bvs_core.posterior.selection import Rule
from bvs_core.posterior.sentence import result_sentence

POST = bvs.fit(bvs.load_dataset("diabetes"), bvs.PointMass(), bvs.Exact())


@settings(derandomize=True, deadline=None)
@given(
    some.lists(some.sampled_from([0, 0.3, 0.8, 1]) | some.floats(0, 1), min_size=1), some.floats(0.01, 0.5)
)
def test_a_rate_takes_the_longest_list_that_stays_under_it(pips, rate):
    pip = np.array(pips, float)
    rates = {cut: np.cumsum(1 - np.sort(pip[pip >= cut])[::-1])[-1] / (pip >= cut).sum() for cut in pips}
    lowest = min((cut for cut in pips if rates[cut] < rate), default=2)
    np.testing.assert_array_equal(Rule(fdr=rate).picks(pip), pip >= lowest)


def test_the_selection_and_the_sentence_state_the_expected_false_picks():
    chosen = POST.selection(fdr=0.05)
    assert list(chosen.variables) == list(POST.pip.nlargest(len(chosen.variables)).index)
    assert chosen.expected_false == pytest.approx((1 - POST.pip[list(chosen.variables)]).sum())
    assert chosen.fdr < 0.05 < 1 - POST.pip.nlargest(len(chosen.variables) + 1).mean()
    assert f"false picks: {chosen.expected_false:.2f}" in result_sentence(POST, rule=Rule(fdr=0.05))
    assert set(POST.selection(0.9).variables) == set(POST.pip.index[POST.pip > 0.9])
    assert set(POST.selection().variables) == set(POST.wam_model)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"threshold": 0.5, "fdr": 0.1}, "not both"),
        ({"fdr": 5}, "fdr must be"),
        ({"threshold": "x"}, "threshold"),
    ],
)
def test_a_bad_rule_is_named(given, cause):
    with pytest.raises(bvs.InputError, match=cause):
        POST.selection(**given)


def test_the_promise_is_kept_for_truths_from_the_prior_and_not_for_others():
    scenario = bvs.Scenario(data=bvs.Simulation(n=20, p=8, rho=0.8), prior=bvs.PointMass(pi=0.6, tau2=3))
    kept = bvs.calibrate(scenario, 200).false_discoveries()
    assert ((kept["observed"] - kept["promised"]).abs() < 4 * kept["error"]).all()
    assert (kept["promised"] < kept.index).all()
    eager = replace(scenario, prior=bvs.PointMass(pi=0.95, tau2=3))
    broken = bvs.calibrate(eager, 50, truth=scenario.prior).false_discoveries()
    assert broken["observed"][0.2] > 0.2 + 4 * broken["error"][0.2]


@pytest.mark.parametrize("rule", [Rule(0.9), Rule(fdr=0.05), Rule(fdr=0.5)])
def test_the_line_over_the_bars_parts_the_picks_from_the_rest(rule):
    (line,) = Frame(bvs.Scenario(), POST, Look(rule=rule)).chart("pips")["layout"]["shapes"]
    np.testing.assert_array_equal(POST.pip > line["y0"], rule.picks(POST.pip.to_numpy()))
