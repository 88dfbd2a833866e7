"""Names for the array types in signatures."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.floating[Any]]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Matrix: TypeAlias = Any  # a two-dimensional ndarray or scipy.sparse array
Progress: TypeAlias = Callable[[float], object]  # told the share done; raises to stop the work
