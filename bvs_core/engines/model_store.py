"""The best distinct models that a search has scored, in bounded memory."""

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints, Matrix
from ..posterior.model_table import variable_keys

MOST_MODELS = 50_000


class ModelStore:
    """A model is held as a move (see `neighbours`) from a visited model; move 0 is that model itself."""

    def __init__(self, p: int, log_eps: float) -> None:
        self._p, self._log_eps = p, log_eps
        self._keys = np.append(0, variable_keys(p))
        self._visited: dict[frozenset[int], list[int]] = {}
        self._batches: list[tuple[Floats, Ints, Ints]] = []  # scores, moves, visits
        self._held = 0
        self.floor = -np.inf  # no model below this can be kept
        self.overflowed = False

    def add(self, members: list[int], score: float, best: float, scores: Floats, moves: Ints) -> None:
        """A visited model with its score, and its neighbours with theirs, of which `best` is the highest."""
        if (model := frozenset(members)) in self._visited:
            return
        self.floor = max(self.floor, max(score, best) + self._log_eps)
        visits = np.full(len(moves) + 1, len(self._visited))
        self._batches.append((np.concatenate(((score,), scores)), np.concatenate(((0,), moves)), visits))
        self._visited[model] = members
        self._held += len(visits)
        if self._held > 8 * MOST_MODELS:
            self._compact()

    def _compact(self) -> None:
        scores, moves, visits = (np.concatenate(parts) for parts in zip(*self._batches, strict=True))
        kept = np.flatnonzero(scores >= self.floor)
        leaving, entering = np.divmod(moves[kept], self._p + 1)
        parents = self._keys[self._parents() + 1].sum(axis=1)
        keys = parents[visits[kept]] - self._keys[leaving] + self._keys[entering]
        order = np.argsort(keys)
        kept = np.minimum.reduceat(kept[order], np.flatnonzero(np.append(True, np.diff(keys[order]) != 0)))
        if len(kept) > MOST_MODELS:
            kept = kept[np.argpartition(-scores[kept], MOST_MODELS)[:MOST_MODELS]]
            self.floor, self.overflowed = float(scores[kept].min()), True
        # Models that share all but their last variable stand together.
        kept = kept[np.argsort(visits[kept] * (self._p + 1) ** 2 + moves[kept])]
        self._batches, self._held = [(scores[kept], moves[kept], visits[kept])], len(kept)

    def _parents(self) -> Ints:
        """The members of each visited model, padded with -1 to leave a spare last place."""
        parents = np.full((len(self._visited), max(map(len, self._visited)) + 1), -1, np.int32)
        for row, members in zip(parents, self._visited.values(), strict=True):
            row[: len(members)] = members
        return parents

    @property
    def visits(self) -> int:
        return len(self._visited)

    def top_models(self) -> tuple[Matrix, Floats, Ints]:
        """A CSR table of ones with each entering variable last; scores; the visit that found each."""
        self._compact()
        scores, moves, visits = self._batches[0]
        leaving, entering = np.divmod(moves, self._p + 1)
        members = self._parents()[visits]
        members[:, -1] = entering - 1
        present = (members >= 0) & (members != (leaving - 1).astype(np.int32)[:, None])
        starts = np.append(0, np.cumsum(present.sum(axis=1))).astype(np.int32)
        table = sparse.csr_array(
            (np.ones(starts[-1]), members[present], starts), shape=(len(scores), self._p)
        )
        return table, scores, visits
