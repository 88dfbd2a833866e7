"""A result goes in and a Plotly figure comes out, for the dashboard or a notebook."""

from .against_response import against_response
from .autocorrelation import autocorrelation
from .coefficient import coefficient
from .coefficient_axis import coefficient_range
from .compared import compared_intervals, compared_pips
from .correlations import correlations
from .coverage import coverage_dots
from .credible_sets import credible_sets
from .cumulative_probability import cumulative_probability
from .exact_error import error_against_draws, error_by_variable
from .held_out import held_out
from .hyperparameter import hyperparameter
from .inclusion_evidence import inclusion_evidence
from .inclusion_pairs import inclusion_pairs
from .intervals import intervals
from .model_grid import model_grid
from .model_size import model_size
from .pi_priors import pi_densities, pi_pips
from .pip_bars import pip_bars
from .pip_paths import pip_paths
from .power import power_curve
from .prior_shape import prior_shape
from .reliability import reliability_diagram
from .replications import replicated_densities, replicated_statistic
from .residuals import residual_quantiles, residuals
from .running_pips import running_pips
from .single_effects import single_effects
from .sweep_map import sweep_map
from .sweep_paths import coefficient_paths, size_path
from .trace import trace
from .violins import violins

__all__ = [
    "against_response",
    "autocorrelation",
    "coefficient",
    "coefficient_paths",
    "coefficient_range",
    "compared_intervals",
    "compared_pips",
    "correlations",
    "coverage_dots",
    "credible_sets",
    "cumulative_probability",
    "error_against_draws",
    "error_by_variable",
    "held_out",
    "hyperparameter",
    "inclusion_evidence",
    "inclusion_pairs",
    "intervals",
    "model_grid",
    "model_size",
    "pi_densities",
    "pi_pips",
    "pip_bars",
    "pip_paths",
    "power_curve",
    "prior_shape",
    "reliability_diagram",
    "replicated_densities",
    "replicated_statistic",
    "residual_quantiles",
    "residuals",
    "running_pips",
    "single_effects",
    "size_path",
    "sweep_map",
    "trace",
    "violins",
]
