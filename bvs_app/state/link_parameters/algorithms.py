"""The Algorithms page. Which algorithm plays follows from the scenario's prior and method."""

from dataclasses import dataclass

from bvs_core.settings import Configured, Setting, declare

FEW = 12


@dataclass(frozen=True)
class AlgorithmsView(Configured):
    few_predictors: bool = declare(
        True,
        Setting(
            f"First {FEW} predictors only",
            "Leave the other predictors out on this page, so that every step is large enough to read and the "
            "exact answer comes at once.",
        ),
    )


SETTINGS = (AlgorithmsView,)
PICKS = ()
