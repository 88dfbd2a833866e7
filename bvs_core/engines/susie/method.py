"""The settings of IBSS, and its cost."""

from dataclasses import dataclass

from ...arrays import Progress
from ...datasets.dataset import Dataset
from ...datasets.working import Working
from ...settings import POSITIVE, Setting, Slider, at_least, declare
from ..method import Method, one_pass, preparation
from ..output.estimate import Estimate
from .ibss import Observer, SingleEffects, ascend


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

    def run(
        self,
        prior: SingleEffects,
        data: Dataset,
        working: Working,
        seed: int,
        progress: Progress,
        observer: Observer | None = None,
    ) -> Estimate:
        return ascend(working, prior, self.tol, self.max_iter, seed, progress, observer)

    def seconds(self, prior: SingleEffects, n: int, p: int) -> float:
        refits = min(self.max_iter, 15) * min(prior.n_effects, p)
        return preparation(n, p) + refits * (one_pass(n, p) + 1e-7 * p + 5e-5)

    @property
    def algorithm(self) -> str:
        return self.key

    def precision(self, largest_error: float) -> str:
        return "Computed by IBSS, which approximates the posterior and has no Monte Carlo error."
