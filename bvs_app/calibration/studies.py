"""The studies on the page. They grow in steps and are kept, so that stopping loses little."""

from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from bvs_core.errors import InputError, listed
from bvs_core.priors import PointMass, Prior
from bvs_core.scenario import Scenario
from bvs_core.studies.calibration import Calibration, calibrate
from bvs_core.studies.experiment import Experiment, quick_method

from ..compute import cache, results
from ..state import visit
from ..state.link_parameters.calibration import Calibrating
from ..text import plain
from ..ui import work

_FEWEST = 20  # repeats worth drawing
_STEP_SECONDS = 1.0
_LIGHTER = "Fewer repeats, priors or predictors make it quicker."


class _Plan(NamedTuple):
    """Everything that decides a study but its length."""

    scenario: Scenario
    truth: str | Prior
    level: float
    rows: int | None

    @property
    def done(self) -> int:
        study = cache.get(self)
        return study.repeats if study else 0

    def grow(self, repeats: int, progress: work.Progress) -> None:
        if study := cache.get(self):
            study = study.with_repeats(repeats, progress=progress)
        else:
            data, (scenario, truth, level, rows) = results.dataset(self.scenario), self
            study = calibrate(
                scenario, repeats, truth=truth, level=level, rows=rows, progress=progress, data=data
            )
        if study.repeats > self.done:  # another visitor may be further on
            cache.put(self, study, _STEP_SECONDS)


def studies(scenarios: list[Scenario]) -> list[Calibration]:
    """As many of the repeats asked for as there are so far, the same number for each prior."""
    wanted, costs = visit.shown(Calibrating).repeats, {}
    refusals: dict[str, list[str]] = {}
    for plan in map(_plan, scenarios):
        try:
            costs[plan] = Experiment.of(*plan, results.dataset(plan.scenario)).seconds
        except InputError as error:
            refusals.setdefault(str(error), []).append(plan.scenario.prior.label)
    # The same one element whether or not there is work to do, so that the charts below keep their places.
    with st.container():
        for reason, labels in refusals.items():
            st.info(plain(f"{listed(labels)} cannot be studied here. {reason}"), icon=":material/block:")
        if not costs:
            return []
        # A first look needs no asking, where a few repeats are cheap enough.
        opening = min(int(work.ASK_SECONDS / sum(costs.values())), wanted)
        if _FEWEST <= opening < wanted and min(plan.done for plan in costs) < _FEWEST:
            if _extended(costs, opening // 10 * 10, "opening"):
                _extended(costs, wanted, "calibration")
        else:
            _extended(costs, wanted, "calibration")
    found = [cache.get(plan) for plan in costs]
    if not all(found):
        return []
    repeats = min(wanted, *(study.repeats for study in found))
    return [study.with_repeats(repeats) for study in found]


def _plan(scenario: Scenario) -> _Plan:
    shown = visit.shown(Calibrating)
    wrong = PointMass(pi=shown.true_pi, tau2=shown.true_tau2, sigma2=1.0)
    return _Plan(
        replace(scenario, method=quick_method(scenario, results.dataset(scenario))),
        wrong if shown.truth_from == "wrong" else shown.truth_from,
        visit.view().level,
        None if shown.truth_from == "simulator" else shown.study_rows,
    )


def _extended(costs: dict[_Plan, float], repeats: int, key: str) -> bool:
    """Bring every study to `repeats`. False if that waits to be asked for, or fails: the page says which."""
    seconds = sum(cost * max(repeats - plan.done, 0) for plan, cost in costs.items())
    if not seconds:
        return True
    start, step = min(plan.done for plan in costs), max(int(_STEP_SECONDS / sum(costs.values())), 2)
    steps = [(plan, goal) for goal in [*range(start + step, repeats, step), repeats] for plan in costs]

    def grow(progress: work.Progress) -> bool:
        for at, (plan, goal) in enumerate(steps):

            def overall(share: float, at: int = at) -> None:
                progress((at + share) / len(steps))

            plan.grow(goal, overall)
        return True

    work.wait_for_engines()
    what = f"The study of {repeats:,} repeats"
    return bool(work.run(grow, key=key, what=what, seconds=seconds, remedy=_LIGHTER))
