"""log and exp as plain arithmetic, good to rounding error.

A loop that calls the C library handles one number at a time. With these it handles four or eight.
"""

import math

import numpy as np

from ...jit import compiled_inside

_LOG_2 = math.log(2)
_ROOT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))
_MANTISSA, _BIAS = 52, 1023  # of a double: its bits after the point, and what is added to its exponent


@compiled_inside
def log(x: float) -> float:
    """For a positive, finite x. With x = 2ᵉm, and m near 1, log m = 2 artanh((m − 1)/(m + 1))."""
    bits = np.float64(x).view(np.int64)
    exponent = (bits - _ROOT_HALF_BITS) >> _MANTISSA
    m = np.int64(bits - (exponent << _MANTISSA)).view(np.float64)
    s = (m - 1) / (m + 1)
    z = s * s
    series = 1 / 11 + z * (1 / 13 + z * (1 / 15 + z * (1 / 17 + z * (1 / 19))))
    series = 1 + z * (1 / 3 + z * (1 / 5 + z * (1 / 7 + z * (1 / 9 + z * series))))
    return np.int32(exponent) * _LOG_2 + 2 * s * series


@compiled_inside
def exp(x: float) -> float:
    """With x held to ±700. With x = k log 2 + r, exp x is 2ᵏ times a short series in r."""
    x = min(max(x, -700.0), 700.0)
    k = np.floor(x * (1 / _LOG_2) + 0.5)
    r = x - k * _LOG_2
    series = 1 / 362880 + r * (1 / 3628800 + r * (1 / 39916800 + r * (1 / 479001600)))
    series = 1 / 120 + r * (1 / 720 + r * (1 / 5040 + r * (1 / 40320 + r * series)))
    series = 1 + r * (1 + r * (1 / 2 + r * (1 / 6 + r * (1 / 24 + r * series))))
    return series * np.int64((np.int64(np.int32(k)) + _BIAS) << _MANTISSA).view(np.float64)
