"""Effective draws a second under the shrinkage priors, beside the peers that are installed.

Both sides run one chain of the same model. Its worth is the bulk ESS of its slowest coefficient.
"""

import numpy as np

import bvs_core as bvs
from bvs_core.arrays import Floats
from bvs_core.posterior.diagnostics.series import measures
from bvs_core.priors import Prior

from .against_peers import in_r
from .measure import fastest, report

_BURN_IN, _TARGET = 500, 10


def _prior(name: str, n: int) -> Prior:
    """With the hyperpriors that bayesreg fixes for columns of length 1. monomvn is given the same."""
    if name == "horseshoe":
        return bvs.Horseshoe(tau=bvs.HalfCauchy((n - 1) ** -0.5))
    return bvs.BayesianLasso(lam=bvs.Gamma(1, 0.5 / (n - 1)))


def _ess(draws: Floats) -> tuple[float, float]:
    """The least and the median, over the coefficients."""
    found = [measures(column[None]).ess_bulk for column in draws.T]
    return float(np.min(found)), float(np.median(found))


def _case(name: str, n: int, p: int, phi: float, draws: int) -> None:
    working = bvs.simulate(n, p, phi, rho=0.5).working()
    X, y, method = working.dense().T, working.y, bvs.Gibbs(draws=draws, burn_in=_BURN_IN, chains=1)
    seconds, post = fastest(lambda: bvs.fit(bvs.Dataset(X, y), _prior(name, n), method), 3)
    ours = post.draws().to_numpy()
    rates = np.array(_ess(ours)) / seconds
    report(f"{name}, {n} × {p:,}: {seconds:.3g} s, {rates[0]:,.0f} a second ({rates[1]:,.0f} at the median)")
    for package in ("bayesreg", "monomvn")[: 2 - (p > n)]:  # monomvn would solve p × p systems
        peer = in_r(package, X, y, name, str(draws), str(_BURN_IN))
        if isinstance(peer, str):
            report(f"  {peer}")
            continue
        theirs = peer.answer.reshape(p, -1).T
        least, median = rates / _ess(theirs) * peer.seconds
        gap = np.abs((ours.mean(axis=0) - theirs.mean(axis=0)) / ours.std(axis=0)).max()
        report(
            f"  {peer.name}: {peer.seconds:.3g} s, so {least:.1f}× ({median:.1f}× at the median, target "
            f"{_TARGET}×); means differ by up to {gap:.2f} SD",
            least >= _TARGET,
        )


def main() -> None:
    for name in ("horseshoe", "lasso"):
        _case(name, 250, 30, 0.05, 10_000)
        _case(name, 100, 1000, 0.4, 2000)
