"""How a posterior is computed. The work itself is in `engines`."""

import math
from dataclasses import dataclass
from typing import ClassVar

from .settings import POSITIVE, PROBABILITY, Configured, Domain, Setting, Slider, at_least, declare


@dataclass(frozen=True)
class Method(Configured):
    key: ClassVar[str]  # its name in links
    label: ClassVar[str]

    def idle_for(self, prior: object) -> set[str]:
        """The fields that have no effect under this prior."""
        return self.idle()


@dataclass(frozen=True, kw_only=True)
class Gibbs(Method):
    """Markov chains from dispersed starts. Each runs `burn_in + draws × thin` sweeps."""

    key = "gibbs"
    label = "Gibbs sampling"

    draws: int = declare(
        2000,
        Setting(
            "Draws a chain",
            "Draws kept from each chain. Four times the draws halve the Monte Carlo error.",
            domain=at_least(4),
            slider=Slider(20, 20_000),
        ),
    )
    burn_in: int = declare(
        250,
        Setting(
            "Burn-in",
            "Sweeps discarded at the start of each chain, while it forgets where it began.",
            domain=at_least(0),
            slider=Slider(0, 5000, 50),
        ),
    )
    thin: int = declare(
        1,
        Setting(
            "Thinning",
            "Sweeps run for each draw kept. It saves memory; it does not mend chains that disagree.",
            domain=at_least(1),
            slider=Slider(1, 50, 1),
        ),
    )
    chains: int = declare(
        4,
        Setting(
            "Chains",
            "Independent runs from different starting models. Their agreement is the test of convergence.",
            domain=at_least(1),
            slider=Slider(1, 8, 1),
        ),
    )
    sampler: str = declare(
        "collapsed",
        Setting(
            "Sampler",
            "Collapsed switches each variable with the coefficients integrated out. Single-site updates one "
            "coefficient and one indicator at a time: easy to derive, slow to mix when ε is small.",
            choices={"collapsed": "Collapsed", "single-site": "Single-site"},
        ),
    )

    def idle_for(self, prior: object) -> set[str]:
        return set() if hasattr(prior, "epsilon") else {"sampler"}

    @property
    def effort(self) -> str:
        """What the settings add up to, in words."""
        sweeps = self.burn_in + self.draws * self.thin
        return (
            f"A chain runs {self.burn_in:,} + {self.draws:,} × {self.thin} = {sweeps:,} sweeps. In all "
            f"that is {self.chains * sweeps:,} sweeps, of which {self.chains * self.draws:,} are kept."
        )


@dataclass(frozen=True, kw_only=True)
class Exact(Method):
    """The sum over all 2^p models: up to p = 30, or 22 where a hyperparameter is integrated out on a grid."""

    key = "exact"
    label = "Exact enumeration"


@dataclass(frozen=True, kw_only=True)
class IBSS(Method):
    """Iterative Bayesian stepwise selection: coordinate ascent on SuSiE's evidence lower bound (ELBO)."""

    key = "ibss"
    label = "IBSS"

    tol: float = declare(
        1e-6,
        Setting(
            "Tolerance",
            "Stop when one pass over the effects raises the ELBO by less than this.",
            domain=POSITIVE,
            slider=Slider(1e-10, 10),
        ),
    )
    max_iter: int = declare(
        500,
        Setting(
            "Most iterations",
            "Stop after this many passes over the effects, converged or not.",
            domain=at_least(1),
            slider=Slider(1, 2000),
        ),
    )


@dataclass(frozen=True, kw_only=True)
class Shotgun(Method):
    """A tempered, screened random search for the most probable models."""

    key = "shotgun"
    label = "Shotgun search"

    n_temps: int = declare(
        10,
        Setting(
            "Temperatures",
            "Searches run from the empty model, at temperatures evenly spaced from 1 to the highest.",
            domain=at_least(1),
            slider=Slider(1, 20, 1),
        ),
    )
    t_max: float | None = declare(
        None,
        Setting(
            "Highest temperature",
            "A hotter search takes worse moves more often, and so roams further. Auto: log p + log log p.",
            domain=Domain("a number of at least 1", 1),
            slider=Slider(1, 50),
            unset="auto",
        ),
    )
    steps: int = declare(
        50,
        Setting(
            "Steps",
            "Moves at each temperature. A move adds, deletes or swaps one variable.",
            domain=at_least(1),
            slider=Slider(1, 500),
        ),
    )
    min_neighbours: int = declare(
        20,
        Setting(
            "Neighbours kept",
            "A step moves to one of this many best neighbours, or to any within 6 log units of the best.",
            domain=at_least(1),
            slider=Slider(1, 200),
        ),
    )
    log_eps: float = declare(
        -16.0,
        Setting(
            "Top-model cut-off",
            "Models are averaged when their log posterior is within this of the best model's.",
            domain=Domain("a number of at most 0", high=0),
            slider=Slider(-30, 0, 1),
        ),
    )
    wam_threshold: float = declare(
        0.5,
        Setting(
            "WAM threshold",
            "The weighted average model (WAM) holds the variables whose PIP is above this.",
            domain=PROBABILITY,
            slider=Slider(0.05, 0.95, 0.05),
        ),
    )

    def idle(self) -> set[str]:
        return {"t_max"} if self.n_temps == 1 else set()

    def idle_for(self, prior: object) -> set[str]:
        return self.idle() | (set() if hasattr(prior, "lam") else {"wam_threshold"})

    def highest_temperature(self, p: int) -> float:
        if self.t_max is not None:
            return self.t_max
        return math.log(p) + math.log(math.log(p)) if p >= 3 else 1.0
