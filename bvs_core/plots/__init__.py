"""A result goes in and a Plotly figure comes out, for the dashboard or a notebook."""

from .coefficient_axis import coefficient_range
from .credible_sets import credible_sets
from .model_size import model_size
from .pip_bars import pip_bars
from .prior_shape import prior_shape
from .single_effects import single_effects
from .trace import trace
from .violins import violins

__all__ = [
    "coefficient_range",
    "credible_sets",
    "model_size",
    "pip_bars",
    "prior_shape",
    "single_effects",
    "trace",
    "violins",
]
