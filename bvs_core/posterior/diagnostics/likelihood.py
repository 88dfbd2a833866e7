"""Whether Gaussian noise of one variance suits the data, and whether a few rows decide the selection."""

import math

import numpy as np
from scipy.special import stdtr

from ...arrays import Floats, Ints
from ...datasets.dataset import Dataset
from ...errors import listed, shortened
from ...formats import number
from ...parts import Part
from ..base import BasePosterior
from .caution import Caution, Remedy
from .influence import decisive_rows

_SKEWED = 1.0
_BY_CHANCE = 1e-4  # that Gaussian noise gives so large an outlier in any row
_WEIGHTY = 0.05  # an outlier's share of the residual sum of squares
_SMALL_COUNTS = 10  # the median
_MOST_SELECTED = 50


def _two_values(y: Floats) -> bool:
    return bool(((y == y.min()) | (y == y.max())).all())


def response_note(data: Dataset) -> str | None:
    y, name = data.y, shortened(data.response)
    if _two_values(y):
        return (
            f"{name} takes only two values, and is fitted as if its noise were Gaussian. The PIPs are a fair "
            "guide if both values are common, but the intervals and predictions ignore that it has only two."
        )
    if y.min() >= 0 and not (y % 1).any() and np.median(y) <= _SMALL_COUNTS:
        return (
            f"{name} looks like a count, and is fitted as if its noise were Gaussian with one variance. "
            "Counts usually vary more where they are larger, so consider the logarithm of y."
        )
    return None


def cautions(post: BasePosterior) -> list[Caution]:
    working, data = post.working, post.data
    selected = (
        np.flatnonzero(post.estimate.moments.pip > 0.5) if post.has(Part.INCLUSION) else np.zeros(0, int)
    )
    selected = selected if len(selected) <= min(_MOST_SELECTED, working.m - 10) else selected[:0]
    residuals = working.y - working.times(post.estimate.moments.mean)
    signs = () if _two_values(data.y) else (_skewed(residuals), _outlying(data, residuals, len(selected)))
    odd = ", and ".join(filter(None, signs))
    resting = _resting(post, selected)
    if not (odd or resting):
        return []
    # One caution, since the two have one cause and one remedy.
    doubt = (
        f"{odd[0].upper()}{odd[1:]}. The model assumes Gaussian noise, so its PIPs can mislead."
        if odd
        else ""
    )
    if odd and _logarithm_helps(post, selected, residuals):
        advice, remedy = "Try the logarithm of y.", Remedy("Fit the logarithm of y", {"log_y": True})
    else:
        advice, remedy = (
            "Check the data for mistakes, and see whether the result holds without odd rows.",
            None,
        )
    return [Caution(" ".join(filter(None, (doubt, resting, advice))), remedy)]


def _skewness(residuals: Floats) -> float:
    centred = residuals - residuals.mean()
    return float((centred**2 @ centred) / len(centred) / max(centred.var(), 1e-200) ** 1.5)


def _skewed(residuals: Floats) -> str | None:
    skewness = _skewness(residuals)
    if abs(skewness) < max(_SKEWED, 4 * math.sqrt(6 / len(residuals))):
        return None
    return f"the residuals are strongly skewed (skewness {number(skewness, '.1f')})"


def _outlying(data: Dataset, residuals: Floats, size: int) -> str | None:
    """Each residual is measured against the spread of the others."""
    centred, freedom = residuals - residuals.mean(), data.n - size - 2
    row, total = int(np.abs(centred).argmax()), centred @ centred
    own = centred[row] ** 2 * data.n / (data.n - 1)
    if freedom < 5 or own <= _WEIGHTY * total:
        return None
    t = math.sqrt(own * freedom / max(total - own, 1e-12 * total))
    if 2 * data.n * stdtr(freedom, -t) > _BY_CHANCE:
        return None
    return f"the response in {data.places.named([row])} lies {t:,.0f} standard deviations from the fit"


def _resting(post: BasePosterior, selected: Ints) -> str:
    found = decisive_rows(post.working, selected) if len(selected) else {}
    if not (decisive := {j: rows for j, rows in found.items() if post.data.names[j] not in post.data.always}):
        return ""
    pairs = [(shortened(post.data.names[j]), post.data.places.named(rows)) for j, rows in decisive.items()]
    (first, its_rows), *others = pairs
    parts = [
        f"The selection of {first} rests on {its_rows}",
        *(f"that of {name} on {rows}" for name, rows in others),
    ]
    return f"{listed(parts, 5)}."


def _logarithm_helps(post: BasePosterior, selected: Ints, residuals: Floats) -> bool:
    data, skewness = post.data, _skewness(residuals)
    if data.is_logged or data.truth is not None or not data.can_be_logged or skewness <= 0:
        return False
    columns = np.vstack([post.working.columns(selected), np.ones(data.n)]).T
    y = data.logged().y
    return abs(_skewness(y - columns @ np.linalg.lstsq(columns, y)[0])) < skewness
