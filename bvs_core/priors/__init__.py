"""What you believe before the data, a file for each prior. Its numbers are on the working scale of `fit`."""

from .bayesian_lasso import BayesianLasso
from .continuous_mixture import ContinuousMixture
from .g_prior import GPrior
from .horseshoe import Horseshoe
from .point_mass import PointMass
from .prior import Prior
from .susie import SuSiE
from .sven import SVEN

PRIORS: dict[str, type[Prior]] = {
    prior.key: prior
    for prior in (PointMass, ContinuousMixture, SuSiE, SVEN, GPrior, BayesianLasso, Horseshoe)
}
MAIN_PRIORS = {key: prior for key, prior in PRIORS.items() if prior.is_main}

__all__ = [
    "MAIN_PRIORS",
    "PRIORS",
    "SVEN",
    "BayesianLasso",
    "ContinuousMixture",
    "GPrior",
    "Horseshoe",
    "PointMass",
    "Prior",
    "SuSiE",
]
