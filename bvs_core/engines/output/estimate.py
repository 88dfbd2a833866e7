"""What an engine hands over. Everything here is on the working scale."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Matrix
from ..algebra.problem import Problem
from .draws import Draws
from .model_table import ModelTable
from .traces import Trace


class Sums(NamedTuple):
    """Expectations, or sums that will be divided to give them, with a cell for each variable."""

    inclusion: Floats  # γ
    first_in: Floats  # γβ
    second_in: Floats  # γβ²
    first_out: Floats  # (1 − γ)β, which only the mixture has
    second_out: Floats  # (1 − γ)β²


def no_sums(p: int) -> Sums:
    return Sums(*np.zeros((len(Sums._fields), p)))


class Moments(NamedTuple):
    pip: Floats  # ones under a prior that leaves no variable out
    mean: Floats
    variance: Floats
    mean_if_included: Floats
    variance_if_included: Floats

    @classmethod
    def without_selection(cls, mean: Floats, variance: Floats) -> Self:
        return cls(np.ones(len(mean)), mean, variance, mean, variance)

    @classmethod
    def from_sums(cls, sums: Sums, twins: Sequence[tuple[Ints, Floats]] = ()) -> Self:
        """Twins have equal moments by symmetry, so averaging over them only removes error."""
        pip, first, second, first_out, second_out = np.array(sums)
        for group, signs in twins:
            for even in (pip, second, second_out):
                even[group] = even[group].mean()
            for odd in (first, first_out):
                odd[group] = signs * (signs * odd[group]).mean()
        mean, weight = first + first_out, np.maximum(pip, 1e-300)
        return cls(
            pip=np.clip(pip, 0, 1),
            mean=mean,
            variance=np.maximum(second + second_out - mean**2, 0),
            mean_if_included=first / weight,
            variance_if_included=np.maximum(second / weight - (first / weight) ** 2, 0),
        )


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """Draws and the table of models are made when first asked for. Those need a prior over models."""

    moments: Moments
    sigma2: float
    draw: Callable[[], Draws]
    trace: Trace = field(default_factory=Trace)
    problem: Problem | None = None  # by which any model can be scored
    model_size: Floats | None = None
    list_models: Callable[[], ModelTable] | None = None
    list_rest: Callable[[], Matrix] | None = None  # draws from the models that the list leaves out
    shrinkage: Floats | None = None  # each κ, under a shrinkage prior
    notes: tuple[str, ...] = ()

    @cached_property
    def draws(self) -> Draws:
        return self.draw()

    @cached_property
    def models(self) -> ModelTable | None:
        return self.list_models() if self.list_models else None

    @cached_property
    def joint(self) -> ModelTable | None:
        """Models whose probabilities sum to one: the listed ones, then draws that stand for any others."""
        if self.models is None or self.list_rest is None:
            return self.models
        (included, probability), rest = self.models, self.list_rest()
        if not (count := rest.shape[0]):
            return ModelTable(included, probability / probability.sum())
        shares = np.full(count, max(1 - probability.sum(), 0) / count)
        return ModelTable(sparse.vstack([included, rest], format="csr"), np.append(probability, shares))
