"""What either Gibbs sampler writes down as one chain runs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...jit import compiled_inside

WORK_A_CALL = 50_000_000  # rough operations before a kernel returns, so that it can be stopped


# What a tape holds of each variable in a sweep. BETA is the single-site sampler's, SWAP the collapsed one's.
LOG_ODDS, CHANCE, UNIFORM, MEAN, SD, TOTAL, BETA, SWAP = range(8)
# And of the sweep: the values that its updates are conditional on, and the two sides of its swap.
PI, SLAB, SIGMA2, LEAVING, ENTERING = range(5)


class Tape(NamedTuple):
    """Every update of some sweeps after the burn-in. An ordinary fit's tape has no sweeps."""

    sweeps: Ints
    updates: Floats  # sweep × variable × LOG_ODDS…SWAP; TOTAL is the sum of the chances so far
    given: Floats  # sweep × PI…ENTERING


def blank_tape(sweeps: Sequence[int] | Ints, p: int) -> Tape:
    count = len(sweeps)
    return Tape(
        np.array(sweeps, np.int64), np.zeros((count, p, SWAP + 1)), np.full((count, ENTERING + 1), -1.0)
    )


class ChainLog(NamedTuple):
    """Sweeps count from 1. Those in the burn-in are stored too, but left out of the sums."""

    burn_in: int
    thin: int
    last_sweep: int
    parameters: Floats  # a row for each stored sweep: k, π, τ², σ²
    sums: Floats  # by variable, the columns of `posterior.estimate.Moments.from_sums`
    checkpoints: Ints  # sweeps after which the PIP sums are copied into
    snapshots: Floats
    tape: Tape


@compiled_inside
def stored_at(log: ChainLog, sweep: int) -> int:
    """The row that stores this sweep, or -1."""
    return -1 if (sweep - log.burn_in) % log.thin else (sweep - 1) // log.thin


@compiled_inside
def taped_at(tape: Tape, sweep: int) -> int:
    """The row of the tape that takes this sweep, or -1."""
    for at in range(len(tape.sweeps)):
        if tape.sweeps[at] == sweep:
            return at
    return -1


@compiled_inside
def note_checkpoint(log: ChainLog, sweep: int) -> None:
    for at in range(len(log.checkpoints)):
        if log.checkpoints[at] == sweep:
            for j in range(len(log.sums)):
                log.snapshots[at, j] = log.sums[j, 0]


@compiled_inside
def draw_pi(prior: tuple[float, float], k: int, p: int, rng: np.random.Generator) -> float:
    """π | γ ~ Beta(a + k, b + p − k)."""
    inside, outside = rng.standard_gamma(prior[0] + k), rng.standard_gamma(prior[1] + (p - k))
    return inside / (inside + outside)
