"""Further questions to ask of a `Posterior`."""

from .posterior.coefficient_details import coefficient_details
from .posterior.models.inclusion import inclusion_bayes_factors, stand_ins
from .posterior.models.model_space import median_model, model_comparison, prior_model_size, weigh_model
from .posterior.prediction.predictive_checks import predictive_checks

__all__ = [
    "coefficient_details",
    "inclusion_bayes_factors",
    "median_model",
    "model_comparison",
    "predictive_checks",
    "prior_model_size",
    "stand_ins",
    "weigh_model",
]
