"""A comparison in words. The sentences are plain text, and hold the user's column names as they are."""

import math
from collections.abc import Iterable

import numpy as np
from scipy.special import stdtrit

from ..errors import counted, listed, shortened
from ..posterior.sentence import probability_text
from .comparison import NOTABLE, Comparison

_MOST_DISPUTES = 3
_AGREED = f"Within Monte Carlo error, they make the same choices and their PIPs are under {NOTABLE} apart."


def _names(variables: Iterable[str]) -> str:
    return listed(map(shortened, variables))


def agreement(comparison: Comparison) -> str:
    """What every prior selects, and where they part."""
    count, disputes = len(comparison.with_pips), comparison.disagreements
    if not count:
        return "There are no inclusion probabilities to compare."
    picked = comparison.selected[list(comparison.with_pips)]
    common = _names(picked.index[picked.all(axis=1)])
    if count == 1:
        return f"{picked.columns[0]} selects {common or 'no variable'} (PIP > 0.5)."
    every = "both" if count == 2 else f"all {count}"
    opening = f"{every.capitalize()} posteriors select {common} (PIP > 0.5)."
    if not common:
        opening = f"No variable has PIP > 0.5 in {every} posteriors."
    if disputes.empty:
        return f"{opening} {_AGREED}"
    told = "; ".join(
        f"{shortened(name)} has PIP {probability_text(high)} under {highest} "
        f"but {probability_text(low)} under {lowest}"
        for name, highest, high, lowest, low, _ in disputes.head(_MOST_DISPUTES).itertuples()
    )
    most = ", most of all here" if len(disputes) > _MOST_DISPUTES else ""
    return f"{opening} They disagree on {counted(len(disputes), 'variable')}{most}: {told}."


def classical_choices(comparison: Comparison) -> str:
    """What each classical method selects that no prior does, and drops that all of them select."""
    if not comparison.with_pips:
        return ""
    priors, sentences = comparison.selected[list(comparison.with_pips)], []
    for label, picked in comparison.selected.drop(columns=priors.columns).items():
        added, dropped = picked & ~priors.any(axis=1), ~picked & priors.all(axis=1)
        changes = [
            f"{verb} {_names(picked.index[which])}"
            for verb, which in (("adds", added), ("drops", dropped))
            if which.any()
        ]
        sentences.append(f"{label} {', and '.join(changes) or 'adds and drops nothing'}.")
    return " ".join(sentences)


def held_out_reading(comparison: Comparison) -> str:
    """Who predicts best, and whom paired t tests at 5% can tell from it."""
    squares = {
        label: entry.held_out_errors**2
        for label, entry in comparison.entries.items()
        if entry.held_out_errors is not None
    }
    if len(squares) < 2 or (count := len(next(iter(squares.values())))) < 2:
        return ""
    best = min(squares, key=lambda label: squares[label].mean())
    # The best is picked after the fact, so the 5% is shared among every pair that might have been tested.
    reach = stdtrit(count - 1, 1 - 0.025 / math.comb(len(squares), 2)) / np.sqrt(count)
    gaps = {label: each - squares[best] for label, each in squares.items()}
    worse = [label for label, gap in gaps.items() if gap.mean() > reach * gap.std(ddof=1)]
    opening = f"{best} has the lowest error on the {count:,} held-out rows"
    if not worse:
        return f"{opening}, but every gap could be chance."
    rest = "; the other gaps could be chance" if len(worse) < len(squares) - 1 else ""
    return f"{opening}. It beats {listed(worse, 8)} by more than chance{rest}."
