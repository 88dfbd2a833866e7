"""A prior over models whose indicators depend on each other: through a learned π, or a limit on the size.

A model of k variables weighs exp(by_size[k]) times the factor of each of its variables. Most factors are 1,
and those variables are counted by binomial coefficients. The others are taken in one at a time.
"""

from functools import cached_property

import numpy as np
from scipy.special import gammaln, logsumexp, softmax

from ...arrays import Bools, Floats, Ints
from ...errors import InputError

_MOST_TILTED = 2000


class ModelPrior:
    def __init__(self, by_size: Floats, log_factors: Floats) -> None:
        self._by_size, self._log_factors, self._tilted = by_size, log_factors, np.flatnonzero(log_factors)
        if len(self._tilted) > _MOST_TILTED:
            raise InputError(
                f"With a learned π or a largest size, at most {_MOST_TILTED:,} variables can have prior "
                "odds of their own. Fix π, or name fewer."
            )
        self._plain = len(log_factors) - len(self._tilted)
        k = np.arange(self._plain + 1)
        self._ways = gammaln(self._plain + 1) - gammaln(k + 1) - gammaln(self._plain - k + 1)

    def _with_plain(self, taken: int) -> Floats:
        """By the number of plain variables, the log weight of the models with `taken` tilted ones too."""
        return self._ways + self._by_size[taken : taken + self._plain + 1]

    @cached_property
    def _after(self) -> list[Floats]:
        """Before each tilted variable, by the number taken so far: the log weight of the ways to go on."""
        tables = [np.array([logsumexp(self._with_plain(taken)) for taken in range(len(self._tilted) + 1)])]
        for j in self._tilted[::-1]:
            tables.append(np.logaddexp(tables[-1][:-1], tables[-1][1:] + self._log_factors[j]))
        return tables[::-1]

    @cached_property
    def _before(self) -> list[Floats]:
        """Likewise, the log weight of all the ways to have come so far."""
        tables: list[Floats] = [np.zeros(1)]
        for j in self._tilted:
            tables.append(
                np.logaddexp(np.r_[tables[-1], -np.inf], np.r_[-np.inf, tables[-1] + self._log_factors[j]])
            )
        return tables

    @property
    def log_total(self) -> float:
        return float(self._after[0][0])

    @cached_property
    def sizes(self) -> Floats:
        sizes = np.zeros(len(self._log_factors) + 1)
        for taken, weight in enumerate(self._before[-1]):
            sizes[taken : taken + self._plain + 1] += np.exp(
                weight + self._with_plain(taken) - self.log_total
            )
        return sizes / sizes.sum()

    @property
    def inclusion(self) -> Floats:
        own = [
            np.exp(logsumexp(before + after[1:]) + self._log_factors[j] - self.log_total)
            for j, before, after in zip(self._tilted, self._before, self._after[1:], strict=False)
        ]
        rest = max(float(self.sizes @ np.arange(len(self.sizes)) - sum(own)), 0) / max(self._plain, 1)
        inclusion = np.full(len(self._log_factors), rest)
        inclusion[self._tilted] = own
        return inclusion

    def chance_of_none(self, members: Ints) -> float:
        without = ModelPrior(self._by_size, np.delete(self._log_factors, members))
        return float(np.exp(without.log_total - self.log_total))

    def draw(self, count: int, rng: np.random.Generator) -> Bools:
        included, taken = np.zeros((count, len(self._log_factors)), bool), np.zeros(count, int)
        for j, now, then in zip(self._tilted, self._after, self._after[1:], strict=False):
            included[:, j] = rng.random(count) < np.exp(self._log_factors[j] + then[taken + 1] - now[taken])
            taken += included[:, j]
        sizes = np.zeros((count, 1), int)
        for so_far in np.unique(taken):
            rows = taken == so_far
            sizes[rows, 0] = rng.choice(self._plain + 1, rows.sum(), p=softmax(self._with_plain(so_far)))
        included[:, self._log_factors == 0] = rng.permuted(np.arange(self._plain) < sizes, axis=1)
        return included
