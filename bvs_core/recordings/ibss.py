"""IBSS, one refit at a time."""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple, cast

import numpy as np

from ..arrays import Floats, Ints, Progress
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import IBSS
from ..engines.output.traces import Ascent
from ..engines.susie import ibss
from .shown_variables import MOST_SHOWN, leading

_MOST_REFITS = 300  # after these, only the ends of iterations are kept


class Refit(NamedTuple):
    """One effect, just refitted. `z` holds b̂/s of the shown variables, for what the other effects leave."""

    effect: int
    z: Floats
    favourite: int  # the position of highest α, shown or not
    favourite_alpha: float


class Moment(NamedTuple):
    """The fit after a refit, or (without one) at the end of an iteration. On the working scale."""

    iteration: int
    refit: Refit | None
    alpha: Floats  # effects × shown variables
    tau2: Floats
    sigma2: float
    pip: Floats  # of the shown variables
    elbo: float


@dataclass(frozen=True, eq=False)
class IBSSRecording:
    shown: Ints
    moments: list[Moment]
    converged: bool
    pip: Floats


class _Observer:
    def __init__(self, shown: Ints) -> None:
        self._shown, self._iteration, self._whole = shown, 1, True
        self.moments: list[Moment] = []

    def __call__(self, effects: ibss.Effects, effect: int | None) -> None:
        if effect is not None and not self._whole:
            return
        self.moments.append(
            Moment(
                self._iteration,
                None if effect is None else self._refit(effects, effect),
                effects.alpha[:, self._shown],
                effects.tau2.copy(),
                float(effects.sigma2),
                effects.pip()[self._shown],
                float(effects.elbo(effects.expected_rss())),
            )
        )
        if effect is None:
            self._iteration, self._whole = self._iteration + 1, len(self.moments) < _MOST_REFITS

    def _refit(self, effects: ibss.Effects, effect: int) -> Refit:
        z = (effects.xtr + effects.gram_mean[effect]) / np.sqrt(effects.sigma2 * effects.working.squares)
        favourite = int(effects.alpha[effect].argmax())
        return Refit(effect, z[self._shown], favourite, float(effects.alpha[effect, favourite]))


def record_ibss(
    method: IBSS, prior: Any, data: Dataset, working: Working, seed: int, progress: Progress
) -> IBSSRecording:
    """From the empty start. With many variables, a first fit finds the ones worth following."""
    method = replace(method, refine=False)
    shown: Ints = np.arange(working.p)
    done = 0.0
    if working.p > MOST_SHOWN:
        first = method.run(prior, data, working, seed, lambda share: progress(share / 2))
        shown, done = leading(first.moments.pip), 0.5
    observer = _Observer(shown)
    estimate = method.run(
        prior, data, working, seed, lambda share: progress(done + (1 - done) * share), observer
    )
    return IBSSRecording(
        shown, observer.moments, cast(Ascent, estimate.trace).converged, estimate.moments.pip
    )
