"""A move between modes: flip a whole group of indicators at once.

A group's flip undoes itself, so choosing between the present model and the flipped one in proportion to their
posteriors is a Gibbs step. It leaves the posterior exact, whichever groups were chosen beforehand.
"""

import math

import numpy as np

from ...jit import compiled_inside
from ..algebra.factor import Factor, remove, residual
from ..algebra.scoring import Regression, Variances, fit_term
from .conditionals import FULL, Groups, Target, enter, expit, is_dependent

MOST_A_SWEEP = 3


@compiled_inside
def random_group(groups: Groups, rng: np.random.Generator) -> tuple[int, int]:
    """Where it starts and stops among the members."""
    at = int(rng.random() * (len(groups.starts) - 1))
    return groups.starts[at], groups.starts[at + 1]


@compiled_inside
def _score(factor: Factor, regression: Regression, variances: Variances) -> float:
    k = factor.size[0]
    score = (
        k * variances.slab_term + regression.size_prior[k] + fit_term(variances, residual(factor, regression))
    )
    for i in range(k):
        j = factor.members[i]
        score += regression.variable_term[j] - (0.0 if regression.zellner else math.log(factor.rows[i, j]))
    return score


@compiled_inside
def jump(factor: Factor, target: Target, variances: Variances, rng: np.random.Generator) -> int:
    """Try a few groups. Returns FULL if the model outgrows the factor, and else 0."""
    regression = target.regression
    for _ in range(min(len(target.groups.starts) - 1, MOST_A_SWEEP)):
        start, stop = random_group(target.groups, rng)
        group, before = target.groups.members[start:stop], _score(factor, regression, variances)
        was_in = 0  # a bit for each of the group, which is small
        for at in range(len(group)):
            was_in |= (factor.place[group[at]] >= 0) << at
        for wanted in (~was_in, was_in):  # there, and back if the move is refused
            possible = True
            for at in range(len(group)):
                if factor.place[group[at]] >= 0 and not wanted >> at & 1:
                    remove(factor, group[at])
            for at in range(len(group)):
                if factor.place[group[at]] < 0 and wanted >> at & 1:
                    if factor.size[0] == len(factor.members):
                        return FULL
                    if wanted != was_in and is_dependent(factor, regression, group[at]):
                        possible = False
                    else:
                        enter(factor, target, variances, group[at])
            if possible and rng.random() < expit(_score(factor, regression, variances) - before):
                break
    return 0
