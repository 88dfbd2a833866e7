"""Each prior in symbols."""

from typing import NamedTuple

from bvs_core.datasets.dataset import Dataset
from bvs_core.priors import SVEN, Prior, SuSiE


class Formulas(NamedTuple):
    coefficient: str
    choose: str  # the first step of a draw
    size: str  # the second


def formulas(prior: Prior, data: Dataset) -> Formulas:
    chance = "w" if isinstance(prior, SVEN) else r"\pi"
    choose = rf"\gamma_j \sim \text{{Bernoulli}}({chance})"
    if isinstance(prior, SuSiE):
        return Formulas(
            r"\beta_j \sim N(0,\, c_j\tau^2), \qquad c_j \sim \text{Binomial}(K,\, 1/p)",
            r"j_1, \dots, j_K \sim \text{Uniform}\{1, \dots, p\}",
            r"b_k \sim N(0, \tau^2) \text{ is added to } \beta_{j_k}",
        )
    spike_slab = prior.spike_slab(data)
    if spike_slab.spike:
        return Formulas(
            r"\beta_j \sim (1-\pi)\,N(0, \sigma^2\varepsilon) + \pi\,N(0, \sigma^2\tau^2)",
            choose,
            r"\beta_j \sim N(0, \sigma^2\tau^2) \text{ if in, else } N(0, \sigma^2\varepsilon)",
        )
    slab = (
        r"\sigma^2/\lambda"
        if isinstance(prior, SVEN)
        else r"\sigma^2\tau^2"
        if spike_slab.scaled
        else r"\tau^2"
    )
    size = rf"\beta_j \sim N(0, {slab}) \text{{ if in, else }} 0"
    if spike_slab.zellner:
        slab = r"g\sigma^2 / x_j^\top x_j"
        size = r"\beta_\gamma \sim N(0,\, g\sigma^2 (X_\gamma^\top X_\gamma)^{-1}), \text{ the rest } 0"
    return Formulas(rf"\beta_j \sim (1-{chance})\,\delta_0 + {chance}\,N(0, {slab})", choose, size)
