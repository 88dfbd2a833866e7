"""Run Gibbs chains side by side from dispersed starts, and gather what they wrote down."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Progress
from ...errors import InputError
from ...hyperpriors import Beta, InverseGamma
from ...methods import Gibbs
from ...streams import stream
from ..algebra.factor import empty_factor
from ..algebra.problem import Problem
from ..given_models.spike_draws import SpikeDraws
from ..output.draws import Draws
from ..output.estimate import Estimate, Moments
from ..output.traces import BATCHES, Chains
from ..parallel import Job, side_by_side
from . import collapsed, single_site
from .chain_log import ChainLog, Tape, blank_tape

_MOST_STORED = 100_000_000  # numbers, over all chains
_LARGEST_MODEL = 1200
_LARGEST_START = 30
_FIRST_CELLS = 500_000  # of the factor, a chain
_CACHE_CELLS = 1_500_000  # of the Gram rows, a chain


class _Chain(NamedTuple):
    log: ChainLog
    members: Ints  # of each stored draw, end to end
    coefficients: Floats
    excluded: Floats | None = None  # the single-site sampler's other coefficients


def sample(
    problem: Problem, method: Gibbs, seed: int, progress: Progress, tape: Tape | None = None
) -> Estimate:
    """The first chain, which starts from the empty model, writes on `tape`."""
    textbook = method.sampler == "single-site"
    if textbook and not problem.spike_slab.spike:
        raise InputError(
            "The single-site sampler cannot leave a spike of width zero. "
            "Use it with the continuous mixture, or use the collapsed sampler."
        )
    stored = method.draws + -(-method.burn_in // method.thin)
    _check_room(method.chains * stored * (4 + textbook * problem.p))
    kept = _checkpoints(method.draws)
    jobs = []
    for index in range(method.chains):
        log = ChainLog(
            burn_in=method.burn_in,
            thin=method.thin,
            last_sweep=method.burn_in + method.draws * method.thin,
            parameters=np.zeros((stored, 4)),
            sums=np.zeros((problem.p, 5)),
            checkpoints=method.burn_in + kept * method.thin,
            snapshots=np.zeros((len(kept), problem.p)),
            tape=blank_tape((), problem.p) if index or tape is None else tape,
        )
        rng = stream(seed, "chain", index)
        start = _start(problem, index / max(method.chains - 1, 1), rng)
        run = _single_site_chain if textbook else partial(_collapsed_chain, chains=method.chains)
        jobs.append(run(problem, log, start, rng))
    return _gather(problem, method, side_by_side(jobs, progress), kept, seed)


def _check_room(numbers: int) -> None:
    if numbers > _MOST_STORED:
        raise InputError(
            f"The chains would store over {_MOST_STORED:,} numbers. Keep fewer draws and thin instead."
        )


def _checkpoints(draws: int) -> Ints:
    """Draw counts at which the running PIPs are kept: the ends of equal batches, and a logarithmic run-up."""
    batch_ends = np.arange(1, BATCHES + 1) * draws // BATCHES
    return np.union1d(batch_ends[batch_ends > 0], np.geomspace(1, draws, 16).round().astype(np.int64))


def _start(problem: Problem, fullness: float, rng: np.random.Generator) -> Ints:
    """Random variables: none for the first chain, many for the last."""
    most = min(problem.p, problem.working.m // 2, _LARGEST_START)
    return rng.choice(problem.p, round(fullness * most), replace=False)


def _beta_prior(problem: Problem) -> tuple[float, float]:
    pi = problem.spike_slab.pi
    return (pi.a, pi.b) if isinstance(pi, Beta) else (0.0, 0.0)


def _gram_cache(problem: Problem) -> collapsed.GramCache:
    p, design, oldest = problem.p, problem.design, np.zeros(1, np.int64)
    if design.has_gram:
        every = np.arange(p, dtype=np.int64)
        return collapsed.GramCache(np.empty((p, 0)), design.gram, every, every, oldest)
    slots = max(_CACHE_CELLS // p, 8)
    nobody = partial(np.full, fill_value=-1, dtype=np.int64)
    return collapsed.GramCache(design.dense(), np.empty((slots, p)), nobody(p), nobody(slots), oldest)


def _collapsed_chain(
    problem: Problem, log: ChainLog, start: Ints, rng: np.random.Generator, chains: int
) -> Job[_Chain]:
    """Room for large models is made only for a chain that needs it, which then starts over."""
    most = min(problem.p, _LARGEST_MODEL, max(20_000_000 // problem.p, 50))
    beginning = rng.bit_generator.state
    for capacity in sorted({min(most, max(_FIRST_CELLS // problem.p, 50)), most}):
        rng.bit_generator.state, log.sums[:] = beginning, 0
        if chain := (yield from _run_collapsed(problem, log, start, rng, chains, capacity)):
            return chain
    raise InputError(
        f"This prior leads to models of over {most:,} variables, more than the sampler can hold. "
        "Lower the inclusion probability, or widen the slab."
    )


def _run_collapsed(
    problem: Problem, log: ChainLog, start: Ints, rng: np.random.Generator, chains: int, capacity: int
) -> Job[_Chain | None]:
    spike_slab = problem.spike_slab
    factor = empty_factor(problem.p, capacity)
    factor.size[0], factor.members[: len(start)] = len(start), start
    slab, slab_prior = problem.slab_factor, (0.0, 0.0)
    if isinstance(spike_slab.slab, InverseGamma):
        slab, slab_prior = (
            spike_slab.slab.scale / spike_slab.slab.shape,
            (spike_slab.slab.shape, spike_slab.slab.scale),
        )
        if len(start):  # wide enough to feel the data, or a prior that they contradict could trap every chain
            slab = max(slab, problem.working.m if spike_slab.zellner else 1.0)
    sigma2 = problem.working.yy / problem.working.m if spike_slab.sigma2_in_ridge else spike_slab.known_sigma2
    values = np.array([slab, sigma2], float)
    hyper = collapsed.Hyper(
        _beta_prior(problem), slab_prior, spike_slab.scaled, spike_slab.sigma2_in_ridge, values
    )
    cache, sweep, members, coefficients = _gram_cache(problem), 0, [], []
    member_buffer, coefficient_buffer = np.empty(65_536, np.int32), np.empty(65_536)
    while sweep < log.last_sweep:
        sweep, filled = collapsed.run(
            factor, problem.regression, hyper, cache, log, sweep, member_buffer, coefficient_buffer, rng
        )
        if sweep == collapsed.FULL:
            return None
        members.append(member_buffer[:filled].copy())
        coefficients.append(coefficient_buffer[:filled].copy())
        _check_room(chains * sum(map(len, members)))
        yield sweep / log.last_sweep
    return _Chain(log, np.concatenate(members), np.concatenate(coefficients))


def _single_site_chain(problem: Problem, log: ChainLog, start: Ints, rng: np.random.Generator) -> Job[_Chain]:
    spike_slab, working, p = problem.spike_slab, problem.working, problem.p
    columns, y = working.compact
    noise = (
        (0.0, 0.0)
        if spike_slab.known_sigma2
        else (problem.regression.power + p / 2, spike_slab.noise_prior[1])
    )
    tau2 = float(spike_slab.slab_by_variable[0]) + spike_slab.spike
    mixture = single_site.Mixture(
        columns, working.squares, tau2, spike_slab.spike, _beta_prior(problem), noise
    )
    values = np.array([spike_slab.inclusion[0], spike_slab.known_sigma2 or working.yy / working.m])
    state = single_site.State(np.zeros(p), np.isin(np.arange(p), start), y.copy(), values)
    betas, gammas = np.empty((len(log.parameters), p)), np.empty((len(log.parameters), p), bool)
    sweep = 0
    while sweep < log.last_sweep:
        sweep = single_site.run(mixture, state, log, sweep, betas, gammas, rng)
        yield sweep / log.last_sweep
    return _Chain(log, np.nonzero(gammas)[1].astype(np.int32), betas[gammas], np.where(gammas, 0, betas))


def _gather(problem: Problem, method: Gibbs, chains: list[_Chain], kept: Ints, seed: int) -> Estimate:
    spike_slab, working = problem.spike_slab, problem.working
    size, pi, slab, sigma2 = np.moveaxis(np.stack([chain.log.parameters for chain in chains]), -1, 0)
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
    running = np.stack([chain.log.snapshots for chain in chains]) / (kept * method.thin)[:, None]
    problem.share_among_twins(running)
    sweeps = chains[0].log.last_sweep - method.thin * np.arange(size.shape[1])[::-1]
    rows = np.arange(size.shape[1] - method.draws, size.shape[1])
    trace = Chains(draws, parameters, sweeps, rows, working.unit, kept, running)
    sums = np.mean([chain.log.sums for chain in chains], axis=0) / (method.draws * method.thin)
    return Estimate(
        moments=Moments.from_sums(sums, problem.twins),
        sigma2=float(sigma2[:, rows].mean()),
        model_size=np.bincount(size[:, rows].astype(int).ravel(), minlength=problem.p + 1)
        / size[:, rows].size,
        draw=trace.pooled,
        list_models=lambda: trace.pooled().models(),
        trace=trace,
    )
