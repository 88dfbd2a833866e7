"""Running totals over enumerated models, in memory that does not grow with their number."""

from collections.abc import Callable

import numpy as np

from ...arrays import Floats, Ints
from ..output.draws import INDEPENDENT_DRAWS

MOST_LISTED = 10_000


class Totals:
    """A model is an integer with a bit for each variable."""

    def __init__(self, p: int, points: int, rng: np.random.Generator) -> None:
        self.moments = np.zeros((p + 1, p + 1))  # Σ weight · vvᵀ, with v = (β, −1); the upper triangle
        self.inside = np.zeros((p, 2))  # Σ weight and Σ weight · E[σ²], over the models with each variable
        self.noise = 0.0
        self.sizes, self.by_point = np.zeros(p + 1), np.zeros(points)
        self.highest = -np.inf
        self.best_models, self.best_weights = np.zeros(0, np.int64), np.zeros(0)
        self.drawn = np.zeros((INDEPENDENT_DRAWS, 2), np.int64)  # model and point of the grid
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

    def redraw(
        self, weights: Floats, total: float, variances: int, models_at: Callable[[Ints], Ints]
    ) -> None:
        if len(places := self._yielding(total)):
            running = np.cumsum(weights)
            chosen = np.searchsorted(running, np.sort(self._rng.random(len(places))) * running[-1], "right")
            self.drawn[places, 0], self.drawn[places, 1] = models_at(chosen), variances

    def absorb(self, other: "Totals") -> None:
        self.moments += other.moments
        self.inside += other.inside
        self.noise += other.noise
        self.sizes += other.sizes
        self.by_point += other.by_point
        self.highest = max(self.highest, other.highest)
        self.keep_best(other.best_weights, other.best_models.take)
        places = self._yielding(other._drawn_from)
        self.drawn[places] = other.drawn[places]
