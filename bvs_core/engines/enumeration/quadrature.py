"""Choose the points at which to enumerate, and a shift that keeps the weights in range."""

from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from ...arrays import Ints
from ..algebra.evidence import Evidence
from ..algebra.problem import Problem
from ..algebra.scoring import Variances

_NEGLIGIBLE = 16.0  # log units


class Quadrature(NamedTuple):
    points: list[Variances]
    log_weights: list[float]
    shift: float  # the log posterior of a good model


def _greedy_order(problem: Problem) -> Ints:
    """The variables as forward selection would add them."""
    gram, cross = problem.design.gram.copy(), problem.design.xty.copy()
    floor, order = 1e-10 * problem.design.squares, np.zeros(0, np.int64)
    for _ in range(problem.p):
        pivots = np.maximum(gram.diagonal(), floor)
        gains = cross**2 / pivots
        gains[order] = -1
        j = int(gains.argmax())
        order, multiplier = np.append(order, j), gram[j] / pivots[j] * (pivots[j] > floor[j])
        cross -= multiplier * cross[j]
        gram -= np.outer(multiplier, gram[j])
    return order


def quadrature(problem: Problem) -> Quadrature:
    """Keep the part of the grid that matters to forward selection's models, from empty to full."""
    evidence, order = Evidence(problem), _greedy_order(problem)
    pilots = [order[:k] for k in range(problem.p + 1)]
    scores = np.array([evidence.by_point(model)[0] + evidence.log_prior(model) for model in pilots])
    totals = np.logaddexp.reduce(scores, axis=1)
    totals[0] = evidence.log_posterior(pilots[0])
    # A small pilot stands for many models like it, and a large one for good models that the order missed.
    smaller = np.arange(len(pilots)) < totals.argmax()
    bars = np.where(smaller, np.maximum(totals, totals.max() - problem.p * np.log(2)), totals) - _NEGLIGIBLE
    matters = np.flatnonzero((scores > bars[:, None])[int(problem.spike_slab.slab_learned) :].any(axis=0))
    kept = slice(matters[0], matters[-1] + 1)
    points = [Variances(*row) for row in np.column_stack(evidence.grid.points)[kept].tolist()]
    log_weights = evidence.grid.log_weight[kept].tolist()
    # The empty model has no slab, so it keeps the prior's whole tail: one more point, closed to variables.
    if (
        problem.spike_slab.slab_learned
        and (rest := -np.expm1(min(logsumexp(scores[0, kept]) - totals[0], 0))) > 0
    ):
        regression = problem.regression
        points.append(
            Variances(1.0, -1e300, 1.0, regression.offset, regression.power, problem.spike_slab.known_sigma2)
        )
        log_weights.append(float(np.log(rest)))
    return Quadrature(points, log_weights, float(totals.max()))
