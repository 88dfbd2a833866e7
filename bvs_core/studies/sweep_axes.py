"""The numeric settings of a scenario that a sweep can vary, named as in links."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..datasets.simulation import Simulation
from ..errors import InputError, listed, quoted, shortened
from ..formats import significant
from ..hyperpriors import InverseGamma
from ..knowledge import PRIOR_ODDS
from ..priors import Prior
from ..scenario import Scenario
from ..settings import POSITIVE, Setting, Slider, declared

_OF_THE_SIMULATION = ("n", "phi", "rho")
MOST_ODDS = 8
_S = Setting(
    "scale of the slab's SD",
    "With τ² ~ InverseGamma(½, s²/2), a coefficient in the model is Cauchy with scale s.",
    "s",
    POSITIVE,
    Slider(0.05, 100),
)


@dataclass(frozen=True)
class SweepAxis:
    """Sweeping a setting fixes it; sweeping one of its hyperprior's settings makes it learned."""

    key: str
    setting: Setting
    owner: str  # the field of the scenario: "prior", "data" or "prior_odds"
    field: str
    part: str | None = None  # the field of the hyperprior, or "s"

    @property
    def logarithmic(self) -> bool:
        return self.setting.slider is not None and not self.setting.slider.step

    @property
    def symbol(self) -> str:
        return self.setting.symbol or self.setting.name

    def value(self, scenario: Scenario, resolved: Prior) -> float | None:
        """The setting's value, if it is in use. `resolved` is the prior with its defaults filled in."""
        if self.owner == "prior_odds":
            return dict(scenario.prior_odds)[self.field]
        value = getattr(resolved if self.owner == "prior" else scenario.data, self.field)
        if self.part == "s":
            return (
                math.sqrt(2 * value.scale) if isinstance(value, InverseGamma) and value.shape == 0.5 else None
            )
        value = getattr(value, self.part, None) if self.part else value
        return value if isinstance(value, int | float) else None

    def changes(self, holder: Any, value: float, earlier: dict[str, Any]) -> dict[str, Any]:
        """The fields of the prior or the simulation that take the setting to `value`."""
        value = self.setting.checked(self.key, value)
        if self.part == "s":
            return {self.field: InverseGamma(0.5, significant(value**2 / 2, 12))}
        if self.part:
            usual, now = (
                declared(holder)[self.field].hyperprior,
                earlier.get(self.field, getattr(holder, self.field)),
            )
            return {self.field: replace(now if isinstance(now, type(usual)) else usual, **{self.part: value})}
        return {self.field: value}

    def spaced(self, low: float, high: float, count: int) -> list[float]:
        """Up to `count` values from `low` to `high`, rounded so that they read well in a link."""
        low, high = (self.setting.checked(self.key, end) for end in (low, high))
        if low >= high:
            raise InputError(f"The range of {self.key} must run upwards, but it is {low:g} to {high:g}.")
        inner = (np.geomspace if self.logarithmic else np.linspace)(low, high, count)[1:-1]
        assert self.setting.domain is not None
        digits = 3 + max(0, math.floor(math.log10(high / (high - low))))
        rounded = [round(x) if self.setting.domain.whole else significant(x, digits) for x in inner]
        return sorted({low, high, *(x for x in rounded if low < x < high)})


def sweep_axes(scenario: Scenario) -> dict[str, SweepAxis]:
    found = []
    for name, setting in declared(scenario.prior).items():
        if setting.slider is None:
            continue
        key = setting.key or name
        found.append(SweepAxis(key, setting, "prior", name))
        for part, inner in (declared(setting.hyperprior) if setting.hyperprior else {}).items():
            named = replace(inner, name=f"{inner.name} of {setting.symbol}'s prior")
            found.append(SweepAxis(f"{key}_{part}", named, "prior", name, part))
        if name == "tau2" and setting.hyperprior:
            found.append(SweepAxis("s", _S, "prior", name, "s"))
    if isinstance(scenario.data, Simulation):
        live = [name for name in _OF_THE_SIMULATION if name not in scenario.data.idle()]
        found += [SweepAxis(name, declared(Simulation)[name], "data", name) for name in live]
    if "prior_odds" not in scenario.idle():
        for at, (name, _) in enumerate(scenario.prior_odds[:MOST_ODDS], 1):
            setting = replace(PRIOR_ODDS, name=f"Prior odds of {shortened(name, 20)}", of_variables=False)
            found.append(SweepAxis(f"prior_odds{at if at > 1 else ''}", setting, "prior_odds", name))
    return {axis.key: axis for axis in found}


def chosen(scenario: Scenario, keys: list[str]) -> list[SweepAxis]:
    """The axes with these names, if they can be swept together."""
    offered = sweep_axes(scenario)
    for key in keys:
        if key not in offered:
            raise InputError(f"{quoted(key)} cannot be swept here. Choose from {listed(offered, 20)}.")
    found = [offered[key] for key in keys]
    if len(found) == 2 and (found[0].owner, found[0].field) == (found[1].owner, found[1].field):
        parts = {axis.part for axis in found}
        if len(parts) == 1 or parts & {None, "s"}:
            raise InputError(f"{keys[0]} and {keys[1]} set the same thing. Choose two different settings.")
    return found


def _changes(scenario: Scenario, values: list[tuple[SweepAxis, float]]) -> dict[str, dict[str, Any]]:
    changes: dict[str, dict[str, Any]] = {}
    for axis, value in values:
        fields = changes.setdefault(axis.owner, {})
        fields |= axis.changes(getattr(scenario, axis.owner), value, fields)
    return changes


def turned(scenario: Scenario, values: list[tuple[SweepAxis, float]]) -> Scenario:
    """All at once, since a valid pair of values (ε and τ²) can lie beyond an invalid one."""
    changes = _changes(scenario, values)
    odds = dict(scenario.prior_odds) | changes.pop("prior_odds", {})
    parts = {name: replace(getattr(scenario, name), **new) for name, new in changes.items()}
    return replace(scenario, prior_odds=tuple(odds.items()), **parts)


def held_fixed(scenario: Scenario, values: list[tuple[SweepAxis, float]]) -> Hashable:
    """Equal for scenarios that differ only along these axes. Unlike `turned`, it takes values that clash."""
    parts = dict(vars(scenario))
    for name, new in _changes(scenario, values).items():
        fields = dict(parts[name]) if name == "prior_odds" else vars(parts[name])
        parts[name] = (type(parts[name]), *(fields | new).items())
    return tuple(parts.items())
