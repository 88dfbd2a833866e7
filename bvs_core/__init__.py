"""Bayesian variable selection for teaching: data, priors, methods and one kind of result."""

from . import analysis, plots
from .datasets.dataset import Dataset
from .datasets.examples import load_dataset
from .datasets.files.reader import read_table
from .datasets.simulation import Simulation, simulate
from .errors import InputError
from .fitting import fit
from .hyperpriors import Beta, InverseGamma
from .least_squares import least_squares
from .methods import IBSS, Exact, Gibbs, Shotgun
from .posterior.posterior import Posterior
from .priors import SVEN, ContinuousMixture, GPrior, PointMass, SuSiE
from .scenario import Scenario
from .studies.held_out import held_out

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
    "Scenario",
    "Shotgun",
    "Simulation",
    "SuSiE",
    "analysis",
    "fit",
    "held_out",
    "least_squares",
    "load_dataset",
    "plots",
    "read_table",
    "simulate",
]
