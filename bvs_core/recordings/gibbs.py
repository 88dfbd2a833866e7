"""One Gibbs chain from the empty model: its first sweeps, then sweeps ever further apart."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Bools, Floats, Ints, Progress
from ..engines.algebra.problem import Problem
from ..engines.algebra.spike_slab import SpikeSlab
from ..engines.gibbs import chain_log as field
from ..engines.gibbs import chains
from ..methods import Gibbs

UNBROKEN = 20  # sweeps recorded one after another at the start
_SPACED = 80
_MOST_UPDATES = 1_000_000


@dataclass(frozen=True, eq=False)
class GibbsRecording:
    """Tables have a row for each recorded sweep and a column for each variable, on the working scale."""

    spike_slab: SpikeSlab
    single_site: bool
    tape: field.Tape
    pip: Floats  # the chain's answer

    @property
    def sweeps(self) -> Ints:
        return self.tape.sweeps

    def table(self, what: int) -> Floats:
        """One of the numbers that `chain_log` names."""
        return self.tape.updates[..., what]

    @property
    def drawn(self) -> Bools:
        """The indicators as their own updates left them."""
        return self.table(field.UNIFORM) < self.table(field.CHANCE)

    def swap(self, row: int) -> tuple[int, int] | None:
        """Who gave up a place at the end of the sweep, and who took it: often the same variable."""
        leaving, entering = self.tape.given[row, [field.LEAVING, field.ENTERING]].astype(int).tolist()
        return (leaving, entering) if leaving >= 0 else None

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
        return self.table(field.TOTAL) / self.sweeps[:, None]

    def prior_log_odds(self, j: int, others: int) -> float:
        """The prior's part in the collapsed sampler's log odds, with `others` other variables in."""
        by_size = self.spike_slab.size_log_prior
        return float(self.spike_slab.variable_log_odds[j] + by_size[others + 1] - by_size[others])


def one_chain(method: Gibbs) -> Gibbs:
    """As many sweeps as each of the method's chains runs, with every one counted."""
    return replace(method, draws=method.burn_in + method.draws * method.thin, burn_in=0, thin=1, chains=1)


def record_gibbs(problem: Problem, method: Gibbs, seed: int, progress: Progress) -> GibbsRecording:
    method = one_chain(method)
    unbroken = min(UNBROKEN, method.draws)
    spaced = np.geomspace(unbroken, method.draws, min(_SPACED, max(_MOST_UPDATES // problem.p, 2)))
    tape = field.blank_tape(np.union1d(np.arange(1, unbroken + 1), spaced.round()), problem.p)
    estimate = chains.sample(problem, method, seed, progress, tape)
    return GibbsRecording(problem.spike_slab, method.sampler == "single-site", tape, estimate.moments.pip)
