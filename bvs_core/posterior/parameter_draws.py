"""Draws of the model size and of the hyperparameters that are learned, whatever the method."""

from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats
from ..hyperpriors import Beta, InverseGamma
from ..streams import stream
from .traces import Chains

if TYPE_CHECKING:
    from .posterior import Posterior


def parameter_draws(post: "Posterior") -> dict[str, Floats]:
    """In step with the draws of the coefficients. σ² is in the user's units; SuSiE has nothing to draw."""
    if isinstance(post.trace, Chains):
        return {name: series.ravel() for name, series in post.trace.parameters.items()}
    if post.problem is None:
        return {}
    belief, draws, rng = post.problem.belief, post.estimate.draws, stream(post.seed, "hyperparameters")
    size = np.diff(draws.slab.indptr).astype(float)
    found = {"model_size": size}
    if isinstance(belief.pi, Beta):
        found["pi"] = rng.beta(belief.pi.a + size, belief.pi.b + (belief.p - size))
    if isinstance(belief.slab, InverseGamma):
        slab = draws.slab
        squares = post.working.fitted_squares(slab) if belief.zellner else (slab * slab).sum(axis=1)
        scale = belief.slab.scale + squares / (2 * draws.sigma2 if belief.scaled else 2)
        gamma = np.maximum(rng.standard_gamma(belief.slab.shape + size / 2), 1e-100 * scale)
        found["g" if belief.zellner else "tau2"] = scale / gamma
    if not belief.known_sigma2:
        found["sigma2"] = draws.sigma2 * post.working.y_scale**2
    return found
