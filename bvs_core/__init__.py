"""Bayesian variable selection for teaching: data, priors, methods and one kind of result."""

from . import plots
from .datasets.dataset import Dataset
from .datasets.examples import load_dataset
from .datasets.simulation import simulate
from .errors import InputError
from .fitting import fit
from .hyperpriors import Beta, InverseGamma
from .methods import IBSS, Exact, Gibbs, Shotgun
from .posterior.posterior import Posterior
from .priors import SVEN, ContinuousMixture, GPrior, PointMass, SuSiE

__version__ = "0.1.0"

__all__ = [
    "IBSS",
    "SVEN",
    "Beta",
    "ContinuousMixture",
    "Dataset",
    "Exact",
    "GPrior",
    "Gibbs",
    "InputError",
    "InverseGamma",
    "PointMass",
    "Posterior",
    "Shotgun",
    "SuSiE",
    "fit",
    "load_dataset",
    "plots",
    "simulate",
]
