"""One sentence that reads a result aloud."""

import pandas as pd

from ..errors import counted, listed, shortened
from .posterior import Posterior

_THRESHOLD = 0.5
_MOST_NAMES = 6


def reading(post: Posterior, *, truth: bool = True) -> str:
    """What has PIP > 0.5 and, where the truth is known and shown, what was missed or wrongly picked.

    The sentence is plain text, and holds the user's column names as they are.
    """
    if truth and post.data.truth is not None:
        verdict = _against_truth(post.pip, post.data.truth != 0)
    else:
        verdict = _without_truth(post.pip)
    return f"{verdict}{_shared_evidence(post)}."


def _without_truth(pip: pd.Series) -> str:
    picked = pip[pip > _THRESHOLD]
    if picked.empty:
        return f"No variable has PIP > 0.5; the highest is {_with_pips(pip.nlargest(1))}"
    verb = "has" if len(picked) == 1 else "have"
    return f"{len(picked):,} of {counted(len(pip), 'variable')} {verb} PIP > 0.5: {_with_pips(picked)}"


def _against_truth(pip: pd.Series, real: pd.Series) -> str:
    picked = pip > _THRESHOLD
    found, missed, wrong = pip[picked & real], pip[~picked & real], pip[picked & ~real]
    mistakes = f"wrongly picked {_with_pips(wrong)}" if len(wrong) else "picked nothing wrongly"
    effects = len(found) + len(missed)
    if not effects:
        if len(wrong):
            return f"There are no true effects, but PIP > 0.5 {mistakes}"
        highest = _with_pips(pip.nlargest(1))
        return f"There are no true effects, and no PIP is above 0.5; the highest is {highest}"
    every = {1: "the one true effect", 2: "both true effects"}.get(effects, f"all {effects:,} true effects")
    if missed.empty:
        return f"PIP > 0.5 found {every}, {_with_pips(found)}, and {mistakes}"
    if found.empty:
        return f"PIP > 0.5 missed {every}, {_with_pips(missed)}, and {mistakes}"
    return (
        f"PIP > 0.5 found {len(found):,} of {effects:,} true effects, {_with_pips(found)}; "
        f"it missed {_with_pips(missed)}, and {mistakes}"
    )


def _shared_evidence(post: Posterior) -> str:
    """Similar variables can split one effect's probability, so that the threshold sees none of them."""
    split = [each for each in post.credible_sets() if post.pip[list(each.variables)].max() <= _THRESHOLD]
    if not split:
        return ""
    best = max(split, key=lambda each: each.coverage)
    others = f" (and likewise in {counted(len(split) - 1, 'more credible set')})" if len(split) > 1 else ""
    return (
        f"; none of {listed(map(shortened, best.variables), _MOST_NAMES)} passes 0.5 alone, but at least one "
        f"of them is in the model with probability {probability_text(best.coverage)}{others}"
    )


def _with_pips(pip: pd.Series) -> str:
    """The highest first; those that read the same stay in the data's order."""
    ordered = pip.sort_values(ascending=False, kind="stable", key=lambda values: values.round(2))
    return listed(
        (f"{shortened(name)} ({probability_text(value)})" for name, value in ordered.items()), _MOST_NAMES
    )


def probability_text(value: float) -> str:
    """Never rounded to a certainty, nor onto the threshold from above."""
    if not 0.005 < value < 0.995:
        return "<0.01" if value < 0.5 else ">0.99"
    return f"{max(value, 0.501):.3f}" if _THRESHOLD < value <= 0.505 else f"{value:.2f}"
