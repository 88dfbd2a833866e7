"""Draws of the model size and of the hyperparameters that are learned, whatever the method."""

import numpy as np

from ...arrays import Floats
from ...hyperpriors import Beta, HyperG, InverseGamma
from ...parts import Part
from ...streams import stream
from ..base import BasePosterior

_ALTERNATIONS = 30


def parameter_draws(post: BasePosterior) -> dict[str, Floats]:
    """In step with the draws of the coefficients. σ² is in the user's units; SuSiE has nothing to draw."""
    if post.has(Part.CHAINS):
        return {name: series.ravel() for name, series in post.chains.parameters.items()}
    if post.problem is None:
        return {}
    if post.free is not post:
        found = parameter_draws(post.free)
        return found | {"model_size": found["model_size"] + len(post.data.always)}
    spike_slab, draws, rng = (
        post.problem.spike_slab,
        post.estimate.draws,
        stream(post.seed, "hyperparameters"),
    )
    size = np.diff(draws.slab.indptr).astype(float)
    found = {"model_size": size}
    if isinstance(spike_slab.pi, Beta):
        found["pi"] = rng.beta(spike_slab.pi.a + size, spike_slab.pi.b + (spike_slab.p - size))
    if isinstance(spike_slab.slab, InverseGamma):
        slab = draws.slab
        squares = post.working.fitted_squares(slab) if spike_slab.zellner else (slab * slab).sum(axis=1)
        pull = squares / (2 * draws.sigma2 if spike_slab.scaled else 2)
        found["g" if spike_slab.zellner else "tau2"] = _slab_variances(spike_slab.slab, size, pull, rng)
    if not spike_slab.known_sigma2:
        found["sigma2"] = draws.sigma2 * post.working.y_scale**2
    return found


def _slab_variances(prior: InverseGamma, size: Floats, pull: Floats, rng: np.random.Generator) -> Floats:
    """Given each draw's coefficients. The hyper-g prior's scale is random, so the two are drawn in turn."""
    scale = np.full(len(size), prior.scale)
    for _ in range(_ALTERNATIONS if isinstance(prior, HyperG) else 1):
        gamma = np.maximum(rng.standard_gamma(prior.shape + size / 2), 1e-100 * (scale + pull))
        slab = (scale + pull) / gamma
        scale = rng.standard_gamma(1 + prior.shape, len(size)) / (1 + 1 / slab)
    return slab
