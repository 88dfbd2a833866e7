"""The settings that several priors have."""

from ..hyperpriors import Beta, InverseGamma
from ..settings import POSITIVE, PROBABILITY, Setting, Slider, at_least

VAGUE = InverseGamma(0.01, 0.01)
PI = Setting(
    "inclusion probability",
    "The chance, before the data, that any one variable is in the model.",
    "π",
    PROBABILITY,
    Slider(1e-4, 0.99),
    hyperprior=Beta(1, 1),
    start=0.2,
    prominent=True,
)
TAU2 = Setting(
    "slab variance",
    "Variance (not SD) of a coefficient that is in the model, as a multiple of σ².",
    "τ²",
    POSITIVE,
    Slider(1e-3, 1e6),
    start=1.0,
    prominent=True,
)
MAX_SIZE = Setting(
    "Largest model",
    "Models with more variables than this get probability zero, and the others share theirs.",
    domain=at_least(1),
    slider=Slider(1, 1000),
    unset="unlimited",
    start=10,
)
SIGMA2 = Setting(
    "noise variance",
    "Variance (not SD) of the noise. On standardised data, 1 is the whole variance of y.",
    "σ²",
    POSITIVE,
    Slider(1e-3, 1e4),
    hyperprior=VAGUE,
    start=1.0,
)
