"""`compare` against single fits, and what it says."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

import bvs_core as bvs
from bvs_core.plots.studies.compared import compared_intervals, compared_pips
from bvs_core.studies.comparison import Comparison, compare
from bvs_core.studies.comparison_sentences import agreement, classical_choices, held_out_reading
from bvs_core.studies.held_out import held_out, split

DATA = bvs.simulate(n=80, p=10, phi=0.2, rho=0.6, seed=1)
PRIORS = {"usual": bvs.PointMass(), "wide": (bvs.PointMass(tau2=1e6), bvs.Exact()), "SuSiE": bvs.SuSiE()}


@pytest.fixture(scope="module")
def compared():
    return compare(DATA, PRIORS, seed=2)


def test_an_entry_equals_a_single_fit_and_its_held_out_score(compared):
    post, trial = bvs.fit(DATA, seed=2), held_out(DATA, seed=2)
    assert compared.pip["usual"].equals(post.pip)
    assert compared.coefficients(0.8)["usual", "lower"].equals(post.summary(0.8)["lower"])
    assert split(DATA.n, 2)[1].tolist() == trial.rows.tolist()
    assert compared.scores().loc["usual", "held_out_rmse"] == pytest.approx(trial.score().rmse)
    sets = compared.credible_sets()["usual"].dropna()
    assert {frozenset(members): value for members, value in sets.items()} == {
        frozenset(each.variables): each.coverage for each in post.credible_sets()
    }


@pytest.mark.parametrize("intercept", [True, False])
def test_the_scores_of_least_squares_follow_from_numpy(intercept):
    found = compare(DATA, {"SuSiE": bvs.SuSiE()}, intercept=intercept).scores().loc["OLS"]
    X = np.column_stack([DATA.X, np.ones(DATA.n)]) if intercept else DATA.X
    kept, out = split(DATA.n, 0)
    errors = DATA.y[out] - X[out] @ np.linalg.lstsq(X[kept], DATA.y[kept])[0]
    assert found["held_out_rmse"] == pytest.approx(np.sqrt(np.mean(errors**2)))
    miss = np.linalg.lstsq(X, DATA.y)[0][: DATA.p] - DATA.truth
    assert found["coefficient_error"] == pytest.approx(np.sqrt(np.sum(miss**2)))


def test_found_missed_and_false_count_the_selected_variables(compared):
    for label, row in compared.scores().iterrows():
        picked, true = set(DATA.index[compared.selected[label]]), {"x1", "x2", "x3"}
        counts = [len(picked & true), len(true - picked), len(picked - true)]
        assert row[["found", "missed", "false"]].tolist() == counts


def test_no_pip_or_interval_is_invented_for_a_classical_method(compared):
    assert list(compared.pip) == list(PRIORS)
    assert compared.coefficients()["LASSO"][["lower", "upper"]].isna().all(axis=None)
    assert "Relaxed LASSO" in classical_choices(compared)


def test_a_real_disagreement_is_told(compared):
    gaps = compared.pip.max(axis=1) - compared.pip.min(axis=1)
    assert compared.disagreements.index[0] == gaps.idxmax()
    assert f"{gaps.idxmax()} has PIP" in agreement(compared)


def test_monte_carlo_error_is_no_disagreement():
    data = bvs.simulate(n=80, p=6, phi=0.3, rho=0.9, seed=0)
    exact = compare(data, {"exact": (bvs.PointMass(), bvs.Exact())}, classical=False)
    short = {"short": (bvs.PointMass(), bvs.Gibbs(draws=100))}
    for seed in range(5):
        sampled = compare(data, short, seed, classical=False)
        assert Comparison(data, {**exact.outcomes, **sampled.outcomes}).disagreements.empty


def test_pips_either_side_of_a_half_disagree_only_beyond_their_error():
    outcomes = compare(DATA, dict.fromkeys("ab", (bvs.PointMass(), bvs.Gibbs(draws=40))), classical=False)
    error = outcomes.posteriors["a"].trace.pip_error
    j = error.argmax()
    for errors, expected in [(1, []), (3, [DATA.names[j]])]:
        for sign, post in zip((1, -1), outcomes.posteriors.values(), strict=True):
            post.estimate.moments.pip[j] = 0.5 + sign * errors * error[j]
        assert list(replace(outcomes).disagreements.index) == expected


def test_held_out_gaps_are_told_from_chance():
    data = bvs.simulate(n=400, p=5, phi=0.8)
    blind = bvs.PointMass(tau2=1e-9)
    assert "It beats blind by" in held_out_reading(
        compare(data, {"a": bvs.SuSiE(), "blind": blind}, classical=False)
    )
    twins = compare(data, dict.fromkeys("ab", bvs.SuSiE()), classical=False)
    assert "every gap could be chance" in held_out_reading(twins)


def test_a_failure_leaves_the_rest_and_says_why():
    data = bvs.simulate(n=20, p=70, phi=0.8)
    priors = {"exact": (bvs.GPrior(), bvs.Exact()), "odd": (bvs.SuSiE(), bvs.Gibbs()), "SuSiE": bvs.SuSiE()}
    found = compare(data, priors)
    assert list(found.entries) == ["SuSiE", "LASSO", "Relaxed LASSO"]
    assert "more rows" in found.failures["OLS"]
    assert "cannot be computed by Gibbs" in found.failures["odd"]
    assert "30" in found.failures["exact"]
    assert compared_pips(found).layout.xaxis2.title.text == "Variable (40 of 70)"


def test_sparse_blocks_a_rare_column_and_no_truth():
    rare = np.eye(DATA.n)[:, split(DATA.n, 0)[1][:1]]  # constant in the training rows
    blocks = [sparse.csr_array(rare), DATA.X]
    tables = [
        compare(bvs.Dataset(X, DATA.y), {"s": bvs.SuSiE()}).scores() for X in (blocks, np.c_[rare, DATA.X])
    ]
    assert list(tables[0]) == ["selected", "held_out_rmse", "seconds"]
    assert tables[0]["held_out_rmse"].to_numpy() == pytest.approx(tables[1]["held_out_rmse"].to_numpy())


def test_three_rows_are_fitted_without_a_held_out_error():
    found = compare(bvs.Dataset([[1.0], [2.0], [4.0]], [1.0, 3.0, 4.0]), {"s": bvs.SuSiE()})
    assert found.scores()["held_out_rmse"].isna().all()
    assert "No held-out error" in found.entries["LASSO"].notes[-1]


@pytest.mark.parametrize(
    ("priors", "cause"),
    [({}, "at least one"), ({"a": "susie"}, "must be a prior"), ({"OLS": bvs.SuSiE()}, "classical")],
)
def test_bad_input_names_its_cause(priors, cause):
    with pytest.raises(bvs.InputError, match=cause):
        compare(DATA, priors)


def test_two_settings_share_a_colour_and_differ_in_shape(compared):
    usual, wide, _ = (trace.marker for trace in compared_pips(compared).data if trace.type == "bar")
    assert usual.color == wide.color == bvs.PointMass.colour
    assert usual.pattern.shape != wide.pattern.shape
    named = [trace for trace in compared_intervals(compared, truth=False).data if trace.name]
    assert len({trace.marker.symbol for trace in named}) == len(compared.entries) == len(named)
