"""The models that a search has visited, and the best distinct ones that it has scored, in bounded memory."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Matrix
from ...jit import compiled_inside
from ..algebra.factor import Factor
from ..output.model_table import variable_keys
from .heap import Heap

MOST_MODELS = 50_000
_FIRST_WIDTH = 16


class ModelSlots(NamedTuple):
    """A model is held as a move (see `neighbours`) from a visited model; move 0 is that model itself."""

    keys: Ints  # of nobody, then of each variable
    table: Ints  # a hash table of the visited models: their key, and their visit or -1
    parents: Ints  # the members at each visit, padded with -1 to leave a spare last place
    scores: Floats
    moves: Ints
    found_at: Ints  # the visit
    counts: Ints  # of the visits, and of the models held
    floor: Floats  # one cell: no model below it can be kept
    log_eps: float


@compiled_inside
def visit(slots: ModelSlots, factor: Factor, move: int) -> tuple[int, bool]:
    """Which of the distinct models visited `move` leads to, and whether that one is new."""
    leaving, entering = divmod(move, len(slots.keys))
    table, key = slots.table, slots.keys[entering] - slots.keys[leaving]
    for i in range(factor.size[0] if move else 0):
        key += slots.keys[factor.members[i] + 1]
    slot = key % len(table)
    while table[slot, 1] >= 0:
        if table[slot, 0] == key:
            return table[slot, 1], False
        slot = (slot + 1) % len(table)
    number = slots.counts[0]
    table[slot, 0], table[slot, 1], slots.counts[0] = key, number, number + 1
    return number, True


@compiled_inside
def store_models(slots: ModelSlots, factor: Factor, own: float, best: float, neighbours: Heap) -> None:
    """Hold the newest visit's model, which scores `own`, and its neighbours, which score up to `best`."""
    number = slots.counts[0] - 1
    for i in range(factor.size[0]):
        slots.parents[number, i] = factor.members[i]
    floor = slots.floor[0] = max(slots.floor[0], max(own, best) + slots.log_eps)
    for at in range(-1, neighbours.size[0]):
        score, move = (own, 0) if at < 0 else (neighbours.scores[at], neighbours.items[at])
        if score >= floor:
            held = slots.counts[1]
            slots.scores[held], slots.moves[held] = score, move
            slots.found_at[held], slots.counts[1] = number, held + 1


@compiled_inside
def has_room(slots: ModelSlots, factor: Factor, neighbours: Heap) -> bool:
    """Whether the next step is sure to fit."""
    free = len(slots.scores) - slots.counts[1]
    return free > len(neighbours.scores) and factor.size[0] + 1 < slots.parents.shape[1]


class ModelStore:
    """For a search of so many `stops`, each of which keeps at most so many `neighbours`."""

    def __init__(self, p: int, log_eps: float, stops: int, neighbours: int) -> None:
        room = 8 * MOST_MODELS + neighbours + 1
        self._p, self.overflowed = p, False
        self.slots = ModelSlots(
            keys=np.append(0, variable_keys(p)),
            table=np.full((2 * stops, 2), -1, np.int64),
            parents=np.full((stops, _FIRST_WIDTH), -1, np.int32),
            scores=np.empty(room),
            moves=np.empty(room, np.int64),
            found_at=np.empty(room, np.int64),
            counts=np.zeros(2, np.int64),
            floor=np.full(1, -np.inf),
            log_eps=log_eps,
        )

    def make_room(self, size: int) -> None:
        """For a step from a model of this size."""
        parents = self.slots.parents
        if size + 1 < parents.shape[1]:
            self._compact()
        else:
            self.slots = self.slots._replace(parents=np.hstack([parents, np.full_like(parents, -1)]))

    def _compact(self) -> tuple[Floats, Ints, Ints]:
        """Hold each model once, as first found, and only the best. Returns their scores, moves and visits."""
        slots = self.slots
        visits, held = slots.counts
        scores, moves, found_at = slots.scores, slots.moves, slots.found_at
        kept = np.flatnonzero(scores[:held] >= slots.floor[0])
        leaving, entering = np.divmod(moves[kept], self._p + 1)
        parents = slots.keys[slots.parents[:visits] + 1].sum(axis=1)
        keys = parents[found_at[kept]] - slots.keys[leaving] + slots.keys[entering]
        order = np.argsort(keys)
        kept = np.minimum.reduceat(kept[order], np.flatnonzero(np.append(True, np.diff(keys[order]) != 0)))
        if len(kept) > MOST_MODELS:
            kept = kept[np.argpartition(-scores[kept], MOST_MODELS)[:MOST_MODELS]]
            slots.floor[0], self.overflowed = scores[kept].min(), True
        # Models that share all but their last variable stand together.
        kept = kept[np.argsort(found_at[kept] * (self._p + 1) ** 2 + moves[kept])]
        held = slots.counts[1] = len(kept)
        scores[:held], moves[:held], found_at[:held] = scores[kept], moves[kept], found_at[kept]
        return scores[:held], moves[:held], found_at[:held]

    @property
    def scores(self) -> Floats:
        """Of the models held, some perhaps twice."""
        return self.slots.scores[: self.slots.counts[1]]

    def best_model(self) -> Ints:
        at = self.scores.argmax()
        leaving, entering = divmod(int(self.slots.moves[at]), self._p + 1)
        members = np.append(self.slots.parents[self.slots.found_at[at]], entering - 1).astype(np.int64)
        return np.sort(members[(members >= 0) & (members != leaving - 1)])

    def top_models(self) -> tuple[Matrix, Floats]:
        """A CSR table of ones with each entering variable last, and the scores."""
        scores, moves, found_at = self._compact()
        leaving, entering = np.divmod(moves, self._p + 1)
        sizes = (self.slots.parents >= 0).sum(axis=1)[found_at]
        members = self.slots.parents[:, : sizes.max() + 1].take(found_at, axis=0)
        members[:, -1] = entering - 1
        present = (members >= 0) & (members != (leaving - 1).astype(np.int32)[:, None])
        starts = np.append(0, np.cumsum(sizes + (entering > 0) - (leaving > 0))).astype(np.int32)
        table = sparse.csr_array(
            (np.ones(starts[-1]), members[present], starts), shape=(len(scores), self._p)
        )
        return table, scores
