"""The tempered, screened shotgun search of Li, Dutta and Roy (2023)."""

from functools import partial

import numpy as np

from ..arrays import Floats, Matrix, Progress
from ..methods import Shotgun
from ..posterior.draws import INDEPENDENT_DRAWS, Draws
from ..posterior.estimate import Estimate, Moments
from ..posterior.model_table import ModelTable
from ..posterior.traces import Search
from ..spike_slab import SpikeSlab
from ..streams import stream
from .factor import empty_factor
from .gram_rows import GramRows
from .heap import empty_heap
from .listed_models import add_moments, draw_each, listed
from .model_store import MOST_MODELS, ModelStore
from .neighbours import Scored, step
from .problem import Problem
from .unseen import fill_unseen

_MOST_NEIGHBOURS = 5000  # kept at one step


def refusal(belief: SpikeSlab) -> str | None:
    """Why this prior cannot be searched, if it cannot."""
    if not belief.needs_grid:
        return None
    return (
        "The shotgun search needs each model's posterior in closed form. Fix τ², and either let the slab "
        "scale with σ² or fix σ² too; or use Gibbs sampling."
    )


def search(problem: Problem, method: Shotgun, seed: int, progress: Progress) -> Estimate:
    p, gram_rows = problem.p, GramRows(problem.design)
    store = ModelStore(p, method.log_eps)
    trace = _walk(problem, method, gram_rows, store, seed, progress)
    models, scores = store.top_models()
    weights = np.exp(scores - scores.max())
    weights /= weights.sum()
    sums = np.zeros((p, 5))
    sigma2 = add_moments(listed(models, gram_rows), problem.family, problem.level, weights, sums)
    best = models[[scores.argmax()]].indices
    moments = Moments.from_sums(sums, problem.twins)
    fill_unseen(moments, problem, problem.level, gram_rows, best)
    bounded = (
        f"More than {MOST_MODELS:,} models came within the cut-off; the best {MOST_MODELS:,} are averaged."
    )
    return Estimate(
        moments=moments,
        sigma2=sigma2,
        model_size=np.bincount(np.diff(models.indptr), weights, minlength=p + 1).astype(float),
        draw=partial(_draw, problem, models, weights, seed),
        list_models=partial(_ranked, models, weights),
        trace=trace,
        notes=(bounded,) if store.overflowed else (),
    )


def _walk(
    problem: Problem,
    method: Shotgun,
    gram_rows: GramRows,
    store: ModelStore,
    seed: int,
    progress: Progress,
) -> Search:
    p, family, level = problem.p, problem.family, problem.level
    factor = empty_factor(p, min(p, method.steps + 1))
    leading = min(method.min_neighbours, p * (len(factor.members) + 2))
    scored = Scored(empty_heap(max(_MOST_NEIGHBOURS, leading)), empty_heap(leading), np.zeros(2), np.empty(p))
    temperatures = np.linspace(1, method.highest_temperature(p), method.n_temps)
    log_posterior = np.empty((method.n_temps, method.steps + 1))
    size = np.empty(log_posterior.shape, int)
    for run, temperature in enumerate(temperatures):
        move = 0
        for at, luck in enumerate(
            stream(seed, "search", run).integers(2**63, size=method.steps + 1).tolist()
        ):
            entering = move % (p + 1) - 1
            gram_row = gram_rows(entering) if entering >= 0 else scored.row
            scored.bounds[1] = store.floor
            score, move = step(factor, family, level, scored, move, gram_row, temperature, luck)
            members, count = factor.members[: factor.size[0]].tolist(), scored.kept.size[0]
            store.add(members, score, scored.bounds[0], scored.kept.scores[:count], scored.kept.items[:count])
            log_posterior[run, at], size[run, at] = score, len(members)
            progress((run * (method.steps + 1) + at + 1) / size.size)
    return Search(temperatures, log_posterior, size)


def _ranked(models: Matrix, weights: Floats) -> ModelTable:
    order = np.argsort(-weights, kind="stable")
    return ModelTable(models[order], weights[order])


def _draw(problem: Problem, models: Matrix, weights: Floats, seed: int) -> Draws:
    rng = stream(seed, "draws")
    chosen = models[rng.choice(len(weights), INDEPENDENT_DRAWS, p=weights)]
    return draw_each(chosen, GramRows(problem.design), problem.family, problem.level, rng)
