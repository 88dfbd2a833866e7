"""Explore's Models tab."""

from dataclasses import dataclass

from bvs_core.settings import Configured, Setting, Slider, at_least, declare


@dataclass(frozen=True)
class ModelsView(Configured):
    models: str = declare(
        "top",
        Setting(
            "View of the models",
            "One view of the models at a time.",
            choices={
                "top": "Top models",
                "picture": "Picture",
                "size": "Size",
                "inclusion": "Inclusion",
                "pairs": "Stand-ins",
                "own": "Your model",
                "hyperparameters": "Hyperparameters",
            },
        ),
    )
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
PICKS = ("ticked",)
