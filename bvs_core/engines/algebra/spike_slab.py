"""The one family that every prior over models reduces to."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import betaln, expit, gammaln, logit

from ...arrays import Floats, Ints
from ...hyperpriors import Beta, InverseGamma
from .model_prior import ModelPrior


@dataclass(frozen=True, eq=False)
class SpikeSlab:
    """βⱼ = γⱼ bⱼ + uⱼ, with γⱼ ~ Bernoulli(pi), bⱼ ~ N(0, σ² slab) and uⱼ ~ N(0, σ² spike).

    An array gives each variable its own value. `scaled=False` drops σ² from the slab.
    `zellner=True` makes b ~ N(0, σ² slab G⁻¹), so that slab is g. `max_size` rules out larger models.
    """

    p: int
    pi: float | Floats | Beta
    slab: float | Floats | InverseGamma
    sigma2: float | InverseGamma | None  # None: p(σ²) ∝ 1/σ²
    scaled: bool = True
    spike: float = 0.0
    zellner: bool = False
    max_size: int | None = None
    bic: bool = False  # models are scored by BIC, which a g-prior with g = n approaches
    tilt: Floats | None = None  # the log of a factor on each model that holds the variable

    def largest(self, m: int) -> int:
        """The largest model allowed. The g-prior's stops short of the m degrees of freedom."""
        return min(self.p, self.max_size or self.p, m - 1 if self.zellner else self.p)

    def among(self, columns: Ints) -> "SpikeSlab":
        """The prior of these variables, given that the others are out."""
        pi, slab = self.pi, self.slab if self.slab_learned else self.slab_by_variable[columns]
        pi = Beta(pi.a, pi.b + self.p - len(columns)) if isinstance(pi, Beta) else self.inclusion[columns]
        return replace(
            self, p=len(columns), pi=pi, slab=slab, tilt=None if self.tilt is None else self.tilt[columns]
        )

    @property
    def inclusion(self) -> Floats:
        """π or its mean, before any `tilt` or limit."""
        pi = self.pi
        return np.full(self.p, pi.a / (pi.a + pi.b) if isinstance(pi, Beta) else pi)

    @property
    def noise_prior(self) -> tuple[float, float]:
        """Shape and scale of the prior on σ², where it is unknown."""
        return (self.sigma2.shape, self.sigma2.scale) if isinstance(self.sigma2, InverseGamma) else (0.0, 0.0)

    @property
    def known_sigma2(self) -> float:
        """σ² where it is known, else 0."""
        return self.sigma2 if isinstance(self.sigma2, float) else 0.0

    @property
    def slab_learned(self) -> bool:
        return isinstance(self.slab, InverseGamma)

    @property
    def sigma2_in_ridge(self) -> bool:
        """Whether σ² is unknown and cannot be integrated out, because the slab does not scale with it."""
        return not self.scaled and not self.known_sigma2

    @property
    def needs_grid(self) -> bool:
        """Whether a model's marginal likelihood has no closed form."""
        return self.slab_learned or self.sigma2_in_ridge

    @property
    def slab_by_variable(self) -> Floats:
        """The fixed slab variances; ones where a common variance is learned."""
        return np.full(self.p, 1.0 if isinstance(self.slab, InverseGamma) else self.slab)

    @property
    def variable_log_odds(self) -> Floats:
        """A model's log prior is the sum of these over its variables, plus `size_log_prior[k]`."""
        tilt = np.zeros(self.p) if self.tilt is None else self.tilt
        return (
            tilt if isinstance(self.pi, Beta) else tilt + np.log(self.inclusion) - np.log1p(-self.inclusion)
        )

    @property
    def size_log_prior(self) -> Floats:
        """For k = 0, …, p: what integrating π out adds, relative to the empty model."""
        if not isinstance(self.pi, Beta):
            return np.zeros(self.p + 1)
        k = np.arange(self.p + 1)
        log_prior = betaln(self.pi.a + k, self.pi.b + (self.p - k))
        return log_prior - log_prior[0]

    def dependent(self, m: int) -> ModelPrior | None:
        """The prior over models, unless its indicators are independent."""
        if not isinstance(self.pi, Beta) and self.largest(m) == self.p:
            return None
        each = 0.0 if isinstance(self.pi, Beta) else float(logit(self.inclusion[0]))
        by_size = self.size_log_prior + each * np.arange(self.p + 1)
        by_size[self.largest(m) + 1 :] = -np.inf
        return ModelPrior(by_size, np.zeros(self.p) if self.tilt is None else self.tilt)

    def allowed_inclusion(self, m: int) -> Floats:
        """Each variable's prior probability of being in, with any `tilt` and without the models ruled out."""
        if self.tilt is None and self.largest(m) == self.p:
            return self.inclusion
        return joint.inclusion if (joint := self.dependent(m)) else expit(self.variable_log_odds)

    def chance_of_none(self, members: Ints, m: int) -> float:
        """The prior probability that all these variables are out."""
        if joint := self.dependent(m):
            return joint.chance_of_none(members)
        return float(np.prod(1 - self.allowed_inclusion(m)[members]))

    def sizes(self, m: int) -> Floats:
        """The prior probability of k = 0, …, p."""
        if joint := self.dependent(m):
            return joint.sizes
        probability = np.ones(1)
        for log_odds, count in zip(*np.unique(self.variable_log_odds, return_counts=True), strict=True):
            k = np.arange(count + 1)
            logs = log_odds * k - gammaln(k + 1) - gammaln(count - k + 1)
            probability = np.convolve(probability, np.trim_zeros(np.exp(logs - logs.max()), "b"))
            probability /= probability.sum()
        return np.pad(probability, (0, self.p + 1 - len(probability)))
