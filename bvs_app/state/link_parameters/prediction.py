"""Explore's Checks and Prediction tabs."""

from dataclasses import dataclass, replace

from bvs_core.posterior.prediction.new_rows import INTERVAL, MODEL
from bvs_core.posterior.prediction.predictive_checks import REPLICATIONS
from bvs_core.settings import PROBABILITY, Configured, Setting, Slider, declare


@dataclass(frozen=True)
class Checking(Configured):
    replications: int = declare(1000, REPLICATIONS)


@dataclass(frozen=True)
class Predicting(Configured):
    share: float = declare(
        0.25,
        Setting(
            "Share held out",
            "The share of the rows, picked at random by the seed, that the fit does not see.",
            domain=PROBABILITY,
            slider=Slider(0.05, 0.9, 0.05),
            key="held_out",
        ),
    )
    level: float = declare(
        0.95,
        Setting(
            "Level",
            "The probability that an interval holds a new response.",
            domain=PROBABILITY,
            slider=Slider(0.5, 0.99, 0.01),
            key="prediction_level",
        ),
    )
    model: str = declare("average", replace(MODEL, key="predict_from"))
    interval: str = declare("monte-carlo", replace(INTERVAL, key="prediction_interval"))


SETTINGS = (Checking, Predicting)
PICKS = ()
