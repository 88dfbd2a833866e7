"""From PIPs to a list of variables, with the number of them that is expected to be false."""

from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from ..arrays import Bools, Floats
from ..errors import InputError
from ..settings import PROBABILITY, Setting, Slider

THRESHOLD = Setting(
    "PIP threshold",
    "A variable is selected when its PIP is above this.",
    domain=PROBABILITY,
    slider=Slider(0.05, 0.99, 0.01),
)
FDR = Setting(
    "False discovery rate",
    "Select as many of the highest PIPs as keeps the expected share of false picks under this.",
    domain=PROBABILITY,
    slider=Slider(0.01, 0.5, 0.01),
)


class Rule(NamedTuple):
    threshold: float = 0.5
    fdr: float | None = None  # in place of the threshold

    @classmethod
    def of(cls, threshold: float | None, fdr: float | None) -> Self:
        if threshold is not None and fdr is not None:
            raise InputError("Give a threshold or a false discovery rate (fdr), not both.")
        if fdr is not None:
            return cls(fdr=FDR.checked("fdr", fdr))
        return cls() if threshold is None else cls(THRESHOLD.checked("threshold", threshold))

    def picks(self, pip: Floats) -> Bools:
        """Equal PIPs go in together or not at all."""
        if self.fdr is None:
            return pip > self.threshold
        ranked = np.sort(pip)[::-1]
        rates = np.cumsum(1 - ranked) / np.arange(1, len(pip) + 1)
        can_stop = np.flatnonzero((rates < self.fdr) & (ranked > np.append(ranked[1:], -1)))
        return pip >= ranked[can_stop[-1]] if len(can_stop) else np.zeros(len(pip), bool)

    def cut(self, pip: Floats) -> float:
        """A PIP that parts the picks from the rest."""
        if self.fdr is None:
            return self.threshold
        picked = self.picks(pip)
        return float(pip[picked].min(initial=1) + pip[~picked].max(initial=0)) / 2


class Selection(NamedTuple):
    variables: tuple[str, ...]  # the highest PIP first
    expected_false: float  # the sum of 1 − PIP over them

    @property
    def fdr(self) -> float:
        """The expected share of them that is false."""
        return self.expected_false / max(len(self.variables), 1)


def select(pip: pd.Series, rule: Rule) -> Selection:
    picked = pip[rule.picks(pip.to_numpy())].sort_values(ascending=False, kind="stable")
    return Selection(tuple(picked.index), float((1 - picked).sum()))
