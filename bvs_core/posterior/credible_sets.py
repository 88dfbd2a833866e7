"""Small groups of correlated variables that hold at least one effect with a stated probability."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import betaln

from ..arrays import Bools, Floats, Ints
from ..datasets.dataset import Dataset
from ..engines.output.traces import Ascent
from ..hyperpriors import Beta
from .base import BasePosterior

LEAST_PURITY = 0.5
_NEAR_MISS = 0.5  # a group that falls short of the level is still shown from this probability up
_MOST_MISSES = 25
_BATCH = 500
_SEVERALFOLD = 3.0  # by which the data must raise the odds that a set holds an effect
_OF_THE_PRIOR = "the prior alone supplies it: the data have not tripled its odds"


@dataclass(frozen=True)
class CredibleSet:
    """`coverage` is the probability that the set holds an effect, and `purity` the smallest |r| within it.

    `prior_probability` is the coverage before the data.
    """

    variables: tuple[str, ...]
    coverage: float
    purity: float
    rejection: str | None = None
    prior_probability: float = math.nan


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
    data: Dataset, members: Ints, coverage: float, prior: float, rejection: str | None = None
) -> CredibleSet:
    purity = _purity(data, members)
    if purity < LEAST_PURITY:
        rejection = f"too impure: two members correlate at only {purity:.2f}"
    names = tuple(data.names[j] for j in np.sort(members))
    return CredibleSet(names, min(float(coverage), 1.0), purity, rejection, float(prior))


def _odds_raised(none_before: float, none_after: float) -> bool:
    """From the probabilities that a set holds no effect."""
    return (1 - none_after) * none_before > _SEVERALFOLD * (1 - none_before) * none_after


def could_share(data: Dataset, pip: Floats) -> bool:
    """A quick test that is false only if no pure group of variables has much probability between them."""
    if data.p > _BATCH:
        return True
    every = np.arange(data.p)
    return bool(((_correlations(data, every, every) >= LEAST_PURITY) @ pip).max() > _NEAR_MISS)


def from_single_effects(data: Dataset, effects: Ascent, level: float) -> Iterator[CredibleSet]:
    """For each effect, the fewest variables whose probabilities reach the level; ties go in together."""
    seen, active = set(), effects.tau2 > 0
    for alpha, log_bayes_factor in zip(effects.alpha[active], effects.log_bayes_factor[active], strict=True):
        order = np.argsort(-alpha, kind="stable")
        last = order[min(int(np.searchsorted(np.cumsum(alpha[order]), level)), data.p - 1)]
        members = order[alpha[order] >= alpha[last] * (1 - 1e-9)]
        if (key := np.sort(members).tobytes()) not in seen:
            seen.add(key)
            weight = len(members) if effects.weights is None else effects.weights[members].sum()
            coverage, prior = min(alpha[members].sum(), 1.0), min(weight / data.p, 1.0)
            # The data may leave the effect's position open, and yet show that there is one.
            finding = log_bayes_factor > math.log(_SEVERALFOLD) or _odds_raised(1 - prior, 1 - coverage)
            yield _named(data, members, coverage, prior, None if finding else _OF_THE_PRIOR)


def from_models(post: BasePosterior, level: float) -> Iterator[CredibleSet]:
    """Grow a set from the highest unused PIP, by whichever variable most raises P(at least one is in)."""
    data, pip, grower = post.data, post.estimate.moments.pip, _Grower(post, level)
    free, shown, misses = pip > 0, np.zeros(data.p, bool), 0
    rejected = []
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
        members, coverage, is_finding = grower.grown(int(seed), free)
        if is_finding:
            free[members] = False
            yield _named(data, members, coverage, 1 - grower.none_before(members))
        else:
            misses += 1
            rejected.append((members, coverage))
    for members, coverage in rejected:
        if coverage >= min(level, _NEAR_MISS) and free[members].all() and not shown[members].any():
            shown[members] = True
            short = f"falls short: no correlated variable takes it to {level * 100:g}%"
            reason = short if coverage < level else _OF_THE_PRIOR
            yield _named(data, members, coverage, 1 - grower.none_before(members), reason)


class _Grower:
    def __init__(self, post: BasePosterior, level: float) -> None:
        self._post, self._level, self._pip = post, level, post.estimate.moments.pip
        self._by_variable, self._weights = post.joint.included.tocsc(), post.joint.probability
        self._twins = {int(j): group for group, _ in post.data.working().twins for j in group}

    def none_before(self, members: Ints) -> float:
        return self._post.evidence.problem.spike_slab.chance_of_none(members, self._post.working.m)

    def _none_given_the_rest(self, members: Ints) -> float:
        """A learned π rises with the other variables found, and that is no evidence about these."""
        prior, joint = self._post.evidence.problem.spike_slab, self._post.joint
        if not isinstance(pi := prior.pi, Beta):
            return 1.0
        others = np.diff(joint.included.indptr) - self._by_variable[:, members].sum(axis=1)
        a, b = pi.a + others, pi.b + prior.p - len(members) - others
        return float(self._weights @ np.exp(betaln(a, b + len(members)) - betaln(a, b)))

    def grown(self, seed: int, free: Bools) -> tuple[Ints, float, bool]:
        """The members, their coverage, and whether they are a finding.

        A set that reaches the level on the prior's strength keeps growing, since the data may yet show that
        the larger group holds an effect. If they do not, it is given as it first reached the level.
        """
        first_at_level = None
        for members, coverage in self._growth(seed, free):
            if coverage >= self._level:
                if self._is_finding(members, coverage):
                    return members, coverage, True
                first_at_level = first_at_level or (members, coverage, False)
        return first_at_level or (members, coverage, False)

    def _is_finding(self, members: Ints, coverage: float) -> bool:
        post, before = self._post, min(self.none_before(members), self._none_given_the_rest(members))
        resolution = post.trace.pip_resolution
        if _odds_raised(before, max(1 - coverage, resolution)):
            return True
        if 1 - coverage > resolution:
            return False
        # Both chances are too small to compare, so the best model is weighed with the set and without it.
        best, likelihood = post.models.members(0), post.evidence.log_likelihood
        return likelihood(best) - likelihood(np.setdiff1d(best, members)) > 2 * math.log(_SEVERALFOLD)

    def _growth(self, seed: int, free: Bools) -> Iterator[tuple[Ints, float]]:
        by_variable, pip = self._by_variable, self._pip
        members, candidates = np.zeros(0, int), np.flatnonzero(free)
        uncovered, chosen = self._weights.copy(), seed
        while True:
            joining = self._twins.get(chosen, np.array([chosen]))
            members = np.append(members, joining)
            for j in joining:
                uncovered[by_variable.indices[by_variable.indptr[j] : by_variable.indptr[j + 1]]] = 0
            # A PIP is estimated better than the frequencies of models are.
            coverage = pip[seed] if len(members) == 1 else max(pip[seed], 1 - uncovered.sum())
            yield members, coverage
            candidates = candidates[~np.isin(candidates, joining)]
            candidates = candidates[
                _correlations(self._post.data, joining[:1], candidates)[0] >= LEAST_PURITY
            ]
            if not len(candidates) or coverage + pip[candidates].sum() < min(self._level, _NEAR_MISS):
                return
            gains = uncovered @ by_variable[:, candidates]
            if not gains.max():
                return
            chosen = int(candidates[gains.argmax()])
