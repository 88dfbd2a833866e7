"""At scale. Memory is the most that a fit holds at once, as tracemalloc counts it."""

import json
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import bvs_core as bvs
from bvs_core.arrays import Matrix

from .measure import fastest, report

_REFERENCE = Path(__file__).resolve().parents[1] / "tests" / "reference"


def _measured(work: Callable[[], bvs.Posterior]) -> tuple[float, float, bvs.Posterior]:
    """Seconds and megabytes, from two runs, since counting memory takes time."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    seconds, post = fastest(work, 1)
    return seconds, peak / 1e6, post


def _thirty_variables() -> None:
    (case,) = json.loads((_REFERENCE / "exact_p30.json").read_text())["cases"]
    table, prior = pd.read_csv(_REFERENCE / "three_effects.csv"), bvs.PointMass(pi=case["settings"]["pi"])
    data = bvs.Dataset(table.drop(columns="y"), table["y"])
    seconds, megabytes, post = _measured(lambda: bvs.fit(data, prior, bvs.Exact(), **case["options"]))
    error = np.abs(np.r_[post.pip, post.model_size] - np.r_[case["pip"], case["model_size"]]).max()
    met = seconds < 30 and megabytes < 500 and error < 1e-8
    report(f"2³⁰ models: {seconds:.1f} s, {megabytes:.0f} MB, largest error {error:.0e} (30 s, 500 MB)", met)


def _genotypes(n: int, p: int, rng: np.random.Generator) -> Matrix:
    """About 5% of the cells are 1 or 2."""
    parts = []
    for _ in range(p // 10_000):
        chance = rng.random((10_000, n), np.float32)
        parts.append(sparse.csr_array((chance < 0.05).astype(np.int8) + (chance < 0.002)))
    return sparse.vstack(parts, format="csr").T.astype(float)


def _sparse_genotypes() -> None:
    rng = np.random.default_rng(0)
    X, planted = _genotypes(1000, 500_000, rng), np.arange(5) * 100_000
    y = X[:, planted] @ np.full(5, 2.0) + rng.standard_normal(1000)
    own = (X.data.nbytes + X.indices.nbytes + X.indptr.nbytes) / 1e6
    for prior in (bvs.SVEN(), bvs.SuSiE()):
        seconds, megabytes, post = _measured(lambda prior=prior: bvs.fit(bvs.Dataset(X, y), prior))  # type: ignore[misc]
        found, times = np.flatnonzero(post.pip > 0.5), 1 + megabytes / own
        report(
            f"{prior.label}, sparse 1,000 × 500,000 of {own:.0f} MB: {seconds:.1f} s, "
            f"{times:.1f}× that memory in all (60 s, 3×); selects {len(found)}, "
            f"with {np.isin(planted, found).sum()} of the 5 planted",
            seconds < 60 and times < 3 and bool(np.isin(planted, found).all()),
        )


def _wide_gibbs() -> None:
    data = bvs.simulate(250, 5000, phi=0.3)
    seconds, megabytes, post = _measured(lambda: bvs.fit(bvs.Dataset(data.X, data.y)))
    report(
        f"Gibbs, 250 × 5,000: {seconds:.1f} s, {megabytes:.0f} MB (a p × p matrix: 200 MB); "
        f"selects {', '.join(post.wam_model)}",
        megabytes < 200,
    )


def main() -> None:
    _thirty_variables()
    _sparse_genotypes()
    _wide_gibbs()
