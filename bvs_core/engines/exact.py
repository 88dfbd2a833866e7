"""The exact posterior, by weighing all 2^p models in blocks on every core."""

from functools import partial

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints, Matrix, Progress
from ..methods import Exact
from ..posterior.draws import Draws
from ..posterior.estimate import Estimate, Moments
from ..posterior.model_table import ModelTable
from ..posterior.traces import Enumeration
from ..spike_slab import SpikeSlab
from ..streams import stream
from .census import Census
from .gram_rows import GramRows
from .listed_models import draw_each
from .parallel import Job, side_by_side
from .problem import Problem
from .quadrature import Quadrature, quadrature
from .scoring import SMALLEST_RESIDUAL
from .spike_draws import SpikeDraws
from .subsets import HIGHEST, empty_walk, walk_block
from .unseen import fill_unseen

MOST_VARIABLES = 30
MOST_VARIABLES_ON_A_GRID = 22
_LANE_BITS = 6
_MOST_WALKED = 12
_JOBS = 8  # fixed, so that sums are added in the same order on any machine


def refusal(belief: SpikeSlab) -> str | None:
    """Why this prior cannot be enumerated, if it cannot."""
    if belief.p <= (MOST_VARIABLES_ON_A_GRID if belief.needs_grid else MOST_VARIABLES):
        return None
    if belief.p > MOST_VARIABLES:
        return (
            f"Exact enumeration stops at p = {MOST_VARIABLES}, and here p = {belief.p:,}. Use Gibbs sampling."
        )
    learned = "σ²" if not belief.slab_learned else "g" if belief.zellner else "τ²"
    return (
        f"With {learned} learned, exact enumeration stops at p = {MOST_VARIABLES_ON_A_GRID}, and here "
        f"p = {belief.p}. Fix {learned}, or use Gibbs sampling."
    )


def enumerate_models(problem: Problem, method: Exact, seed: int, progress: Progress) -> Estimate:
    grid = quadrature(problem)
    while (census := _take_census(problem, grid, seed, progress)).highest >= HIGHEST:
        grid = grid._replace(shift=grid.shift + census.highest)
    p, total = problem.p, census.moments[-1, -1]
    moments = Moments.from_sums(_sums(problem, census), problem.twins)
    best = _table(census.best_models[[census.best_weights.argmax()]], p).indices
    likeliest = grid.levels[int(census.by_level.argmax())]
    fill_unseen(moments, problem, likeliest, GramRows(problem.design), best)
    return Estimate(
        moments=moments,
        sigma2=census.noise / total,
        model_size=census.sizes / total,
        draw=partial(_draw, problem, grid, census.drawn, seed),
        list_models=partial(_listed, census, p),
        list_rest=partial(_rest, census, p),
        trace=Enumeration(2**p, len(grid.levels)),
    )


def _take_census(problem: Problem, grid: Quadrature, seed: int, progress: Progress) -> Census:
    spare = max(problem.p - _LANE_BITS, 0)
    walked = min(spare, max(spare - 3, 8), _MOST_WALKED)
    blocks = range(2 ** (spare - walked))
    jobs = [
        _count(problem, grid, problem.p - walked, blocks[job::_JOBS], stream(seed, "census", job))
        for job in range(min(_JOBS, len(blocks)))
    ]
    census, *others = side_by_side(jobs, progress)
    for other in others:
        census.absorb(other)
    return census


