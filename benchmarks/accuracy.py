"""How often a default fit is right, flagged, or wrong in silence.

A fit is wrong when a PIP is over 0.1 from the reference: enumeration up to 22 columns, and otherwise a
planted answer or a run ten times as long that starts from the true model. SuSiE is wrong when, besides, a
start from the true model or a refinement reaches a clearly higher ELBO.
"""

import argparse
from collections import Counter
from dataclasses import replace
from typing import NamedTuple, cast

import numpy as np

import bvs_core as bvs
from bvs_core.arrays import Floats
from bvs_core.engines.algebra.problem import Problem
from bvs_core.engines.gibbs.chains import sample
from bvs_core.engines.gibbs.one_chain import Plan
from bvs_core.engines.modes.survey import survey
from bvs_core.engines.output.traces import TOLERATED
from bvs_core.engines.susie.ibss import Effects, SingleEffects, ascend
from bvs_core.engines.susie.starts import CLEARLY_HIGHER
from bvs_core.links import Draft
from bvs_core.posterior.diagnostics.computation import unfinished
from bvs_core.posterior.posterior import Posterior
from bvs_core.priors import MAIN_PRIORS, Prior
from bvs_core.scenario import Scenario

from .accuracy_cases import KINDS, Case
from .measure import report

RIGHT, FLAGGED, SILENT, NEEDLESS, UNKNOWN = (
    "right",
    "flagged",
    "silently wrong",
    "right but flagged",
    "no reference",
)
_MOST_ENUMERATED = 22
_LONG_RUN = Plan(2000, 2000, 10, 4)
_SURE = 0.025  # the largest Monte Carlo error of a long run that serves as a reference


class Outcome(NamedTuple):
    grade: str
    mended: bool | None = None  # whether one click gave a fit that is neither flagged nor wrong


def _of_susie(case: Case, post: Posterior) -> Floats:
    prior = cast(SingleEffects, post.prior)
    effects, refined = Effects(post.working, prior), bvs.fit(case.data, post.prior, bvs.IBSS(refine=True))
    if case.effects:
        effects.start_from(np.array(case.effects))
    from_truth = ascend(effects, 1e-6, 500, lambda share: None).elbo[-1]
    own = (post.single_effects.elbo[-1] + CLEARLY_HIGHER, post.pip.to_numpy())
    rivals = [(from_truth, effects.pip()), (refined.single_effects.elbo[-1], refined.pip.to_numpy())]
    return max([own, *rivals], key=lambda pair: pair[0])[1]


def _long_run(case: Case, problem: Problem) -> Floats | None:
    truth = np.array(case.effects[: problem.spike_slab.largest(problem.working.m)], np.int64)
    plan = _LONG_RUN._replace(groups=survey(problem, truth).groups)
    run = sample(problem, plan, 12345, lambda share: None, starts={0: truth, 1: truth})
    return run.moments.pip if np.max(run.trace.pip_error) < _SURE else None


def _is_wrong(case: Case, post: Posterior) -> bool | None:
    pip, reference = post.pip.to_numpy(), None
    if post.problem is None:
        reference = _of_susie(case, post)
    elif case.data.p <= _MOST_ENUMERATED:
        reference = bvs.fit(case.data, post.prior, bvs.Exact()).pip.to_numpy()
    elif case.is_planted and _stands_out(case, post):
        return bool(pip[case.effects].min() < 1 - TOLERATED)
    else:
        reference = _long_run(case, post.problem)
    return None if reference is None else bool(np.abs(pip - reference).max() > TOLERATED)


def _stands_out(case: Case, post: Posterior) -> bool:
    """Whether the true model is far ahead of its parts, and of the fit's best if that lacks some of it."""
    truth, best, score = set(case.effects), set(post.models.members(0).tolist()), post.evidence.log_posterior
    rivals = [truth - {j} for j in truth] + [set(case.effects[:2]), *([] if truth <= best else [best])]
    return score(case.effects) - max(score(sorted(rival)) for rival in rivals) > 8


def judge(case: Case, prior: Prior) -> Outcome:
    """Only the cautions that doubt the computation count as flags."""
    scenario = Scenario(data=case.data, prior=prior)
    post = scenario.fit()
    flags, wrong = unfinished(post), _is_wrong(case, post)
    if not flags:
        return Outcome(UNKNOWN if wrong is None else SILENT if wrong else RIGHT)
    mended = False
    if remedy := flags[0].remedy:
        draft = Draft.of(scenario)
        draft.change(remedy.changes)
        after = replace(draft.scenario()[0], data=case.data).fit()
        mended = not unfinished(after) and not _is_wrong(case, after)
    return Outcome(NEEDLESS if wrong is False else FLAGGED, mended)


def main(count: int = 60) -> None:
    for kind, make in KINDS.items():
        cases = [make(seed) for seed in range(count)]
        for prior in MAIN_PRIORS.values():
            outcomes = [judge(case, prior()) for case in cases]
            grades = Counter(outcome.grade for outcome in outcomes)
            tally = ", ".join(
                f"{grades[grade]} {grade}" for grade in (RIGHT, NEEDLESS, FLAGGED, SILENT, UNKNOWN)
            )
            mended = sum(bool(outcome.mended) for outcome in outcomes)
            report(
                f"{kind}, {prior.label}: {tally}; one click mended {mended}",
                not grades[SILENT] + grades[UNKNOWN],
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=60, help="data sets of each kind")
    main(parser.parse_args().count)
