"""The tempered, screened shotgun search of Li, Dutta and Roy (2023)."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Matrix, Progress
from ...streams import stream
from ..algebra.factor import empty_factor
from ..algebra.gram_rows import GramRows
from ..algebra.problem import Problem
from ..gibbs.cross_check import cross_check
from ..given_models.listed_models import add_moments, draw_each, listed
from ..given_models.unseen import fill_unseen
from ..method import before_checks, nearly_done
from ..modes.survey import NO_VARIABLES, Mode, survey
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
_MOST_RESTARTS = 4
_LARGEST_START = 200
_WEIGHTY = 6.0  # log units below the best mode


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
    restarts: bool


def search(
    problem: Problem, plan: Plan, seed: int, progress: Progress, observer: Observer | None = None
) -> Estimate:
    p, gram_rows = problem.p, GramRows(problem.design)
    walker, runs = _Walker(problem, plan, gram_rows), []
    for index, temperature in enumerate(plan.temperatures.tolist()):
        runs.append(walker.explore(index, temperature, NO_VARIABLES, seed, before_checks(progress), observer))
    modes, groups, _ = survey(problem, walker.store.best_model())
    for mode in _missed(modes, walker.store.scores) if plan.restarts else ():
        runs.append(walker.explore(len(runs), 1.0, mode.members, seed, nearly_done(progress), None))
    models, scores = walker.store.top_models()
    weights = np.exp(scores - scores.max())
    weights /= weights.sum()
    sums = no_sums(p)
    sigma2 = add_moments(listed(models, gram_rows), problem.regression, problem.variances, weights, sums)
    moments = Moments.from_sums(sums, problem.twins)
    best = ModelTable(models, weights).members(int(scores.argmax()))
    fill_unseen(moments, problem, problem.variances, gram_rows, best)
    trace = Search(
        np.array([run.temperature for run in runs]),
        np.array([run.log_posterior[run.given :] for run in runs]),
        np.array([run.size[run.given :] for run in runs]),
        restarts=len(runs) - len(plan.temperatures),
        cross_check=cross_check(problem, moments, modes[0].members, groups, seed, progress),
    )
    overflow = f"More than {MOST_MODELS:,} models came within the cut-off, and only that many are averaged."
    return Estimate(
        moments=moments,
        sigma2=sigma2,
        model_size=np.bincount(np.diff(models.indptr), weights, minlength=p + 1).astype(float),
        draw=partial(_draw, problem, models, weights, seed),
        list_models=partial(_ranked, models, weights),
        problem=problem,
        trace=trace,
        notes=(overflow,) * walker.store.overflowed,
    )


def _missed(modes: list[Mode], scores: Floats) -> list[Mode]:
    """The weighty modes that are not among the models with these scores, whose best the leads are over."""
    weighty = [mode for mode in modes if mode.lead > modes[0].lead - _WEIGHTY]
    unseen = [mode for mode in weighty if np.abs(scores - scores.max() - mode.lead).min() > 1e-6]
    return [mode for mode in unseen if len(mode.members) <= _LARGEST_START][:_MOST_RESTARTS]


class _Walker:
    """Makes one run after another, and fills the store."""

    def __init__(self, problem: Problem, plan: Plan, gram_rows: GramRows) -> None:
        self._problem, self._gram_rows, self._plan = problem, gram_rows, plan
        p, capacity = problem.p, min(problem.p, plan.steps + 1)
        leading = min(plan.min_neighbours, p * (capacity + 2))
        stops = (len(plan.temperatures) + _MOST_RESTARTS) * (plan.steps + 1) + _MOST_RESTARTS * _LARGEST_START
        kept = max(_MOST_NEIGHBOURS, leading)
        self._factor = empty_factor(p, capacity)
        self._scored = Scored(empty_heap(kept), empty_heap(leading), np.zeros(2), np.empty(p))
        self._survivors = no_survivors(stops, kept)
        self.store = ModelStore(p, plan.log_eps, stops, kept)

    def explore(
        self,
        index: int,
        temperature: float,
        start: Ints,
        seed: int,
        progress: Progress,
        observer: Observer | None,
    ) -> Run:
        """It adds the variables of `start` one by one, and then takes its steps."""
        p, stops = self._problem.p, len(start) + self._plan.steps + 1
        if len(start):
            self._factor = empty_factor(p, min(p, stops))
        seeds, moves = (
            stream(seed, "search", index).integers(2**63, size=stops),
            np.zeros(stops + 1, np.int64),
        )
        moves[1 : len(start) + 1] = start + 1
        run, at = Run(temperature, seeds, moves, np.empty(stops), np.empty(stops, np.int64), len(start)), 0
        stride = _STOPS_A_CALL if self._problem.design.has_gram and not observer else 1
        while at < stops:
            at, span = self._advance(run, at, min(at + stride, stops))
            if observer:
                observer(self._stop(index, run, at - 1, span))
            progress((index + at / stops) / len(self._plan.temperatures))
        return run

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
