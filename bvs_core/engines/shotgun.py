"""The tempered, screened shotgun search of Li, Dutta and Roy (2023)."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Matrix, Progress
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
from .neighbours import Scored, choose, step
from .problem import Problem
from .unseen import fill_unseen

_MOST_NEIGHBOURS = 5000  # kept at one step
_MOST_REMEMBERED = 500
_SETTLED = 0.005


class Stop(NamedTuple):
    """Where a search stands, and the choice that it makes there. Moves are coded as in `neighbours`."""

    run: int
    step: int
    temperature: float
    model: frozenset[int]
    score: float
    scores: Floats  # of the neighbours that survive the screen
    moves: Ints
    chosen: int


Observer = Callable[[Stop], None]


def refusal(belief: SpikeSlab) -> str | None:
    """Why this prior cannot be searched, if it cannot."""
    if not belief.needs_grid:
        return None
    return (
        "The shotgun search needs each model's posterior in closed form. Fix τ², and either let the slab "
        "scale with σ² or fix σ² too; or use Gibbs sampling."
    )


def search(
    problem: Problem, method: Shotgun, seed: int, progress: Progress, observer: Observer | None = None
) -> Estimate:
    p, gram_rows = problem.p, GramRows(problem.design)
    store = ModelStore(p, method.log_eps)
    temperatures = np.linspace(1, method.highest_temperature(p), method.n_temps)
    walker = _Walker(problem, method, gram_rows, store)
    log_posterior, size, visits = _walk(walker, temperatures, method.steps, seed, progress, observer)
    models, scores, found_at = store.top_models()
    weights = np.exp(scores - scores.max())
    weights /= weights.sum()
    sums = np.zeros((p, 5))
    sigma2 = add_moments(listed(models, gram_rows), problem.family, problem.level, weights, sums)
    best = models[[scores.argmax()]].indices
    moments = Moments.from_sums(sums, problem.twins)
    early = weights * (found_at < visits.flat[visits.size // 2])
    early_pip = early @ models / max(early.sum(), 1e-300)
    for group, _ in problem.twins:
        early_pip[group] = early_pip[group].mean()
    fill_unseen(moments, problem, problem.level, gram_rows, best)
    drift = moments.pip - early_pip
    return Estimate(
        moments=moments,
        sigma2=sigma2,
        model_size=np.bincount(np.diff(models.indptr), weights, minlength=p + 1).astype(float),
        draw=partial(_draw, problem, models, weights, seed),
        list_models=partial(_ranked, models, weights),
        trace=Search(temperatures, log_posterior, size, drift),
        notes=tuple(_notes(store, drift)),
    )


def _notes(store: ModelStore, drift: Floats) -> Iterator[str]:
    if np.abs(drift).max() > _SETTLED:
        yield "The search was still finding new models, so its PIPs are rough; Gibbs sampling can check them."
    if store.overflowed:
        yield f"More than {MOST_MODELS:,} models came within the cut-off, and only that many are averaged."


class _Walker:
    """Stands at one model. It remembers what survived the screen there, since a search often comes back."""

    def __init__(self, problem: Problem, method: Shotgun, gram_rows: GramRows, store: ModelStore) -> None:
        self._problem, self._gram_rows, self.store = problem, gram_rows, store
        p, capacity = problem.p, min(problem.p, method.steps + 1)
        leading = min(method.min_neighbours, p * (capacity + 2))
        self._factor = empty_factor(p, capacity)
        self._scored = Scored(
            empty_heap(max(_MOST_NEIGHBOURS, leading)), empty_heap(leading), np.zeros(2), np.empty(p)
        )
        self._seen: dict[frozenset[int], tuple[float, Floats, Ints]] = {}
        self.model: frozenset[int] = frozenset()

    def make(self, move: int) -> tuple[float, Floats, Ints]:
        """The new model's log posterior, and the scores and moves of its surviving neighbours."""
        problem, factor, scored = self._problem, self._factor, self._scored
        leaving, entering = (code - 1 for code in divmod(move, problem.p + 1))
        self.model = (self.model | {entering}) - {leaving, -1} if move else frozenset()
        gram_row = self._gram_rows(entering) if entering >= 0 else scored.row
        known, scored.bounds[1] = self._seen.get(self.model), self.store.floor
        score, lowest = step(factor, problem.family, problem.level, scored, move, gram_row, known is None)
        if known is None:
            scores, moves = (
                scored.kept.scores[: scored.kept.size[0]],
                scored.kept.items[: scored.kept.size[0]],
            )
            self.store.add(factor.members[: factor.size[0]].tolist(), score, scored.bounds[0], scores, moves)
            known = score, scores[scores >= lowest], moves[scores >= lowest]
            if len(known[1]) <= _MOST_REMEMBERED:
                self._seen[self.model] = known
        return known


def _walk(
    walker: _Walker,
    temperatures: Floats,
    steps: int,
    seed: int,
    progress: Progress,
    observer: Observer | None,
) -> tuple[Floats, Ints, Ints]:
    """By temperature and step: the log posterior, the model's size, and the distinct models visited."""
    shape = len(temperatures), steps + 1
    log_posterior, size, visits = np.empty(shape), np.empty(shape, int), np.empty(shape, int)
    for run, temperature in enumerate(temperatures):
        move = 0
        for at, luck in enumerate(stream(seed, "search", run).integers(2**63, size=steps + 1).tolist()):
            log_posterior[run, at], scores, moves = walker.make(move)
            size[run, at], visits[run, at] = len(walker.model), walker.store.visits
            move = choose(scores, moves, temperature, luck)
            if observer:
                score = log_posterior[run, at]
                observer(Stop(run, at, temperature, walker.model, score, scores, moves, move))
            progress((run * (steps + 1) + at + 1) / size.size)
    return log_posterior, size, visits


def _ranked(models: Matrix, weights: Floats) -> ModelTable:
    order = np.argsort(-weights, kind="stable")
    return ModelTable(models[order], weights[order])


def _draw(problem: Problem, models: Matrix, weights: Floats, seed: int) -> Draws:
    rng = stream(seed, "draws")
    chosen = models[rng.choice(len(weights), INDEPENDENT_DRAWS, p=weights)]
    return draw_each(chosen, GramRows(problem.design), problem.family, problem.level, rng)
