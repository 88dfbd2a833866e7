"""Name the predictors that the data cannot tell apart."""

import numpy as np

from ..errors import listed
from .working import Working

_MOST_CHECKED = 500  # the search for linear combinations costs p³


def redundancy_notes(standardised: Working, names: list[str]) -> list[str]:
    groups = sorted((group for group, _ in standardised.twins), key=lambda group: group[0])
    notes = []
    if groups:
        shown = "; ".join(listed((names[j] for j in group), 4) for group in groups[:3])
        more = f"; and {len(groups) - 3:,} more groups" if len(groups) > 3 else ""
        notes.append(f"Duplicate columns, which can only share their evidence: {shown}{more}.")
    distinct = np.ones(standardised.p, dtype=bool)
    for group in groups:
        distinct[group[1:]] = False
    positions = np.flatnonzero(distinct)
    # With more columns than rows, every column is a combination of others: no news.
    if len(positions) <= min(standardised.m, _MOST_CHECKED):
        values, vectors = np.linalg.eigh(standardised.gram_among(positions))
        involved = np.abs(vectors[:, values < 1e-12 * values[-1]]).sum(axis=1) > 1e-4
        if involved.any():
            culprits = listed(names[j] for j in positions[involved])
            notes.append(f"Collinear columns, of which any one follows from the others: {culprits}.")
    return notes
