"""The settings of the shotgun search, its cost and its limits."""

import math
from dataclasses import dataclass

import numpy as np

from ...arrays import Progress
from ...datasets.dataset import Dataset
from ...datasets.working import FULL_GRAM_LIMIT, Working
from ...settings import PROBABILITY, Domain, Setting, Slider, at_least, declare
from ..algebra.problem import Problem
from ..method import Method, OverModels, one_pass, preparation
from ..output.estimate import Estimate
from .search import Observer, Plan, search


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
    restarts: bool = declare(
        True,
        Setting(
            "Restarts from missed modes",
            "On: the search runs again from any good model that backward elimination finds and it had "
            "missed. Off: the plain search, which can miss variables that matter only together.",
        ),
    )

    def run(
        self,
        prior: OverModels,
        data: Dataset,
        working: Working,
        seed: int,
        progress: Progress,
        observer: Observer | None = None,
    ) -> Estimate:
        temperatures = np.linspace(1, self.highest_temperature(data.p), self.n_temps)
        plan = Plan(temperatures, self.steps, self.min_neighbours, self.log_eps, self.restarts)
        return search(Problem(working, prior.spike_slab(data)), plan, seed, progress, observer)

    def refusal(self, prior: OverModels, data: Dataset) -> str | None:
        if not prior.outline.needs_grid:
            return None
        return (
            "The shotgun search needs each model's posterior in closed form. Fix τ², and either let the slab "
            "scale with σ² or fix σ² too; or use Gibbs sampling."
        )

    def seconds(self, prior: OverModels, n: int, p: int) -> float:
        size = min(prior.typical_size(p), self.steps)
        step = 1e-5 + p * size * (3e-9 + 2e-10 * size) + (one_pass(n, p) / 5 if p > FULL_GRAM_LIMIT else 0)
        return preparation(n, p) + self.n_temps * self.steps * step + 3e-5 * min(p, FULL_GRAM_LIMIT)

    def idle(self) -> set[str]:
        return {"t_max"} if self.n_temps == 1 else set()

    def idle_for(self, prior: object) -> set[str]:
        return self.idle() | (set() if hasattr(prior, "lam") else {"wam_threshold"})

    def highest_temperature(self, p: int) -> float:
        if self.t_max is not None:
            return self.t_max
        return math.log(p) + math.log(math.log(p)) if p >= 3 else 1.0

    def automatic(self, p: int) -> dict[str, float]:
        return {"t_max": self.highest_temperature(p)}

    @property
    def algorithm(self) -> str:
        return self.key

    @property
    def threshold(self) -> float:
        return self.wam_threshold

    def precision(self, largest_error: float) -> str:
        return (
            "Computed by shotgun search, from one seed. A short Gibbs run checks each fit for missed models."
        )
