"""The prior and the posterior of each learned hyperparameter, in the same units."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ...arrays import Floats
from ...hyperpriors import Beta, InverseGamma
from ..base import BasePosterior
from .parameter_draws import parameter_draws


class Learned(NamedTuple):
    symbol: str
    meaning: str
    prior: Beta | InverseGamma | None  # on the working scale; None for the improper 1/σ²
    draws: Floats
    unit: float = 1.0  # takes the prior's scale to that of the draws

    def prior_below(self, values: Floats) -> Floats:
        """A proper prior's distribution function, in the units of the draws."""
        assert self.prior is not None
        return self.prior.law.cdf(values / self.unit)


def learned_parameters(post: BasePosterior) -> dict[str, Learned]:
    """Whichever of pi, tau2, g and sigma2 have a posterior. σ² is in the user's units."""
    if post.problem is None:
        return {}
    spike_slab, draws, found = post.problem.spike_slab, parameter_draws(post), {}
    if isinstance(spike_slab.pi, Beta):
        found["pi"] = Learned("π", "inclusion probability", spike_slab.pi, draws["pi"])
    if isinstance(spike_slab.slab, InverseGamma):
        key, symbol, meaning = (
            ("g", "g", "slab factor") if spike_slab.zellner else ("tau2", "τ²", "slab variance")
        )
        found[key] = Learned(symbol, meaning, spike_slab.slab, draws[key])
    if not isinstance(spike_slab.sigma2, float):
        found["sigma2"] = Learned(
            "σ²", "noise variance", spike_slab.sigma2, draws["sigma2"], post.working.y_scale**2
        )
    return found


def pi_below(post: BasePosterior, prior: Beta, values: Floats) -> Floats:
    """π's posterior distribution function: Beta(a + k, b + p − k), averaged over the model size k."""
    post = post.free
    assert post.model_size is not None
    weights = post.model_size.to_numpy()
    k = np.flatnonzero(weights > 1e-12)
    return special.betainc(prior.a + k, prior.b + (post.data.p - k), values[:, None]) @ weights[k]
