"""Put the variables that are always kept back into a fit of the others."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, cast

import numpy as np
from scipy import sparse

from ..arrays import Floats, Ints, Matrix
from ..datasets.adjusted import Adjusted
from ..engines.algebra.evidence import Evidence
from ..engines.output.draws import Draws
from ..engines.output.estimate import Estimate, Moments
from ..engines.output.model_table import ModelTable
from ..engines.output.traces import Ascent, Chains, Search, Trace
from ..streams import stream

_TILE = 256


class EvidenceWithKept(Evidence):
    """Takes models in the places of all the variables. The kept ones count as in, named or not."""

    def __init__(self, of_free: Evidence) -> None:
        super().__init__(of_free.problem)
        self.of_free, self.working = of_free, cast(Adjusted, of_free.problem.working)

    def among_free(self, members: Ints) -> Ints:
        return np.flatnonzero(np.isin(self.working.free, members))

    def log_prior(self, members: Ints) -> float:
        return self.of_free.log_prior(self.among_free(members))

    def log_likelihood(self, members: Ints) -> float:
        return self.of_free.log_likelihood(self.among_free(members))

    def coefficients(self, members: Ints) -> Floats:
        return self.working.completed(self.of_free.coefficients(self.among_free(members)))


def with_kept_variables(post: Any) -> Estimate:
    """From the posterior of the free variables, whose draws give their part of the kept ones' variances."""
    working, estimate = cast(Adjusted, post.working), cast(Estimate, post.estimate)
    pulls = _pulls(working, estimate.draws)
    mean = working.completed(estimate.moments.mean)[working.kept]
    variance = pulls.var(axis=0) + estimate.sigma2 * working.inverse.diagonal()
    kept = Moments.without_selection(mean, variance)
    trace = _trace(working, estimate.trace, post.seed)
    sizes, rest, models = estimate.model_size, estimate.list_rest, estimate.list_models
    return replace(
        estimate,
        moments=Moments._make(working.placed(*pair) for pair in zip(estimate.moments, kept, strict=True)),
        draw=trace.pooled
        if isinstance(trace, Chains)
        else partial(_draws, working, estimate.draws, post.seed),
        trace=trace,
        model_size=None if sizes is None else np.pad(sizes, (len(working.kept), 0)),
        list_models=models and partial(_models, working, estimate),
        list_rest=rest and (lambda: _joined(working, rest(), 1.0)),
        shrinkage=None if estimate.shrinkage is None else working.placed(estimate.shrinkage, 0.0),
    )


def _joined(working: Adjusted, free: Matrix, kept: Floats | float) -> Matrix:
    """Sparse rows, each with an entry for every kept variable."""
    rows, count = free.shape[0], len(working.kept)
    at = np.repeat(free.indptr[:-1], count)
    values = np.insert(free.data, at, np.broadcast_to(kept, (rows, count)).ravel())
    places = np.insert(working.free[free.indices], at, np.tile(working.kept, rows))
    return sparse.csr_array(
        (values, places, free.indptr + count * np.arange(rows + 1)), (rows, working.whole.p)
    )


def _models(working: Adjusted, estimate: Estimate) -> ModelTable:
    included, probability = cast(ModelTable, estimate.models)
    return ModelTable(_joined(working, included, 1.0), probability)


def _pulls(working: Adjusted, draws: Draws) -> Floats:
    """Draws × kept: what the other coefficients take from each."""
    pulls = draws.slab @ working.overlap.T
    for tile in np.split(np.arange(working.p), range(_TILE, working.p, _TILE)) if draws.spike else ():
        pulls += cast(Callable[[Ints], Floats], draws.spike)(tile) @ working.overlap[:, tile].T
    return pulls


def _draws(working: Adjusted, draws: Draws, seed: int) -> Draws:
    noise = stream(seed, "always").standard_normal((len(draws), len(working.kept)))
    noise = np.sqrt(draws.sigma2)[:, None] * noise @ np.linalg.cholesky(working.inverse).T
    slab = _joined(working, draws.slab, working.alone - _pulls(working, draws) + noise)
    return Draws(slab, draws.sigma2, draws.spike and partial(_spike, working, draws))


def _spike(working: Adjusted, draws: Draws, positions: Ints) -> Floats:
    out, is_free = np.zeros((len(draws), len(positions))), np.isin(positions, working.free)
    if draws.spike and is_free.any():
        out[:, is_free] = draws.spike(np.searchsorted(working.free, positions[is_free]))
    return out


def _moved(working: Adjusted, leaders: Sequence[tuple[Ints, Floats]]) -> list[tuple[Ints, Floats]]:
    moved = []
    for known, pip in leaders:
        places = np.append(working.free[known], working.kept)
        moved.append((np.sort(places), np.append(pip, np.ones(len(working.kept)))[np.argsort(places)]))
    return moved


def _trace(working: Adjusted, trace: Trace, seed: int) -> Trace:
    """What it says of hidden modes is not moved: that is read from the fit of the free variables."""
    count = len(working.kept)
    if isinstance(trace, Chains):
        parameters = {
            name: one + count * (name == "model_size") for name, one in trace.stored_parameters.items()
        }
        return replace(
            trace,
            stored=_draws(working, trace.stored, seed),
            stored_parameters=parameters,
            unit=working.whole.unit,
            running_pip=working.placed(trace.running_pip, 1.0),
        )
    if isinstance(trace, Ascent):
        weights = None if trace.weights is None else working.placed(trace.weights, 1.0)
        return replace(
            trace,
            alpha=working.placed(trace.alpha, 0.0),
            leaders=_moved(working, trace.leaders),
            weights=weights,
        )
    return replace(trace, size=trace.size + count) if isinstance(trace, Search) else trace
