"""One Gibbs chain from the empty model: its first sweeps, then sweeps ever further apart."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, Ints, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import Gibbs
from ..engines.algebra.problem import Problem
from ..engines.gibbs.chain_log import NOBODY, Sweep
from ..engines.gibbs.one_chain import Observer

UNBROKEN = 20  # sweeps recorded one after another at the start
_SPACED = 80
_MOST_UPDATES = 1_000_000


@dataclass(frozen=True, eq=False)
class GibbsRecording:
    """On the working scale. A table has a row for each recorded sweep and a column for each variable."""

    problem: Problem
    single_site: bool
    outcomes: list[Sweep]
    tables: dict[str, Floats]  # the sampler's `Updates`, the `total` of the chances so far, and any `beta`
    pip: Floats  # the chain's answer

    @property
    def sweeps(self) -> Ints:
        return np.array([sweep.number for sweep in self.outcomes])

    @property
    def drawn(self) -> Bools:
        """The indicators as their own updates left them."""
        return self.tables["uniform"] < self.tables["chance"]

    def swap(self, row: int) -> tuple[int, int] | None:
        """Who gave up a place at the end of the sweep, and who took it: often the same variable."""
        sweep = self.outcomes[row]
        return None if sweep.leaving == NOBODY else (sweep.leaving, sweep.entering)

    def swap_chances(self, row: int) -> Floats:
        return self.tables["swap"][row] / self.tables["swap"][row].sum()

    @property
    def models(self) -> Bools:
        """The indicators at the end of each sweep."""
        models = self.drawn
        for row, model in enumerate(models):
            if swap := self.swap(row):
                model[swap[0]], model[swap[1]] = False, True
        return models

    @property
    def running_pip(self) -> Floats:
        return self.tables["total"] / self.sweeps[:, None]

    def prior_log_odds(self, j: int, others: int) -> float:
        """The prior's part in the collapsed sampler's log odds, with `others` other variables in."""
        prior = self.problem.spike_slab
        return float(prior.variable_log_odds[j] + np.diff(prior.size_log_prior)[others])


def one_chain(method: Gibbs) -> Gibbs:
    """As many sweeps as each of the method's chains runs, all counted, and without jumps."""
    return replace(method, draws=method.plan.sweeps, burn_in=0, thin=1, chains=1, jumps=False)


def record_gibbs(
    method: Gibbs, prior: Any, data: Dataset, working: Working, seed: int, progress: Progress
) -> GibbsRecording:
    method, seen = one_chain(method), {}
    unbroken = min(UNBROKEN, method.draws)
    spaced = np.geomspace(unbroken, method.draws, min(_SPACED, max(_MOST_UPDATES // data.p, 2)))
    sweeps = np.union1d(np.arange(1, unbroken + 1), spaced.round().astype(int))

    def see(sweep: Sweep, tables: Mapping[str, Floats]) -> None:
        seen[sweep.number] = sweep, {name: row.copy() for name, row in tables.items()}

    estimate = method.run(prior, data, working, seed, progress, Observer(tuple(sweeps.tolist()), see))
    outcomes, rows = zip(*seen.values(), strict=True)
    tables = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    assert estimate.problem is not None
    return GibbsRecording(
        estimate.problem, method.plan.single_site, list(outcomes), tables, estimate.moments.pip
    )
