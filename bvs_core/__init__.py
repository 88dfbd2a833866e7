"""Bayesian variable selection for teaching: data, priors, methods and one kind of result."""

from . import analysis, plots
from .datasets.dataset import Dataset
from .datasets.examples import load_dataset
from .datasets.files.reader import read_table
from .datasets.simulation import Simulation, simulate
from .engines import IBSS, Exact, Gibbs, Shotgun
from .errors import InputError
from .fitting import fit
from .hyperpriors import Beta, Gamma, HalfCauchy, InverseGamma
from .least_squares import least_squares
from .posterior.posterior import Posterior
from .priors import SVEN, BayesianLasso, ContinuousMixture, GPrior, Horseshoe, PointMass, SuSiE
from .scenario import Scenario
from .studies.calibration import calibrate
from .studies.comparison import compare
from .studies.held_out import held_out
from .studies.implied_prior import expecting, implied_size
from .studies.pi_priors import pi_priors
from .studies.prior_draws import draw_prior
from .studies.robustness import verdict
from .studies.shrinkage import shrinkage
from .studies.sweep import sweep

__version__ = "0.1.0"

__all__ = [
    "IBSS",
    "SVEN",
    "BayesianLasso",
    "Beta",
    "ContinuousMixture",
    "Dataset",
    "Exact",
    "GPrior",
    "Gamma",
    "Gibbs",
    "HalfCauchy",
    "Horseshoe",
    "InputError",
    "InverseGamma",
    "PointMass",
    "Posterior",
    "Scenario",
    "Shotgun",
    "Simulation",
    "SuSiE",
    "analysis",
    "calibrate",
    "compare",
    "draw_prior",
    "expecting",
    "fit",
    "held_out",
    "implied_size",
    "least_squares",
    "load_dataset",
    "pi_priors",
    "plots",
    "read_table",
    "shrinkage",
    "simulate",
    "sweep",
    "verdict",
]
