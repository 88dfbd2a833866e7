"""What an engine hands over. Everything here is on the working scale."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints, Matrix
from .draws import Draws
from .model_table import ModelTable
from .traces import Trace


class Moments(NamedTuple):
    pip: Floats
    mean: Floats
    variance: Floats
    mean_if_included: Floats
    variance_if_included: Floats

    @classmethod
    def from_sums(cls, sums: Floats, twins: Sequence[tuple[Ints, Floats]] = ()) -> Self:
        """From a row for each variable of E[γ], E[γβ], E[γβ²], E[(1 − γ)β] and E[(1 − γ)β²].

        Twins have equal moments by symmetry, so averaging over them only removes error.
        """
        sums = sums.copy()
        for group, signs in twins:
            flips = signs[:, None] ** np.array([0, 1, 0, 1, 0])
            sums[group] = flips * (flips * sums[group]).mean(axis=0)
        pip, first, second, first_out, second_out = sums.T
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
    """Draws and the table of models are made when first asked for. SuSiE has no models and no model size."""

    moments: Moments
    sigma2: float
    draw: Callable[[], Draws]
    trace: Trace
    model_size: Floats | None = None
    list_models: Callable[[], ModelTable] | None = None
    list_rest: Callable[[], Matrix] | None = None  # draws from the models that the list leaves out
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
