"""Names for the leading PIPs, where there are too many variables for an axis to name."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Ints
from ...posterior.posterior import Posterior
from .. import style
from ..style import Spec
from ..variables import highest

_MOST_LABELS = 6
_LONGEST = 14
_LOWEST, _HIGHEST = 0.1, 0.96
# As shares of the axes on a phone, where the text takes most room.
_LETTER, _LINE, _GAP, _RADIUS = 0.027, 0.12, 0.035, 0.015
_SHIFTS = sorted(np.arange(-12, 5) * 0.55 * _LINE, key=abs)
_LEADER: Spec = {
    "showarrow": True,
    "arrowhead": 0,
    "arrowwidth": 1,
    "arrowcolor": style.GREY,
    "standoff": 5,
    "axref": "x",
    "ayref": "y",
}


class _Place(NamedTuple):
    left: float
    right: float
    y: float

    def meets(self, other: "_Place") -> bool:
        return abs(self.y - other.y) < _LINE and self.left < other.right and other.left < self.right


def pip_labels(post: Posterior, shown: Ints) -> list[Spec]:
    """Each name takes the nearest place clear of the points `shown`, the prior's line and other names.

    One that has no such place is left out.
    """
    pip, prior, p = post.pip.to_numpy(), post.prior_inclusion.to_numpy(), post.data.p
    across, up = (shown + 1) / p, pip[shown]
    labels: list[Spec] = []
    taken: list[_Place] = []
    for j in highest(pip, _MOST_LABELS):
        if pip[j] < _LOWEST:
            break
        name, x = post.data.names[j], (j + 1) / p
        for place in _places(x, pip[j], _LETTER * min(len(name), _LONGEST)):
            level = across[abs(up - place.y) < 0.6 * _LINE]
            covered = (place.left - _RADIUS < level) & (level < place.right + _RADIUS)
            if covered.any() or abs(prior[j] - place.y) < _LINE / 2 or any(map(place.meets, taken)):
                continue
            anchor, end = ("left", place.left) if place.left > x else ("right", place.right)
            text = style.plain(name, _LONGEST)
            labels.append(style.label(text, j + 1, pip[j], ax=end * p, ay=place.y, xanchor=anchor, **_LEADER))
            taken.append(place)
            break
    return labels


def _places(x: float, pip: float, width: float) -> Iterator[_Place]:
    """To the right and the left of a point, inside the plot, nearest first."""
    for shift in _SHIFTS:
        y = min(pip, _HIGHEST) + shift
        for left in (x + _GAP, x - _GAP - width):
            if _LOWEST <= y <= _HIGHEST and 0 <= left <= 1 - width:
                yield _Place(left, left + width, y)
