"""Run Gibbs chains side by side from dispersed starts, and gather what they wrote down."""

from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Progress
from ...errors import InputError
from ...hyperpriors import Beta, InverseGamma
from ...streams import stream
from ..algebra.factor import empty_factor
from ..algebra.problem import Problem
from ..given_models.spike_draws import SpikeDraws
from ..output.draws import Draws
from ..output.estimate import Estimate, Moments, Sums, no_sums
from ..output.traces import BATCHES, Chains
from ..parallel import Job, side_by_side
from . import collapsed, single_site
from .chain_log import ChainLog, Hyperparameters, Hyperpriors, Sweep
from .gram_cache import gram_cache

_MOST_STORED = 100_000_000  # numbers, over all chains
_LARGEST_MODEL = 1200
_LARGEST_START = 30
_FIRST_CELLS = 500_000  # of the factor, a chain
_KEPT_A_CALL = 65_536


class Plan(NamedTuple):
    draws: int
    burn_in: int
    thin: int
    chains: int
    single_site: bool

    @property
    def sweeps(self) -> int:
        return self.burn_in + self.draws * self.thin


class Observer(NamedTuple):
    """After each of `sweeps`, `see` is shown it, with tables by variable that the next will overwrite."""

    sweeps: tuple[int, ...] = ()
    see: Callable[[Sweep, Mapping[str, Floats]], None] = lambda sweep, tables: None

    def stops(self, plan: Plan) -> list[int]:
        return sorted({*self.sweeps, plan.sweeps})


class _Chain(NamedTuple):
    log: ChainLog
    members: Ints  # of each stored draw, end to end
    coefficients: Floats
    excluded: Floats | None = None  # the single-site sampler's other coefficients


def sample(
    problem: Problem, plan: Plan, seed: int, progress: Progress, observer: Observer | None = None
) -> Estimate:
    """The `observer` watches the first chain, which starts from the empty model."""
    _check_room(plan.chains * _stored(plan) * (4 + plan.single_site * problem.p))
    run, jobs = _single_site_chain if plan.single_site else _collapsed_chain, []
    for index in range(plan.chains):
        rng = stream(seed, "chain", index)
        start = _start(problem, index / max(plan.chains - 1, 1), rng)
        jobs.append(run(problem, plan, start, rng, observer if observer and not index else Observer()))
    return _gather(problem, plan, side_by_side(jobs, progress), seed)


