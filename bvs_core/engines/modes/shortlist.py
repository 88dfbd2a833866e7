"""The columns among which modes are sought."""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from ...arrays import Ints
from ...datasets.working import Working

CIRCLE = 6  # a column and those most correlated with it
_MOST = 100
_MOST_CELLS = 20_000_000  # of X made dense at once
_STRONGEST = 40  # by their correlation with y
_KEPT_A_ROUND = 0.7
_RIDGE = 1e-6  # on the scale of correlations; it keeps a regression on dependent columns defined


class Shortlist(NamedTuple):
    columns: Ints
    fullest: Ints  # those of them from which backward elimination carries on


def shortlist(working: Working, design: Working, wanted: Ints) -> Shortlist:
    """`design` is the data that models are scored on. The `wanted` columns are always listed."""
    p, m = working.p, working.m
    if p < m and p <= _MOST:
        return Shortlist(np.arange(p), np.arange(p))
    by_strength: Ints = np.argsort(-np.abs(design.xty) / np.sqrt(design.squares), kind="stable")
    room = min(_MOST, max(m // 2, 1))
    if not design.has_gram:
        fullest = by_strength[: min(room, _MOST_CELLS // design.n)]
    elif p < m:
        fullest = _survivors(design)
    else:
        fullest = np.union1d(by_strength[: room // 3], _best_circles(design)[: room - room // 3])
    others = by_strength[: p if p <= _MOST else min(_STRONGEST, len(fullest))]
    return Shortlist(np.unique(np.concatenate([fullest, others, wanted])), fullest)


def _survivors(design: Working) -> Ints:
    """Backward elimination in large strides: each round drops the columns with the smallest t statistics."""
    left, lengths = np.arange(design.p), np.sqrt(design.squares)
    while len(left) > _MOST:
        gram = design.gram_among(left) / np.outer(lengths[left], lengths[left]) + _RIDGE * np.eye(len(left))
        root_inverse = linalg.lapack.dtrtri(linalg.cholesky(gram, lower=True), lower=True)[0]
        beta = root_inverse @ (design.xty[left] / lengths[left]) @ root_inverse
        strength = beta**2 / np.einsum("ij,ij->j", root_inverse, root_inverse)
        left = left[np.argsort(-strength, kind="stable")[: max(int(_KEPT_A_ROUND * len(left)), _MOST)]]
    return left


def _best_circles(design: Working) -> Ints:
    """The columns, circle by circle, in the order of how much more a circle explains than its best member.

    With p ≥ n there is no full model to eliminate from. But columns can only matter together and not alone
    if they are correlated, so they tend to share a circle.
    """
    lengths, size = np.sqrt(design.squares), min(CIRCLE, design.p)
    correlations = design.gram / np.outer(lengths, lengths)
    circles = np.argpartition(-np.abs(correlations), size - 1, axis=1)[:, :size]
    grams = correlations[circles[:, :, None], circles[:, None, :]] + _RIDGE * np.eye(size)
    cross = (design.xty / lengths)[circles]
    together = (cross * np.linalg.solve(grams, cross[..., None])[..., 0]).sum(axis=1)
    ranked = circles[np.argsort((cross**2).max(axis=1) - together, kind="stable")].ravel()
    return ranked[np.sort(np.unique(ranked, return_index=True)[1])]
