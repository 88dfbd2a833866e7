"""A declared setting as it stands in a link."""

import re
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import quote, unquote

from ..errors import InputError, listed, quoted
from ..settings import Configured, Setting, declared

LEARNED = "learned"
_SWITCH = {"true": True, "1": True, "on": True, "false": False, "0": False, "off": False}

Values = dict[str, Any]  # by link parameter: a number, a switch or a word. What is absent has its default.


@dataclass(frozen=True)
class Parameter:
    """A declared setting as it stands in a link."""

    key: str
    field: str
    setting: Setting
    default: Any
    parts: tuple["Parameter", ...] = ()  # the settings of its hyperprior

    @property
    def words(self) -> list[str]:
        """What it takes in place of a number."""
        setting = self.setting
        words = (setting.unset, *(setting.rules or ()), setting.hyperprior and LEARNED)
        return [word for word in words if word]

    @property
    def by_block(self) -> tuple["Parameter", "Parameter"]:
        """A setting that takes one value a block, as it stands for each of two simulated blocks."""
        first, second = (replace(self.setting, name=f"{self.setting.name}, {one} block") for one in "xz")
        return replace(self, setting=first), replace(self, key=f"{self.key}2", setting=second)

    def value(self, values: Values) -> Any:
        return values.get(self.key, self.default)

    def parse(self, text: str) -> Any:
        setting, word = self.setting, text.strip().lower()
        if setting.of_variables:
            if (value := self._of_variables(text)) is not None:
                return value
            allowed = "names with factors from 0.001 to 1000, such as dose:4,age:0.5"
        elif setting.choices is not None:
            if word in setting.choices:
                return word
            allowed = f"one of {listed(setting.choices, 20)}"
        elif setting.domain is None or setting.slider is None:
            if word in _SWITCH:
                return _SWITCH[word]
            allowed = "true or false"
        elif setting.most:
            low, high, _ = setting.slider
            numbers = tuple(map(_number, word.replace(",", " ").split()))
            if len(numbers) <= setting.most and all(low <= number <= high for number in numbers):
                return numbers
            allowed = f"a list of up to {setting.most} numbers from {as_text(low)} to {as_text(high)}"
        else:
            if word in self.words:
                return word
            low, high, _ = setting.slider
            number = _number(word)
            if setting.domain.holds(number) and low <= number <= high:
                return setting.checked(self.key, number)
            kind = "a whole number" if setting.domain.whole else "a number"
            allowed = ", or ".join([f"{kind} from {as_text(low)} to {as_text(high)}", *self.words])
        raise InputError(f"{self.key} must be {allowed}, not {quoted(text)}.")

    def _of_variables(self, text: str) -> tuple[Any, ...] | None:
        items = [item.strip() for item in text.split(",") if item.strip()]
        if (slider := self.setting.slider) is None:
            return tuple(dict.fromkeys(map(unquote, items)))
        pairs = (item.rpartition(":" if ":" in item else "=") for item in items)
        factors = {unquote(name.strip()): _number(number) for name, _, number in pairs}
        usable = all(name and slider.low <= factor <= slider.high for name, factor in factors.items())
        return tuple(factors.items()) if usable else None


def _number(text: str) -> float:
    try:
        return float(text.replace("−", "-"))
    except ValueError:
        return float("nan")


def as_text(value: Any) -> str:
    """The shortest text that reads back as the very same value."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return ",".join(map(_item_as_text, value))
    return str(value).removesuffix(".0").replace("e+", "e") if isinstance(value, float) else str(value)


def _item_as_text(item: Any) -> str:
    """A name may hold the marks that part the items, so those are escaped."""
    if isinstance(item, tuple):
        return ":".join(map(_item_as_text, item))
    return (
        re.sub(r"[%,:]|^\s|\s$", lambda mark: quote(mark[0]), item)
        if isinstance(item, str)
        else as_text(item)
    )


_KNOWN: dict[type[Configured], tuple[Parameter, ...]] = {}


def _parameters(owner: type[Configured]) -> tuple[Parameter, ...]:
    if owner not in _KNOWN:
        _KNOWN[owner] = _declared_parameters(owner)
    return _KNOWN[owner]


def _declared_parameters(owner: type[Configured]) -> tuple[Parameter, ...]:
    usual, found = owner(), []
    for name, setting in declared(owner).items():
        key, default = setting.key or name, getattr(usual, name)
        hyperprior = default if isinstance(default, Configured) else setting.hyperprior
        parts = tuple(
            Parameter(f"{key}_{part}", part, inner, getattr(hyperprior, part))
            for part, inner in (declared(hyperprior) if hyperprior else {}).items()
        )
        found.append(Parameter(key, name, setting, flat(setting, default), parts))
    return tuple(found)


def parameters(owner: type[Configured]) -> dict[str, Parameter]:
    """The link parameters of a class with declared settings, by field name."""
    return {parameter.field: parameter for parameter in _parameters(owner)}


def flat(setting: Setting, value: Any) -> Any:
    if isinstance(value, Configured):
        return LEARNED
    return setting.unset if value is None else value


def take(parameter: Parameter, link: dict[str, str], values: Values, problems: list[str]) -> None:
    """Move one parameter, and its hyperprior's, from `link` to `values`. A bad one joins `problems`."""
    if parameter.key not in link and any(part.key in link for part in parameter.parts):
        values[parameter.key] = LEARNED
    for each in (parameter, *parameter.parts):
        if each.key in link:
            try:
                values[each.key] = each.parse(link.pop(each.key))
            except InputError as error:
                problems.append(
                    f"In the link, {error} It is set to {as_text(each.default) or 'none'} instead."
                )


def changed(parameter: Parameter, values: Values) -> dict[str, str]:
    """The part of a link that this parameter needs: nothing, if it has its default."""
    in_use = (parameter, *parameter.parts) if parameter.value(values) == LEARNED else (parameter,)
    return {each.key: as_text(each.value(values)) for each in in_use if each.value(values) != each.default}
