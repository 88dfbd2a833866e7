"""Draws of the model size and of the hyperparameters that are learned, whatever the method."""

import numpy as np

from ...arrays import Floats
from ...hyperpriors import Beta, InverseGamma
from ...parts import Part
from ...streams import stream
from ..base import BasePosterior


def parameter_draws(post: BasePosterior) -> dict[str, Floats]:
    """In step with the draws of the coefficients. σ² is in the user's units; SuSiE has nothing to draw."""
    if post.has(Part.CHAINS):
        return {name: series.ravel() for name, series in post.chains.parameters.items()}
    if post.problem is None:
        return {}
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
        scale = spike_slab.slab.scale + squares / (2 * draws.sigma2 if spike_slab.scaled else 2)
        gamma = np.maximum(rng.standard_gamma(spike_slab.slab.shape + size / 2), 1e-100 * scale)
        found["g" if spike_slab.zellner else "tau2"] = scale / gamma
    if not spike_slab.known_sigma2:
        found["sigma2"] = draws.sigma2 * post.working.y_scale**2
    return found
