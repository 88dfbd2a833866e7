"""Find the posterior's modes, and the groups of variables that lead across the valleys between them.

Variables that matter only together are each worthless alone, so a search that builds models up never meets
them. Backward elimination starts with all of them in, and cannot drop one without a large loss.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Ints
from ..algebra.problem import Problem
from ..algebra.scoring import fit_term, variances_at
from .flips import Position, walk
from .shortlist import shortlist

_DEEP = 4.0  # log units below the lower of two peaks, from which a valley is seldom crossed
_NEGLIGIBLE = 5.0  # log units by which a group lowers the posterior, from which it can stay out
_LONGEST_VALLEY = 8  # flips, along the elimination
_LARGEST_GROUP = 12  # larger ones cost much to flip, and the rest of the model seldom suits them
_MOST_BANS = 8
_MOST_GROUPS = 16
_TRIAL_SLAB = 10.0  # stands in for a learned τ²
_FORBIDDEN = 50.0  # the cost of each variable beyond a limit on the size, which a walk may pass through
NO_VARIABLES = np.zeros(0, np.int64)


class Mode(NamedTuple):
    members: Ints
    lead: float  # in log posterior, over the model that the survey was given


class Survey(NamedTuple):
    modes: list[Mode]  # the best first
    groups: list[Ints]  # to flip all at once
    is_rugged: bool  # there are such groups, or the best mode is far above the one that a plain climb reaches


class _Path(NamedTuple):
    flips: Ints
    scores: Floats  # before the first flip, and after each


class _Terrain:
    """The posterior over the models of some columns. Positions and flips count within those."""

    def __init__(self, problem: Problem, columns: Ints) -> None:
        whole, prior, p = problem.regression, problem.spike_slab, len(columns)
        sizes = whole.size_prior[: p + 1]
        allowed = np.isfinite(sizes)
        sizes = np.where(allowed, sizes, sizes[allowed][-1] - _FORBIDDEN * np.cumsum(~allowed))
        cut = {name: getattr(whole, name)[columns] for name in ("xty", "squares", "ridge", "variable_term")}
        self._regression = regression = whole._replace(size_prior=sizes, **cut)
        trial = float(problem.working.m) if prior.zellner else _TRIAL_SLAB
        self._variances = variances = (
            variances_at(whole, trial, prior.known_sigma2) if prior.needs_grid else problem.variances
        )
        table = np.empty((p + 1, p + 1))
        table[:p, :p] = problem.design.gram_among(columns) + np.diag(variances.ridge * regression.ridge)
        table[p, :p] = table[:p, p] = regression.xty
        table[p, p] = regression.yy
        self.empty = Position(table, np.zeros(p, bool), np.array([fit_term(variances, regression.yy), 0.0]))

    def walked(self, start: Position, allowed: Bools, climbing: bool = False) -> tuple[Position, _Path]:
        position, room = start.copy(), 3 * len(allowed)
        flips, scores = np.empty(room, np.int64), np.full(room + 1, start.score)
        count = walk(position, self._regression, self._variances, allowed.copy(), climbing, flips, scores[1:])
        return position, _Path(flips[:count], scores[: count + 1])

    def flipped(self, start: Position, variables: Ints | Bools) -> Position:
        allowed = np.zeros_like(start.inside)
        allowed[variables] = True
        return self.walked(start, allowed)[0]

    def peak(self, start: Position) -> Position:
        return self.walked(start, np.ones_like(start.inside), climbing=True)[0]

    def eliminated(self, start: Position) -> tuple[Position, _Path]:
        """The best model on the way from `start` down to the empty model, and that way in reverse."""
        _, (flips, scores) = self.walked(start, start.inside)
        return self.flipped(self.empty, flips[scores.argmax() :]), _Path(flips[::-1], scores[::-1])


def survey(problem: Problem, given: Ints = NO_VARIABLES) -> Survey:
    """Climb from the `given` model, and from the best that backward elimination meets.

    The elimination is repeated without each of the best model's variables, to expose a rival explanation.
    """
    columns, fullest = shortlist(problem.working, problem.design, given)
    terrain = _Terrain(problem, columns)
    start, full = (
        terrain.flipped(terrain.empty, np.searchsorted(columns, members)) for members in (given, fullest)
    )
    summit, ascent = terrain.eliminated(full)
    peaks = [terrain.peak(start), terrain.peak(summit)]
    climbed = peaks[0].score
    for j in np.flatnonzero(max(peaks, key=_height).inside & full.inside)[:_MOST_BANS]:
        peaks.append(terrain.peak(terrain.eliminated(terrain.flipped(full, j))[0]))
    crossings = list(_valleys(ascent, _LONGEST_VALLEY, _NEGLIGIBLE))
    for group in crossings:
        peaks.append(terrain.peak(terrain.flipped(max(peaks, key=_height), group)))
    best, *rivals = peaks = sorted({one.inside.tobytes(): one for one in peaks}.values(), key=_height)[::-1]
    for rival in rivals:
        crossings += _valleys(terrain.walked(rival, rival.inside ^ best.inside)[1], _LARGEST_GROUP, np.inf)
    # The sampler's swap move already trades one variable for another.
    groups = {
        tuple(np.sort(group)): group for group in crossings if len(group) > 2 or not _is_swap(group, peaks)
    }
    largest = problem.spike_slab.largest(problem.working.m)
    return Survey(
        [Mode(columns[peak.inside][:largest], peak.score - start.score) for peak in peaks],
        [columns[np.sort(group)] for group in groups.values()][:_MOST_GROUPS],
        bool(groups) or best.score > climbed + 2 * _DEEP,
    )


def _height(position: Position) -> float:
    return position.score


def _is_swap(pair: Ints, peaks: list[Position]) -> bool:
    held = {tuple(peak.inside[pair]) for peak in peaks}
    return {(True, False), (False, True)} <= held


def _valleys(path: _Path, longest: int, most_lost: float) -> Iterator[Ints]:
    """The flips of each stretch that dips deep below both its ends, and loses at most so much in all."""
    scores, earliest = path.scores, 0
    for end in map(int, np.flatnonzero(np.diff(scores) > 0) + 1):
        first = max(earliest, end - longest)
        if end - first < 2:
            continue
        start = first + scores[first : end - 1].argmax()
        depth = min(scores[start], scores[end]) - scores[start:end].min()
        if depth > _DEEP and scores[start] - scores[end] < most_lost:
            earliest = end
            yield path.flips[start:end]
