"""Seeded data sets for the accuracy benchmark: easy ones, any that the sliders allow, and traps."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

import bvs_core as bvs
from bvs_core.datasets.dataset import Dataset
from bvs_core.streams import stream

_STRUCTURES = ("ar1", "equicorrelated", "blocks", "genotypes")


class Case(NamedTuple):
    data: Dataset
    effects: list[int]  # the positions of the true ones
    is_planted: bool = False  # they are strong enough that any right fit selects them


def _simulated(data: Dataset) -> Case:
    assert data.truth is not None
    return Case(data, np.flatnonzero(data.truth.to_numpy()).tolist())


def easy(seed: int) -> Case:
    """Many rows, few columns, little correlation."""
    rng = stream(seed, "easy")
    n, p, effects = int(rng.integers(100, 500)), int(rng.integers(8, 23)), int(rng.integers(0, 5))
    return _simulated(bvs.simulate(n, p, rng.uniform(0.02, 0.3), effects, rng.uniform(0, 0.5), seed))


def sliders(seed: int) -> Case:
    rng = stream(seed, "sliders")
    n, p = (int(np.exp(rng.uniform(np.log(low), np.log(high)))) for low, high in ((30, 500), (10, 200)))
    effects, phi = (
        min(int(rng.integers(0, 21)), p // 2),
        float(np.exp(rng.uniform(np.log(0.02), np.log(0.9)))),
    )
    shape = {"structure": _STRUCTURES[seed % 4], "spread": bool(rng.integers(2))}
    return _simulated(bvs.simulate(n, p, phi, effects, rng.choice([0, 0.5, 0.9, 0.97]), seed, **shape))  # type: ignore[arg-type]


def _together(seed: int, n: int, p: int, groups: int, strength: float) -> Case:
    """In each group, the last column is the others' sum and a little more, and y follows that little."""
    rng, size = stream(seed, "together"), 2 + seed % 3
    X, chosen = rng.standard_normal((n, p)), rng.choice(p, 2 + groups * size, replace=False)
    y = X[:, chosen[:2]].sum(axis=1) + rng.standard_normal(n)
    for group in chosen[2:].reshape(groups, size):
        little = rng.standard_normal(n)
        X[:, group[-1]] = X[:, group[:-1]].sum(axis=1) + 0.25 * little
        y += strength * little
    return Case(bvs.Dataset(X, y), chosen.tolist(), is_planted=p > 22)


def _two_sums(seed: int) -> Case:
    """Two decoys each resemble the sum of two effects, so they enter first and keep those out."""
    rng = stream(seed, "two sums")
    X = rng.standard_normal((250, 20))
    signal = X[:, 0] + X[:, 1]
    X[:, 2] = signal / 2 + X[:, 3] * 0.7
    X[:, 3] = signal - X[:, 2] + rng.uniform(0.2, 0.5) * rng.standard_normal(250)
    return Case(bvs.Dataset(X, 0.6 * signal + rng.standard_normal(250)), [0, 1])


def trap(seed: int) -> Case:
    p = int(stream(seed, "trap").integers(70, 221))
    match seed % 5:
        case 0:
            return _together(seed, 250, p, 1, 1.5)
        case 1:
            return _together(seed, 250, p, 2, 1.5)
        case 2:
            return _together(seed, 200, 200 + p, 1, 2.5)
        case 3:  # weak, so that neither mode has all the weight
            return _together(seed, 250, 20, 1, 0.35)
    return _two_sums(seed)


KINDS: dict[str, Callable[[int], Case]] = {"Easy": easy, "Sliders": sliders, "Traps": trap}
