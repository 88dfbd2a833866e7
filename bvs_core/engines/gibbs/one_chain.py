"""Run one chain with the sampler that suits its problem, and keep what it wrote down."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...errors import InputError
from ...hyperpriors import Beta, HyperG, InverseGamma
from ..algebra.factor import empty_factor
from ..algebra.problem import Problem
from ..output.estimate import no_sums
from ..output.traces import BATCHES
from ..parallel import Job
from . import collapsed, single_site, wide
from .chain_log import ChainLog, Hyperparameters, Hyperpriors, Sweep
from .conditionals import FULL, Groups, Kept, Target, Updates, no_updates
from .gram_cache import gram_cache

_MOST_STORED = 100_000_000  # numbers, over all chains
_LARGEST_MODEL = 1200
_FIRST_CELLS = 500_000  # of the factor, a chain
_KEPT_A_CALL = 65_536
_VECTOR = 16  # numbers that a compiled loop takes at once


class Plan(NamedTuple):
    draws: int
    burn_in: int
    thin: int
    chains: int
    single_site: bool = False
    groups: Sequence[Ints] = ()  # to jump by

    @property
    def sweeps(self) -> int:
        return self.burn_in + self.draws * self.thin


class Observer(NamedTuple):
    """After each of `sweeps`, `see` is shown it, with tables by variable that the next will overwrite."""

    sweeps: tuple[int, ...] = ()
    see: Callable[[Sweep, Mapping[str, Floats]], None] = lambda sweep, tables: None

    def stops(self, plan: Plan) -> list[int]:
        return sorted({*self.sweeps, plan.sweeps})


class Chain(NamedTuple):
    log: ChainLog
    members: Ints  # of each stored draw, end to end
    coefficients: Floats
    excluded: Floats | None = None  # the single-site sampler's other coefficients


def stored_sweeps(plan: Plan) -> int:
    return plan.draws + -(-plan.burn_in // plan.thin)


def _empty_log(plan: Plan, p: int) -> ChainLog:
    stored, checkpoints = stored_sweeps(plan), plan.burn_in + checkpoint_draws(plan.draws) * plan.thin
    series = (np.zeros(stored, np.int64), np.zeros(stored), np.zeros(stored), np.zeros(stored))
    return ChainLog(
        plan.burn_in, plan.thin, *series, no_sums(p), checkpoints, np.zeros((len(checkpoints), p))
    )


def check_room(numbers: int) -> None:
    if numbers > _MOST_STORED:
        raise InputError(
            f"The chains would store over {_MOST_STORED:,} numbers. Keep fewer draws and thin instead."
        )


@lru_cache(maxsize=8)
def checkpoint_draws(draws: int) -> Ints:
    """Draw counts at which the running PIPs are kept: the ends of equal batches, and a logarithmic run-up."""
    batch_ends = np.arange(1, BATCHES + 1) * draws // BATCHES
    return np.union1d(batch_ends[batch_ends > 0], np.geomspace(1, draws, 16).round().astype(np.int64))


def _hyperpriors(problem: Problem) -> Hyperpriors:
    pi, slab = problem.spike_slab.pi, problem.spike_slab.slab
    of_pi = (True, pi.a, pi.b) if isinstance(pi, Beta) else (False, np.nan, np.nan)
    of_slab = (True, slab.shape, slab.scale) if isinstance(slab, InverseGamma) else (False, np.nan, np.nan)
    return Hyperpriors(*of_pi, *of_slab, isinstance(slab, HyperG))


def _before_the_first_sweep(problem: Problem, start: Ints) -> Sweep:
    spike_slab, working, slab = problem.spike_slab, problem.working, problem.slab_factor
    if isinstance(spike_slab.slab, InverseGamma):
        slab = spike_slab.slab.scale / spike_slab.slab.shape
        if len(start):  # wide enough to feel the data, or a prior that they contradict could trap every chain
            slab = max(slab, working.m if spike_slab.zellner else 1.0)
    sigma2 = spike_slab.known_sigma2 or working.yy / working.m
    values = Hyperparameters(float(spike_slab.inclusion[0]), float(slab), float(sigma2))
    return Sweep(0, values, values)


def collapsed_chain(
    problem: Problem, plan: Plan, start: Ints, rng: np.random.Generator, observer: Observer
) -> Job[Chain]:
    """A chain whose model outgrows its room starts over with more, or with the sampler for wide models."""
    prior, rows = problem.spike_slab, problem.design.n
    most = min(problem.p, _LARGEST_MODEL, max(20_000_000 // problem.p, 50))
    can_go_wide = rows < most and not (prior.zellner or prior.needs_grid or observer.sweeps)
    most = rows if can_go_wide else most
    capacities = sorted({min(most, max(_FIRST_CELLS // problem.p, 50)), most})
    samplers: list[Callable[[Problem, Plan, Ints], _Kernel]] = [
        partial(_by_factor, capacity=room) for room in capacities if room >= len(start)
    ]
    beginning = rng.bit_generator.state
    for sampler in [*samplers, _by_rows] if can_go_wide else samplers:
        rng.bit_generator.state = beginning
        if chain := (yield from _run(problem, plan, start, rng, observer, sampler(problem, plan, start))):
            return chain
    raise InputError(
        f"This prior leads to models of over {most:,} variables, more than the sampler can hold. "
        "Lower the inclusion probability, or widen the slab."
    )


_Kernel = Callable[[Sweep, int, Updates, ChainLog, Kept, np.random.Generator], tuple[Sweep, int]]


def _groups(plan: Plan) -> Groups:
    starts = np.cumsum([0, *map(len, plan.groups)], dtype=np.int64)
    return Groups(starts, np.concatenate([starts[:0], *plan.groups]))


def _by_factor(problem: Problem, plan: Plan, start: Ints, capacity: int) -> _Kernel:
    prior, factor = problem.spike_slab, empty_factor(problem.p, capacity)
    factor.size[0], factor.members[: len(start)] = len(start), start
    target = Target(
        problem.regression,
        _hyperpriors(problem),
        prior.scaled,
        bool(prior.known_sigma2),
        gram_cache(problem.design),
        _groups(plan),
    )
    return partial(collapsed.run, factor, target)


def _by_rows(problem: Problem, plan: Plan, start: Ints) -> _Kernel:
    design, priors = problem.design, _hyperpriors(problem)
    spare = -design.n % _VECTOR  # rows of zeros change nothing, and spare the loops their slow remainders
    columns, y = np.pad(design.dense(), ((0, 0), (0, spare))), np.pad(design.y, (0, spare))
    state, trial = (wide.empty_state(design.p, len(y)) for _ in range(2))
    state.inside[start] = True
    target = wide.Target(problem.regression, problem.variances, priors, _groups(plan), columns, y)
    return partial(wide.run, state, trial, target)


def _run(
    problem: Problem, plan: Plan, start: Ints, rng: np.random.Generator, observer: Observer, kernel: _Kernel
) -> Job[Chain | None]:
    p, last = problem.p, _before_the_first_sweep(problem, start)
    log, updates, members, coefficients = _empty_log(plan, p), no_updates(p), [], []
    kept = Kept(np.empty(max(_KEPT_A_CALL, p), np.int32), np.empty(max(_KEPT_A_CALL, p)))
    for stop in observer.stops(plan):
        while last.number < stop:
            last, filled = kernel(last, stop, updates, log, kept, rng)
            if filled == FULL:
                return None
            members.append(kept.members[:filled].copy())
            coefficients.append(kept.coefficients[:filled].copy())
            check_room(plan.chains * sum(map(len, members)))
            yield last.number / plan.sweeps
        observer.see(last, updates._asdict() | {"total": log.sums.inclusion})
    return Chain(log, np.concatenate(members), np.concatenate(coefficients))


def single_site_chain(
    problem: Problem, plan: Plan, start: Ints, rng: np.random.Generator, observer: Observer
) -> Job[Chain]:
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
        tilt=np.zeros(p) if spike_slab.tilt is None else spike_slab.tilt,
    )
    state = single_site.State(np.zeros(p), np.isin(np.arange(p), start), y.copy())
    log, updates, last = (
        _empty_log(plan, p),
        single_site.no_updates(p),
        _before_the_first_sweep(problem, start),
    )
    beta, gamma = kept = single_site.Kept(
        np.empty((stored_sweeps(plan), p)), np.empty((stored_sweeps(plan), p), bool)
    )
    for stop in observer.stops(plan):
        while last.number < stop:
            last = single_site.run(state, target, last, stop, updates, log, kept, rng)
            yield last.number / plan.sweeps
        observer.see(last, updates._asdict() | {"total": log.sums.inclusion, "beta": state.beta})
    return Chain(log, np.nonzero(gamma)[1].astype(np.int32), beta[gamma], np.where(gamma, 0, beta))
