"""Running totals over enumerated models, in memory that does not grow with their number."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Ints
from ..posterior.draws import INDEPENDENT_DRAWS

MOST_LISTED = 10_000


class Census:
    """A model is an integer with a bit for each variable."""

    def __init__(self, p: int, levels: int, rng: np.random.Generator) -> None:
        self.moments = np.zeros((p + 1, p + 1))  # Σ weight · vvᵀ, with v = (β, −1); the upper triangle
        self.inside = np.zeros((p, 2))  # Σ weight and Σ weight · E[σ²], over the models with each variable
        self.noise = 0.0
        self.sizes, self.by_level = np.zeros(p + 1), np.zeros(levels)
        self.highest = -np.inf
        self.best_models, self.best_weights = np.zeros(0, np.int64), np.zeros(0)
        self.drawn = np.zeros((INDEPENDENT_DRAWS, 2), np.int64)  # model and level
        self._rng, self._drawn_from = rng, 0.0

    def keep_best(self, weights: Floats, models_at: Callable[[Ints], Ints]) -> None:
        bar = self.best_weights.min() if len(self.best_weights) == MOST_LISTED else 0.0
        entering = np.flatnonzero(weights > bar)
        if len(entering):
            held, weights = len(self.best_weights), np.append(self.best_weights, weights[entering])
            kept = np.argpartition(weights, max(len(weights) - MOST_LISTED, 0))[-MOST_LISTED:]
            old, new = kept[kept < held], kept[kept >= held]
            self.best_models = np.append(self.best_models[old], models_at(entering[new - held]))
            self.best_weights = np.append(weights[old], weights[new])

    def _yielding(self, weight: float) -> Ints:
        """The draws to replace, so that each stays a draw from everything seen once `weight` more is."""
        self._drawn_from += weight
        count = self._rng.binomial(len(self.drawn), weight / self._drawn_from) if weight else 0
        return self._rng.choice(len(self.drawn), count, replace=False)

    def redraw(self, weights: Floats, total: float, level: int, models_at: Callable[[Ints], Ints]) -> None:
        if len(places := self._yielding(total)):
            running = np.cumsum(weights)
            chosen = np.searchsorted(running, np.sort(self._rng.random(len(places))) * running[-1], "right")
            self.drawn[places, 0], self.drawn[places, 1] = models_at(chosen), level

    def absorb(self, other: "Census") -> None:
        self.moments += other.moments
        self.inside += other.inside
        self.noise += other.noise
        self.sizes += other.sizes
        self.by_level += other.by_level
        self.highest = max(self.highest, other.highest)
        self.keep_best(other.best_weights, other.best_models.take)
        places = self._yielding(other._drawn_from)
        self.drawn[places] = other.drawn[places]
