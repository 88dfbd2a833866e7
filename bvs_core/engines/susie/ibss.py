"""Iterative Bayesian stepwise selection: fit SuSiE by refitting each effect on what the others leave."""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Progress
from ...datasets.working import Working
from ...streams import stream
from ..output.draws import INDEPENDENT_DRAWS, Draws
from ..output.estimate import Moments, Sums
from .single_effect import best_tau2, evidence

_SMALLEST_SIGMA2 = 1e-10  # as a share of y's variance, for a perfect fit
_LEADERS = 1000
_SMALL_CHANGE = 100  # in log likelihood; seven digits of such a change are enough


class SingleEffects(Protocol):
    """What IBSS needs of a prior. A variance that is None is estimated."""

    @property
    def n_effects(self) -> int: ...
    @property
    def tau2(self) -> float | None: ...
    @property
    def sigma2(self) -> float | None: ...


# Called after each refit with its effect, and with None once an iteration has ended.
Observer = Callable[["Effects", int | None], None]


class Effects:
    """The variational posterior. Residuals appear only through Xᵀr, so small problems never touch X."""

    def __init__(self, working: Working, prior: SingleEffects, weights: Floats | None = None) -> None:
        """`weights` are the positions' prior probabilities, scaled to a mean of 1."""
        self.working, self.prior = working, prior
        self.weights = np.ones(working.p) if weights is None else weights
        self._rows = working.m + working.intercept  # n, less one for each variable that is always kept
        shape = (prior.n_effects, working.p)
        self.alpha, self.mu = np.tile(self.weights / working.p, (prior.n_effects, 1)), np.zeros(shape)
        self.gram_mean = np.zeros(shape)  # G times each effect's mean
        self.tau2, self.log_bayes_factor, self.divergence, self.scatter = np.zeros((4, prior.n_effects))
        self.fitted_at = np.ones(prior.n_effects)  # the σ² of each effect's last fit
        self.sigma2 = prior.sigma2 or working.yy / (self._rows - 1)
        self.xtr = working.xty.copy()
        self.barred = np.zeros(0, np.int64)  # variables that are treated as if they explained nothing

    def afresh(self) -> "Effects":
        return Effects(self.working, self.prior, self.weights)

    def start_from(self, members: Ints) -> None:
        """Put an effect on each of these variables, at its least-squares value; the K strongest if more."""
        working = self.working
        gram = working.gram_among(members)
        inverse = np.linalg.inv(gram + 1e-6 * np.diag(gram.diagonal()))
        beta = inverse @ working.xty[members]
        if len(members) > len(self.tau2):
            self.start_from(members[np.argsort(-(beta**2) / inverse.diagonal())[: len(self.tau2)]])
            return
        for effect, (j, size) in enumerate(zip(members, beta, strict=True)):
            self.alpha[effect] = np.arange(working.p) == j
            self.mu[effect, j], self.tau2[effect] = size, self.prior.tau2 or size**2
            self.gram_mean[effect] = working.gram_times(self.alpha[effect] * size)
        self.xtr = working.xty - self.gram_mean.sum(axis=0)
        left = max(working.yy - float(beta @ working.xty[members]), _SMALLEST_SIGMA2 * working.yy)
        self.sigma2 = self.prior.sigma2 or left / max(self._rows - len(members), 1)

    def eta(self, effect: int) -> Floats:
        """The effect's variance at each position."""
        tau2 = self.tau2[effect]
        return tau2 / (1 + tau2 * self.working.squares / self.fitted_at[effect])

    def refit(self, effect: int) -> None:
        squares, alpha = self.working.squares, self.alpha[effect]
        xtr, before = self.xtr + self.gram_mean[effect], alpha * self.mu[effect]
        estimate, variance = xtr / squares, self.sigma2 / squares
        estimate[self.barred] = 0
        tau2 = self.prior.tau2 or best_tau2(estimate, variance, self.weights, self.tau2[effect], alpha)
        log_bayes_factor = self.log_bayes_factor[effect] = evidence(
            estimate, variance, self.weights, tau2, alpha
        )[0]
        self.tau2[effect], self.fitted_at[effect] = tau2, self.sigma2
        mu = self.mu[effect] = estimate * tau2 / (tau2 + variance)
        mean, second = alpha * mu, squares @ (alpha * (mu**2 + self.eta(effect)))
        if tau2 and np.abs(mean - before) @ np.sqrt(squares * self.working.yy) < _SMALL_CHANGE * self.sigma2:
            self.gram_mean[effect] += self.working.rough_gram_times(mean - before)
        else:
            self.gram_mean[effect] = self.working.gram_times(mean) if tau2 else 0
        self.xtr = xtr - self.gram_mean[effect]
        self.scatter[effect] = second - mean @ self.gram_mean[effect]
        self.divergence[effect] = (xtr @ mean - second / 2) / self.sigma2 - log_bayes_factor

    def iterate(self, observer: Observer | None) -> float:
        """Refit every effect, then σ². Returns the ELBO."""
        exhausted = False  # whether an effect has just found nothing in this very residual
        for effect in range(len(self.tau2)):
            if self.tau2[effect] or not exhausted:
                self.refit(effect)
                exhausted = not self.tau2[effect]
                if observer:
                    observer(self, effect)
        expected_rss = self.expected_rss()
        if self.prior.sigma2 is None:
            self.sigma2 = max(expected_rss, _SMALLEST_SIGMA2 * self.working.yy) / self._rows
        if observer:
            observer(self, None)
        return self.elbo(expected_rss)

    def expected_rss(self) -> float:
        working, mean = self.working, np.einsum("kj,kj->j", self.alpha, self.mu)
        return working.yy - mean @ (working.xty + self.xtr) + self.scatter.sum()

    def elbo(self, expected_rss: float) -> float:
        n = self._rows
        log_likelihood = -n / 2 * math.log(2 * math.pi * self.sigma2) - expected_rss / (2 * self.sigma2)
        return log_likelihood - self.divergence.sum()

    def pip(self) -> Floats:
        pip = np.zeros(self.working.p)
        for effect in np.flatnonzero(self.tau2).tolist():
            pip += (1 - pip) * self.alpha[effect]
        return pip

    def moments(self) -> Moments:
        mean, variance, nothing = np.zeros((3, self.working.p))
        for effect in np.flatnonzero(self.tau2).tolist():
            alpha, mu = self.alpha[effect], self.mu[effect]
            mean += alpha * mu
            variance += alpha * (self.eta(effect) + (1 - alpha) * mu**2)
        return Moments.from_sums(Sums(self.pip(), mean, variance + mean**2, nothing, nothing))

    def draw(self, seed: int) -> Draws:
        rng, count, p = stream(seed, "draws"), INDEPENDENT_DRAWS, self.working.p
        active = np.flatnonzero(self.tau2).tolist()
        positions, sizes = np.empty((count, len(active)), np.int32), np.empty((count, len(active)))
        for column, effect in enumerate(active):
            at = positions[:, column] = rng.choice(p, count, p=self.alpha[effect])
            sizes[:, column] = rng.normal(self.mu[effect, at], np.sqrt(self.eta(effect)[at]))
        starts = np.arange(count + 1) * len(active)
        slab = sparse.csr_array((sizes.ravel(), positions.ravel(), starts), shape=(count, p))
        slab.sum_duplicates()
        return Draws(slab, np.full(count, self.sigma2))


class Climb(NamedTuple):
    effects: Effects
    elbo: list[float]  # after each iteration
    converged: bool
    leaders: list[tuple[Ints, Floats]]  # likewise: the variables with the highest PIPs, and those


def ascend(
    effects: Effects, tol: float, max_iter: int, progress: Progress, observer: Observer | None = None
) -> Climb:
    elbo, converged, p = [-math.inf], False, effects.working.p
    leaders: list[tuple[Ints, Floats]] = []
    while not converged and len(leaders) < max_iter:
        elbo.append(effects.iterate(observer))
        converged = elbo[-1] - elbo[-2] < tol
        pip = effects.pip()
        highest = np.sort(np.argpartition(-pip, min(_LEADERS, p - 1))[:_LEADERS])
        leaders.append((highest, pip[highest]))
        # How many iterations remain is unknown; most fits take a few dozen.
        progress(max(len(leaders) / max_iter, len(leaders) / (len(leaders) + 15)))
    return Climb(effects, elbo[1:], bool(converged), leaders)
