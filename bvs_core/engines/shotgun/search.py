"""The tempered, screened shotgun search of Li, Dutta and Roy (2023)."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Matrix, Progress
from ...streams import stream
from ..algebra.factor import empty_factor
from ..algebra.gram_rows import GramRows
from ..algebra.problem import Problem
from ..given_models.listed_models import add_moments, draw_each, listed
from ..given_models.unseen import fill_unseen
from ..output.draws import INDEPENDENT_DRAWS, Draws
from ..output.estimate import Estimate, Moments, no_sums
from ..output.model_table import ModelTable
from ..output.traces import Search
from .heap import empty_heap
from .model_store import MOST_MODELS, ModelStore, has_room
from .neighbours import Scored
from .walk import Run, no_survivors, walk

_MOST_NEIGHBOURS = 5000  # kept at one step
_STOPS_A_CALL = 64  # before the kernel returns, so that it can be stopped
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


class Plan(NamedTuple):
    temperatures: Floats
    steps: int
    min_neighbours: int
    log_eps: float


def search(
    problem: Problem, plan: Plan, seed: int, progress: Progress, observer: Observer | None = None
) -> Estimate:
    p, gram_rows = problem.p, GramRows(problem.design)
    temperatures = plan.temperatures
    walker = _Walker(problem, plan, gram_rows)
    log_posterior, size, visits = walker.explore(temperatures, seed, progress, observer)
    models, scores, found_at = walker.store.top_models()
    weights = np.exp(scores - scores.max())
    weights /= weights.sum()
    sums = no_sums(p)
    sigma2 = add_moments(listed(models, gram_rows), problem.regression, problem.variances, weights, sums)
    best = ModelTable(models, weights).members(int(scores.argmax()))
    moments = Moments.from_sums(sums, problem.twins)
    early = weights * (found_at < visits.flat[visits.size // 2])
    early_pip = early @ models / max(early.sum(), 1e-300)
    problem.share_among_twins(early_pip)
    fill_unseen(moments, problem, problem.variances, gram_rows, best)
    drift = moments.pip - early_pip
    return Estimate(
        moments=moments,
        sigma2=sigma2,
        model_size=np.bincount(np.diff(models.indptr), weights, minlength=p + 1).astype(float),
        draw=partial(_draw, problem, models, weights, seed),
        list_models=partial(_ranked, models, weights),
        problem=problem,
        trace=Search(temperatures, log_posterior, size, drift),
        notes=tuple(_notes(walker.store, drift)),
    )


def _notes(store: ModelStore, drift: Floats) -> Iterator[str]:
    if np.abs(drift).max() > _SETTLED:
        yield "The search was still finding new models, so its PIPs are rough; Gibbs sampling can check them."
    if store.overflowed:
        yield f"More than {MOST_MODELS:,} models came within the cut-off, and only that many are averaged."


class _Walker:
    """Walks at one temperature after another, and fills the store."""

    def __init__(self, problem: Problem, plan: Plan, gram_rows: GramRows) -> None:
        self._problem, self._gram_rows, self._steps = problem, gram_rows, plan.steps
        p, capacity = problem.p, min(problem.p, plan.steps + 1)
        leading = min(plan.min_neighbours, p * (capacity + 2))
        stops, kept = len(plan.temperatures) * (plan.steps + 1), max(_MOST_NEIGHBOURS, leading)
        self._factor = empty_factor(p, capacity)
        self._scored = Scored(empty_heap(kept), empty_heap(leading), np.zeros(2), np.empty(p))
        self._survivors = no_survivors(stops, kept)
        self.store = ModelStore(p, plan.log_eps, stops, kept)

    def explore(
        self, temperatures: Floats, seed: int, progress: Progress, observer: Observer | None
    ) -> tuple[Floats, Ints, Ints]:
        """By temperature and step: the log posterior, the model's size, and the distinct models visited."""
        stops = self._steps + 1
        shape = len(temperatures), stops
        log_posterior, size, visits = np.empty(shape), np.empty(shape, np.int64), np.empty(shape, np.int64)
        stride = _STOPS_A_CALL if self._problem.design.has_gram and not observer else 1
        for index, temperature in enumerate(temperatures.tolist()):
            seeds, moves = (
                stream(seed, "search", index).integers(2**63, size=stops),
                np.zeros(stops + 1, np.int64),
            )
            run, at = Run(temperature, seeds, moves, log_posterior[index], size[index], visits[index]), 0
            while at < stops:
                at, span = self._advance(run, at, min(at + stride, stops))
                if observer:
                    observer(self._stop(index, run, at - 1, span))
                progress((index * stops + at) / size.size)
        return log_posterior, size, visits

    def _advance(self, run: Run, at: int, end: int) -> tuple[int, slice]:
        """Make at least one stop. Returns the next, and where the latest one's survivors are."""
        problem, factor, scored, store = self._problem, self._factor, self._scored, self.store
        while not has_room(store.slots, factor, scored.kept):
            store.make_room(factor.size[0])
        if problem.design.has_gram:
            gram = problem.design.gram
        else:
            entering = int(run.moves[at]) % (problem.p + 1) - 1
            gram = (self._gram_rows(entering) if entering >= 0 else scored.row)[None]
        at, start, stop = walk(
            factor,
            problem.regression,
            problem.variances,
            scored,
            store.slots,
            self._survivors,
            run,
            gram,
            at,
            end,
        )
        return at, slice(start, stop)

    def _stop(self, index: int, run: Run, at: int, span: slice) -> Stop:
        model = frozenset(self._factor.members[: run.size[at]].tolist())
        scores, moves = self._survivors.scores[span].copy(), self._survivors.moves[span].copy()
        return Stop(
            index, at, run.temperature, model, run.log_posterior[at], scores, moves, int(run.moves[at + 1])
        )


def _ranked(models: Matrix, weights: Floats) -> ModelTable:
    order = np.argsort(-weights, kind="stable")
    return ModelTable(models[order], weights[order])


def _draw(problem: Problem, models: Matrix, weights: Floats, seed: int) -> Draws:
    rng = stream(seed, "draws")
    chosen = models[rng.choice(len(weights), INDEPENDENT_DRAWS, p=weights)]
    return draw_each(chosen, GramRows(problem.design), problem.regression, problem.variances, rng)
