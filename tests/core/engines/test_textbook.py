"""Each compiled engine against its plain twin, step by step, on correlated data."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import bvs_core as bvs
from bvs_core.engines.algebra import vector_math
from bvs_core.engines.textbook import collapsed, enumeration, ibss, shotgun, shrinkage, single_site
from bvs_core.recordings.recording import record
from bvs_core.streams import stream

several_data_sets = pytest.mark.parametrize(("p", "seed"), [(1, 0), (7, 1), (7, 2), (21, 3)])
CHAIN = bvs.Gibbs(draws=20, burn_in=0, chains=1)


def example(p, seed):
    data = bvs.simulate(n=30, p=p, phi=0.2, n_effects=min(p, 2), rho=0.8, seed=seed)
    X, y = ((values - values.mean(axis=0)) / values.std(axis=0, ddof=1) for values in (data.X, data.y))
    return data, X, y, data.n - 1


def recorded(data, prior, method, seed=0):
    return record(bvs.Scenario(data=data, prior=prior, method=method, seed=seed), data)


@several_data_sets
def test_the_collapsed_sampler_makes_every_draw_that_its_twin_makes(p, seed):
    data, X, y, m = example(p, seed)
    prior = bvs.PointMass(
        pi=bvs.Beta(2, 3), sigma2=bvs.InverseGamma(0.5, 0.2), tau2=bvs.InverseGamma(1.5, 0.3)
    )
    compiled, rng = recorded(data, prior, CHAIN, seed), stream(seed, "chain", 0)
    state, priors = collapsed.State([], 0.3 / 1.5), collapsed.Priors(2, 3, 0.5, 0.2, 1.5, 0.3)
    assert len(compiled.outcomes) == 20
    for sweep, chances, model in zip(
        compiled.outcomes, compiled.tables["chance"], compiled.models, strict=True
    ):
        state, plain_chances = collapsed.sweep(X, y, m, state, priors, rng)
        assert chances == pytest.approx(plain_chances, rel=1e-9)
        assert np.flatnonzero(model).tolist() == sorted(state.model)
        assert sweep.drawn == pytest.approx((state.pi, state.tau2, state.sigma2), rel=1e-9)


@several_data_sets
def test_the_single_site_sampler_makes_every_draw_that_its_twin_makes(p, seed):
    data, X, y, m = example(p, seed)
    prior = bvs.ContinuousMixture(pi=bvs.Beta(2, 3), tau2=2, epsilon=0.01, sigma2=bvs.InverseGamma(0.5, 0.2))
    method = bvs.Gibbs(draws=20, burn_in=0, chains=1, sampler="single-site")
    compiled, rng = recorded(data, prior, method, seed), stream(seed, "chain", 0)
    state = single_site.State(np.zeros(p), np.zeros(p, bool), 0.4, y @ y / m)
    for row in range(20):
        state, chances = single_site.sweep(X, y, m, state, single_site.Priors(2, 0.01, 2, 3, 0.5, 0.2), rng)
        assert compiled.tables["beta"][row] == pytest.approx(state.beta, rel=1e-8)
        assert compiled.tables["chance"][row] == pytest.approx(chances, rel=1e-8)
        assert compiled.models[row].tolist() == state.gamma.tolist()
        drawn = compiled.outcomes[row].drawn
        assert (drawn.pi, drawn.sigma2) == pytest.approx((state.pi, state.sigma2), rel=1e-8)


@pytest.mark.parametrize("p", [1, 5, 10])
def test_enumeration_weighs_each_model_as_its_twin_does(p):
    data, X, y, m = example(p, 4)
    post = bvs.fit(data, bvs.PointMass(pi=0.3, tau2=0.5, sigma2=bvs.InverseGamma(0.5, 0.2)), bvs.Exact())
    gammas, probability = enumeration.every_model(X, y, m, 0.3, 0.5, 0.5, 0.2)
    plain = {tuple(data.index[gamma]): weight for gamma, weight in zip(gammas, probability, strict=True)}
    top = post.top_models(2**p)
    assert dict(zip(top["variables"], top["probability"], strict=True)) == pytest.approx(plain, rel=1e-9)
    assert post.pip.to_numpy() == pytest.approx(probability @ gammas)


@several_data_sets
def test_each_iteration_of_ibss_is_its_twins(p, seed):
    data, X, y, m = example(p, seed)
    effects = min(p, 3)
    compiled = recorded(data, bvs.SuSiE(n_effects=effects, tau2=0.3), bvs.IBSS())
    ends = [moment for moment in compiled.moments if not moment.refit]
    state = ibss.State(np.full((effects, p), 1 / p), *np.zeros((2, effects, p)), y @ y / m)
    assert len(ends) > 1
    for end in ends:
        state = ibss.iteration(X, y, state, 0.3)
        assert end.alpha == pytest.approx(state.alpha, abs=1e-10)
        assert end.sigma2 == pytest.approx(state.sigma2)


@several_data_sets
def test_each_step_of_the_search_offers_its_twins_moves(p, seed):
    data, X, y, m = example(p, seed)
    compiled = recorded(
        data, bvs.SVEN(w=0.1, lam=0.01), bvs.Shotgun(n_temps=2, t_max=3, steps=6, min_neighbours=4), seed
    )
    score = partial(shotgun.log_posterior, X, y, m, w=0.1, lam=0.01)
    assert len(compiled.visits) == 14
    for visit in compiled.visits:
        scores = {model: score(model) for model in shotgun.neighbours(visit.model, p)}
        around = compiled.neighbourhoods[visit.model]
        sides = zip(around.leaving.tolist(), around.entering.tolist(), visit.chances, strict=False)
        chances = {(visit.model | {new}) - {old, -1}: chance for old, new, chance in sides}
        assert visit.score == pytest.approx(score(visit.model) - score(frozenset()))
        assert chances == pytest.approx(shotgun.moves(scores, visit.temperature, keep=4))


def test_both_searches_give_the_same_pips_where_they_score_every_model():
    data, X, y, m = example(3, 5)
    score = partial(shotgun.log_posterior, X, y, m, w=0.3, lam=1)
    plain = shotgun.search(score, 3, np.array([1.0, 3.0]), 30, np.random.default_rng(0))
    assert bvs.fit(data, bvs.SVEN(w=0.3, lam=1)).pip.to_numpy() == pytest.approx(plain)


@settings(derandomize=True, deadline=None)
@given(some.floats(-700, 700))
def test_the_kernels_log_and_exp_are_right_to_rounding(x):
    assert vector_math.exp(x) == pytest.approx(np.exp(x), rel=5e-16 * (1 + abs(x)), abs=0)
    assert vector_math.log(np.exp(x)) == pytest.approx(np.log(np.exp(x)), rel=1e-15, abs=0)


@pytest.mark.parametrize(("p", "seed"), [(1, 0), (7, 1), (21, 3), (45, 2)])
@pytest.mark.parametrize(
    ("prior", "twin", "settings", "start"),
    [
        (bvs.Horseshoe(tau=bvs.HalfCauchy(0.3)), shrinkage.horseshoe_sweep, (0.3,), 0.3**2),
        (bvs.BayesianLasso(lam=bvs.Gamma(2, 0.1)), shrinkage.lasso_sweep, (2, 0.1), 0.1 / 2),
    ],
    ids=["horseshoe", "lasso"],
)
def test_the_shrinkage_sampler_makes_every_draw_that_its_twin_makes(prior, twin, settings, start, p, seed):
    data, X, y, m = example(p, seed)
    post, rng = bvs.fit(data, prior, CHAIN, seed), stream(seed, "chain", 0)
    state = shrinkage.State(start, np.ones(p), np.zeros(p), 1.0)
    for beta, sigma2 in zip(post.draws().to_numpy(), post.parameter_draws()["sigma2"], strict=True):
        state = twin(X, y, m, state, *settings, rng)
        assert beta / post.working.unit == pytest.approx(state.beta, rel=1e-6, abs=1e-9)
        assert sigma2 == pytest.approx(state.sigma2 * data.y.var(ddof=1), rel=1e-6)
