"""Data and a prior over models, brought into the form that `scoring` describes."""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from ..datasets.working import Working
from ..spike_slab import SpikeSlab
from .scoring import Family, Level, level_at


class Problem:
    """`design` is the data whitened by (I + εXXᵀ)^(−½), on which the mixture is a point mass."""

    def __init__(self, working: Working, belief: SpikeSlab) -> None:
        self.working, self.belief, self.p = working, belief, working.p
        self.design = working
        if belief.spike:
            values, rows, y = working.spectrum
            self.whitening = np.sqrt(1 + belief.spike * values)
            self.design = Working([(rows / self.whitening).T], y / self.whitening, False, False)
        shape, scale = belief.noise_prior
        ridge = np.zeros(self.p) if belief.zellner else 1 / belief.slab_by_variable
        size_prior = belief.size_log_prior
        if belief.zellner:
            size_prior[working.m :] = -np.inf
        self.family = Family(
            xty=self.design.xty,
            squares=self.design.squares,
            yy=self.design.yy,
            ridge=ridge,
            bonus=belief.variable_log_odds + (0 if belief.zellner else 0.5 * np.log(ridge)),
            size_prior=size_prior,
            zellner=belief.zellner,
            offset=2.0 * scale,
            power=shape + working.m / 2,
            spike=belief.spike,
        )

    @property
    def slab_factor(self) -> float:
        """The part of a fixed slab variance that is not in the family's ridge: g, or else 1."""
        return float(self.belief.slab_by_variable[0]) if self.belief.zellner else 1.0

    @cached_property
    def level(self) -> Level:
        """The level, where there is only one."""
        sigma2 = self.belief.known_sigma2
        return level_at(self.family, self.slab_factor / (1 if self.belief.scaled else sigma2), sigma2)

    @property
    def twins(self) -> list[tuple[Ints, Floats]]:
        """Groups of variables that neither the data nor the prior tell apart."""
        family = self.family
        return [
            (group, signs)
            for group, signs in self.working.twins
            if not np.ptp(family.bonus[group]) and not np.ptp(family.ridge[group])
        ]

    def share_among_twins(self, pips: Floats) -> None:
        """Give twins their average, along the last axis."""
        for group, _ in self.twins:
            pips[..., group] = pips[..., group].mean(axis=-1, keepdims=True)
