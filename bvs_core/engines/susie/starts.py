"""IBSS from other starts than the empty one, since it can stop at a local optimum."""

from collections.abc import Callable, Iterator

import numpy as np

from ...arrays import Ints
from ..algebra.problem import Problem
from ..algebra.spike_slab import SpikeSlab
from ..modes.survey import survey
from .ibss import Climb, Effects
from .single_effect import best_tau2, evidence

CLEARLY_HIGHER, _HIGHER = 1.0, 0.1  # in ELBO
_PROMISING = (
    2.0  # log units by which a model must lead the fit's own, or may trail it if it is very different
)
_MUCH = 0.15  # of y's variance
_MOST_STARTS = 3
_MOST_ROUNDS = 5
_SLAB = 4.0  # of the point mass that stands in for SuSiE, on standardised data
_CALLS_FOR_AN_EFFECT = 2.0  # its log Bayes factor

Ascend = Callable[[Effects], Climb]


def _favourites(effects: Effects) -> Ints:
    """The likeliest position of each effect that the data speak for."""
    active = np.flatnonzero(effects.tau2)
    positions = effects.alpha[active].argmax(axis=1)
    z2 = effects.mu[active, positions] ** 2 * effects.working.squares[positions] / effects.sigma2
    return np.unique(positions[z2 > 4])


def promising_models(effects: Effects) -> list[Ints]:
    """Modes of a point mass with a like prior, which can score any model at once, that rival this fit's."""
    working, favourites = effects.working, _favourites(effects)
    slab = _SLAB * working.m / working.squares
    sparse = SpikeSlab(
        working.p, 2 / (working.p + 4), slab, effects.prior.sigma2, tilt=np.log(effects.weights)
    )
    return [
        members
        for members, lead in survey(Problem(working, sparse), favourites).modes
        if len(members) and lead > (-_PROMISING if len(np.setdiff1d(members, favourites)) > 1 else _PROMISING)
    ][:_MOST_STARTS]


def full_models(effects: Effects) -> list[Ints]:
    """The best models of K variables, if effects that found no position carry much of the signal."""
    working, count = effects.working, len(effects.tau2)
    unplaced = effects.tau2[effects.alpha.max(axis=1) < 0.5] * working.squares.mean()
    if len(unplaced) < count / 2 or unplaced.sum() < _MUCH * working.yy:
        return []
    generous = SpikeSlab(
        working.p, 0.5, _SLAB * working.m / working.squares, effects.prior.sigma2, max_size=count
    )
    return [members for members, _ in survey(Problem(working, generous)).modes if len(members)][:_MOST_STARTS]


def matters(best: Climb, usual: Climb) -> bool:
    """Whether it is clearly higher, or a little higher and tells another story."""
    gain, moved = best.elbo[-1] - usual.elbo[-1], np.abs(best.effects.pip() - usual.effects.pip()).max()
    return bool(gain > CLEARLY_HIGHER or (gain > _HIGHER and moved > 0.5))


def from_models(usual: Effects, models: list[Ints], ascend: Ascend) -> Iterator[Climb]:
    for members in models:
        effects = usual.afresh()
        effects.start_from(members)
        yield ascend(effects)


def refined(best: Climb, ascend: Ascend) -> tuple[Climb, int]:
    """Bar each effect's variables in turn, fit, and carry on with them allowed (Zou et al. 2022).

    Returns the best climb, and the number of starts.
    """
    starts = 0
    for _ in range(_MOST_ROUNDS):
        before, favourites = best, _favourites(best.effects)
        for alpha in before.effects.alpha[before.effects.tau2 > 0]:
            if alpha.argmax() in favourites:
                effects = best.effects.afresh()
                effects.barred = np.flatnonzero(alpha > alpha.max() / 20)
                ascend(effects)
                effects.barred, starts = effects.barred[:0], starts + 1
                best = better(best, ascend(effects))
        if best is before:
            break
    return best, starts


def better(present: Climb, other: Climb) -> Climb:
    """The present one, unless the other is higher by more than the climbs' own imprecision."""
    return other if other.elbo[-1] > present.elbo[-1] + 0.01 else present


def wants_more(effects: Effects, models: list[Ints]) -> bool:
    """Whether all K effects are in use, and the data call for another."""
    count, squares = len(effects.tau2), effects.working.squares
    if count >= effects.working.p or not effects.tau2.all():
        return False
    if models and len(models[0]) > count:
        return True
    estimate, variance, alpha = effects.xtr / squares, effects.sigma2 / squares, np.empty(len(squares))
    tau2 = effects.prior.tau2 or best_tau2(estimate, variance, effects.weights, 0.0, alpha)
    return evidence(estimate, variance, effects.weights, tau2, alpha)[0] > _CALLS_FOR_AN_EFFECT
