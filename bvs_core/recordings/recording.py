"""From a scenario to a recording of its algorithm."""

from dataclasses import replace
from typing import TypeAlias

from ..arrays import Progress
from ..datasets.dataset import Dataset
from ..engines.algebra.problem import Problem
from ..errors import InputError
from ..fitting import expected_seconds, refusal
from ..methods import IBSS, Exact, Gibbs, Shotgun
from ..priors import SuSiE
from ..scenario import Scenario
from .gibbs import GibbsRecording, one_chain, record_gibbs
from .ibss import IBSSRecording, record_ibss
from .shotgun import ShotgunRecording, record_shotgun

Recording: TypeAlias = GibbsRecording | IBSSRecording | ShotgunRecording


def with_steps(scenario: Scenario) -> Scenario:
    """Enumeration has no steps to watch, so the prior's usual method takes its place."""
    usual = scenario.prior.methods[0]
    return replace(scenario, method=usual()) if isinstance(scenario.method, Exact) else scenario


def record(scenario: Scenario, data: Dataset, progress: Progress = lambda share: None) -> Recording:
    """`data` is the scenario's data set."""
    method, prior = with_steps(scenario).method, scenario.prior.resolved(data)
    working = data.working(scenario.standardize, scenario.intercept)
    if isinstance(prior, SuSiE) and isinstance(method, IBSS):
        return record_ibss(working, prior, method, scenario.seed, progress)
    if reason := refusal(data, prior, method):
        raise InputError(reason)
    problem = Problem(working, prior.spike_slab(data))
    if isinstance(method, Shotgun):
        return record_shotgun(problem, method, scenario.seed, progress)
    assert isinstance(method, Gibbs)
    return record_gibbs(problem, method, scenario.seed, progress)


def recording_seconds(scenario: Scenario, n: int, p: int) -> float:
    """A rough guess. The search and IBSS do their work twice over to be recorded."""
    method = with_steps(scenario).method
    if isinstance(method, Gibbs):
        return expected_seconds(n, p, scenario.prior, one_chain(method))
    return 2 * expected_seconds(n, p, scenario.prior, method)
