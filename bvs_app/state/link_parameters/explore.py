"""Explore's own view: the open tab, the exact answer, and what Present shows."""

from dataclasses import dataclass

from bvs_core.frames import Look
from bvs_core.links import Values
from bvs_core.posterior.selection import FDR, THRESHOLD, Rule
from bvs_core.settings import Configured, Setting, declare

from .common import View, words

PRESENTABLE = {"pips": "PIPs", "violins": "Violins", "trace": "Trace", "sets": "Credible sets"}
MOST_PRESENTED = 2
# What a frame depends on.
FRAME_VIEW = ("truth", "level", "exact", "trace", "present", "select", "threshold", "fdr")


@dataclass(frozen=True)
class ExactView(Configured):
    exact: bool = declare(
        False,
        Setting(
            "Exact answer",
            "Weigh every model, and lay the exact PIPs over the bars. It reaches 30 predictors.",
        ),
    )


@dataclass(frozen=True)
class Selecting(Configured):
    select: str = declare(
        "threshold",
        Setting(
            "Select by",
            "Which variables the sentence counts as selected.",
            choices={"threshold": "Threshold", "fdr": "FDR"},
        ),
    )
    threshold: float = declare(0.5, THRESHOLD)
    fdr: float = declare(0.1, FDR)


def rule_of(view: Values) -> Rule:
    if view.get("select") == "fdr":
        return Rule(fdr=view.get("fdr", Selecting.fdr))
    return Rule(view.get("threshold", Selecting.threshold))


def presented(view: Values) -> list[str]:
    """The charts that fill the screen: none, outside Present."""
    named = [name for name in words(view, "present") if name in PRESENTABLE][:MOST_PRESENTED]
    return [name for name in PRESENTABLE if name in named]


def look_of(view: Values) -> Look:
    shown = presented(view)
    return Look(
        truth=view.get("truth", View.truth),
        level=view.get("level", View.level),
        rule=rule_of(view),
        trace=view.get("trace", ""),
        large=bool(shown),
        stacked=not shown or "violins" in shown,
    )


SETTINGS = (ExactView, Selecting)
PICKS = ("tab", "trace", "present", "sliders")
