"""The Priors page."""

from dataclasses import dataclass

from bvs_core.settings import FINITE, Configured, Setting, Slider, at_least, declare


@dataclass(frozen=True)
class PriorsView(Configured):
    observed_z: float = declare(
        3.0,
        Setting(
            "Observed estimate, in standard errors",
            "The least-squares estimate b̂ divided by its standard error.",
            domain=FINITE,
            slider=Slider(-8, 8, 0.1),
        ),
    )
    prior_seed: int = declare(
        0,
        Setting(
            "Seed of the draws",
            "Fixes the draws from the prior, and leaves the data as they are.",
            domain=at_least(0),
            slider=Slider(0, 2**32 - 1, 1),
        ),
    )


SETTINGS = (PriorsView,)
PICKS = ("priors_tab",)
