"""Run the shrinkage sampler's chains side by side, and gather what they wrote down."""

import math

import numpy as np

from ...arrays import Progress
from ...datasets.working import Working
from ...hyperpriors import Gamma
from ...streams import stream
from ..algebra.scale_mixture import ScaleMixture
from ..output.draws import Draws
from ..output.estimate import Estimate, Moments
from ..output.traces import ShrinkageChains
from ..parallel import Job, cores, side_by_side
from . import shrinkage
from .chain_log import WORK_A_CALL
from .one_chain import Plan, check_room, checkpoint_draws, stored_sweeps

LARGEST_SYSTEM = 2000  # the smaller of n and p


def seconds(plan: Plan, n: int, p: int) -> float:
    size = min(n, p)
    sweep = 2.5e-7 * p + 6e-9 * size**2 + 6e-11 * size**3 + (6e-11 * n * n * p if p > n else 0)
    return plan.sweeps * (sweep * math.ceil(plan.chains / cores()) + 2e-8 * p * plan.chains / plan.thin)


def target_of(working: Working, prior: ScaleMixture) -> shrinkage.Target:
    wide, setting = working.p > working.n, prior.setting
    if wide:
        matrix, vector = np.ascontiguousarray(working.dense().T), working.y
    else:
        matrix, vector = working.gram_among(np.arange(working.p)), working.xty
    shape, rate = (setting.shape, setting.rate) if isinstance(setting, Gamma) else (np.nan, prior.typical)
    learns = not isinstance(setting, float)
    return shrinkage.Target(
        wide,
        matrix,
        np.ascontiguousarray(matrix.T),
        vector,
        working.squares,
        working.yy,
        float(working.m),
        prior.horseshoe,
        learns,
        shape,
        rate,
    )


def _chain(
    target: shrinkage.Target, plan: Plan, overall: float, local: float, rng: np.random.Generator
) -> Job[shrinkage.Log]:
    p, stored = len(target.squares), stored_sweeps(plan)
    state = shrinkage.State(np.full(p, local), np.array([overall]), np.zeros(p), np.zeros(p))
    log = shrinkage.Log(
        plan.burn_in, plan.thin, np.empty((stored, p)), *np.empty((2, stored)), *np.zeros((3, p))
    )
    scratch, stride = (
        shrinkage.scratch_for(target),
        1 + WORK_A_CALL // (p * (100 + len(target.vector) ** 2 // 4)),
    )
    for done in range(0, plan.sweeps, stride):
        shrinkage.run(target, state, scratch, done, min(done + stride, plan.sweeps), log, rng)
        yield min(done + stride, plan.sweeps) / plan.sweeps
    return log


def sample(working: Working, prior: ScaleMixture, plan: Plan, seed: int, progress: Progress) -> Estimate:
    """The first chain starts with every coefficient shrunk hard, and the last with every one nearly free."""
    check_room(plan.chains * stored_sweeps(plan) * (4 + working.p))
    target, jobs = target_of(working, prior), []
    spreads = np.geomspace(0.03, 30, plan.chains).tolist() if plan.chains > 1 else [1.0]
    for index, spread in enumerate(spreads):
        start = (prior.typical * spread, 1.0) if target.learns else (prior.typical, spread)
        jobs.append(_chain(target, plan, *start, stream(seed, "chain", index)))
    logs = side_by_side(jobs, progress)

    sigma2, overall = np.array([log.sigma2 for log in logs]), np.array([log.overall for log in logs])
    draws = Draws.without_selection(np.concatenate([log.beta for log in logs]), sigma2.ravel())
    parameters = {prior.name: overall ** (0.5 if prior.horseshoe else -0.5)} if target.learns else {}
    parameters["sigma2"] = sigma2 * working.y_scale**2
    stored, kept = sigma2.shape[1], checkpoint_draws(plan.draws)
    sweeps, rows = plan.sweeps - plan.thin * np.arange(stored)[::-1], np.arange(stored - plan.draws, stored)
    always_in = np.broadcast_to(1.0, (plan.chains, len(kept), working.p))
    trace = ShrinkageChains(draws, parameters, sweeps, rows, working.unit, kept, always_in)
    mean, second, kappa = np.mean([(log.mean, log.second, log.shrinkage) for log in logs], axis=0) / (
        plan.draws * plan.thin
    )
    return Estimate(
        moments=Moments.without_selection(mean, np.maximum(second - mean**2, 1e-300)),
        sigma2=float(sigma2[:, rows].mean()),
        draw=trace.pooled,
        trace=trace,
        shrinkage=kappa,
    )
