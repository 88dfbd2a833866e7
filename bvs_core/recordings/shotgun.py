"""The shotgun search, one move at a time. Scores are log posteriors, less that of the empty model."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import logsumexp, softmax

from ..arrays import Floats, Ints, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import Shotgun
from ..engines.algebra.factor import empty_factor
from ..engines.algebra.gram_rows import GramRows
from ..engines.algebra.problem import Problem
from ..engines.enumeration.method import MOST_VARIABLES
from ..engines.shotgun import search
from ..engines.shotgun.heap import empty_heap
from ..engines.shotgun.neighbours import Scored, step
from ..posterior.posterior import Posterior

MOST_NEIGHBOURS = 255  # every neighbour, as far as enumeration reaches: 15 × 15 swaps and 30 other moves
_MOST_VISITS = 600


class Neighbourhood(NamedTuple):
    """The best neighbours of a model, best first. In `leaving` and `entering`, -1 is nobody."""

    scores: Floats
    leaving: Ints
    entering: Ints
    survivors: int  # how many pass the screen; it can be more than are listed
    lowest_survivor: float


class Move(NamedTuple):
    leaving: int
    entering: int
    score: float
    chance: float


class Visit(NamedTuple):
    run: int
    step: int
    temperature: float
    model: frozenset[int]
    score: float
    chances: Floats  # of a move to each listed neighbour
    move: Move | None  # none is made from the last model of a run
    log_visited: float  # the summed posterior of the distinct models visited so far,
    log_scored: float  # and of those and their neighbours; both -inf where p is beyond enumeration


@dataclass(frozen=True, eq=False)
class ShotgunRecording:
    visits: list[Visit]
    neighbourhoods: dict[frozenset[int], Neighbourhood]
    pip: Floats

    def shares(self, exact: Posterior) -> Floats:
        """At each visit, the share of the exact posterior that has been visited, and that has been scored."""
        evidence, models = exact.evidence, exact.models
        best = evidence.log_posterior(models.members(0)) - evidence.log_posterior([])
        found = np.array([(visit.log_visited, visit.log_scored) for visit in self.visits])
        return np.minimum(np.exp(found - best) * models.probability[0], 1)


class _Mass:
    """The summed posterior of distinct models, each known by its bits."""

    def __init__(self) -> None:
        self._seen: set[int] = set()
        self.log = -math.inf

    def add(self, models: list[int], scores: list[float]) -> None:
        new = [score for model, score in zip(models, scores, strict=True) if model not in self._seen]
        self._seen.update(models)
        if new:
            self.log = float(logsumexp([self.log, *new]))


class _Observer:
    """Repeats each move on a factor of its own, to score the hopeless neighbours that the search skips."""

    def __init__(self, problem: Problem, method: Shotgun) -> None:
        self._problem, self._gram_rows = problem, GramRows(problem.design)
        self._factor = empty_factor(problem.p, min(problem.p, method.steps + 1))
        self._scored = Scored(
            empty_heap(MOST_NEIGHBOURS), empty_heap(1), np.full(2, -np.inf), np.empty(problem.p)
        )
        self._last_step, self._kept_steps = method.steps, max(_MOST_VISITS // method.n_temps, 1)
        self._move, self._empty = 0, 0.0
        self._visited, self._reached = _Mass(), _Mass()
        self.visits: list[Visit] = []
        self.neighbourhoods: dict[frozenset[int], Neighbourhood] = {}

    def __call__(self, stop: search.Stop) -> None:
        if not stop.step:
            self._move, self._empty = 0, stop.score
        around, score = self._survey(stop), float(stop.score - self._empty)
        self._move = stop.chosen
        if self._problem.p <= MOST_VARIABLES:
            self._weigh(stop.model, score, around)
        if stop.step >= self._kept_steps and stop.step < self._last_step:
            return
        self.neighbourhoods[stop.model] = around
        chances, chosen = softmax(stop.scores / stop.temperature), int((stop.moves == stop.chosen).argmax())
        move = Move(*self._sides(stop.chosen), float(stop.scores[chosen] - self._empty), chances[chosen])
        self.visits.append(
            Visit(
                stop.run,
                stop.step,
                float(stop.temperature),
                stop.model,
                score,
                np.sort(chances)[::-1][:MOST_NEIGHBOURS].copy(),
                move if stop.step < self._last_step else None,
                self._visited.log,
                self._reached.log,
            )
        )

    def _sides(self, move: int) -> tuple[int, int]:
        leaving, entering = divmod(move, self._problem.p + 1)
        return leaving - 1, entering - 1

    def _survey(self, stop: search.Stop) -> Neighbourhood:
        problem, scored, known = self._problem, self._scored, self.neighbourhoods.get(stop.model)
        entering = self._sides(self._move)[1]
        gram_row = self._gram_rows(entering) if entering >= 0 else scored.row
        step(self._factor, problem.regression, problem.variances, scored, self._move, gram_row, known is None)
        if known is not None:
            return known
        order = np.argsort(-scored.kept.scores[: scored.kept.size[0]], kind="stable")
        leavers, enterers = np.divmod(scored.kept.items[order], problem.p + 1)
        scores, lowest = scored.kept.scores[order] - self._empty, float(stop.scores.min() - self._empty)
        return Neighbourhood(scores, leavers - 1, enterers - 1, len(stop.moves), lowest)

    def _weigh(self, model: frozenset[int], score: float, around: Neighbourhood) -> None:
        own = sum(2 << j for j in model)  # bit 0 stands for nobody
        neighbours = (own ^ (1 << around.leaving + 1) ^ (1 << around.entering + 1)) & ~1
        self._visited.add([own], [score])
        self._reached.add([own, *neighbours.tolist()], [score, *around.scores.tolist()])


def record_shotgun(
    method: Shotgun, prior: Any, data: Dataset, working: Working, seed: int, progress: Progress
) -> ShotgunRecording:
    observer = _Observer(Problem(working, prior.spike_slab(data)), method)
    estimate = method.run(prior, data, working, seed, progress, observer)
    return ShotgunRecording(observer.visits, observer.neighbourhoods, estimate.moments.pip)
