"""The one way from a scenario to its data and its posterior, for pages and frames alike."""

import threading
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace

from bvs_core.arrays import Progress
from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.simulation import Simulation
from bvs_core.engines import Exact
from bvs_core.links import Draft
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from . import cache

MOMENT_SECONDS = 0.5
_MAKING_LARGE_DATA = threading.Lock()  # or a class that opens one large link would make it 30 times at once
_LARGE_CELLS = 500_000


def dataset(scenario: Scenario) -> Dataset:
    key = ("data", scenario.source)
    large = isinstance(scenario.data, Simulation) and scenario.data.cells > _LARGE_CELLS
    with _MAKING_LARGE_DATA if large and cache.get(key) is None else nullcontext():
        return cache.remembered(key, scenario.dataset)


def suited_scenario(draft: Draft) -> tuple[Scenario, list[str]]:
    """`draft.scenario()`, even where a whole block is constant in a tiny sample, or is always kept."""
    scenario, clashes = draft.scenario()
    pairs = {name: value for name, value in vars(scenario.prior).items() if isinstance(value, tuple)}
    if pairs and len((data := dataset(scenario).free).block_sizes) == 1:
        left = int(data.names[0].startswith("z"))
        prior = replace(scenario.prior, **{name: pair[left] for name, pair in pairs.items()})
        scenario = replace(scenario, prior=prior)
    return scenario, clashes


def fit(scenario: Scenario) -> cache.Job[Posterior]:
    def compute(progress: Progress) -> Posterior:
        data = dataset(scenario)
        post = scenario.fit(data, progress=progress)
        # Draws are made on first use. They can be slow, and are most of what the cache has to weigh.
        post.estimate.draws.coefficients([0])
        cache.put(("data", scenario.source), data)  # it now holds its cross-products too
        return post

    return cache.Job(
        ("fit", scenario), compute, lambda: scenario.method.seconds(scenario.prior, *size(scenario))
    )


def fit_all(scenarios: Sequence[Scenario], progress: Progress) -> list[Posterior]:
    def part(done: int) -> Progress:
        return lambda share: progress((done + share) / len(scenarios))

    return [fit(scenario).result(part(done)) for done, scenario in enumerate(scenarios)]


def enumerated(scenario: Scenario) -> Scenario:
    """Exact PIPs depend on no setting of the method, and on the seed only through simulated data."""
    simulated = isinstance(scenario.data, Simulation)
    return replace(scenario, method=Exact(), seed=scenario.seed if simulated else 0)


def exact_is_at_hand(scenario: Scenario) -> bool:
    """Whether the exact posterior is kept already, or would be there in a moment."""
    return fit(enumerated(scenario)).seconds <= MOMENT_SECONDS


def size(scenario: Scenario) -> tuple[int, int]:
    """n, and the p that is left to select from, without making simulated data, which may itself be slow."""
    if isinstance(source := scenario.data, Simulation):
        return source.n, max(source.cells // source.n - len(scenario.always), 1)
    return dataset(scenario).n, dataset(scenario).free.p
