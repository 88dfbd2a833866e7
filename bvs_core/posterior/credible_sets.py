"""Small groups of correlated variables that hold at least one effect with a stated probability."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, Matrix
from ..datasets.dataset import Dataset
from ..engines.output.traces import Ascent

LEAST_PURITY = 0.5
_NEAR_MISS = 0.5  # a group that falls short of the level is still shown from this probability up
_MOST_MISSES = 25
_BATCH = 500


@dataclass(frozen=True)
class CredibleSet:
    """`coverage` is the probability that the set holds an effect; `purity` is the smallest |r| within it."""

    variables: tuple[str, ...]
    coverage: float
    purity: float
    rejection: str | None = None


def _correlations(data: Dataset, rows: Ints, columns: Ints) -> Floats:
    """|r| between two lists of variables."""
    standard = data.working()
    if standard.has_gram:
        products = standard.gram[np.ix_(rows, columns)]
    elif len(columns) > _BATCH:
        products = np.array([standard.transposed_times(x)[columns] for x in standard.columns(rows)])
    else:
        products = standard.columns(rows) @ standard.columns(columns).T
    return np.minimum(np.abs(products) / (data.n - 1), 1)


def _purity(data: Dataset, members: Ints) -> float:
    """For a very large set, stops at the first batch that is impure."""
    purity, batches = 1.0, [members[start : start + _BATCH] for start in range(0, len(members), _BATCH)]
    for at, rows in enumerate(batches if len(members) > 1 else []):
        for columns in batches[at:]:
            purity = min(purity, float(_correlations(data, rows, columns).min()))
            if purity < LEAST_PURITY:
                return purity
    return purity


def _named(
    data: Dataset, members: Ints, coverage: float, purity: float, rejection: str | None
) -> CredibleSet:
    return CredibleSet(
        tuple(data.names[j] for j in np.sort(members)), min(float(coverage), 1.0), purity, rejection
    )


def could_share(data: Dataset, pip: Floats) -> bool:
    """A quick test that is false only if no pure group of variables has much probability between them."""
    if data.p > _BATCH:
        return True
    every = np.arange(data.p)
    return bool(((_correlations(data, every, every) >= LEAST_PURITY) @ pip).max() > _NEAR_MISS)


def from_single_effects(data: Dataset, effects: Ascent, level: float) -> Iterator[CredibleSet]:
    """For each effect, the fewest variables whose probabilities reach the level; ties go in together."""
    seen = set()
    for alpha in effects.alpha[effects.tau2 > 0]:
        order = np.argsort(-alpha, kind="stable")
        last = order[min(int(np.searchsorted(np.cumsum(alpha[order]), level)), data.p - 1)]
        members = order[alpha[order] >= alpha[last] * (1 - 1e-9)]
        if (key := np.sort(members).tobytes()) not in seen:
            seen.add(key)
            purity = _purity(data, members)
            impure = (
                f"too impure: two members correlate at only {purity:.2f}" if purity < LEAST_PURITY else None
            )
            yield _named(data, members, alpha[members].sum(), purity, impure)


def from_models(
    data: Dataset, included: Matrix, weights: Floats, pip: Floats, level: float
) -> Iterator[CredibleSet]:
    """Grow a set from the highest unused PIP, by whichever variable most raises P(at least one is in)."""
    by_variable = included.tocsc()
    twins = {int(j): group for group, _ in data.working().twins for j in group}
    free, shown, misses = pip > 0, np.zeros(data.p, bool), 0
    near_misses = []
    for seed in np.argsort(-pip, kind="stable"):
        if misses == _MOST_MISSES or not pip[seed]:
            break
        if not free[seed]:
            continue
        if pip[seed] < _NEAR_MISS and data.working().has_gram:  # most seeds have too little company to bother
            company = _correlations(data, np.array([seed]), np.arange(data.p))[0] >= LEAST_PURITY
            if pip[company].sum() < min(level, _NEAR_MISS):
                misses += 1
                continue
        members, coverage = _grow(data, by_variable, weights, pip, free, twins, int(seed), level)
        if coverage >= level:
            free[members] = False
            yield _named(data, members, coverage, _purity(data, members), None)
        else:
            misses += 1
            near_misses.append((members, coverage))
    for members, coverage in near_misses:
        if coverage >= _NEAR_MISS and free[members].all() and not shown[members].any():
            shown[members] = True
            reason = f"falls short: no correlated variable takes it to {level * 100:g}%"
            yield _named(data, members, coverage, _purity(data, members), reason)


def _grow(
    data: Dataset,
    by_variable: Matrix,
    weights: Floats,
    pip: Floats,
    free: np.ndarray,
    twins: dict[int, Ints],
    seed: int,
    level: float,
) -> tuple[Ints, float]:
    members, candidates = np.zeros(0, int), np.flatnonzero(free)
    uncovered, chosen = weights.copy(), seed
    while True:
        joining = twins.get(chosen, np.array([chosen]))
        members = np.append(members, joining)
        for j in joining:
            uncovered[by_variable.indices[by_variable.indptr[j] : by_variable.indptr[j + 1]]] = 0
        # A PIP is estimated better than the frequencies of models are.
        coverage = pip[seed] if len(members) == 1 else max(pip[seed], 1 - uncovered.sum())
        if coverage >= level:
            return members, coverage
        candidates = candidates[~np.isin(candidates, joining)]
        candidates = candidates[_correlations(data, joining[:1], candidates)[0] >= LEAST_PURITY]
        if not len(candidates) or coverage + pip[candidates].sum() < min(level, _NEAR_MISS):
            return members, coverage
        gains = uncovered @ by_variable[:, candidates]
        if not gains.max():
            return members, coverage
        chosen = int(candidates[gains.argmax()])
