"""The tempered, screened shotgun search (Li, Dutta and Roy 2023)."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from scipy.special import softmax

from ...arrays import Floats
from .marginal import log_marginal

Model = frozenset[int]


def log_posterior(X: Floats, y: Floats, m: int, model: Model, w: float, lam: float) -> float:
    """Up to a constant: the point mass with τ² = 1/λ and p(σ²) ∝ 1/σ², plus k log(w / (1 − w))."""
    return log_marginal(X, y, m, sorted(model), 1 / lam, 0, 0) + len(model) * np.log(w / (1 - w))


def neighbours(model: Model, p: int) -> list[Model]:
    """Every model that is one addition, deletion or swap away."""
    outside = set(range(p)) - model
    added, deleted = [model | {j} for j in outside], [model - {i} for i in model]
    return added + deleted + [model - {i} | {j} for i in model for j in outside]


def moves(scores: dict[Model, float], T: float, keep: int = 20) -> dict[Model, float]:
    """The chance of each move that passes the screen: the `keep` best, and all within 6 of the best.

    P(move to γ) ∝ exp(log p(γ | y) / T)
    """
    ranked = sorted(scores.values(), reverse=True)
    lowest = min(ranked[:keep][-1], ranked[0] - 6)
    passed = {model: score for model, score in scores.items() if score >= lowest}
    return dict(zip(passed, softmax(np.array(list(passed.values())) / T), strict=True))


def search(
    score: Callable[[Model], float], p: int, temperatures: Floats, steps: int, rng: Generator
) -> Floats:
    """The PIPs, as a weighted average over every scored model within 16 log units of the best."""
    scored = {Model(): score(Model())}
    for T in temperatures:
        model = Model()
        for _ in range(steps + 1):
            around = {each: score(each) for each in neighbours(model, p)}
            scored |= around
            chances = moves(around, T)
            model = list(chances)[rng.choice(len(chances), p=list(chances.values()))]

    best = max(scored.values())
    top = {model: value for model, value in scored.items() if value >= best - 16}
    return softmax(list(top.values())) @ [[j in model for j in range(p)] for model in top]
