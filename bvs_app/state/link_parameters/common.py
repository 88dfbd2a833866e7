"""What every page may show or hide."""

from collections.abc import Mapping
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


def words(view: Mapping[str, str], key: str) -> list[str]:
    """The items of a pick that is a list, as in `present=pips+trace`."""
    return list(dict.fromkeys(view.get(key, "").replace(",", " ").replace("+", " ").split()))


SETTINGS = (View,)
PICKS = ()
