"""One sentence that reads a result aloud."""

from functools import partial

import numpy as np
import pandas as pd

from ..arrays import Bools, Floats, Ints
from ..errors import counted, listed, shortened
from ..parts import Part
from .credible_sets import could_share
from .posterior import Posterior
from .selection import Rule, select

_THRESHOLD = 0.5
_MOST_NAMES = 6
HALF = Rule()


def result_sentence(
    post: Posterior, *, truth: bool = True, rule: Rule = HALF, spelt_out: bool = False
) -> str:
    """What the `rule` selects and, where the truth is known and shown, what was missed or wrongly picked.

    The sentence is plain text, and holds the user's column names as they are.
    """
    if not post.has(Part.INCLUSION):
        return _from_intervals(post, truth)
    sentence = _from_pips(post.free, truth, rule, _in_words(rule, spelt_out))
    if not post.data.always:
        return sentence
    rest = sentence if sentence.startswith("PIP") else sentence[0].lower() + sentence[1:]
    return f"Besides {listed(map(shortened, post.data.always), 3)} (always in), {rest}"


def _from_pips(post: Posterior, truth: bool, rule: Rule, words: str) -> str:
    names, pip = post.data.names, post.pip.to_numpy()
    if rule == HALF and (lifted := _lifted(post, pip)).any():
        return _despite_unplaced_effects(post, pip, lifted, words, truth)
    picked = rule.picks(pip)
    if truth and post.data.truth is not None:
        verdict = _against_truth(names, pip, picked, post.data.truth.to_numpy() != 0, words)
    else:
        verdict = _without_truth(names, pip, picked, words)
    if rule == HALF:
        return f"{verdict[0].upper()}{verdict[1:]}{_shared_evidence(post)}."
    return f"{verdict[0].upper()}{verdict[1:]}. {false_picks(post, rule)}".strip()


def false_picks(post: Posterior, rule: Rule) -> str:
    """A sentence, unless nothing is selected."""
    chosen = select(post.free.pip, rule)
    if not chosen.variables:
        return ""
    count = f"{chosen.expected_false:.2f}" if chosen.expected_false >= 0.005 else "under 0.01"
    return f"Expected false picks: {count} of {len(chosen.variables):,} ({chosen.fdr:.0%})."


def _in_words(rule: Rule, spelt_out: bool) -> str:
    if rule.fdr is not None:
        return f"a PIP high enough for a false discovery rate under {100 * rule.fdr:g}%"
    threshold = f"{rule.threshold:g}"
    return f"a posterior inclusion probability (PIP) above {threshold}" if spelt_out else f"PIP > {threshold}"


def movement(earlier: Posterior, post: Posterior) -> str:
    """Which PIP differs most, of the variables that both results have. It ends a sentence."""
    if not (earlier.has(Part.INCLUSION) and post.has(Part.INCLUSION)):
        return _movement_of_means(earlier, post)
    before, after = earlier.pip.align(post.pip, join="inner")
    if before.empty:
        return "the variables are all different, so no PIP can be compared."
    change = (after - before).abs()
    if change.max() < 0.005:
        return "no PIP has moved by as much as 0.01."
    name = change.idxmax()
    path = f"from {probability_text(before[name])} to {probability_text(after[name])}"
    among = "" if len(before) == earlier.data.p == post.data.p else " of the variables that both have"
    return f"the PIP of {shortened(name)} has moved most{among}, {path}."


def _movement_of_means(earlier: Posterior, post: Posterior) -> str:
    before, after = earlier.mean.align(post.mean, join="inner")
    if before.empty:
        return "the variables are all different, so nothing can be compared."
    sd = pd.Series(post.data.working().x_scale, post.data.index)[before.index]
    name = ((after - before).abs() * sd).idxmax()
    path = f"from {before[name]:.3g} to {after[name]:.3g}"
    return f"the posterior mean of {shortened(name)} has moved most, {path}."


def _from_intervals(post: Posterior, truth: bool) -> str:
    lower, upper = post.estimate.draws.quantiles([0.025, 0.975])
    order, clear = np.argsort(-post.prominence, kind="stable"), (lower > 0) | (upper < 0)

    def named(chosen: Bools) -> str:
        return listed((shortened(post.data.names[j]) for j in order[chosen[order]]), _MOST_NAMES)

    found = f"{clear.sum():,} of {counted(post.data.p, 'coefficient')}: {named(clear)}"
    found = (
        f"The 95% credible interval leaves out zero for {found}"
        if clear.any()
        else "Every 95% credible interval includes zero"
    )
    sentence = f"{post.prior.label} keeps every variable. {found}."
    if not truth or post.data.truth is None:
        return sentence
    real = post.data.truth.to_numpy() != 0
    slips = [f"misses {named(real & ~clear)}"] * int((real & ~clear).any())
    slips += [f"wrongly picks {named(clear & ~real)}"] * int((clear & ~real).any())
    return f"{sentence} That {listed(slips) or 'matches the truth'}."


