"""Measure the error of some PIPs, by a Gibbs run that is only as long as the verdict needs."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats, Ints, Progress
from ..algebra.problem import Problem
from ..method import nearly_done
from ..output.estimate import Moments
from ..output.traces import CrossCheck
from .chains import sample
from .one_chain import Plan

_PLANS = (Plan(200, 20, 1, 1), Plan(1000, 100, 1, 2), Plan(2000, 250, 2, 4))
_MOST_UPDATES = 10_000_000  # a run, beyond the first two
_MOST_COLUMNS = 300
_MOST_CELLS = 20_000_000


def cross_check(
    problem: Problem, moments: Moments, best: Ints, groups: Sequence[Ints], seed: int, progress: Progress
) -> CrossCheck:
    """The chains start from the `best` model. Without XᵀX, they visit only the likeliest columns."""
    columns = np.arange(problem.p)
    if not problem.design.has_gram and not problem.spike_slab.spike:
        columns = np.unique(np.concatenate([best, *groups, _likeliest(problem, moments)]))
        problem = problem.among(columns)
        best, *groups = (np.searchsorted(columns, members) for members in (best, *groups))
    for plan in _PLANS:
        starts = dict.fromkeys(range(plan.chains), best)
        run = sample(problem, plan._replace(groups=groups), seed, nearly_done(progress), starts=starts)
        pip, error = moments.pip.copy(), np.zeros(len(moments.pip))
        pip[columns], error[columns] = run.moments.pip, run.trace.pip_error
        check = CrossCheck(pip, error, np.abs(pip - moments.pip), plan.chains * plan.sweeps)
        too_slow = _PLANS[-1].chains * _PLANS[-1].sweeps * problem.p > _MOST_UPDATES
        if check.passes or (plan is not _PLANS[0] and (check.fails_clearly or too_slow)):
            break
    return check


def _likeliest(problem: Problem, moments: Moments) -> Ints:
    z: Floats = np.abs(moments.mean_if_included) / np.sqrt(moments.variance_if_included + 1e-300)
    count = min(_MOST_COLUMNS, _MOST_CELLS // problem.working.n, problem.p - 1)
    return np.argpartition(-(moments.pip + 1e-6 * np.tanh(z / 100)), count)[:count]
