"""Rows of XᵀX for a chain, computed when a variable first enters its model."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...datasets.working import Working
from ...jit import compiled_inside
from .chain_log import NOBODY

_CELLS = 1_500_000  # a chain


class GramCache(NamedTuple):
    """The oldest row makes way for a new one."""

    columns: Floats  # Xᵀ
    rows: Floats
    slot: Ints  # of each variable
    owner: Ints  # of each slot
    oldest: Ints  # one cell


def gram_cache(design: Working) -> GramCache:
    p, oldest = design.p, np.zeros(1, np.int64)
    if design.has_gram:
        every = np.arange(p, dtype=np.int64)
        return GramCache(np.empty((p, 0)), design.gram, every, every, oldest)
    slots = max(_CELLS // p, 8)
    slot, owner = (np.full(count, NOBODY, np.int64) for count in (p, slots))
    return GramCache(design.dense(), np.empty((slots, p)), slot, owner, oldest)


@compiled_inside
def slot_of(cache: GramCache, j: int) -> int:
    """Where the row of variable j is, once it has been computed."""
    if cache.slot[j] == NOBODY:
        slot = cache.oldest[0]
        cache.oldest[0] = (slot + 1) % len(cache.owner)
        if cache.owner[slot] != NOBODY:
            cache.slot[cache.owner[slot]] = NOBODY
        cache.owner[slot], cache.slot[j] = j, slot
        own = cache.columns[j]
        for column in range(len(cache.slot)):
            other, total = cache.columns[column], 0.0
            for row in range(len(own)):
                total += own[row] * other[row]
            cache.rows[slot, column] = total
    return cache.slot[j]
