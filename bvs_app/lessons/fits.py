"""The fits behind a step, computed once for all visitors."""

from collections.abc import Sequence

from bvs_core.fitting import expected_seconds
from bvs_core.lessons.quantities import Fitted
from bvs_core.lessons.scene import fitted
from bvs_core.scenario import Scenario

from .. import results, warming, work
from ..cache import Cache

_FITS = Cache(200_000_000)


def fit(scenario: Scenario, progress: work.Progress | None = None) -> Fitted:
    found = _FITS.get(scenario)
    if found is None:
        found = fitted(scenario, results.dataset(scenario), progress)
        _FITS.put(scenario, found)
    return found


def _seconds(scenario: Scenario) -> float:
    data = results.dataset(scenario)
    return expected_seconds(data.n, data.p, scenario.prior, scenario.method)


def prepared(scenarios: Sequence[Scenario]) -> bool:
    """False while slow work waits to be asked for; the page then says so."""
    warming.wait()
    missing = [scenario for scenario in scenarios if _FITS.get(scenario) is None]

    def fit_all(progress: work.Progress) -> bool:
        for done, scenario in enumerate(missing):
            fit(scenario, lambda share, done=done: progress((done + share) / len(missing)))  # type: ignore[misc]
        return True

    seconds = sum(map(_seconds, missing))
    remedy = "Smaller data in the lesson's file would make it quicker."
    return bool(work.run(fit_all, key="lesson_fits", what="This step", seconds=seconds, remedy=remedy))