def _count(
    problem: Problem, grid: Quadrature, first: int, blocks: range, rng: np.random.Generator
) -> Job[Census]:
    """A block fixes the variables between the lanes' and `first`."""
    p, design, lanes = problem.p, problem.design, 2 ** min(problem.p, _LANE_BITS)
    gram = np.block([[design.gram, design.xty[:, None]], [design.xty, design.yy]])
    walk, census = empty_walk(p, lanes), Census(p, len(grid.levels), rng)
    weights = np.empty((2 ** (p - first), lanes))
    for done, block in enumerate(blocks):
        prefixes = block * lanes + np.arange(lanes)
        walk.taken[:first] = prefixes >> np.arange(first)[:, None] & 1
        walk.lane_size[:] = np.bitwise_count(prefixes)
        sizes = (np.arange(p - first + 1)[:, None] + walk.lane_size).ravel()
        models_at = partial(_models_at, prefixes, first)
        summed = weights if len(grid.levels) == 1 else np.zeros_like(weights)
        for at, (level, log_weight) in enumerate(zip(grid.levels, grid.log_weights, strict=True)):
            highest = walk_block(walk, problem.family, level, gram, grid.shift - log_weight, first, weights)
            shrink = np.append(np.full(p, level.shrink), 1)
            moments = walk.moments[0].sum(axis=-1) * np.outer(shrink, shrink)
            census.highest = max(census.highest, highest)
            census.moments += moments
            census.inside += walk.inside.sum(axis=-1)
            census.noise += walk.noise[0].sum()
            census.sizes += np.bincount(sizes, walk.by_depth[: p - first + 1].ravel(), p + 1)
            census.by_level[at] += moments[p, p]
            census.redraw(weights.ravel(), moments[p, p], at, models_at)
            if summed is not weights:
                summed += weights
            yield (done + (at + 1) / len(grid.levels)) / len(blocks)
        census.keep_best(summed.ravel(), models_at)
    return census


def _models_at(prefixes: Ints, first: int, places: Ints) -> Ints:
    subsets, lanes = np.divmod(places, len(prefixes))
    return subsets << first | prefixes[lanes]


def _sums(problem: Problem, census: Census) -> Floats:
    """The columns of `Moments.from_sums`, from the moments of the wide part b of β = b + u."""
    total, spike, design = census.moments[-1, -1], problem.belief.spike, problem.design
    moments = (census.moments + np.triu(census.moments, 1).T) / total
    (pip, noise_inside), widen = census.inside.T / total, 1 + spike * problem.family.ridge
    first = -widen * moments[:-1, -1]
    second = widen**2 * moments.diagonal()[:-1] - spike * widen * noise_inside
    # Given b, β is this matrix times (b, −1), plus noise.
    linear = np.column_stack([np.eye(problem.p) - spike * design.gram, -spike * design.xty])
    overall = np.einsum("ij,ij->i", linear @ moments, linear)
    overall += census.noise / total * spike * (1 - spike * design.squares)
    return np.column_stack([pip, first, second, -linear @ moments[-1] - first, overall - second])


def _table(models: Ints, p: int) -> Matrix:
    return sparse.csr_array((models[:, None] >> np.arange(p) & 1).astype(float))


def _listed(census: Census, p: int) -> ModelTable:
    order = np.lexsort((census.best_models, -census.best_weights))
    return ModelTable(
        _table(census.best_models[order], p), census.best_weights[order] / census.moments[-1, -1]
    )


def _rest(census: Census, p: int) -> Matrix:
    """The drawn models that are not listed."""
    return _table(census.drawn[~np.isin(census.drawn[:, 0], census.best_models), 0], p)


def _draw(problem: Problem, grid: Quadrature, drawn: Ints, seed: int) -> Draws:
    rng, design, family = stream(seed, "draws"), problem.design, problem.family
    parts = [
        draw_each(
            _table(drawn[drawn[:, 1] == at, 0], problem.p), GramRows(design), family, grid.levels[at], rng
        )
        for at in np.unique(drawn[:, 1])
    ]
    order = rng.permutation(len(drawn))
    slab = sparse.vstack([part.slab for part in parts], format="csr")[order]
    sigma2 = np.concatenate([part.sigma2 for part in parts])[order]
    if problem.belief.sigma2_in_ridge:  # a draw given β takes σ² off the grid
        left = np.maximum(
            family.yy - 2 * (slab @ design.xty) + design.fitted_squares(slab), SMALLEST_RESIDUAL * family.yy
        )
        sigma2 = (family.offset + left) / (2 * rng.standard_gamma(family.power, len(left)))
    return Draws(slab, sigma2, SpikeDraws(problem, slab, sigma2, seed) if family.spike else None)
