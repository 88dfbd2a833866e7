"""Run Gibbs chains side by side from dispersed starts, and gather what they wrote down."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from scipy import sparse

from ...arrays import Ints, Progress
from ...hyperpriors import Beta
from ...streams import stream
from ..algebra.problem import Problem
from ..given_models.spike_draws import SpikeDraws
from ..output.draws import Draws
from ..output.estimate import Estimate, Moments, Sums
from ..output.traces import Chains
from ..parallel import side_by_side
from .one_chain import (
    Chain,
    Observer,
    Plan,
    check_room,
    checkpoint_draws,
    collapsed_chain,
    single_site_chain,
    stored_sweeps,
)

_LARGEST_START = 30


def sample(
    problem: Problem,
    plan: Plan,
    seed: int,
    progress: Progress,
    observer: Observer | None = None,
    starts: Mapping[int, Ints] | None = None,
) -> Estimate:
    """The `observer` watches the first chain. `starts` replaces the usual start of some chains."""
    check_room(plan.chains * stored_sweeps(plan) * (4 + plan.single_site * problem.p))
    run, jobs = single_site_chain if plan.single_site else collapsed_chain, []
    for index in range(plan.chains):
        rng = stream(seed, "chain", index)
        start = (starts or {}).get(index, _start(problem, index / max(plan.chains - 1, 1), rng))
        jobs.append(run(problem, plan, start, rng, observer if observer and not index else Observer()))
    return _gather(problem, plan, side_by_side(jobs, progress), seed, bool(starts))


def _start(problem: Problem, fullness: float, rng: np.random.Generator) -> Ints:
    """Random variables: none for the first chain, many for the last."""
    most = min(problem.spike_slab.largest(problem.working.m), problem.working.m // 2, _LARGEST_START)
    return rng.choice(problem.p, round(fullness * most), replace=False)


def _gather(problem: Problem, plan: Plan, chains: list[Chain], seed: int, placed: bool) -> Estimate:
    spike_slab, working, kept = problem.spike_slab, problem.working, checkpoint_draws(plan.draws)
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
    trace = Chains(draws, parameters, sweeps, rows, working.unit, kept, running, plan.groups, placed)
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
