"""Enumeration as a method: its cost and its limits."""

from dataclasses import dataclass
from typing import Any

from ...arrays import Progress
from ...datasets.dataset import Dataset
from ...datasets.working import Working
from ..algebra.problem import Problem
from ..method import Method, OverModels, preparation
from ..output.estimate import Estimate
from ..parallel import cores
from .blocks import enumerate_models

MOST_VARIABLES = 30
MOST_VARIABLES_ON_A_GRID = 22


@dataclass(frozen=True, kw_only=True)
class Exact(Method):
    """The sum over all 2^p models: up to p = 30, or 22 where a hyperparameter is integrated out on a grid."""

    key = "exact"
    label = "Exact enumeration"
    is_exact = True
    lighter = "Each predictor fewer halves the time."

    def run(
        self, prior: OverModels, data: Dataset, working: Working, seed: int, progress: Progress
    ) -> Estimate:
        return enumerate_models(Problem(working, prior.spike_slab(data)), seed, progress)

    def refusal(self, prior: Any, data: Dataset) -> str | None:
        outline, p = prior.outline, data.free.p
        if p <= (MOST_VARIABLES_ON_A_GRID if outline.needs_grid else MOST_VARIABLES):
            return None
        if p > MOST_VARIABLES:
            return f"Exact enumeration stops at p = {MOST_VARIABLES}, and here p = {p:,}. Use Gibbs sampling."
        learned = "σ²" if not outline.slab_learned else "g" if outline.zellner else "τ²"
        return (
            f"With {learned} learned, exact enumeration stops at p = {MOST_VARIABLES_ON_A_GRID}, and here "
            f"p = {p}. Fix {learned}, or use Gibbs sampling."
        )

    def seconds(self, prior: Any, n: int, p: int) -> float:
        return (
            preparation(n, p)
            + 3.5e-8 * 2.0 ** min(p, 100) * (80 if prior.outline.needs_grid else 1) / cores()
        )

    def precision(self, largest_error: float) -> str:
        return "Computed by exact enumeration, so the PIPs have no Monte Carlo error."
