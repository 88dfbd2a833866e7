"""Independent random streams of one seed, so that no use of randomness shifts another."""

import numbers
import zlib

import numpy as np

from .errors import InputError, quoted


def stream(seed: int, purpose: str, index: int = 0) -> np.random.Generator:
    return np.random.default_rng(
        np.random.SeedSequence(seed, spawn_key=(zlib.crc32(purpose.encode()), index))
    )


def checked_seed(seed: object) -> int:
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral) or int(seed) < 0:
        raise InputError(f"seed must be a whole number of at least 0, not {quoted(seed)}.")
    return int(seed)
