"""The exact posterior, by weighing all 2^p models in blocks on every core."""

from functools import partial

import numpy as np
from scipy import sparse

from ...arrays import Ints, Matrix, Progress
from ...streams import stream
from ..algebra.gram_rows import GramRows
from ..algebra.problem import Problem
from ..algebra.scoring import SMALLEST_RESIDUAL
from ..given_models.listed_models import draw_each
from ..given_models.spike_draws import SpikeDraws
from ..given_models.unseen import fill_unseen
from ..output.draws import Draws
from ..output.estimate import Estimate, Moments, Sums
from ..output.model_table import ModelTable
from ..output.traces import Enumeration
from ..parallel import Job, side_by_side
from .quadrature import Quadrature, quadrature
from .subsets import HIGHEST, empty_tree, weigh_block
from .totals import Totals

_LANE_BITS = 6
_MOST_WALKED = 12
_JOBS = 8  # fixed, so that sums are added in the same order on any machine


def enumerate_models(problem: Problem, seed: int, progress: Progress) -> Estimate:
    grid = quadrature(problem)
    while (totals := _add_up(problem, grid, seed, progress)).highest >= HIGHEST:
        grid = grid._replace(shift=grid.shift + totals.highest)
    p, total = problem.p, totals.moments[-1, -1]
    moments = Moments.from_sums(_sums(problem, totals), problem.twins)
    best = _table(totals.best_models[[totals.best_weights.argmax()]], p).indices
    likeliest = grid.points[int(totals.by_point.argmax())]
    fill_unseen(moments, problem, likeliest, GramRows(problem.design), best)
    return Estimate(
        moments=moments,
        sigma2=totals.noise / total,
        model_size=totals.sizes / total,
        draw=partial(_draw, problem, grid, totals.drawn, seed),
        list_models=partial(_listed, totals, p),
        list_rest=partial(_rest, totals, p),
        problem=problem,
        trace=Enumeration(2**p, len(grid.points)),
    )


def _add_up(problem: Problem, grid: Quadrature, seed: int, progress: Progress) -> Totals:
    spare = max(problem.p - _LANE_BITS, 0)
    walked = min(spare, max(spare - 3, 8), _MOST_WALKED)
    blocks = range(2 ** (spare - walked))
    jobs = [
        _count(problem, grid, problem.p - walked, blocks[job::_JOBS], stream(seed, "census", job))
        for job in range(min(_JOBS, len(blocks)))
    ]
    totals, *others = side_by_side(jobs, progress)
    for other in others:
        totals.absorb(other)
    return totals


def _count(
    problem: Problem, grid: Quadrature, first: int, blocks: range, rng: np.random.Generator
) -> Job[Totals]:
    """A block fixes the variables between the lanes' and `first`."""
    p, design, lanes = problem.p, problem.design, 2 ** min(problem.p, _LANE_BITS)
    gram = np.block([[design.gram, design.xty[:, None]], [design.xty, design.yy]])
    tree, totals = empty_tree(p, lanes), Totals(p, len(grid.points), rng)
    weights = np.empty((2 ** (p - first), lanes))
    for done, block in enumerate(blocks):
        prefixes = block * lanes + np.arange(lanes)
        tree.taken[:first] = prefixes >> np.arange(first)[:, None] & 1
        tree.lane_size[:] = np.bitwise_count(prefixes)
        sizes = (np.arange(p - first + 1)[:, None] + tree.lane_size).ravel()
        models_at = partial(_models_at, prefixes, first)
        summed = weights if len(grid.points) == 1 else np.zeros_like(weights)
        for at, (variances, log_weight) in enumerate(zip(grid.points, grid.log_weights, strict=True)):
            highest = weigh_block(
                tree, problem.regression, variances, gram, grid.shift - log_weight, first, weights
            )
            shrink = np.append(np.full(p, variances.shrink), 1)
            moments = tree.moments[0].sum(axis=-1) * np.outer(shrink, shrink)
            totals.highest = max(totals.highest, highest)
            totals.moments += moments
            totals.inside += tree.inside.sum(axis=-1)
            totals.noise += tree.noise[0].sum()
            totals.sizes += np.bincount(sizes, tree.by_depth[: p - first + 1].ravel(), p + 1)
            totals.by_point[at] += moments[p, p]
            totals.redraw(weights.ravel(), moments[p, p], at, models_at)
            if summed is not weights:
                summed += weights
            yield (done + (at + 1) / len(grid.points)) / len(blocks)
        totals.keep_best(summed.ravel(), models_at)
    return totals


def _models_at(prefixes: Ints, first: int, places: Ints) -> Ints:
    subsets, lanes = np.divmod(places, len(prefixes))
    return subsets << first | prefixes[lanes]


def _sums(problem: Problem, totals: Totals) -> Sums:
    """From the moments of the wide part b of β = b + u."""
    total, spike, design = totals.moments[-1, -1], problem.spike_slab.spike, problem.design
    moments = (totals.moments + np.triu(totals.moments, 1).T) / total
    (pip, noise_inside), widen = totals.inside.T / total, 1 + spike * problem.regression.ridge
    first = -widen * moments[:-1, -1]
    second = widen**2 * moments.diagonal()[:-1] - spike * widen * noise_inside
    # Given b, β is this matrix times (b, −1), plus noise.
    linear = np.column_stack([np.eye(problem.p) - spike * design.gram, -spike * design.xty])
    overall = np.einsum("ij,ij->i", linear @ moments, linear)
    overall += totals.noise / total * spike * (1 - spike * design.squares)
    return Sums(pip, first, second, -linear @ moments[-1] - first, overall - second)


def _table(models: Ints, p: int) -> Matrix:
    return sparse.csr_array((models[:, None] >> np.arange(p) & 1).astype(float))


def _listed(totals: Totals, p: int) -> ModelTable:
    order = np.lexsort((totals.best_models, -totals.best_weights))
    return ModelTable(
        _table(totals.best_models[order], p), totals.best_weights[order] / totals.moments[-1, -1]
    )


def _rest(totals: Totals, p: int) -> Matrix:
    """The drawn models that are not listed."""
    return _table(totals.drawn[~np.isin(totals.drawn[:, 0], totals.best_models), 0], p)


def _draw(problem: Problem, grid: Quadrature, drawn: Ints, seed: int) -> Draws:
    rng, design, regression = stream(seed, "draws"), problem.design, problem.regression
    parts = [
        draw_each(
            _table(drawn[drawn[:, 1] == at, 0], problem.p), GramRows(design), regression, grid.points[at], rng
        )
        for at in np.unique(drawn[:, 1])
    ]
    order = rng.permutation(len(drawn))
    slab = sparse.vstack([part.slab for part in parts], format="csr")[order]
    sigma2 = np.concatenate([part.sigma2 for part in parts])[order]
    if problem.spike_slab.sigma2_in_ridge:  # a draw given β takes σ² off the grid
        left = np.maximum(
            regression.yy - 2 * (slab @ design.xty) + design.fitted_squares(slab),
            SMALLEST_RESIDUAL * regression.yy,
        )
        sigma2 = (regression.offset + left) / (2 * rng.standard_gamma(regression.power, len(left)))
    return Draws(slab, sigma2, SpikeDraws(problem, slab, sigma2, seed) if regression.spike else None)
