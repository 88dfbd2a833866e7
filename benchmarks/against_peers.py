"""Beside the peers that are installed. Our time is that of `Dataset` and `fit`, from the raw arrays."""

import importlib.metadata
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

import bvs_core as bvs
from bvs_core.arrays import Floats

from .measure import fastest, report

_ABSENT = 3  # peer.R's exit status


class Peer(NamedTuple):
    name: str
    seconds: float
    answer: Floats


def in_r(package: str, X: Floats, y: Floats, *more: str) -> Peer | str:
    """The peer's result, or why there is none."""
    if not shutil.which("Rscript"):
        return f"{package} is absent, as is R"
    with tempfile.TemporaryDirectory() as folder:
        cells = Path(folder) / "cells"
        np.column_stack([X, y]).T.tofile(cells)
        command = [
            "Rscript",
            str(Path(__file__).with_name("peer.R")),
            package,
            str(cells),
            *map(str, X.shape),
            *more,
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        return (
            f"{package} is absent"
            if done.returncode == _ABSENT
            else f"{package} failed: {done.stderr[-300:]}"
        )
    version, seconds, *answer = done.stdout.split()
    return Peer(f"{package} {version}", float(seconds), np.array(answer, float))


def _pysusie(X: Floats, y: Floats) -> Peer | str:
    try:
        pysusie = importlib.import_module("pysusie")
    except ImportError:
        return "pysusie is absent"
    seconds, fitted = fastest(lambda: pysusie.susie(X, y, L=10), 3)
    return Peer(f"pysusie {importlib.metadata.version('pysusie')}", seconds, np.asarray(fitted.pip))


def _beside(
    seconds: float, peer: Peer | str, target: float | None, check: Callable[[Floats], tuple[str, bool]]
) -> None:
    if isinstance(peer, str):
        report(f"  {peer}")
        return
    ratio, (words, right) = peer.seconds / seconds, check(peer.answer)
    aim = f" (target {target:g}×)" if target else ""
    report(
        f"  {peer.name}: {peer.seconds:.3g} s, so {ratio:.0f}×{aim}; {words}",
        right and ratio >= target if target else None,
    )


def _within(ours: Floats, tolerance: float, what: str) -> Callable[[Floats], tuple[str, bool]]:
    def check(theirs: Floats) -> tuple[str, bool]:
        gap = float(np.abs(ours - theirs).max())
        return f"{what} differ by up to {gap:.1g}", gap <= tolerance

    return check


def _point_mass() -> None:
    standard = bvs.simulate().working()
    X, y, method = standard.dense().T, standard.y, bvs.Gibbs(draws=2250, burn_in=250, chains=4)
    seconds, post = fastest(lambda: bvs.fit(bvs.Dataset(X, y), bvs.PointMass(), method, intercept=False), 15)
    report(f"Point mass, 250 × 30, 10,000 sweeps: {seconds:.3g} s")
    _beside(seconds, in_r("BoomSpikeSlab", X, y), 40, _within(post.pip.to_numpy(), 0.03, "PIPs"))


def _enumeration() -> None:
    data = bvs.simulate(p=20)
    seconds, post = fastest(lambda: bvs.fit(bvs.Dataset(data.X, data.y), bvs.GPrior(), bvs.Exact()), 15)
    report(f"Enumeration, 250 × 20, g-prior: {seconds:.3g} s")
    _beside(
        seconds,
        in_r("BAS", data.X, data.y),
        250,
        _within(np.r_[post.pip, post.mean], 1e-6, "PIPs and means"),
    )


def _susie() -> None:
    data = bvs.simulate(1000, 5000, rho=0.5, structure="equicorrelated", coefficients=[0.3] * 5)
    seconds, post = fastest(lambda: bvs.fit(bvs.Dataset(data.X, data.y), bvs.SuSiE()))
    report(f"SuSiE, 1,000 × 5,000, K = 10: {seconds:.3g} s")
    same = _within(post.pip.to_numpy(), 1e-3, "PIPs")
    _beside(seconds, in_r("susieR", data.X, data.y), 12, same)
    _beside(seconds, _pysusie(data.X, data.y), None, same)


def _sven() -> None:
    data = bvs.simulate(400, 20_000, rho=0.6, structure="equicorrelated", coefficients=[5] * 5)
    seconds, post = fastest(lambda: bvs.fit(bvs.Dataset(data.X, data.y), bvs.SVEN()))
    report(f"SVEN, 400 × 20,000: {seconds:.3g} s")

    def check(theirs: Floats) -> tuple[str, bool]:
        lead = post.top_models(1)["log_posterior"].iloc[0] - post.evidence.log_posterior(
            theirs.astype(int) - 1
        )
        return f"our best model leads by {round(lead, 6) + 0:g} log units", lead > -1e-6

    _beside(seconds, in_r("bravo", data.X, data.y), 40, check)


def main() -> None:
    for case in (_point_mass, _enumeration, _susie, _sven):
        case()
