"""The result of `fit`."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints
from ..datasets.dataset import Dataset
from ..datasets.working import Working
from ..engines.algebra.evidence import Evidence
from ..engines.algebra.problem import Problem
from ..engines.output.estimate import Estimate
from ..engines.output.model_table import ModelTable
from ..engines.output.traces import Ascent
from ..errors import InputError
from ..methods import Method
from ..priors import Prior
from ..settings import PROBABILITY, at_least
from . import credible_sets
from .credible_sets import CredibleSet
from .diagnostics.cautions import cautions
from .models.parameter_draws import parameter_draws


class Posterior:
    """What the data say under one prior. Coefficients, the intercept and σ² are in the user's units."""

    def __init__(
        self,
        data: Dataset,
        prior: Prior,
        method: Method,
        seed: int,
        working: Working,
        problem: Problem | None,
        estimate: Estimate,
        notes: Sequence[str],
    ) -> None:
        self.data, self.prior, self.method, self.seed = data, prior, method, seed
        self.working, self.problem, self.estimate = working, problem, estimate
        self.trace = estimate.trace
        self.sigma2 = estimate.sigma2 * working.y_scale**2
        self._notes = [*notes, *estimate.notes]
        self._latest_sets: tuple[float, list[CredibleSet]] = 0, []

    def __repr__(self) -> str:
        leading = ", ".join(f"{name} {pip:.2f}" for name, pip in self.pip.nlargest(5).items())
        return f"Posterior({self.prior.label} by {self.method.label}; highest PIPs: {leading})"

    def _by_name(self, values: Floats, name: str) -> pd.Series:
        return pd.Series(values, index=self.data.index, name=name, copy=True)

    def _names(self, positions: Ints) -> tuple[str, ...]:
        return tuple(self.data.names[j] for j in positions)

    @property
    def pip(self) -> pd.Series:
        """Each variable's posterior inclusion probability."""
        return self._by_name(self.estimate.moments.pip, "pip")

    @property
    def mean(self) -> pd.Series:
        """Each coefficient's posterior mean, over all models."""
        return self._by_name(self.estimate.moments.mean * self.working.unit, "mean")

    @property
    def intercept(self) -> float:
        return float(self.working.y_centre - self.working.x_centre @ self.mean.to_numpy())

    @property
    def prior_inclusion(self) -> pd.Series:
        inclusion, p, m = self.prior.inclusion(self.data), self.data.p, self.working.m
        if self.problem and self.problem.spike_slab.zellner and p >= m:  # the largest models are ruled out
            inclusion = np.full(p, self.problem.spike_slab.sizes(m) @ np.arange(p + 1) / p)
        return self._by_name(inclusion, "prior_inclusion")

    @property
    def model_size(self) -> pd.Series | None:
        """The probability of each number of variables. None for SuSiE, which has no posterior on it."""
        sizes = self.estimate.model_size
        if sizes is None:
            return None
        return pd.Series(sizes, index=pd.RangeIndex(len(sizes), name="size"), name="probability", copy=True)

    @cached_property
    def cautions(self) -> list[str]:
        """The warnings that cast doubt on the result."""
        return cautions(self)

    @property
    def warnings(self) -> list[str]:
        """Everything the user should know: the cautions, then notes on the data and the settings."""
        return [*self.cautions, *self.data.notes, *self.data.redundancy, *self._notes]

    def summary(self, level: float = 0.95) -> pd.DataFrame:
        """PIP, mean and SD, overall and given inclusion, and the equal-tailed interval of the draws."""
        tail = (1 - PROBABILITY.checked("level", level)) / 2
        moments, unit = self.estimate.moments, self.working.unit
        lower, upper = self.estimate.draws.quantiles([tail, 1 - tail]) * unit
        columns = {
            "pip": moments.pip,
            "mean": moments.mean * unit,
            "sd": np.sqrt(moments.variance) * unit,
            "lower": lower,
            "upper": upper,
            "mean_if_included": moments.mean_if_included * unit,
            "sd_if_included": np.sqrt(moments.variance_if_included) * unit,
        }
        return pd.DataFrame(columns, index=self.data.index)

    def _positions(self, variables: str | Sequence[str] | None) -> Ints:
        positions = (
            np.arange(self.data.p) if variables is None else np.array(self.data.positions(variables), int)
        )
        if len(positions) * len(self.estimate.draws) > 200_000_000:
            raise InputError(f"Draws of {len(positions):,} variables are too many for one table. Name some.")
        return positions

    def draws(self, variables: str | Sequence[str] | None = None) -> pd.DataFrame:
        """Joint draws of the coefficients, one a row; for Gibbs, chain after chain."""
        at = self._positions(variables)
        return pd.DataFrame(
            self.estimate.draws.coefficients(at) * self.working.unit[at], None, self.data.index[at]
        )

    def inclusion_draws(self, variables: str | Sequence[str] | None = None) -> pd.DataFrame:
        """Whether each variable is in the model, in the same draws."""
        at = self._positions(variables)
        return pd.DataFrame(self.estimate.draws.indicators(at), columns=self.data.index[at])

    def parameter_draws(self) -> pd.DataFrame:
        """The model size, and whichever of pi, tau2, g and sigma2 are learned, in the same draws."""
        return pd.DataFrame(parameter_draws(self))

    def credible_sets(self, level: float = 0.95, rejected: bool = False) -> list[CredibleSet]:
        """The accepted sets; with `rejected`, the others after them, each with its reason."""
        level = PROBABILITY.checked("level", level)
        known_level, found = self._latest_sets
        if level != known_level:
            found = sorted(self._find_sets(level), key=lambda one: bool(one.rejection))
            self._latest_sets = level, found
        return [one for one in found if rejected or not one.rejection]

    def _find_sets(self, level: float) -> Iterator[CredibleSet]:
        if isinstance(self.trace, Ascent):
            return credible_sets.from_single_effects(self.data, self.trace, level)
        return credible_sets.from_models(self.data, *self.joint, self.estimate.moments.pip, level)

    def predict(
        self,
        X_new: Any,
        level: float = 0.95,
        *,
        model: str = "average",
        interval: str = "monte-carlo",
        noise: bool = True,
    ) -> pd.DataFrame:
        """The mean and interval of y at new rows; without `noise`, of the regression line.

        `model` is "average" or "map", and `interval` is "monte-carlo" or "normal".
        """
        from .prediction.new_rows import predict

        return predict(self, X_new, level, model=model, interval=interval, noise=noise)

    def diagnostics(self) -> pd.DataFrame:
        """How well the computation went: for Gibbs, R̂, ESS and MCSE of each quantity."""
        from .diagnostics.table import diagnostics

        return diagnostics(self)

    def _without_models(self) -> InputError:
        return InputError(
            f"{self.prior.label} has no posterior over models. Read its credible sets, or use another prior."
        )

    @property
    def models(self) -> ModelTable:
        if self.estimate.models is None:
            raise self._without_models()
        return self.estimate.models

    @property
    def joint(self) -> ModelTable:
        return self.estimate.joint or self.models

    @cached_property
    def evidence(self) -> Evidence:
        if self.problem is None:
            raise self._without_models()
        return Evidence(self.problem)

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
        top = self.top_models(10 if hasattr(self.method, "sampler") else 1)
        return top["variables"][top["log_posterior"].idxmax()]

    @property
    def wam_model(self) -> tuple[str, ...]:
        """The variables whose PIP is above the search's threshold; otherwise above ½."""
        return self._names(
            np.flatnonzero(self.estimate.moments.pip > getattr(self.method, "wam_threshold", 0.5))
        )

    @property
    def beta_map(self) -> pd.Series:
        """The posterior mean given the MAP model: its ridge estimate."""
        members = np.array(self.data.positions(self.map_model), int)
        return self._by_name(self.evidence.coefficients(members) * self.working.unit, "beta_map")

    @property
    def beta_wam(self) -> pd.Series:
        """The weighted average of the models' estimates, which is `mean`."""
        return self.mean.rename("beta_wam")
