"""The Calibration page. It names its priors with Compare's `compare`, which keeps their settings too."""

from dataclasses import dataclass

from bvs_core.settings import POSITIVE, PROBABILITY, Configured, Setting, Slider, at_least, declare


@dataclass(frozen=True)
class Calibrating(Configured):
    truth_from: str = declare(
        "prior",
        Setting(
            "Source of the truth",
            "Where each repeat's true coefficients come from.",
            choices={
                "prior": "Truth from the prior",
                "wrong": "Truth from another prior",
                "simulator": "Truth fixed by the simulator",
            },
        ),
    )
    repeats: int = declare(
        100,
        Setting(
            "Repeats",
            "More repeats extend the same study. Four times as many halve the sampling error.",
            domain=at_least(2),
            slider=Slider(20, 5000),
        ),
    )
    study_rows: int = declare(
        25,
        Setting(
            "Rows used",
            "The study keeps at most this many rows of X. With hundreds, effects drawn from the slab are so "
            "plain that nearly every PIP is close to 0 or 1, and the middle of the diagram is empty.",
            domain=at_least(3),
            slider=Slider(10, 5000),
        ),
    )
    true_pi: float = declare(
        0.5,
        Setting(
            "True π",
            "The chance that a variable really has an effect. The fits are not told.",
            domain=PROBABILITY,
            slider=Slider(0.001, 0.9),
        ),
    )
    true_tau2: float = declare(
        1.0,
        Setting(
            "True τ²",
            "The variance (not SD) of the real effects, with σ² = 1. The fits are not told.",
            domain=POSITIVE,
            slider=Slider(0.001, 100),
        ),
    )


SETTINGS = (Calibrating,)
PICKS = ()
