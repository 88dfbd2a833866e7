"""Explore's Models tab."""

from dataclasses import dataclass

from bvs_core.settings import Configured, Setting, Slider, at_least, declare


@dataclass(frozen=True)
class ModelsView(Configured):
    top_models: int = declare(
        10,
        Setting(
            "Models shown",
            "How many of the most probable models to show.",
            domain=at_least(1),
            slider=Slider(1, 50, 1),
        ),
    )


SETTINGS = (ModelsView,)
PICKS = ("models", "ticked")
