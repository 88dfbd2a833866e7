"""Whether the method reached the posterior that it was asked for, and what was done to find out."""

from typing import Any

import numpy as np

from ...engines.output.traces import Ascent, CrossCheck
from ...errors import counted, listed, shortened
from ...parts import Part
from ..base import BasePosterior
from .caution import Caution, Remedy
from .convergence import plain_sampler_remedy, unconverged
from .large_models import stuck_among_large_models, unvisited_sizes

_MOST_EFFECTS, _MOST_ITERATIONS = 30, 2000  # that the dashboard offers


def unfinished(post: BasePosterior) -> list[Caution]:
    post = post.free
    if post.has(Part.SINGLE_EFFECTS):
        found = [_too_few_effects(post) or _local_optimum(post) or _still_rising(post.single_effects)]
    elif post.has(Part.CHAINS):
        found = [unvisited_sizes(post) or _unconverged(post) or _contradicted(post)]
    else:
        found = [_contradicted(post)]
    return [caution for caution in found if caution]


def _unconverged(post: BasePosterior) -> Caution | None:
    caution = unconverged(post, post.chains)
    return (stuck_among_large_models(post) or caution) if caution else None


def _contradicted(post: BasePosterior) -> Caution | None:
    check = post.trace.cross_check
    if check is None or not check.alarms:
        return None
    j = int(check.gap.argmax())
    figures = f"{shortened(post.data.names[j])} has a PIP of {post.estimate.moments.pip[j]:.2f}"
    if post.has(Part.SEARCH):
        return Caution(
            f"The search has missed models that matter: {figures}, but a Gibbs run of {check.sweeps:,} "
            f"sweeps gives {check.pip[j]:.2f}. Use Gibbs sampling.",
            Remedy("Use Gibbs sampling", {"method": "gibbs"}),
        )
    return Caution(
        f"The chains agree, but have missed a mode: {figures}, and chains that jump between modes give "
        f"{check.pip[j]:.2f}. Use the collapsed sampler with jumps; more draws are unlikely to help.",
        plain_sampler_remedy(post),
    )


def _still_rising(ascent: Ascent) -> Caution | None:
    if ascent.converged:
        return None
    more = Remedy(f"Allow {_MOST_ITERATIONS:,} iterations", {"max_iter": _MOST_ITERATIONS})
    return Caution(
        f"The fit has not converged: the ELBO was still rising after iteration {len(ascent.elbo):,}. "
        "Allow more iterations (max_iter).",
        more if len(ascent.elbo) < _MOST_ITERATIONS else None,
    )


def _patience(post: BasePosterior) -> dict[str, int]:
    return {} if post.single_effects.converged else {"max_iter": _MOST_ITERATIONS}


def _too_few_effects(post: BasePosterior) -> Caution | None:
    if not post.single_effects.wants_more:
        return None
    count = len(post.single_effects.tau2)
    more = min(max(2 * count, 10), post.data.p, _MOST_EFFECTS)
    return Caution(
        f"K is used up: with K = {count}, every single effect is in use, and the data call for more. So some "
        "variables that matter have low PIPs. Raise K, and refine the fit.",
        Remedy(f"Refine with K = {more}", {"K": more, "refine": True} | _patience(post))
        if more > count
        else None,
    )


def _local_optimum(post: BasePosterior) -> Caution | None:
    ascent, pip = post.single_effects, post.estimate.moments.pip
    if (better := ascent.better_pip) is None:
        return None
    j = int(np.abs(better - pip).argmax())
    return Caution(
        f"IBSS has stopped at a local optimum. From another start the ELBO is {ascent.gain:,.1f} higher, and "
        f"the PIP of {shortened(post.data.names[j])} is {better[j]:.2f} in place of {pip[j]:.2f}. Refine the "
        "fit to get the best of many starts.",
        Remedy("Refine the fit", {"refine": True} | _patience(post)),
    )


def checks_made(post: BasePosterior) -> str:
    """What was done about hidden modes, in sentences. Empty for a method that cannot miss any."""
    post = post.free
    if post.has(Part.SINGLE_EFFECTS):
        done = _of_ascent(post.single_effects)
    elif post.has(Part.CHAINS) and post.has(Part.MODELS):
        done = _of_chains(post)
    elif post.has(Part.SEARCH):
        done = _of_search(post.search.restarts, post.search.cross_check)
    else:
        return ""
    if not post.working.has_gram:
        return f"{done} With so many columns, variables that matter only together can still be missed."
    if post.data.p >= post.working.m:
        return f"{done} With more columns than rows, some variables that matter only together can be missed."
    return done


def _of_ascent(ascent: Ascent) -> str:
    if ascent.starts == 1:
        return "Backward elimination found no better model to start from."
    tried = f"IBSS was run from {ascent.starts} starts"
    if ascent.gain < 0.05:
        return f"{tried}, and none did better than the empty one."
    return f"{tried}, and the best ended with an ELBO {ascent.gain:,.1f} above that of the empty one."


def _of_chains(post: BasePosterior) -> str:
    def named(group: Any) -> str:
        return listed((shortened(post.data.names[j]) for j in group), 4)

    if groups := post.chains.groups:
        others = f", and likewise {counted(len(groups) - 1, 'other group')}" * (len(groups) > 1)
        return (
            "Backward elimination found modes with a deep valley between them. The chains could jump it, by "
            f"switching {named(groups[0])} all at once{others}."
        )
    if check := post.chains.cross_check:
        return f"Backward elimination found a mode that is hard to reach. {_of_check(check)}"
    if post.chains.started_at_a_mode:
        return "Backward elimination found a mode that is hard to reach, and one chain started there."
    return "Backward elimination found no hidden mode."


def _of_search(restarts: int, check: CrossCheck) -> str:
    again = (
        f"The search ran again from {counted(restarts, 'mode')} that only backward elimination had found. "
    )
    return again * bool(restarts) + _of_check(check)


def _of_check(check: CrossCheck) -> str:
    return (
        f"As a check, a Gibbs run of {check.sweeps:,} sweeps started from the best model known. Its PIPs "
        f"differ from these by at most {max(check.gap.max(), 0.01):.2f}."
    )
