"""The switch that lays the exact answer over Explore's bars."""

from dataclasses import dataclass

from bvs_core.settings import Configured, Setting, declare


@dataclass(frozen=True)
class ExactView(Configured):
    exact: bool = declare(
        False,
        Setting(
            "Show the exact answer",
            "Weigh every model, and lay the exact PIPs over the bars. It reaches 30 predictors.",
        ),
    )


SETTINGS = (ExactView,)
PICKS = ()
