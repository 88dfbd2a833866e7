"""The Sensitivity page."""

from dataclasses import dataclass

from bvs_core.priors import PRIORS
from bvs_core.scenario import Scenario
from bvs_core.settings import Configured, Setting, Slider, at_least, declare
from bvs_core.studies.sweep_axes import MOST_ODDS, sweep_axes


@dataclass(frozen=True)
class Sensitivity(Configured):
    vary: str = declare(
        "one",
        Setting(
            "Vary",
            "Refit the scenario along one setting, over a grid of two, or under several Beta priors on π.",
            choices={"one": "One setting", "two": "Two settings", "pi": "Priors on π"},
        ),
    )
    sweep_points: int = declare(
        25, Setting("Points", "How many values to fit.", domain=at_least(2), slider=Slider(3, 100, 1))
    )
    grid_points: int = declare(
        15,
        Setting(
            "Points a side",
            "How many values of each setting to fit.",
            domain=at_least(2),
            slider=Slider(3, 60, 1),
        ),
    )
    grid_shows: str = declare(
        "pip",
        Setting(
            "Colour by",
            "One variable's PIP, or the expected number of variables in the model.",
            choices={"pip": "PIP", "size": "Model size"},
        ),
    )


_RANGES = {f"{key}_range": None for prior in PRIORS.values() for key in sweep_axes(Scenario(prior=prior()))}

_RANGES |= {f"prior_odds{at or ''}_range": None for at in (0, *range(2, MOST_ODDS + 1))}

SETTINGS = (Sensitivity,)
PICKS = ("sweep", "sweep2", "sweep_variable", "pi_priors", *_RANGES)
