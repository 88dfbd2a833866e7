"""Whether models far larger than any that the chains visited hold much of the posterior.

Such models can fit noise, and there are very many of them. Where the prior gives them a real chance, they can
outweigh the small models, from which a deep valley parts them.
"""

import math

import numpy as np
from scipy import linalg
from scipy.special import betaln, gammaln, log_expit, logsumexp

from ...arrays import Floats, Ints
from ...engines.algebra.problem import Problem
from ...engines.algebra.scoring import INTEGRATED_OUT, SMALLEST_RESIDUAL, fit_term, variances_at
from ...settings import declared
from ...streams import stream
from ..base import BasePosterior
from .caution import Caution, Remedy
from .convergence import split_rhat

_MATTERS = 0.05  # of the weight of the models visited
_STUCK = 1.2  # R̂ of the model size
_SIZES = 12  # at which the weight is worked out; it is interpolated between them
_MOST_WORK = 2e10  # n²p
_LOGITS = np.arange(-30, 10, 0.04)


def size_limit(post: BasePosterior, size: int) -> Remedy | None:
    if size < 1 or "max_size" not in declared(post.prior) or post.method.algorithm == "single-site":
        return None
    size = min(size, 1000)
    return Remedy(f"Limit the model's size to {size}", {"max_size": size})


def _safe_limit(post: BasePosterior) -> Remedy | None:
    """Small enough that noise cannot be fitted, with room for the variables that stand out."""
    m, selected = post.working.m, int((post.estimate.moments.pip > 0.9).sum())
    return size_limit(post, max(m // 5, min(selected + 1, m // 3)))


def stuck_among_large_models(post: BasePosterior) -> Caution | None:
    """For chains that have not converged. A longer run would not cure this cause."""
    if (problem := post.problem) is None:
        return None
    sizes, m = post.chains.parameters["model_size"], post.working.m
    if problem.p < m or (sizes > m / 3).mean() < _MATTERS / 5:
        return None
    if not problem.spike_slab.zellner and split_rhat(sizes.reshape(-1, 1), len(sizes))[0] < _STUCK:
        return None
    return Caution(
        f"The chains have not converged: they get stuck in models so large that they fit noise, with only "
        f"{post.data.n:,} rows. Limit the model's size (max_size).",
        _safe_limit(post),
    )


def unvisited_sizes(post: BasePosterior) -> Caution | None:
    problem, visited = post.problem, post.estimate.model_size
    if problem is None or visited is None:
        return None
    prior, m, p = problem.spike_slab, post.working.m, problem.p
    if prior.zellner:
        first, worth_a_look = m // 2, 2 * p > m
    else:
        first, worth_a_look = m, p > m and not prior.needs_grid and m * m * p < _MOST_WORK
    sizes = np.arange(max(first, visited.nonzero()[0][-1] + 1), prior.largest(m) + 1)
    if not (worth_a_look and len(sizes)) or not (chances := prior.sizes(m))[sizes].sum() > 1e-6:
        return None
    # The chains' commonest model gives the weight of all that they visited.
    common, frequency = post.models.members(0), post.models.probability[0]
    log_visited = _log_chance(chances, p, len(common), len(common))
    log_visited += post.evidence.log_likelihood(common) - post.evidence.log_likelihood(common[:0])
    log_visited -= math.log(frequency)
    core = np.flatnonzero(post.estimate.moments.pip > 0.5)
    knots = np.unique(np.linspace(sizes[0], sizes[-1], _SIZES).round().astype(int))
    log_factors = (_of_g_prior if prior.zellner else _of_ridge)(post, problem, core, knots)
    weights = np.interp(sizes, knots, log_factors) + _log_chance(chances, p, sizes, len(core)) - log_visited
    matter = sizes[np.logaddexp.accumulate(weights) > math.log(_MATTERS)]
    if not len(matter):
        return None
    return Caution(
        f"The chains never visited models of {matter[0]:,} or more variables, which may hold much of this "
        f"posterior: with {post.data.n:,} rows they can fit noise, and the prior gives them "
        f"{chances[matter[0] :].sum():.0%}. These PIPs hold only among small models. Limit the model's size "
        "(max_size).",
        _safe_limit(post),
    )


def _log_choose(count: Ints | int, chosen: Ints | int) -> Floats:
    return gammaln(count + 1) - gammaln(chosen + 1) - gammaln(count - chosen + 1)


def _log_chance(chances: Floats, p: int, size: Ints | int, kept: int) -> Floats:
    """That the model has this size and holds `kept` given variables."""
    return np.log(chances[size] + 1e-300) + _log_choose(size, kept) - _log_choose(p, kept)


def _of_g_prior(post: BasePosterior, problem: Problem, core: Ints, sizes: Ints) -> Floats:
    """The log of the mean Bayes factor of the models of each size that hold the `core`.

    If the other columns were independent noise, the share of the core's residual that they leave would follow
    a beta law. Shares too rare for any one of the models to have are left out.
    """
    working, s, k = post.working, len(core), sizes[:, None]
    m, cross = working.m, working.xty[core]
    explained = float(cross @ np.linalg.lstsq(working.gram_among(core), cross)[0])
    g = m if problem.spike_slab.slab_learned else problem.slab_factor
    left = max(1 - explained / working.yy, SMALLEST_RESIDUAL)
    a, b, log_share = (m - k) / 2, (k - s) / 2, log_expit(_LOGITS)
    log_chance = a * log_share + b * log_expit(-_LOGITS) - betaln(a, b)
    exists = (log_chance + _log_choose(problem.p - s, k - s) > 0) | (
        log_chance == log_chance.max(axis=1)[:, None]
    )
    at = variances_at(problem.regression, g, INTEGRATED_OUT)
    shares = (at.offset / working.yy + at.shrink * left * np.exp(log_share)) / (
        at.offset / working.yy + at.shrink
    )
    log_factor = k * at.slab_term - at.power * np.log(shares)
    return logsumexp(np.where(exists, log_chance + log_factor, -np.inf), axis=1) + math.log(
        _LOGITS[1] - _LOGITS[0]
    )


def _of_ridge(post: BasePosterior, problem: Problem, core: Ints, sizes: Ints) -> Floats:
    """The log Bayes factor of one random model of each size that holds the `core`. Large ones vary little."""
    design, variances = problem.design, problem.variances
    order = np.append(
        core, stream(post.seed, "large models").permutation(np.setdiff1d(np.arange(design.p), core))
    )
    covariance, factors = np.eye(design.n), []
    for start, stop in zip([0, *sizes], sizes, strict=False):
        added = order[start:stop]
        columns = design.columns(added) / np.sqrt(variances.ridge * problem.regression.ridge[added])[:, None]
        covariance += columns.T @ columns
        root = np.linalg.cholesky(covariance + 1e-13 * covariance.trace() * np.eye(design.n))
        left = max(
            (linalg.solve_triangular(root, design.y, lower=True) ** 2).sum(), SMALLEST_RESIDUAL * design.yy
        )
        factors.append(
            fit_term(variances, left) - fit_term(variances, design.yy) - np.log(root.diagonal()).sum()
        )
    return np.array(factors)
