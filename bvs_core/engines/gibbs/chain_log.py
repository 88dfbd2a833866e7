"""What the two Gibbs samplers share: the priors of π and τ², a sweep's outcome, and a chain's log."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled_inside
from ..output.estimate import Sums

WORK_A_CALL = 50_000_000  # rough operations before a kernel returns, so that it can be stopped
NOBODY = -1


class Hyperpriors(NamedTuple):
    """π ~ Beta(a, b), and the slab's variance ~ InverseGamma(shape, scale), where they are learned."""

    learns_pi: bool
    a: float
    b: float
    learns_slab: bool
    shape: float
    scale: float
    hyper_g: bool  # the scale is then drawn too


class Hyperparameters(NamedTuple):
    pi: float
    slab: float  # τ² or g where it is learned, and else a fixed factor on the slab's variance
    sigma2: float


class Sweep(NamedTuple):
    """Where a chain stands, and how its latest sweep went. Sweeps count from 1."""

    number: int
    given: Hyperparameters  # while the indicators were drawn
    drawn: Hyperparameters  # after that
    sigma2_scale: float = 0.0  # of the inverse gamma that σ² was drawn from
    slab_scale: float = 0.0  # and of that for the slab's variance
    leaving: int = NOBODY  # the two sides of the swap move
    entering: int = NOBODY


class ChainLog(NamedTuple):
    """The sweeps of the burn-in are stored too, but left out of the sums."""

    burn_in: int
    thin: int
    size: Ints  # these four have a cell for each stored sweep
    pi: Floats
    slab: Floats
    sigma2: Floats
    sums: Sums
    checkpoints: Ints  # sweeps after which `sums.inclusion` is copied into
    snapshots: Floats


@compiled_inside
def is_stored(log: ChainLog, sweep: int) -> bool:
    return (sweep - log.burn_in) % log.thin == 0


@compiled_inside
def store(log: ChainLog, sweep: Sweep, size: int) -> int:
    """Write down a sweep that `is_stored`. Returns its row."""
    row = (sweep.number - 1) // log.thin
    log.size[row] = size
    log.pi[row], log.slab[row], log.sigma2[row] = sweep.drawn
    for at in range(len(log.checkpoints)):
        if log.checkpoints[at] == sweep.number:
            for j in range(len(log.sums.inclusion)):
                log.snapshots[at, j] = log.sums.inclusion[j]
    return row


@compiled_inside
def draw_pi(priors: Hyperpriors, k: int, p: int, rng: np.random.Generator) -> float:
    """π | γ ~ Beta(a + k, b + p − k)."""
    inside, outside = rng.standard_gamma(priors.a + k), rng.standard_gamma(priors.b + (p - k))
    return inside / (inside + outside)