def _without_truth(names: list[str], pip: Floats, chosen: Bools, rule: str) -> str:
    picked, told = np.flatnonzero(chosen), partial(_with_pips, names, pip)
    if not len(picked):
        return f"No variable has {rule}; the highest is {told(pip.argmax(0, keepdims=True))}"
    verb = "has" if len(picked) == 1 else "have"
    return f"{len(picked):,} of {counted(len(pip), 'variable')} {verb} {rule}: {told(picked)}"


def _against_truth(names: list[str], pip: Floats, picked: Bools, real: Bools, rule: str) -> str:
    told = partial(_with_pips, names, pip)
    found, missed, wrong = map(np.flatnonzero, (picked & real, ~picked & real, picked & ~real))
    mistakes = f"wrongly picked {told(wrong)}" if len(wrong) else "picked nothing wrongly"
    effects = len(found) + len(missed)
    if not effects:
        if len(wrong):
            return f"There are no true effects, but {rule} {mistakes}"
        highest = told(pip.argmax(0, keepdims=True))
        return f"There are no true effects, and no variable has {rule}; the highest is {highest}"
    every = {1: "the one true effect", 2: "both true effects"}.get(effects, f"all {effects:,} true effects")
    if not len(missed):
        return f"{rule} found {every}, {told(found)}, and {mistakes}"
    if not len(found):
        return f"{rule} missed {every}, {told(missed)}, and {mistakes}"
    return (
        f"{rule} found {len(found):,} of {effects:,} true effects, {told(found)}; "
        f"it missed {told(missed)}, and {mistakes}"
    )


def _lifted(post: Posterior, pip: Floats) -> Bools:
    """The variables that pass the threshold only because of single effects that have found no position."""
    if not post.has(Part.SINGLE_EFFECTS):
        return np.zeros(len(pip), bool)
    effects = post.single_effects
    placed = (effects.tau2 > 0) & ~effects.unplaced
    return (pip > _THRESHOLD) & (effects.pip_of(placed) < _THRESHOLD / 2)


def _despite_unplaced_effects(post: Posterior, pip: Floats, lifted: Bools, rule: str, truth: bool) -> str:
    told, count = partial(_with_pips, post.data.names, pip), int(lifted.sum())
    singled_out = np.flatnonzero((pip > _THRESHOLD) & ~lifted)
    lead = f"The data single out {told(singled_out) if len(singled_out) else 'no variable'}"
    if truth and post.data.truth is not None:
        real = np.flatnonzero(post.data.truth.to_numpy())
        names = listed((shortened(post.data.names[j]) for j in real), _MOST_NAMES)
        lead += f" (the truth: {names or 'no effect'})"
    noun = "more variable" if len(singled_out) else "variable"
    unplaced = counted(int(post.single_effects.unplaced.sum()), "single effect")
    return (
        f"{lead}. {counted(count, noun)} {'has' if count == 1 else 'have'} {rule} only "
        f"because the data give no position to {unplaced}, which SuSiE then spreads over all the variables."
    )


def _shared_evidence(post: Posterior) -> str:
    """Similar variables can split one effect's probability, so that the threshold sees none of them."""
    pip, at = post.pip.to_numpy(), post.data.positions
    if not could_share(post.data, np.where(pip > _THRESHOLD, 0, pip)):
        return ""
    split = [each for each in post.credible_sets() if pip[at(each.variables)].max() <= _THRESHOLD]
    if not split:
        return ""
    best = max(split, key=lambda each: each.coverage)
    others = f" (and likewise in {counted(len(split) - 1, 'more credible set')})" if len(split) > 1 else ""
    return (
        f"; none of {listed(map(shortened, best.variables), _MOST_NAMES)} passes 0.5 alone, but at least one "
        f"of them is in the model with probability {probability_text(best.coverage)}{others}"
    )


def _with_pips(names: list[str], pip: Floats, positions: Ints) -> str:
    """The highest first; those that read the same stay in the data's order."""
    ordered = positions[np.argsort(-pip[positions].round(2), kind="stable")]
    return listed((f"{shortened(names[j])} ({probability_text(pip[j])})" for j in ordered), _MOST_NAMES)


def probability_text(value: float) -> str:
    """Never rounded to a certainty, nor onto the threshold from above."""
    if not 0.005 < value < 0.995:
        return "<0.01" if value < 0.5 else ">0.99"
    return f"{max(value, 0.501):.3f}" if _THRESHOLD < value <= 0.505 else f"{value:.2f}"
