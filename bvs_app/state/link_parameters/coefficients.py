"""The Coefficients tab."""

from dataclasses import dataclass

from bvs_core.settings import Configured, Setting, declare


@dataclass(frozen=True)
class CoefficientsView(Configured):
    coefficients: str = declare(
        "summary",
        Setting(
            "Show",
            "One view of the coefficients at a time.",
            choices={
                "summary": "Summary",
                "included": "Given inclusion",
                "quantiles": "Quantiles and errors",
                "intervals": "Interval plot",
                "one": "One variable",
            },
        ),
    )
    interval: str = declare(
        "equal-tailed",
        Setting(
            "Interval",
            "An equal-tailed interval leaves as much out on each side. The HDI is the shortest interval.",
            choices={"equal-tailed": "Equal-tailed", "hdi": "HDI"},
        ),
    )


SETTINGS = (CoefficientsView,)
PICKS = ("coefficient_of",)
