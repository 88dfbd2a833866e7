"""Numbers as the frames write them, and as they travel to the browser."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Animation: TypeAlias = dict[
    str, Any
]  # what the player takes: "kind", "frames", and what that kind's stage needs
Frame: TypeAlias = dict[str, Any]  # "where" and "says", and what the stage draws


def probability(value: float) -> str:
    return "over 0.999" if value > 0.9995 else "under 0.001" if value < 0.0005 else f"{value:.3f}"


def rounded(values: ArrayLike, places: int = 4) -> Any:
    return np.round(np.asarray(values, dtype=float), places).tolist()
