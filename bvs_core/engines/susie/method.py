"""The settings of IBSS, and its cost."""

from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from ...arrays import Floats, Progress
from ...datasets.dataset import Dataset
from ...datasets.working import Working
from ...settings import POSITIVE, Setting, Slider, at_least, declare
from ..method import Method, before_checks, nearly_done, one_pass, preparation
from ..output.estimate import Estimate
from ..output.traces import Ascent
from . import starts
from .ibss import Effects, Observer, SingleEffects, ascend


def position_weights(data: Dataset) -> Floats:
    """The prior probability that an effect lands on each variable, scaled to a mean of 1."""
    factors = np.ones(data.p) if data.log_odds is None else np.exp(data.log_odds)
    return factors / factors.mean()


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
    refine: bool = declare(
        False,
        Setting(
            "Refine",
            "On: IBSS runs from many starts, and the highest ELBO wins. Off: the answer is that of the empty "
            "start, as in susieR, which can be a local optimum.",
        ),
    )

    def run(
        self,
        prior: SingleEffects,
        data: Dataset,
        working: Working,
        seed: int,
        progress: Progress,
        observer: Observer | None = None,
    ) -> Estimate:
        weights = None if data.log_odds is None else position_weights(data)
        usual = ascend(
            Effects(working, prior, weights), self.tol, self.max_iter, before_checks(progress), observer
        )
        again = partial(ascend, tol=self.tol, max_iter=self.max_iter, progress=nearly_done(progress))
        promising = starts.promising_models(usual.effects)
        models = promising + starts.full_models(usual.effects)
        best, tried = (
            reduce(starts.better, starts.from_models(usual.effects, models, again), usual),
            len(models),
        )
        if self.refine:
            best, more = starts.refined(best, again)
            tried += more
        effects, elbo, converged, leaders = best if self.refine else usual
        gain = best.elbo[-1] - usual.elbo[-1]
        trace = Ascent(
            np.array(elbo),
            converged,
            effects.alpha,
            effects.tau2,
            effects.log_bayes_factor,
            leaders,
            weights=weights,
            starts=1 + tried,
            gain=gain,
            better_pip=best.effects.pip() if starts.matters(best, usual) and not self.refine else None,
            wants_more=starts.wants_more(effects, promising),
        )
        del effects.gram_mean
        return Estimate(
            moments=effects.moments(),
            sigma2=float(effects.sigma2),
            draw=partial(effects.draw, seed),
            trace=trace,
        )

    def seconds(self, prior: SingleEffects, n: int, p: int) -> float:
        refits = min(self.max_iter, 15) * min(prior.n_effects, p) * (1 + 8 * self.refine)
        return preparation(n, p) + refits * (one_pass(n, p) + 1e-7 * p + 5e-5)

    @property
    def algorithm(self) -> str:
        return self.key

    def precision(self, largest_error: float) -> str:
        return "Computed by IBSS, which approximates the posterior and has no Monte Carlo error."
