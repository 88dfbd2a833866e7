"""The shotgun search's walk from model to model at one temperature."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled, compiled_inside
from ..algebra.factor import Factor
from ..algebra.scoring import Regression, Variances
from .heap import Heap
from .model_store import ModelSlots, has_room, store_models, visit
from .neighbours import Scored, choose, step

_MOST_A_MODEL = 500  # survivors remembered
_MOST_IN_ALL = 1_000_000


class Run(NamedTuple):
    """The arrays have a cell for each stop."""

    temperature: float
    seeds: Ints
    moves: Ints  # the one that leads there: 0 for the first, and one more is chosen at the last
    log_posterior: Floats
    size: Ints
    given: int  # moves that are laid down beforehand, to lead to a start other than the empty model


class Survivors(NamedTuple):
    """What survived the screen at each visited model, end to end, since a search often comes back."""

    scores: Floats
    moves: Ints
    spans: Ints  # by visit: where they start and stop; zeros if they are not remembered
    own: Floats  # by visit: the model's own score
    filled: Ints  # one cell


def no_survivors(stops: int, neighbours: int) -> Survivors:
    """For a search of so many `stops`, each of which keeps at most so many `neighbours`."""
    room = min(stops * _MOST_A_MODEL, _MOST_IN_ALL) + neighbours
    spans, filled = np.zeros((stops, 2), np.int64), np.zeros(1, np.int64)
    return Survivors(np.empty(room), np.empty(room, np.int64), spans, np.empty(stops), filled)


@compiled_inside
def _screen(kept: Heap, lowest: float, survivors: Survivors, number: int) -> tuple[int, int]:
    """Write down the survivors at this visit, for good if they are few. Returns their span."""
    start = stop = survivors.filled[0]
    for at in range(kept.size[0]):
        if kept.scores[at] >= lowest:
            survivors.scores[stop], survivors.moves[stop] = kept.scores[at], kept.items[at]
            stop += 1
    if stop - start <= _MOST_A_MODEL and stop + len(kept.scores) <= len(survivors.scores):
        survivors.spans[number, 0], survivors.spans[number, 1], survivors.filled[0] = start, stop, stop
    return start, stop


@compiled
def walk(
    factor: Factor,
    regression: Regression,
    variances: Variances,
    scored: Scored,
    slots: ModelSlots,
    survivors: Survivors,
    run: Run,
    gram: Floats,
    at: int,
    end: int,
) -> tuple[int, int, int]:
    """Make the stops from `at` to before `end`, or until the slots are full.

    `gram` is XᵀX, or for a single stop just the entering variable's row of it.
    Returns the next stop to make, and the span of the latest one's survivors.
    """
    start = stop = 0
    while at < end and has_room(slots, factor, scored.kept):
        move = run.moves[at]
        number, new = visit(slots, factor, move)
        start, stop = survivors.spans[number, 0], survivors.spans[number, 1]
        gram_row = gram[move % (len(factor.place) + 1) - 1 if len(gram) > 1 else 0]
        scored.bounds[1] = slots.floor[0]
        own, lowest = step(factor, regression, variances, scored, move, gram_row, start == stop)
        if start == stop:
            survivors.own[number] = own
            start, stop = _screen(scored.kept, lowest, survivors, number)
        if new:
            store_models(slots, factor, own, scored.bounds[0], scored.kept)
        run.log_posterior[at], run.size[at] = survivors.own[number], factor.size[0]
        scores, moves = survivors.scores[start:stop], survivors.moves[start:stop]
        if at >= run.given:
            run.moves[at + 1] = choose(scores, moves, run.temperature, run.seeds[at])
        at += 1
    return at, start, stop
