"""The fits behind a lesson's step."""

from bvs_core.lessons.quantities import Fitted
from bvs_core.scenario import Scenario

from . import cache, results


def fitted(scenario: Scenario) -> Fitted:
    """Kept apart from its posterior, since it also remembers the numbers that the lesson has quoted."""
    return cache.remembered(("lesson", scenario), lambda: Fitted(scenario, results.fit(scenario).result()))