def _stored(plan: Plan) -> int:
    return plan.draws + -(-plan.burn_in // plan.thin)


def _empty_log(plan: Plan, p: int) -> ChainLog:
    stored, checkpoints = _stored(plan), plan.burn_in + _checkpoints(plan.draws) * plan.thin
    series = (np.zeros(stored, np.int64), np.zeros(stored), np.zeros(stored), np.zeros(stored))
    return ChainLog(
        plan.burn_in, plan.thin, *series, no_sums(p), checkpoints, np.zeros((len(checkpoints), p))
    )


def _check_room(numbers: int) -> None:
    if numbers > _MOST_STORED:
        raise InputError(
            f"The chains would store over {_MOST_STORED:,} numbers. Keep fewer draws and thin instead."
        )


@lru_cache(maxsize=8)
def _checkpoints(draws: int) -> Ints:
    """Draw counts at which the running PIPs are kept: the ends of equal batches, and a logarithmic run-up."""
    batch_ends = np.arange(1, BATCHES + 1) * draws // BATCHES
    return np.union1d(batch_ends[batch_ends > 0], np.geomspace(1, draws, 16).round().astype(np.int64))


def _start(problem: Problem, fullness: float, rng: np.random.Generator) -> Ints:
    """Random variables: none for the first chain, many for the last."""
    most = min(problem.p, problem.working.m // 2, _LARGEST_START)
    return rng.choice(problem.p, round(fullness * most), replace=False)


def _hyperpriors(problem: Problem) -> Hyperpriors:
    pi, slab = problem.spike_slab.pi, problem.spike_slab.slab
    of_pi = (True, pi.a, pi.b) if isinstance(pi, Beta) else (False, np.nan, np.nan)
    of_slab = (True, slab.shape, slab.scale) if isinstance(slab, InverseGamma) else (False, np.nan, np.nan)
    return Hyperpriors(*of_pi, *of_slab)


def _before_the_first_sweep(problem: Problem, start: Ints) -> Sweep:
    spike_slab, working, slab = problem.spike_slab, problem.working, problem.slab_factor
    if isinstance(spike_slab.slab, InverseGamma):
        slab = spike_slab.slab.scale / spike_slab.slab.shape
        if len(start):  # wide enough to feel the data, or a prior that they contradict could trap every chain
            slab = max(slab, working.m if spike_slab.zellner else 1.0)
    sigma2 = spike_slab.known_sigma2 or working.yy / working.m
    values = Hyperparameters(float(spike_slab.inclusion[0]), float(slab), float(sigma2))
    return Sweep(0, values, values)


def _collapsed_chain(
    problem: Problem, plan: Plan, start: Ints, rng: np.random.Generator, observer: Observer
) -> Job[_Chain]:
    """Room for large models is made only for a chain that needs it, which then starts over."""
    most = min(problem.p, _LARGEST_MODEL, max(20_000_000 // problem.p, 50))
    beginning = rng.bit_generator.state
    for capacity in sorted({min(most, max(_FIRST_CELLS // problem.p, 50)), most}):
        rng.bit_generator.state = beginning
        if chain := (yield from _run_collapsed(problem, plan, start, rng, observer, capacity)):
            return chain
    raise InputError(
        f"This prior leads to models of over {most:,} variables, more than the sampler can hold. "
        "Lower the inclusion probability, or widen the slab."
    )


def _run_collapsed(
    problem: Problem, plan: Plan, start: Ints, rng: np.random.Generator, observer: Observer, capacity: int
) -> Job[_Chain | None]:
    spike_slab, p = problem.spike_slab, problem.p
    target = collapsed.Target(
        problem.regression,
        _hyperpriors(problem),
        spike_slab.scaled,
        bool(spike_slab.known_sigma2),
        gram_cache(problem.design),
    )
    factor, last = empty_factor(p, capacity), _before_the_first_sweep(problem, start)
    factor.size[0], factor.members[: len(start)] = len(start), start
    log, updates, members, coefficients = _empty_log(plan, p), collapsed.no_updates(p), [], []
    kept = collapsed.Kept(np.empty(_KEPT_A_CALL, np.int32), np.empty(_KEPT_A_CALL))
    for stop in observer.stops(plan):
        while last.number < stop:
            last, filled = collapsed.run(factor, target, last, stop, updates, log, kept, rng)
            if filled == collapsed.FULL:
                return None
            members.append(kept.members[:filled].copy())
            coefficients.append(kept.coefficients[:filled].copy())
            _check_room(plan.chains * sum(map(len, members)))
            yield last.number / plan.sweeps
        observer.see(last, updates._asdict() | {"total": log.sums.inclusion})
    return _Chain(log, np.concatenate(members), np.concatenate(coefficients))


def _single_site_chain(
    problem: Problem, plan: Plan, start: Ints, rng: np.random.Generator, observer: Observer
) -> Job[_Chain]:
    spike_slab, working, p = problem.spike_slab, problem.working, problem.p
    columns, y = working.compact
    target = single_site.Target(
        columns,
        working.squares,
        tau2=float(spike_slab.slab_by_variable[0]) + spike_slab.spike,
        epsilon=spike_slab.spike,
        priors=_hyperpriors(problem),
        learns_sigma2=not spike_slab.known_sigma2,
        sigma2_shape=problem.regression.power + p / 2,
        sigma2_scale=spike_slab.noise_prior[1],
    )
    state = single_site.State(np.zeros(p), np.isin(np.arange(p), start), y.copy())
    log, updates, last = (
        _empty_log(plan, p),
        single_site.no_updates(p),
        _before_the_first_sweep(problem, start),
    )
    beta, gamma = kept = single_site.Kept(np.empty((_stored(plan), p)), np.empty((_stored(plan), p), bool))
    for stop in observer.stops(plan):
        while last.number < stop:
            last = single_site.run(state, target, last, stop, updates, log, kept, rng)
            yield last.number / plan.sweeps
        observer.see(last, updates._asdict() | {"total": log.sums.inclusion, "beta": state.beta})
    return _Chain(log, np.nonzero(gamma)[1].astype(np.int32), beta[gamma], np.where(gamma, 0, beta))


def _gather(problem: Problem, plan: Plan, chains: list[_Chain], seed: int) -> Estimate:
    spike_slab, working, kept = problem.spike_slab, problem.working, _checkpoints(plan.draws)
    size, pi, slab, sigma2 = (
        np.array([getattr(chain.log, name) for chain in chains], float)
        for name in ("size", "pi", "slab", "sigma2")
    )
    included = sparse.csr_array(
        (
            np.concatenate([chain.coefficients for chain in chains]),
            np.concatenate([chain.members for chain in chains]),
            np.append(0, np.cumsum(size)).astype(np.int32),
        ),
        shape=(size.size, problem.p),
    )
    draws = Draws(included, sigma2.ravel())
    if chains[0].excluded is not None:
        excluded = np.concatenate([chain.excluded for chain in chains if chain.excluded is not None])
        draws = Draws(included, draws.sigma2, partial(np.take, excluded, axis=1))
    elif spike_slab.spike:
        draws = Draws(included, draws.sigma2, SpikeDraws(problem, included, draws.sigma2, seed))
    parameters = {"model_size": size}
    if isinstance(spike_slab.pi, Beta):
        parameters["pi"] = pi
    if spike_slab.slab_learned:
        parameters["g" if spike_slab.zellner else "tau2"] = slab
    if not spike_slab.known_sigma2:
        parameters["sigma2"] = sigma2 * working.y_scale**2
    running = np.stack([chain.log.snapshots for chain in chains]) / (kept * plan.thin)[:, None]
    problem.share_among_twins(running)
    sweeps = plan.sweeps - plan.thin * np.arange(size.shape[1])[::-1]
    rows = np.arange(size.shape[1] - plan.draws, size.shape[1])
    trace = Chains(draws, parameters, sweeps, rows, working.unit, kept, running)
    sums = np.mean([chain.log.sums for chain in chains], axis=0) / (plan.draws * plan.thin)
    return Estimate(
        moments=Moments.from_sums(Sums(*sums), problem.twins),
        sigma2=float(sigma2[:, rows].mean()),
        model_size=np.bincount(size[:, rows].astype(int).ravel(), minlength=problem.p + 1)
        / size[:, rows].size,
        draw=trace.pooled,
        list_models=lambda: trace.pooled().models(),
        trace=trace,
        problem=problem,
    )
