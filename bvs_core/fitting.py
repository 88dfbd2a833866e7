"""From data and a prior to a posterior."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

from .arrays import Progress
from .datasets.dataset import Dataset
from .datasets.simulation import simulate
from .datasets.working import FULL_GRAM_LIMIT
from .engines.algebra.problem import Problem
from .engines.algebra.spike_slab import SpikeSlab
from .engines.enumeration import blocks
from .engines.gibbs import chains
from .engines.parallel import cores
from .engines.shotgun import search
from .engines.susie import ibss
from .errors import InputError, listed, quoted
from .hyperpriors import Beta
from .methods import IBSS, Exact, Gibbs, Method, Shotgun
from .posterior.posterior import Posterior
from .priors import PRIORS, ContinuousMixture, PointMass, Prior, SuSiE
from .settings import Setting
from .streams import checked_seed

_ENGINES: dict[type[Method], Any] = {
    Gibbs: chains.sample,
    Shotgun: search.search,
    Exact: blocks.enumerate_models,
}
_SWITCH = Setting("Switch", "On or off.")


def fit(
    data: Dataset,
    prior: Prior | None = None,
    method: Method | None = None,
    seed: int = 0,
    standardize: bool = True,
    intercept: bool = True,
    *,
    progress: Progress | None = None,
) -> Posterior:
    """The posterior of `data` under `prior` (the point mass if None), by `method` (the prior's usual one).

    Hyperparameters apply to the working scale: X and y are centred if there is an `intercept`, and divided
    by their SDs if `standardize`. Results are in the data's own units.
    `progress` is called now and then with the share done; an exception raised in it stops the work.
    """
    prior = PointMass() if prior is None else prior
    _check_arguments(data, prior, method)
    standardize, intercept = (
        _SWITCH.checked("standardize", standardize),
        _SWITCH.checked("intercept", intercept),
    )
    method, seed, progress = (
        method or prior.methods[0](),
        checked_seed(seed),
        progress or (lambda share: None),
    )
    working, notes, prior = (data.working(standardize, intercept), prior.notes(data), prior.resolved(data))
    if isinstance(prior, SuSiE) and isinstance(method, IBSS):
        problem, estimate = None, ibss.ascend(working, prior, method, seed, progress)
    else:
        if reason := refusal(data, prior, method):
            raise InputError(reason)
        problem = Problem(working, prior.spike_slab(data))
        estimate = _ENGINES[type(method)](problem, method, seed, progress)
    return Posterior(data, prior, method, seed, working, problem, estimate, notes)


def refusal(data: Dataset, prior: Prior, method: Method) -> str | None:
    """Why `method` cannot compute this posterior, if that is known before it starts."""
    if isinstance(method, Exact):
        return blocks.refusal(prior.spike_slab(data))
    return search.refusal(prior.spike_slab(data)) if isinstance(method, Shotgun) else None


def _check_arguments(data: object, prior: object, method: object) -> None:
    if not isinstance(data, Dataset):
        raise InputError(f"data must be a Dataset, not {type(data).__name__}. Make one with Dataset(X, y).")
    if not isinstance(prior, Prior):
        choices = listed(f"{kind.__name__}()" for kind in PRIORS.values())
        raise InputError(f"prior must be one of {choices}, not {quoted(prior)}.")
    if method is not None and type(method) not in prior.methods:
        choices = " or ".join(f"{kind.__name__}()" for kind in prior.methods)
        given = f"{type(method).__name__}()" if isinstance(method, Method) else quoted(method)
        raise InputError(f"{type(prior).__name__} cannot be computed by {given}. Use {choices}.")


def expected_seconds(n: int, p: int, prior: Prior, method: Method | None = None) -> float:
    """A rough guess at the time that `fit` takes, good to a factor of a few."""
    method = method or prior.methods[0]()
    product = 4e-10 * n * p  # one pass over X
    preparation = 20 * product + (2e-11 * n * p * p if p <= FULL_GRAM_LIMIT else 0)
    if isinstance(prior, SuSiE) and isinstance(method, IBSS):
        return preparation + min(method.max_iter, 15) * min(prior.n_effects, p) * (product + 1e-7 * p + 5e-5)
    form = _form(prior)
    if isinstance(method, Exact):
        return preparation + 3.5e-8 * 2.0 ** min(p, 100) * (80 if form.needs_grid else 1) / cores()
    # As given, since the defaults keep models small.
    chance = getattr(prior, "pi", None) or getattr(prior, "w", None)
    size = min(p, 8 + (0.5 * p * chance if isinstance(chance, float) else 0))
    if isinstance(method, Shotgun):
        size = min(size, method.steps)
        step = 1e-5 + p * size * (3e-9 + 2e-10 * size) + (product / 5 if p > FULL_GRAM_LIMIT else 0)
        return preparation + method.n_temps * method.steps * step
    assert isinstance(method, Gibbs)
    if form.spike:
        preparation += 1e-10 * min(n, p) ** 2 * (n + p)
    if isinstance(form.pi, Beta) and not form.zellner and n**2 < 10 * p:
        # So few rows may not rule out large models, and a learned π then follows them. It depends on the
        # data, and guessing high costs less than guessing low.
        size = max(size, min(p / 3, 90))
    if method.sampler == "single-site":
        sweep = p * (5e-8 + 3e-10 * min(n, p))
    else:
        sweep = p * (6e-8 + 3e-10 * size**2) + (product * size / 8 if p > FULL_GRAM_LIMIT else 0)
    return preparation + (method.burn_in + method.draws * method.thin) * sweep * math.ceil(
        method.chains / cores()
    )


def _form(prior: Prior) -> SpikeSlab:
    """The prior on a token table of one column. What it learns and what it fixes is the same on any."""
    one_block = {name: value[0] for name, value in vars(prior).items() if type(value) is tuple}
    return replace(prior, **one_block).spike_slab(_token_table())


@cache
def _token_table() -> Dataset:
    return simulate(n=3, p=1)


def warm_up(prior: Prior | None = None, method: Method | None = None) -> None:
    """Compile, or load from disk, what one prior and method need for dense data; or else what all do."""
    data = simulate(n=20, p=4)
    if prior is not None and method is not None:
        usual = type(method)()
        if isinstance(prior, ContinuousMixture) and isinstance(method, Gibbs):
            usual = Gibbs(sampler=method.sampler)
        fit(data, type(prior)(), usual).draws()
        return
    for kind in PRIORS.values():
        warm_up(kind(), kind.methods[0]())
    warm_up(ContinuousMixture(), Gibbs(sampler="single-site"))
    warm_up(PointMass(), Exact())
