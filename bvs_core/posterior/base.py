"""A result's own numbers, and which optional parts it has. `Posterior` adds what is worked out from them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Self, cast

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines import Method
from ..engines.algebra.evidence import Evidence
from ..engines.output.estimate import Estimate
from ..engines.output.model_table import ModelTable
from ..engines.output.traces import Ascent, Chains, Search
from ..errors import InputError
from ..parts import Part
from ..priors import Prior
from ..settings import at_least
from .always import EvidenceWithKept

_OF_THE_PRIOR = (Part.INCLUSION, Part.MODELS, Part.SHRINKAGE)


class BasePosterior:
    def __init__(
        self,
        data: Dataset,
        prior: Prior,
        method: Method,
        seed: int,
        working: Working,
        estimate: Estimate,
        notes: Sequence[str],
        free: Self | None = None,
    ) -> None:
        self._free = free
        self.data, self.prior, self.method, self.seed = data, prior, method, seed
        self.working, self.estimate = working, estimate
        self.problem, self.trace = estimate.problem, estimate.trace
        self.sigma2 = estimate.sigma2 * working.y_scale**2
        self._notes = [*notes, *estimate.notes]

    @property
    def free(self) -> Self:
        """The fit of the variables that are not always kept. `problem` counts places among those."""
        return self._free or self

    def has(self, part: Part) -> bool:
        return part in self.prior.parts or part in self.trace.parts

    def lacks(self, part: Part) -> str | None:
        """A sentence, if the result is without this part."""
        if part in _OF_THE_PRIOR:
            return self.prior.lacks(part)
        return None if self.has(part) else f"{self.method.label} has no {part.value}."

    def require(self, part: Part) -> None:
        if reason := self.lacks(part):
            raise InputError(
                f"{reason} Use another {'prior' if part in _OF_THE_PRIOR else 'method'} for this."
            )

    def _by_name(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, index=self.data.index, name=name, copy=True)

    def _names(self, positions: Ints) -> tuple[str, ...]:
        return tuple(self.data.names[j] for j in positions)

    @property
    def pip(self) -> Any:
        """A Series of each variable's posterior inclusion probability; None if the prior leaves none out."""
        return self._by_name(self.estimate.moments.pip, "pip") if self.has(Part.INCLUSION) else None

    @property
    def pip_error(self) -> Floats:
        """The Monte Carlo standard error of each PIP; 0 for a method that is not a sampler."""
        return np.zeros(self.data.p) + self.trace.pip_error

    @property
    def prominence(self) -> Floats:
        """By which variables are ranked: the PIP, or else the posterior mean's distance from 0 in SDs."""
        moments = self.estimate.moments
        return moments.pip if self.has(Part.INCLUSION) else np.abs(moments.mean) / np.sqrt(moments.variance)

    @property
    def mean(self) -> pd.Series:
        """Each coefficient's posterior mean, over all models."""
        return self._by_name(self.estimate.moments.mean * self.working.unit, "mean")

    @property
    def shrinkage(self) -> pd.Series:
        """The posterior mean of each κ = 1/(1 + xᵀx v): 1 shrinks a coefficient to zero, 0 not at all."""
        self.require(Part.SHRINKAGE)
        return self._by_name(cast(Floats, self.estimate.shrinkage), "shrinkage")

    @property
    def intercept(self) -> float:
        return float(self.working.y_centre - self.working.x_centre @ self.mean.to_numpy())

    @property
    def prior_inclusion(self) -> pd.Series:
        if self._free:
            return self._free.prior_inclusion.reindex(self.data.index, fill_value=1.0)
        problem, m = self.problem, self.working.m
        inclusion = problem.spike_slab.allowed_inclusion(m) if problem else self.prior.inclusion(self.data)
        return self._by_name(inclusion, "prior_inclusion")

    @property
    def model_size(self) -> pd.Series | None:
        """The probability of each number of variables. None without a posterior over models."""
        sizes = self.estimate.model_size
        if sizes is None:
            return None
        return pd.Series(sizes, index=pd.RangeIndex(len(sizes), name="size"), name="probability", copy=True)

    @property
    def chains(self) -> Chains:
        self.require(Part.CHAINS)
        return cast(Chains, self.trace)

    @property
    def single_effects(self) -> Ascent:
        self.require(Part.SINGLE_EFFECTS)
        return cast(Ascent, self.trace)

    @property
    def search(self) -> Search:
        self.require(Part.SEARCH)
        return cast(Search, self.trace)

    @property
    def models(self) -> ModelTable:
        self.require(Part.MODELS)
        return cast(ModelTable, self.estimate.models)

    @property
    def joint(self) -> ModelTable:
        return self.estimate.joint or self.models

    @cached_property
    def evidence(self) -> Evidence:
        self.require(Part.MODELS)
        assert self.problem is not None
        return EvidenceWithKept(self._free.evidence) if self._free else Evidence(self.problem)

    def top_models(self, count: int = 10) -> pd.DataFrame:
        """The most probable models. `log_posterior` is exact up to one constant, whatever the method."""
        probability = self.models.probability[: at_least(1).checked("count", count)]
        members = [self.models.members(row) for row in range(len(probability))]
        columns = {
            "variables": [self._names(model) for model in members],
            "probability": probability,
            "log_posterior": [self.evidence.log_posterior(model) for model in members],
        }
        return pd.DataFrame(columns, index=pd.RangeIndex(1, len(members) + 1, name="rank"))

    @cached_property
    def map_model(self) -> tuple[str, ...]:
        """The most probable model found."""
        top = self.top_models(self.trace.rivals)
        return top["variables"][top["log_posterior"].idxmax()]

    @property
    def wam_model(self) -> tuple[str, ...]:
        """The variables whose PIP is above the search's threshold; otherwise above ½."""
        self.require(Part.INCLUSION)
        return self._names(np.flatnonzero(self.estimate.moments.pip > self.method.threshold))

    @property
    def beta_map(self) -> pd.Series:
        """The posterior mean given the MAP model: its ridge estimate."""
        members = np.array(self.data.positions(self.map_model), int)
        return self._by_name(self.evidence.coefficients(members) * self.working.unit, "beta_map")

    @property
    def beta_wam(self) -> pd.Series:
        """The weighted average of the models' estimates, which is `mean`."""
        return self.mean.rename("beta_wam")
