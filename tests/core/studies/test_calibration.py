"""Calibration studies: the posteriors come true, and the check can tell when they do not."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bvs_core as bvs
from bvs_core.plots.studies.coverage import coverage_dots
from bvs_core.plots.studies.power import power_curve
from bvs_core.plots.studies.reliability import reliability_diagram
from bvs_core.studies.calibration import Calibration, calibrate
from bvs_core.studies.calibration_sentences import selection_reading, study_sentence
from bvs_core.studies.experiment import Tally

CORRELATED = bvs.Simulation(n=20, p=8, rho=0.8)
CHAIN = bvs.Gibbs(draws=600, burn_in=50, chains=1)
POINT_MASS = bvs.PointMass(pi=0.35, tau2=3, sigma2=bvs.InverseGamma(5, 8))
MIXTURE = bvs.ContinuousMixture(pi=bvs.Beta(3, 4), tau2=3, epsilon=0.01, sigma2=2.0)
SMALL = bvs.Scenario(data=CORRELATED, prior=POINT_MASS, method=CHAIN)


def assert_calibrated(study):
    table = study.reliability()
    assert not table["off"].any(), "off the diagonal"
    assert (table["repeats"] >= 10).all(), "a bin is too empty to be judged"


def same(one, other):
    return all(np.array_equal(*pair) for pair in zip(one.tally, other.tally, strict=True))


@pytest.mark.parametrize("method", [bvs.Exact(), CHAIN], ids=["exact", "gibbs"])
@pytest.mark.parametrize("prior", [POINT_MASS, MIXTURE], ids=["point mass", "mixture"])
def test_a_truth_from_the_prior_is_calibrated_and_one_from_another_is_not(prior, method):
    scenario = replace(SMALL, prior=prior, method=method)
    study = calibrate(scenario, 250, level=0.8)
    assert_calibrated(study)
    assert not study.notes
    assert study_sentence(study).startswith("No gap")
    table = study.coverage()
    value, reach = table["value"], 4 * table["error"]
    assert abs(value["sets"] - value["sets_claimed"]) < reach["sets"]
    if prior is MIXTURE:
        assert abs(value["intervals"] - 0.8) < reach["intervals"]
    else:  # the atom at zero
        assert value["intervals_of_effects"] < 0.8 < value["intervals"] - reach["intervals"]

    wrong = calibrate(scenario, 150, truth=replace(prior, pi=0.75))
    with pytest.raises(AssertionError, match="off the diagonal"):
        assert_calibrated(wrong)
    assert study_sentence(wrong).startswith("Not calibrated")


def test_an_improper_prior_on_the_noise_is_calibrated_too_on_real_predictors():
    study = calibrate(bvs.Scenario(data="diabetes", prior=bvs.GPrior(g=8), method=CHAIN), 200, rows=25)
    assert_calibrated(study)
    assert study.experiment.design.n == 25
    assert "stands in" in study.notes[0]


def test_the_fit_sees_standardised_x_and_y_as_it_was_drawn():
    data = bvs.Simulation(n=400, p=4, n_effects=1, x_mean=5, two_blocks=True, p2=5)
    scenario = bvs.Scenario(data=data, prior=bvs.PointMass(pi=0.9, tau2=25), method=bvs.Exact())
    study = calibrate(scenario, 2)
    post, beta, _ = study.experiment.repeat(0)
    X = np.column_stack([post.data.blocks[0], post.data.blocks[1].toarray()])
    assert X.std(axis=0, ddof=1) == pytest.approx(1)
    assert (post.working.y_scale, post.prior.sigma2) == (1, 1)
    assert np.std(post.data.y - X @ beta) == pytest.approx(1, abs=4 / np.sqrt(2 * 400))
    assert "known σ² = 1" in study.notes[0]


def test_every_number_matches_a_plain_count():
    study = calibrate(replace(SMALL, data=replace(CORRELATED, phi=0.6)), 12, truth="simulator", level=0.7)
    posts = [study.experiment.repeat(index)[0] for index in range(12)]
    beta = study.experiment.design.truth
    true, pips = (beta != 0).to_numpy(), np.array([post.pip for post in posts])
    assert true.tolist() == [True] * 3 + [False] * 5
    for threshold in (0.2, 0.5, 0.7):
        row, picked = study.power().loc[threshold], pips > threshold
        assert row["power"] == pytest.approx(picked[:, true].mean())
        assert row["fdr"] == pytest.approx(picked[:, ~true].sum() / picked.sum())
    row, inside = study.reliability().iloc[1], (pips > 0.1) & (pips <= 0.2)
    assert [row["count"], row["pip"], row["true"]] == pytest.approx(
        [inside.sum(), pips[inside].mean(), inside[:, true].sum() / inside.sum()]
    )
    covered = np.array([beta.between(*post.summary(0.7)[["lower", "upper"]].T.values) for post in posts])
    sets = [list(one.variables) for post in posts for one in post.credible_sets(0.7)]
    table = study.coverage()
    assert table["value"].to_dict() == pytest.approx(
        {
            "sets": np.mean([beta[one].any() for one in sets]),
            "sets_claimed": np.mean([one.coverage for post in posts for one in post.credible_sets(0.7)]),
            "set_size": np.mean(list(map(len, sets))),
            "intervals": covered.mean(),
            "intervals_of_effects": covered[:, true].mean(),
            "intervals_of_others": covered[:, ~true].mean(),
        }
    )
    assert table["error"]["intervals"] == pytest.approx(covered.mean(axis=1).std(ddof=1) / np.sqrt(12))


def test_copies_of_a_variable_leave_the_error_that_a_bootstrap_of_repeats_finds():
    study = calibrate(SMALL, 60)
    tally = Tally(*(1000 * counts for counts in study.tally))
    resampled = np.random.default_rng(0).integers(60, size=(4000, 60))
    gaps = (tally.true_in_bin - tally.pip_in_bin)[resampled, 1].sum(1) / tally.in_bin[resampled, 1].sum(1)
    error = Calibration(study.experiment, tally).reliability()["error"].iloc[1]
    assert error == pytest.approx(gaps.std(), rel=0.1)


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.integers(2, 7), st.integers(0, 2**32), st.sampled_from([POINT_MASS, bvs.SuSiE(), bvs.SVEN()]))
def test_more_repeats_extend_the_same_study_on_any_executor(first, seed, prior):
    scenario = bvs.Scenario(data=CORRELATED, prior=prior, seed=seed)
    whole, start = calibrate(scenario, 8), calibrate(scenario, first)
    with ThreadPoolExecutor(1) as executor:
        assert same(start.with_repeats(8, executor=executor), whole)
    assert same(whole.with_repeats(first), start)


def test_the_response_of_the_data_plays_no_part():
    data = CORRELATED.dataset(0)
    one, other = (replace(SMALL, data=bvs.Dataset(data.X, y)) for y in (data.y, np.eye(20)[0]))
    assert same(calibrate(one, 3, rows=4), calibrate(other, 3, rows=4))


def test_progress_can_stop_a_study():
    def stop(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        calibrate(SMALL, 100_000, progress=stop)


def test_pure_noise_is_read_and_drawn():
    study = calibrate(bvs.Scenario(data=bvs.Simulation(p=2, n_effects=0), method=CHAIN), 3, truth="simulator")
    assert study.power()["power"].isna().all()
    assert study_sentence(study).startswith("Too few")
    assert selection_reading(study) == "nothing is selected."
    assert not power_curve(study).data
    assert coverage_dots(study).data
    assert reliability_diagram(study).data


def test_the_figures_show_the_tables_in_the_colour_of_the_prior():
    study = calibrate(replace(SMALL, prior=MIXTURE), 40)
    table, dots = study.reliability().query("repeats >= 10"), reliability_diagram([study]).data[1]
    assert dots.y == pytest.approx(table["true"].to_numpy(), abs=1e-6)
    curve, half = power_curve(study).data[:2]
    assert [*half.x, *half.y] == pytest.approx(study.power().loc[0.5, ["fdr", "power"]].tolist())
    assert {dots.marker.color, curve.line.color, coverage_dots(study).data[0].marker.color} == {
        MIXTURE.colour
    }


@pytest.mark.parametrize(
    ("scenario", "arguments", "message"),
    [
        (SMALL, {"repeats": 1}, "repeats must be"),
        (SMALL, {"truth": "fixed"}, "truth must be"),
        (SMALL, {"rows": 2}, "rows must be"),
        (SMALL, {"level": 95}, "level must be"),
        (SMALL, {"executor": 4}, "executor must be"),
        (SMALL, {"truth": bvs.PointMass(tau2=1e30)}, "so vague"),
        (bvs.Scenario(data="diabetes"), {"truth": "simulator"}, "Nobody knows"),
        (bvs.Scenario(data=bvs.Simulation(p=40), method=bvs.Exact()), {}, "stops at p = 30"),
        (POINT_MASS, {}, "must be a Scenario"),
    ],
)
def test_bad_input_is_named(scenario, arguments, message):
    with pytest.raises(bvs.InputError, match=message):
        calibrate(scenario, **arguments)
