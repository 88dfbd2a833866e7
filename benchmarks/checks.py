"""What the checks for a wrong answer cost, and how long each prior takes on the bundled data."""

import bvs_core as bvs
from bvs_core.datasets.examples import examples
from bvs_core.engines.gibbs.cross_check import cross_check
from bvs_core.engines.modes.survey import survey
from bvs_core.engines.susie import starts
from bvs_core.engines.susie.ibss import Effects, ascend
from bvs_core.parts import Part
from bvs_core.posterior.diagnostics import likelihood
from bvs_core.posterior.diagnostics.narrow_slab import narrow_slab
from bvs_core.posterior.posterior import Posterior
from bvs_core.priors import MAIN_PRIORS, Prior

from .measure import fastest, report

_RUNS = 40


def _as_a_page_needs_it(data: bvs.Dataset, prior: Prior) -> Posterior:
    post = bvs.fit(data, prior)
    post.estimate.draws.coefficients([0])
    _ = post.warnings
    return post


def _seconds_of_checks(post: Posterior) -> float:
    seconds = fastest(lambda: (narrow_slab(post), likelihood.cautions(post)), _RUNS)[0]
    if (problem := post.problem) is None:
        effects = ascend(Effects(post.working, bvs.SuSiE()), 1e-6, 500, lambda share: None).effects
        return (
            seconds
            + fastest(lambda: (starts.promising_models(effects), starts.full_models(effects)), _RUNS)[0]
        )
    more, (modes, groups, _) = fastest(lambda: survey(problem), _RUNS)
    if post.has(Part.SEARCH):
        arguments = problem, post.estimate.moments, modes[0].members, groups
        more += fastest(lambda: cross_check(*arguments, 0, lambda share: None), _RUNS)[0]
    return seconds + more


def _time(kind: type[Prior]) -> None:
    whole, post = fastest(lambda: _as_a_page_needs_it(bvs.simulate(), kind()), _RUNS)
    checks = _seconds_of_checks(post)
    share = checks / (whole - checks)
    report(f"{kind.label}: the checks add {1e3 * checks:.1f} ms, {share:.0%} (target 25%)", share <= 0.25)
    slowest = max((_seconds_on(name, kind), name) for name in examples())
    report(f"  slowest on {slowest[1]}: {slowest[0]:.2g} s (target 5 s)", slowest[0] <= 5)


def _seconds_on(name: str, kind: type[Prior]) -> float:
    return fastest(lambda: _as_a_page_needs_it(bvs.load_dataset(name), kind()), 2)[0]


def main() -> None:
    for kind in MAIN_PRIORS.values():
        _time(kind)
