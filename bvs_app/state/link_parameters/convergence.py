"""The Convergence tab. How far the stored chains can be cut depends on the fit, so those are picks."""

from dataclasses import dataclass

from bvs_core.settings import Configured, Setting, declare


@dataclass(frozen=True)
class ConvergenceView(Configured):
    convergence: str = declare(
        "table",
        Setting(
            "Show",
            "One view of the chains at a time.",
            choices={
                "table": "R̂ and ESS",
                "autocorrelation": "Autocorrelation",
                "running": "Running PIPs",
                "cut": "Burn-in and thinning",
            },
        ),
    )


SETTINGS = (ConvergenceView,)
PICKS = ("cut_burn_in", "cut_thin")
