"""The one family that the shrinkage priors reduce to."""

from dataclasses import dataclass

from ...hyperpriors import Gamma, HalfCauchy


@dataclass(frozen=True)
class ScaleMixture:
    """βⱼ ~ N(0, σ² t wⱼ) with p(σ²) ∝ 1/σ², a global variance t and a local one wⱼ.

    The horseshoe has t = τ² and √wⱼ ~ half-Cauchy(0, 1). The LASSO has t = 1/λ² and wⱼ ~ Exponential(rate ½).
    """

    horseshoe: bool
    setting: float | Gamma | HalfCauchy  # τ or λ, or the prior of τ or λ²

    @property
    def name(self) -> str:
        return "tau" if self.horseshoe else "lam"

    @property
    def typical(self) -> float:
        """t, or where it is learned, a value in the middle of its prior."""
        if isinstance(self.setting, Gamma):
            return self.setting.rate / self.setting.shape
        if isinstance(self.setting, HalfCauchy):
            return self.setting.scale**2
        return self.setting**2 if self.horseshoe else self.setting**-2
