"""A quick check of every chain's every variable, cheap enough to run with each fit."""

import numpy as np
from scipy import sparse

from ...arrays import Floats, Matrix
from ...engines.output.traces import TOLERATED, Chains
from ...errors import listed, shortened
from ...formats import significant
from ..base import BasePosterior
from .caution import Caution, Remedy

ALARM = 1.05  # of R̂
SETTLED = 1.01
_LONG_RUN = 1000  # draws
_LONGER, _USUAL_SWEEPS = 10, 2000  # a remedy runs so many times as long, and at least so many sweeps
_MOST_DRAWS, _MOST_THINNING = 5000, 50
PARAMETER_NAMES = {
    "model_size": "model size",
    "pi": "π",
    "tau2": "τ²",
    "g": "g",
    "lam": "λ",
    "tau": "τ",
    "sigma2": "σ²",
}


def split_rhat(values: Matrix, chains: int) -> Floats:
    """The classic split R̂ of each column of a dense or sparse table whose rows are the chains end to end.

    It is 1 for a column that never moves, and infinite for chains stuck at different values.
    """
    length = values.shape[0] // chains
    half = length // 2
    starts = (np.arange(chains)[:, None] * length + [0, length - half]).ravel()
    rows = (starts[:, None] + np.arange(half)).ravel()
    average = sparse.csr_array(
        (np.full(len(rows), 1 / half), rows, np.arange(len(starts) + 1) * half),
        (len(starts), values.shape[0]),
    )
    means, squares = average @ values, average @ (values * values)
    if sparse.issparse(values):
        means, squares = means.toarray(), squares.toarray()
    within = np.maximum(squares - means**2, 0).mean(axis=0) * half / (half - 1)
    between, noise = means.var(axis=0, ddof=1), 1e-12 * squares.mean(axis=0)
    moving = within > noise
    rhat = np.sqrt((half - 1) / half + between / np.where(moving, within, 1))
    return np.where(moving, rhat, np.where(between > noise, np.inf, 1.0))


def tamed(parameter: str, values: Floats) -> Floats:
    """Variances have tails too heavy for the classic R̂, so they go in as logarithms."""
    return values if parameter in ("model_size", "pi") else np.log(values)


def variable_rhat(post: BasePosterior, chains: Chains) -> Floats:
    """For each variable, the larger of its indicator's and its coefficient's split R̂."""
    draws = post.estimate.draws
    if draws.table is not None and draws.spike is None:  # no indicator ever moves
        return np.maximum(split_rhat(draws.table, chains.count), 1)
    coefficient = split_rhat(draws.slab, chains.count)
    if draws.spike is not None:
        # The collapsed sampler draws the spike afresh, so in a long run it cannot unsettle a settled slab.
        again = np.flatnonzero((coefficient > SETTLED) | _single_site(post) | (len(draws) < _LONG_RUN))
        for start in range(0, len(again), 256):
            tile = again[start : start + 256]
            coefficient[tile] = split_rhat(draws.coefficients(tile), chains.count)
    return np.maximum(split_rhat(draws.included(), chains.count), coefficient)


def unconverged(post: BasePosterior, chains: Chains) -> Caution | None:
    parameters = chains.parameters
    series = np.column_stack([tamed(name, values).ravel() for name, values in parameters.items()])
    rhat = np.append(variable_rhat(post, chains), split_rhat(series, chains.count))
    if rhat.max() <= ALARM:
        return _imprecise(post, chains)
    names = [*post.data.names, *(PARAMETER_NAMES[name] for name in parameters)]
    worst = [names[at] for at in np.argsort(-rhat, kind="stable")[: (rhat > ALARM).sum()]]
    size = "stuck apart" if np.isinf(rhat.max()) else f"R̂ up to {rhat.max():.2f}"
    who = "chains have not converged: they" if chains.count > 1 else "chain has not converged: its halves"
    return Caution(f"The {who} disagree about {listed(worst, 4)} ({size}). {advice(post)}", _remedy(post))


def _imprecise(post: BasePosterior, chains: Chains) -> Caution | None:
    """R̂ can pass while a PIP is still off by more than is tolerated."""
    errors = chains.pip_error
    if 3 * errors.max() <= TOLERATED:
        return None
    name = shortened(post.data.names[errors.argmax()])
    return Caution(
        f"The run has not converged: the PIP of {name} has a Monte Carlo error of {errors.max():.2f}, so "
        f"another seed may move it by 0.1 or more. {advice(post)}",
        _remedy(post),
    )


def _single_site(post: BasePosterior) -> bool:
    return post.method.algorithm == "single-site"


def advice(post: BasePosterior) -> str:
    if _single_site(post) and not post.working.intercept:
        return "Use the collapsed sampler, or an intercept to centre the predictors; thinning will not help."
    if _single_site(post):
        return "Use the collapsed sampler, or widen the spike ε; thinning will not help."
    if post.chains.cross_check:
        return "Switch on the jumps between modes; more draws are unlikely to help."
    return "Run more draws and a longer burn-in; thinning the same run will not help."


def plain_sampler_remedy(post: BasePosterior) -> Remedy:
    label = "Use the collapsed sampler" if _single_site(post) else "Switch on the jumps"
    return Remedy(label, {"sampler": "collapsed", "jumps": True})


def _remedy(post: BasePosterior) -> Remedy | None:
    if _single_site(post) or post.chains.cross_check:
        return plain_sampler_remedy(post)
    sweeps = max(_LONGER * int(post.chains.sweeps[-1] - post.chains.sweeps[0] + 1), _USUAL_SWEEPS)
    thin = -(-sweeps // _MOST_DRAWS)
    changes = {
        "draws": int(significant(sweeps / thin, 2)),
        "thin": thin,
        "burn_in": min(sweeps // 400 * 50, 5000),
    }
    return Remedy("Run longer", changes) if thin <= _MOST_THINNING else None
