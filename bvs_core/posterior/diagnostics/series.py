"""Diagnostics of one quantity's draws, given as chains × draws (Vehtari et al. 2021, Bayesian Analysis)."""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtri

from ...arrays import Floats
from .convergence import split_rhat


class Measures(NamedTuple):
    """NaN stands for what the draws cannot tell."""

    rhat: float = np.nan  # rank-normalised: the larger of the bulk's and the folded draws'
    rhat_split: float = np.nan
    ess_bulk: float = np.nan
    ess_tail: float = np.nan
    mcse_mean: float = np.nan


def _arviz() -> Any:
    from arviz_stats.base import array_stats

    return array_stats


def _standardised(values: Floats) -> Floats:
    """ArviZ takes draws that differ by under 1e-15 for constant, whatever their units."""
    return (values - values.mean()) / np.ptp(values)


def _normal_scores(values: Floats) -> Floats:
    _, group, ties = np.unique(values.ravel(), return_inverse=True, return_counts=True)
    ranks = np.cumsum(ties) - (ties - 1) / 2
    return ndtri((ranks - 3 / 8) / (values.size + 1 / 4))[group].reshape(values.shape)


def classic_rhat(values: Floats) -> float:
    """By the quick check's own formula: ArviZ has no answer for one chain, or for chains that stand still."""
    return float(split_rhat(values.reshape(-1, 1), len(values))[0])


def measures(values: Floats) -> Measures:
    values = np.asarray(values, dtype=float)
    if not np.ptp(values):
        return Measures()
    scaled = _standardised(values)
    classic, ess = classic_rhat(scaled), float(_arviz().ess(scaled, method="mean"))
    mcse = float(values.std(ddof=1) / np.sqrt(ess))
    if ((values == 0) | (values == 1)).all():  # ranks change nothing, and there are no tails
        return Measures(classic, classic, ess, np.nan, mcse)
    length = values.shape[1]
    halves = np.delete(values, length // 2, axis=1) if length % 2 else values
    scores, folded = _normal_scores(halves), _normal_scores(np.abs(halves - np.median(values)))
    return Measures(
        rhat=max(classic_rhat(scores), classic_rhat(folded)),
        rhat_split=classic,
        ess_bulk=float(_arviz().ess(scores, method="mean")),
        ess_tail=float(_arviz().ess(values, method="tail", prob=(0.05, 0.95))),
        mcse_mean=mcse,
    )


def mcse_mean(values: Floats) -> float:
    """The standard error of the mean of the draws, allowing for their autocorrelation."""
    spread = np.ptp(values)
    return float(_arviz().mcse(_standardised(values)) * spread) if spread else 0.0


def hdi(draws: Floats, level: float) -> Floats:
    """The shortest single interval that holds `level` of the draws."""
    return _arviz().hdi(np.ravel(draws), level)


def autocorrelation(values: Floats, lags: int) -> Floats:
    """Each chain's, from lag 0 on; NaN for a chain that never moves."""
    found = np.full((len(values), min(lags + 1, values.shape[1])), np.nan)
    for row, chain in zip(found, values, strict=True):
        if np.ptp(chain):
            row[:] = _arviz().autocorr(_standardised(chain))[: len(row)]
    return found
