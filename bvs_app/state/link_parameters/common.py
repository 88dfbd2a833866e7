"""What every page may show or hide, and Explore's tabs."""

from dataclasses import dataclass

from bvs_core.settings import PROBABILITY, Configured, Setting, Slider, declare


@dataclass(frozen=True)
class View(Configured):
    """Settings that change what is shown, and not what is computed."""

    truth: bool = declare(
        True, Setting("Show the truth", "Mark the true effects. Switch it off to let a class guess them.")
    )
    level: float = declare(
        0.95,
        Setting(
            "Level",
            "The probability that a credible set holds an effect, or that an interval holds its coefficient.",
            domain=PROBABILITY,
            slider=Slider(0.5, 0.99, 0.01),
        ),
    )


SETTINGS = (View,)
PICKS = ("tab", "trace")
