"""Recordings change no result, and their numbers match calculations that share no code with the engines."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import expit, softmax
from scipy.stats import norm

import bvs_core as bvs
from bvs_core.recordings.gibbs import one_chain
from bvs_core.recordings.recording import record
from bvs_core.recordings.shown_variables import first_predictors
from bvs_core.scenario import Scenario
from support.answers import brute_force

DATA = bvs.simulate(n=40, p=6, phi=0.2, n_effects=2, rho=0.7, seed=3)
X = (DATA.X - DATA.X.mean(axis=0)) / DATA.X.std(axis=0, ddof=1)
Y = (DATA.y - DATA.y.mean()) / DATA.y.std(ddof=1)
CHAIN = bvs.Gibbs(draws=200, burn_in=0, chains=1, jumps=False)
SINGLE_SITE = replace(CHAIN, sampler="single-site")


def recorded(prior, method=None, data=DATA, seed=0):
    return record(Scenario(data=data, prior=prior, method=method, seed=seed), data)


def updates(recording, row):
    return pd.DataFrame({name: table[row] for name, table in recording.tables.items()}).to_dict("records")


def weight_of(answer, model):
    return answer.weights[(answer.models == model).all(axis=1)].item()


def with_value(model, j, value):
    changed = model.copy()
    changed[j] = value
    return changed


@pytest.mark.parametrize(
    ("prior", "method"),
    [
        (bvs.PointMass(), CHAIN),
        (bvs.PointMass(pi=bvs.Beta(1, 1), tau2=bvs.InverseGamma(0.5, 0.125), scaled=False), CHAIN),
        (bvs.GPrior(), CHAIN),
        (bvs.ContinuousMixture(), CHAIN),
        (bvs.ContinuousMixture(), SINGLE_SITE),
        (bvs.SuSiE(), None),
        (bvs.SVEN(), bvs.Shotgun(n_temps=2, steps=10)),
    ],
)
@settings(max_examples=5, deadline=None, derandomize=True)
@given(seed=st.integers(0, 1000), p=st.sampled_from([1, 7, 45]))
def test_a_recorded_run_is_the_unrecorded_one(prior, method, seed, p):
    data = bvs.simulate(n=25, p=p, phi=0.3, n_effects=1, rho=0.5, seed=seed)
    recording, post = recorded(prior, method, data, seed), bvs.fit(data, prior, method, seed)
    np.testing.assert_array_equal(recording.pip, post.pip)
    if isinstance(method, bvs.Gibbs):
        stored = np.column_stack([post.trace.indicator(j)[0] for j in range(p)])
        np.testing.assert_array_equal(recording.models, stored[recording.sweeps - 1])
        np.testing.assert_allclose(recording.running_pip[-1], post.pip, rtol=1e-12)
    elif isinstance(method, bvs.Shotgun):
        assert [len(visit.model) for visit in recording.visits] == post.trace.size.ravel().tolist()
    else:
        assert [moment.elbo for moment in recording.moments if not moment.refit] == post.trace.elbo.tolist()


def test_one_chain_counts_every_sweep():
    assert one_chain(bvs.Gibbs(draws=10, burn_in=5, thin=3)) == bvs.Gibbs(
        draws=35, burn_in=0, chains=1, jumps=False
    )


@pytest.mark.parametrize(
    ("prior", "oracle"),
    [
        (bvs.PointMass(pi=0.3, tau2=0.5), {"pi": 0.3, "slab": 0.5}),
        (bvs.ContinuousMixture(epsilon=0.01), {"pi": (0.5, 0.5), "slab": 1.0, "spike": 0.01}),
    ],
)
def test_collapsed_updates_and_swaps_are_the_exact_conditionals(prior, oracle):
    recording, answer = recorded(prior, CHAIN), brute_force(DATA, **oracle)
    model, swaps = np.zeros(DATA.p, bool), 0
    for row in range(20):
        for j, update in enumerate(updates(recording, row)):
            inside, outside = with_value(model, j, True), with_value(model, j, False)
            log_odds = np.log(weight_of(answer, inside) / weight_of(answer, outside))
            assert update["log_odds"] == pytest.approx(log_odds, abs=1e-8)
            assert update["chance"] == pytest.approx(expit(log_odds))
            only = brute_force_model(inside, oracle["slab"], oracle.get("spike", 0.0))
            assert [update["mean"], update["variance"] ** 0.5] == pytest.approx(only[:, j])
            k = outside.sum()
            prior_odds = 0.3 / 0.7 if oracle["pi"] == 0.3 else (0.5 + k) / (0.5 + DATA.p - 1 - k)
            assert recording.prior_log_odds(j, k) == pytest.approx(np.log(prior_odds))
            model[j] = update["uniform"] < update["chance"]
        if swap := recording.swap(row):
            model[swap[0]], swaps = False, swaps + 1
            weights = (
                np.array([weight_of(answer, with_value(model, j, True)) for j in range(DATA.p)]) * ~model
            )
            np.testing.assert_allclose(recording.swap_chances(row), weights / weights.sum(), atol=1e-9)
            model[swap[1]] = True
    assert swaps
    chances = recording.tables["chance"][:20]
    np.testing.assert_allclose(recording.running_pip[19], chances.mean(axis=0))


def brute_force_model(model, slab, spike):
    """The mean and SD of every coefficient given one model, from the n × n covariance."""
    variance = np.where(model, slab, spike)
    inverse = np.linalg.inv(np.eye(DATA.n) + (X * variance) @ X.T)
    noise = (0.01 + Y @ inverse @ Y / 2) / (0.01 + (DATA.n - 1) / 2 - 1)
    spread = variance - variance**2 * np.diag(X.T @ inverse @ X)
    return np.array([variance * (X.T @ inverse @ Y), np.sqrt(noise * spread)])


def test_single_site_updates_follow_the_textbook_formulas():
    recording = recorded(bvs.ContinuousMixture(tau2=2.0, epsilon=0.01), SINGLE_SITE)
    beta, gamma = np.zeros(DATA.p), np.zeros(DATA.p, bool)
    for row in range(20):
        pi, _, sigma2 = recording.outcomes[row].given
        for j, update in enumerate(updates(recording, row)):
            x, v = X[:, j], 2.0 if gamma[j] else 0.01
            shrunk = v / (1 + v * x @ x)
            assert update["mean"] == pytest.approx(shrunk * x @ (Y - X @ with_value(beta, j, 0)))
            assert update["variance"] ** 0.5 == pytest.approx(np.sqrt(sigma2 * shrunk))
            beta[j] = update["beta"]
            slab, spike = np.log([pi, 1 - pi]) + norm.logpdf(
                beta[j], 0, np.sqrt(sigma2 * np.array([2, 0.01]))
            )
            assert update["log_odds"] == pytest.approx(slab - spike)
            assert update["chance"] == pytest.approx(expit(slab - spike))
            gamma[j] = update["uniform"] < update["chance"]


def test_each_refit_is_a_single_effect_regression_on_the_residual():
    recording, squares = recorded(bvs.SuSiE(n_effects=3)), DATA.n - 1
    alpha, mu, eta, tau2 = np.full((3, DATA.p), 1 / DATA.p), np.zeros((3, DATA.p)), np.zeros(3), np.zeros(3)
    for moment in recording.moments:
        if refit := moment.refit:
            k, s2 = refit.effect, moment.sigma2 / squares
            tau2[k], mu[k] = moment.tau2[k], 0
            estimate = X.T @ (Y - X @ (alpha * mu).sum(axis=0)) / squares
            alpha[k] = softmax(
                norm.logpdf(estimate, 0, (s2 + tau2[k]) ** 0.5) - norm.logpdf(estimate, 0, s2**0.5)
            )
            eta[k] = tau2[k] * s2 / (tau2[k] + s2)
            mu[k] = eta[k] * estimate / s2
            np.testing.assert_allclose(refit.z, estimate / s2**0.5, atol=1e-7)
            assert refit.favourite_alpha == pytest.approx(alpha[k].max())
        np.testing.assert_allclose(moment.alpha, alpha, atol=1e-7)
        second, fits, on = mu**2 + eta[:, None], (alpha * mu) @ X.T, tau2 > 0
        rss = ((Y - fits.sum(axis=0)) ** 2).sum() - (fits**2).sum() + squares * (alpha * second).sum()
        sizes = (np.log(tau2[on] / eta[on])[:, None] + second[on] / tau2[on, None] - 1) / 2
        divergence = (alpha[on] * (np.log(DATA.p * alpha[on]) + sizes)).sum()
        fit = -DATA.n / 2 * np.log(2 * np.pi * moment.sigma2) - rss / (2 * moment.sigma2)
        assert moment.elbo == pytest.approx(fit - divergence)
    assert np.diff([moment.elbo for moment in recording.moments]).min() > -1e-9


def test_the_search_shows_every_neighbour_the_screen_and_the_share_found():
    data = bvs.simulate(n=60, p=8, phi=0.5, n_effects=2, rho=0.7, seed=1)
    prior, answer = bvs.PointMass(pi=0.2), brute_force(data, 0.2, 1.0)
    weight = {
        frozenset(np.flatnonzero(m).tolist()): w for m, w in zip(answer.models, answer.weights, strict=True)
    }
    recording = recorded(prior, bvs.Shotgun(n_temps=3, steps=8, min_neighbours=3), data)
    shares = recording.shares(bvs.fit(data, prior, bvs.Exact()))
    visited, scored, expected, screened = set(), set(), frozenset(), 0
    for visit, share in zip(recording.visits, shares, strict=True):
        model, around = visit.model, recording.neighbourhoods[visit.model]
        assert model == expected
        sides = zip(around.leaving.tolist(), around.entering.tolist(), strict=True)
        neighbours = [(model | {entering}) - {leaving, -1} for leaving, entering in sides]
        assert len(set(neighbours)) == data.p + len(model) * (data.p - len(model))
        scores = np.log([weight[each] / weight[frozenset()] for each in [model, *neighbours]])
        np.testing.assert_allclose([visit.score, *around.scores], scores, atol=1e-7)
        passing = max(3, (scores[1:] >= scores[1] - 6).sum())
        assert around.survivors == passing
        screened += len(neighbours) - passing
        np.testing.assert_allclose(visit.chances, softmax(scores[1 : passing + 1] / visit.temperature))
        visited.add(model)
        scored |= {model, *neighbours}
        assert share == pytest.approx([sum(map(weight.get, models)) for models in (visited, scored)])
        expected = frozenset()
        if move := visit.move:
            expected = (model | {move.entering}) - {move.leaving, -1}
            assert move.chance == pytest.approx(visit.chances[neighbours.index(expected)])
    assert screened


def test_long_runs_on_many_predictors_give_short_recordings():
    data = bvs.simulate(n=30, p=200, phi=0.5, seed=0)
    assert len(recorded(bvs.PointMass(), bvs.Gibbs(draws=3000), data).sweeps) <= 100
    search = recorded(bvs.SVEN(), bvs.Shotgun(n_temps=2, steps=400), data)
    assert len(search.visits) == 602
    assert search.visits[-1].step == 400
    assert recorded(bvs.SuSiE(), data=data).moments[0].alpha.shape == (10, 30)


def test_the_first_predictors_keep_their_blocks_and_their_settings():
    data = bvs.Dataset([X[:, :2], X[:, 2:4], X[:, 4:]], Y, truth=np.arange(6))
    fewer = first_predictors(Scenario(data=data, prior=bvs.SVEN(w=(0.1, 0.2, 0.3))), data, 3)
    assert (fewer.data.block_sizes, fewer.prior.w) == ((2, 1), (0.1, 0.2))
    automatic = first_predictors(Scenario(data=DATA, prior=bvs.SVEN()), DATA, 3)
    assert (automatic.prior.lam, automatic.method.t_max) == (40 / 6**2, pytest.approx(np.log(6 * np.log(6))))
    assert fewer.data.truth.tolist() == [0, 1, 2]
    np.testing.assert_array_equal(np.column_stack(fewer.data.blocks), X[:, :3])


def test_the_first_predictors_keep_a_logged_response_as_it_is():
    scenario = Scenario(data="diabetes", log_y=True)
    data = scenario.dataset()
    np.testing.assert_array_equal(first_predictors(scenario, data, 3).dataset().y, data.y)
