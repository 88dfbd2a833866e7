"""Ten times the rows or the columns. Every engine but enumeration should take at most ten times as long."""

from functools import partial

import numpy as np

import bvs_core as bvs
from bvs_core.engines import Method
from bvs_core.priors import Prior

from .measure import fastest, report

_SHORT = bvs.Gibbs(draws=250, burn_in=50, chains=2)
_ENGINES: dict[str, tuple[Prior, Method]] = {
    "Collapsed Gibbs": (bvs.PointMass(), _SHORT),
    "Single-site Gibbs": (bvs.ContinuousMixture(), bvs.Gibbs(draws=100, burn_in=0, sampler="single-site")),
    "IBSS": (bvs.SuSiE(tau2=0.1), bvs.IBSS(tol=1e-100, max_iter=3)),
    "Shotgun": (bvs.SVEN(), bvs.Shotgun()),
}


def _seconds(n: int, p: int, prior: Prior, method: Method) -> float:
    data = bvs.simulate(n, p, phi=0.3)
    return fastest(partial(_fit, data, prior, method), 3)[0]


def _fit(data: bvs.Dataset, prior: Prior, method: Method) -> None:
    bvs.fit(bvs.Dataset(data.X, data.y), prior, method)


def _pass_seconds(n: int, p: int) -> float:
    """Xᵀv on one core, as a chain computes it."""
    working = bvs.simulate(n, p).working()
    return fastest(partial(np.einsum, "ji,i->j", working.dense(), working.y), 50)[0]


def _line(name: str, what: str, small: float, large: float, target: float) -> None:
    report(
        f"{name}, {what}: {large / small:.1f}× ({small:.3g} s to {large:.3g} s; target {target:g}×)",
        large / small <= target,
    )


def main() -> None:
    for name, engine in _ENGINES.items():
        _line(name, "rows 5,000 to 50,000", _seconds(5000, 100, *engine), _seconds(50_000, 100, *engine), 10)
        _line(
            name, "columns 2,000 to 20,000", _seconds(200, 2000, *engine), _seconds(200, 20_000, *engine), 10
        )
    # Collapsed Gibbs makes such a pass for each variable that it meets, and the larger X outgrows the caches.
    slower = _pass_seconds(200, 20_000) / _pass_seconds(200, 2000)
    report(f"For scale, one pass over X, columns 2,000 to 20,000: {slower:.1f}×")
    exact = (bvs.PointMass(), bvs.Exact())
    _line("Enumeration", "rows 5,000 to 50,000", _seconds(5000, 20, *exact), _seconds(50_000, 20, *exact), 10)
    _line("Enumeration", "columns 21 to 25", _seconds(250, 21, *exact), _seconds(250, 25, *exact), 16)
