"""From a scenario to a recording of its algorithm."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from ..arrays import Progress
from ..datasets.dataset import Dataset
from ..engines import IBSS, Gibbs, Shotgun
from ..errors import InputError
from ..scenario import Scenario
from .gibbs import GibbsRecording, one_chain, record_gibbs
from .ibss import IBSSRecording, record_ibss
from .shotgun import ShotgunRecording, record_shotgun

Recording: TypeAlias = GibbsRecording | IBSSRecording | ShotgunRecording

_RECORDERS: dict[str, Callable[..., Recording]] = {
    Gibbs.key: record_gibbs,
    IBSS.key: record_ibss,
    Shotgun.key: record_shotgun,
}


def with_steps(scenario: Scenario) -> Scenario:
    """In place of a method with no steps to watch, such as enumeration, comes the prior's usual one."""
    return scenario if scenario.method.algorithm else replace(scenario, method=scenario.prior.methods[0]())


def record(scenario: Scenario, data: Dataset, progress: Progress = lambda share: None) -> Recording:
    """`data` is the scenario's data set. Variables that are always kept take no steps, and are not in it."""
    working, data = data.adjusted(scenario.standardize, scenario.intercept), data.free
    method, prior = with_steps(scenario).method, scenario.prior.resolved(data)
    if reason := method.refusal(prior, data):
        raise InputError(reason)
    return _RECORDERS[method.key](method, prior, data, working, scenario.seed, progress)


def recording_seconds(scenario: Scenario, n: int, p: int) -> float:
    """A rough guess. The search and IBSS do their work twice over to be recorded."""
    method = with_steps(scenario).method
    method, times = (one_chain(method), 1) if isinstance(method, Gibbs) else (method, 2)
    return times * method.seconds(scenario.prior, n, p)
