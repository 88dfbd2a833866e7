"""The result of `fit`."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Ints
from ..errors import InputError
from ..parts import Part
from ..settings import PROBABILITY
from . import credible_sets
from .base import BasePosterior
from .credible_sets import CredibleSet
from .diagnostics.caution import Caution
from .diagnostics.cautions import cautions, notes
from .diagnostics.table import diagnostics
from .models.parameter_draws import parameter_draws
from .prediction.new_rows import predict
from .selection import Rule, Selection, select


class Posterior(BasePosterior):
    """What the data say under one prior. Coefficients, the intercept and σ² are in the user's units."""

    _latest_sets: tuple[float, Sequence[CredibleSet]] = 0, ()

    def __repr__(self) -> str:
        title = f"{self.prior.label} by {self.method.label}"
        if not self.has(Part.INCLUSION):
            return f"Posterior({title})"
        leading = ", ".join(f"{name} {pip:.2f}" for name, pip in self.pip.nlargest(5).items())
        return f"Posterior({title}; highest PIPs: {leading})"

    @cached_property
    def cautions(self) -> list[Caution]:
        """The warnings that cast doubt on the result."""
        return cautions(self)

    @property
    def warnings(self) -> list[str]:
        """Everything the user should know: the cautions, then notes on the data and the settings."""
        return [*self.cautions, *self.data.notes, *self.data.redundancy, *self._notes, *notes(self)]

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
        table = pd.DataFrame(columns, index=self.data.index)
        return table if self.has(Part.INCLUSION) else table[["mean", "sd", "lower", "upper"]]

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
        self.require(Part.INCLUSION)
        at = self._positions(variables)
        return pd.DataFrame(self.estimate.draws.indicators(at), columns=self.data.index[at])

    def parameter_draws(self) -> pd.DataFrame:
        """The model size, and whichever of the settings are learned, in the same draws."""
        return pd.DataFrame(parameter_draws(self))

    def selection(self, threshold: float | None = None, fdr: float | None = None) -> Selection:
        """The variables with a PIP above `threshold` (½ if neither is given), or as many as keep to `fdr`."""
        self.require(Part.INCLUSION)
        return select(self.free.pip, Rule.of(threshold, fdr))

    def credible_sets(self, level: float = 0.95, rejected: bool = False) -> list[CredibleSet]:
        """The accepted sets; with `rejected`, the others after them, each with its reason."""
        level = PROBABILITY.checked("level", level)
        known_level, found = self._latest_sets
        if level != known_level:
            found = sorted(self._find_sets(level), key=lambda one: bool(one.rejection))
            self._latest_sets = level, found
        return [one for one in found if rejected or not one.rejection]

    def _find_sets(self, level: float) -> Iterator[CredibleSet]:
        self.require(Part.INCLUSION)
        if self.free is not self:
            return self.free._find_sets(level)
        if self.has(Part.SINGLE_EFFECTS):
            return credible_sets.from_single_effects(self.data, self.single_effects, level)
        return credible_sets.from_models(self, level)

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
        return predict(self, X_new, level, model=model, interval=interval, noise=noise)

    def diagnostics(self) -> pd.DataFrame:
        """How well the computation went: for Gibbs, R̂, ESS and MCSE of each quantity."""
        return diagnostics(self)
