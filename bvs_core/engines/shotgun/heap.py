"""Keep the best few of a stream of scored items."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled_inside


class Heap(NamedTuple):
    """The lowest score stands first."""

    scores: Floats
    items: Ints
    size: Ints  # one cell


def empty_heap(capacity: int) -> Heap:
    return Heap(np.empty(capacity), np.empty(capacity, np.int64), np.zeros(1, np.int64))


@compiled_inside
def entry_score(heap: Heap) -> float:
    """What a new item has to beat."""
    return heap.scores[0] if heap.size[0] == len(heap.scores) else -math.inf


@compiled_inside
def offer(heap: Heap, score: float, item: int) -> None:
    scores, items, at = heap.scores, heap.items, heap.size[0]
    if at < len(scores):
        heap.size[0] += 1
        while at > 0 and scores[(at - 1) // 2] > score:
            parent = (at - 1) // 2
            scores[at], items[at], at = scores[parent], items[parent], parent
    elif score > scores[0]:
        at = 0
        while 2 * at + 1 < len(scores):
            child = 2 * at + 1
            child += child + 1 < len(scores) and scores[child + 1] < scores[child]
            if scores[child] >= score:
                break
            scores[at], items[at], at = scores[child], items[child], child
    else:
        return
    scores[at], items[at] = score, item
