"""What you believe before the data, a file for each prior. Its numbers are on the working scale of `fit`."""

from .continuous_mixture import ContinuousMixture
from .g_prior import GPrior
from .point_mass import PointMass
from .prior import Prior
from .susie import SuSiE
from .sven import SVEN

PRIORS: dict[str, type[Prior]] = {
    prior.key: prior for prior in (PointMass, ContinuousMixture, SuSiE, SVEN, GPrior)
}

__all__ = ["PRIORS", "SVEN", "ContinuousMixture", "GPrior", "PointMass", "Prior", "SuSiE"]
