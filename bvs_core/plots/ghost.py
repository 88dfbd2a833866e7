"""An earlier result, drawn faintly behind the present one."""

from typing import NamedTuple

import numpy as np

from ..arrays import Ints
from ..datasets.dataset import Dataset
from ..posterior.posterior import Posterior
from . import style

FILL = style.translucent(style.GREY, 0.35)


class Ghost(NamedTuple):
    post: Posterior
    name: str  # in the legend

    def matched(self, data: Dataset, positions: Ints) -> tuple[Ints, Ints]:
        """Which of these variables of `data` it has too, by name, and where they are in its own data."""
        own = self.post.data.index.get_indexer([data.names[j] for j in positions])
        return np.flatnonzero(own >= 0), own[own >= 0]
