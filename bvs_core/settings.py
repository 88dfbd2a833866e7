"""A setting is declared once; its validation, slider, link parameter and tooltip follow from that."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError, listed, quoted


class Domain(NamedTuple):
    """The numbers that the mathematics allows."""

    wording: str
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False

    def holds(self, value: object) -> bool:
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            return False
        try:
            number = float(value)
        except OverflowError:
            return False
        return math.isfinite(number) and self.low <= number <= self.high and not (self.whole and number % 1)

    def checked(self, name: str, value: Any) -> Any:
        if not self.holds(value):
            raise InputError(f"{name} must be {self.wording}, not {quoted(value)}.")
        return int(value) if self.whole else float(value)


_BELOW_ONE = math.nextafter(1, 0)
FINITE = Domain("a finite number")
POSITIVE = Domain("a positive number (between 1e-100 and 1e100)", 1e-100, 1e100)
PROBABILITY = Domain("a number strictly between 0 and 1", 1e-100, _BELOW_ONE)
SHARE = Domain("a number from 0 up to, but not including, 1", 0, _BELOW_ONE)


def at_least(low: int) -> Domain:
    return Domain(f"a whole number of at least {low}", low, whole=True)


class Slider(NamedTuple):
    """The range that the dashboard and its links offer. Without a step, the scale is logarithmic."""

    low: float
    high: float
    step: float | None = None


@dataclass(frozen=True)
class Setting:
    name: str
    meaning: str
    symbol: str = ""
    domain: Domain | None = None  # None for a switch or a choice
    slider: Slider | None = None
    choices: Mapping[str, str] | None = None  # value: label
    hyperprior: Any = None  # the usual one, where the setting can be learned
    learned_symbol: str = ""  # what that is the prior of, if not the setting itself
    unset: str | None = None  # the word for None, where it is allowed: "auto" or "estimated"
    rules: Mapping[str, str] | None = None  # word: label, for other values that follow from the data
    start: float | None = None  # where the slider stands when the user first fixes the value
    per_block: bool = False
    most: int = 0  # if not 0, the value is a list of numbers, and a link holds up to this many
    of_variables: bool = False  # the value lists variables: by name, or with a domain as (name, number)
    key: str | None = None  # the link parameter, if not the field's name
    prominent: bool = False

    @property
    def label(self) -> str:
        return f"{self.symbol} · {self.name}" if self.symbol else self.name

    def checked(self, field_name: str, value: Any) -> Any:
        """The value in its plain Python form."""
        if self.of_variables:
            return self._by_variable(field_name, value)
        if self.choices is not None:
            if isinstance(value, str) and value in self.choices:
                return value
            raise InputError(f"{field_name} must be one of {listed(self.choices, 9)}, not {quoted(value)}.")
        if self.domain is None:
            if isinstance(value, bool | np.bool_):
                return bool(value)
            raise InputError(f"{field_name} must be True or False, not {quoted(value)}.")
        if self.most:
            if not isinstance(value, list | tuple | np.ndarray) or np.ndim(np.array(value, object)) != 1:
                raise InputError(f"{field_name} must be a list of numbers, not {quoted(value)}.")
            return tuple(self.domain.checked(f"Each of {field_name}", item) for item in value)
        if (value is None and self.unset) or (self.hyperprior and isinstance(value, type(self.hyperprior))):
            return value
        if isinstance(value, str) and value in (self.rules or ()):
            return value
        if self.per_block and isinstance(value, list | tuple | np.ndarray) and np.ndim(value) == 1:
            return tuple(self.checked(field_name, item) for item in value)
        if self.domain.holds(value):
            return self.domain.checked(field_name, value)
        allowed = [self.domain.wording]
        allowed += [f"{type(self.hyperprior).__name__}(…)"] if self.hyperprior else []
        allowed += [f'"{word}"' for word in self.rules or ()]
        allowed += ["one such number a block"] if self.per_block else []
        raise InputError(f"{field_name} must be {', or '.join(allowed)}, not {quoted(value)}.")

    def _by_variable(self, field_name: str, value: Any) -> tuple[Any, ...]:
        value = () if value is None else [value] if isinstance(value, str) else value
        try:
            # A name of two letters would pass for a pair.
            pairs = (
                value.items()
                if hasattr(value, "items")
                else (one * isinstance(one, tuple | list) for one in value)
            )
            found = dict.fromkeys(value) if self.domain is None else dict(pairs)
        except (TypeError, ValueError):
            found = {None: None}
        if not all(isinstance(name, str) for name in found):
            form = (
                'a list of names, such as ["age"]'
                if self.domain is None
                else 'numbers by name, such as {"dose": 4}'
            )
            raise InputError(f"{field_name} must be {form}, not {quoted(value)}.")
        if self.domain is None:
            return tuple(found)
        return tuple(
            (name, self.domain.checked(f"{field_name} of {name}", one)) for name, one in found.items()
        )


def declare(default: Any, setting: Setting) -> Any:
    """A dataclass field that carries its `Setting`."""
    return field(default=default, metadata={"setting": setting})


def declared(owner: Any) -> dict[str, Setting]:
    """The settings of a class or an instance, by field name."""
    return {item.name: item.metadata["setting"] for item in fields(owner) if "setting" in item.metadata}


@dataclass(frozen=True)
class Configured:
    """A frozen dataclass whose declared fields are checked when it is made."""

    def __post_init__(self) -> None:
        for name, setting in declared(self).items():
            object.__setattr__(self, name, setting.checked(name, getattr(self, name)))

    def idle(self) -> set[str]:
        """The fields that have no effect, given the others."""
        return set()
