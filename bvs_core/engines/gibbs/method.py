"""The settings of Gibbs sampling, its cost and its limits."""

import math
from dataclasses import dataclass, replace
from typing import Self, cast

from ...arrays import Progress
from ...datasets.dataset import Dataset
from ...datasets.working import FULL_GRAM_LIMIT, Working
from ...errors import counted
from ...hyperpriors import Beta
from ...settings import Setting, Slider, at_least, declare
from ..algebra.problem import Problem
from ..method import Method, OverModels, Shrinking, before_checks, one_pass, preparation
from ..modes.survey import survey
from ..output.estimate import Estimate
from ..output.traces import Chains
from ..parallel import cores
from . import shrinkage_chains
from .chains import sample
from .cross_check import cross_check
from .one_chain import Observer, Plan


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
    jumps: bool = declare(
        True,
        Setting(
            "Jumps between modes",
            "On: variables that matter only together are sought first, and each such group can enter or "
            "leave at once. Off: the plain sampler, which can miss them.",
        ),
    )

    def run(
        self,
        prior: OverModels | Shrinking,
        data: Dataset,
        working: Working,
        seed: int,
        progress: Progress,
        observer: Observer | None = None,
    ) -> Estimate:
        if isinstance(prior, Shrinking):
            return shrinkage_chains.sample(working, prior.scale_mixture(), self.plan, seed, progress)
        problem = Problem(working, prior.spike_slab(data))
        modes, groups, is_rugged = survey(problem)
        if is_rugged and self.jumps and not self.plan.single_site:
            return sample(
                problem,
                self.plan._replace(groups=groups),
                seed,
                progress,
                observer,
                {min(1, self.chains - 1): modes[0].members},
            )
        if not is_rugged or observer:
            return sample(problem, self.plan, seed, progress, observer)
        estimate = sample(problem, self.plan, seed, before_checks(progress))
        check = cross_check(problem, estimate.moments, modes[0].members, groups, seed, progress)
        return replace(estimate, trace=replace(cast(Chains, estimate.trace), cross_check=check))

    @property
    def plan(self) -> Plan:
        return Plan(self.draws, self.burn_in, self.thin, self.chains, self.sampler == "single-site")

    def refusal(self, prior: OverModels | Shrinking, data: Dataset) -> str | None:
        if isinstance(prior, Shrinking):
            return self._refusal_of_shrinkage(data)
        if self.plan.single_site and prior.outline.spike and prior.outline.max_size is not None:
            return "The single-site sampler cannot keep to a largest model size. Use the collapsed sampler."
        if not self.plan.single_site or prior.outline.spike:
            return None
        return (
            "The single-site sampler cannot leave a spike of width zero. "
            "Use it with the continuous mixture, or use the collapsed sampler."
        )

    def _refusal_of_shrinkage(self, data: Dataset) -> str | None:
        if self.plan.single_site:
            return "The single-site sampler is for the continuous mixture. Use the collapsed sampler."
        if min(data.n, data.p) <= shrinkage_chains.LARGEST_SYSTEM:
            return None
        return (
            f"A shrinkage prior needs at most {shrinkage_chains.LARGEST_SYSTEM:,} rows, or at most that many "
            "predictors. Use SuSiE or a point mass."
        )

    def seconds(self, prior: OverModels | Shrinking, n: int, p: int) -> float:
        if isinstance(prior, Shrinking):
            return preparation(n, p) + shrinkage_chains.seconds(self.plan, n, p)
        outline, size = prior.outline, prior.typical_size(p)
        whitening = 1e-10 * min(n, p) ** 2 * (n + p) if outline.spike else 0
        if isinstance(outline.pi, Beta) and not outline.zellner and n**2 < 10 * p:
            # So few rows may not rule out large models, and a learned π then follows them. It depends on the
            # data, and guessing high costs less than guessing low.
            size = max(size, min(p / 3, 90))
        size = min(size, outline.max_size or size)
        if self.plan.single_site:
            sweep = p * (5e-8 + 3e-10 * min(n, p))
        elif size > n and not (outline.zellner or outline.needs_grid):
            sweep = p * (1e-7 + 3e-10 * n**2)
        else:
            sweep = p * (6e-8 + 3e-10 * size**2) + (one_pass(n, p) * size / 8 if p > FULL_GRAM_LIMIT else 0)
        return preparation(n, p) + whitening + self.plan.sweeps * sweep * math.ceil(self.chains / cores())

    def idle(self) -> set[str]:
        return {"jumps"} if self.plan.single_site else set()

    def idle_for(self, prior: object) -> set[str]:
        if isinstance(prior, Shrinking):
            return {"sampler", "jumps"}
        return self.idle() if hasattr(prior, "epsilon") else {"sampler"}

    def quickest_alike(self) -> Self:
        return type(self)(sampler=self.sampler)

    @property
    def algorithm(self) -> str:
        return self.sampler

    def algorithm_for(self, prior: object) -> str | None:
        return None if isinstance(prior, Shrinking) else self.algorithm

    @property
    def brief(self) -> str:
        return f"{self.label} ({self.chains} × {self.draws:,} draws)"

    @property
    def effort(self) -> str:
        sweeps = self.plan.sweeps
        return (
            f"A chain runs {self.burn_in:,} + {self.draws:,} × {self.thin} = {sweeps:,} sweeps. In all "
            f"that is {self.chains * sweeps:,} sweeps, of which {self.chains * self.draws:,} are kept."
        )

    def precision(self, largest_error: float) -> str:
        return (
            f"Computed by Gibbs sampling: {counted(self.chains, 'chain')} of {self.draws:,} draws a fit, "
            "with the same random numbers in every fit. Monte Carlo error is shown as ± 2 standard errors, "
            f"which is at most ± {2 * largest_error:.2g} for a PIP."
        )
