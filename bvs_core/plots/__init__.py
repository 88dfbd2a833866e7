"""A result goes in and a Plotly figure comes out, for the dashboard or a notebook."""

from .checks.held_out import held_out
from .checks.replications import replicated_densities, replicated_statistic
from .checks.residuals import residual_quantiles, residuals
from .coefficients.coefficient import coefficient
from .coefficients.coefficient_axis import coefficient_range
from .coefficients.intervals import intervals
from .coefficients.shrinkage_bars import shrinkage_bars
from .coefficients.violins import violins
from .computation.autocorrelation import autocorrelation
from .computation.exact_error import error_against_draws, error_by_variable
from .computation.running_pips import running_pips
from .computation.trace import trace
from .data.against_response import against_response
from .data.correlations import correlations
from .inclusion.credible_sets import credible_sets
from .inclusion.inclusion_evidence import inclusion_evidence
from .inclusion.inclusion_pairs import inclusion_pairs
from .inclusion.pip_bars import pip_bars
from .inclusion.single_effects import single_effects
from .models.cumulative_probability import cumulative_probability
from .models.hyperparameter import hyperparameter
from .models.model_grid import model_grid
from .models.model_size import model_size
from .priors.prior_shape import prior_shape
from .studies.compared import compared_intervals, compared_pips
from .studies.coverage import coverage_dots
from .studies.pi_priors import pi_densities, pi_pips
from .studies.pip_paths import pip_paths
from .studies.power import power_curve
from .studies.reliability import reliability_diagram
from .studies.sweep_map import sweep_map
from .studies.sweep_paths import coefficient_paths, size_path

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
    "shrinkage_bars",
    "single_effects",
    "size_path",
    "sweep_map",
    "trace",
    "violins",
]
