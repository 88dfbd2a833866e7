"""The Compare page, and the settings that it alone needs in a link: `susie.K=3` and `b.tau2=100`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from bvs_core import links
from bvs_core.links import Draft, Parameter, Values
from bvs_core.priors import PRIORS, Prior
from bvs_core.settings import Configured, Setting, declare

SECOND = "b"


@dataclass(frozen=True)
class Comparing(Configured):
    mode: str = declare(
        "priors",
        Setting(
            "Compare",
            "Several priors, each with the settings that you last gave it; or one prior at two settings.",
            choices={"priors": "Several priors", "settings": "One prior, two settings"},
            key="versus",
        ),
    )
    classical: bool = declare(
        True,
        Setting("OLS and LASSO", "Set least squares, the LASSO and the relaxed LASSO beside the priors."),
    )


SETTINGS = (Comparing,)
PICKS = ("compare", "compare_tab")


def named(view: Values) -> list[str]:
    """The words of the `compare` parameter, whether or not they are priors."""
    return view.get("compare", "").lower().replace(",", " ").split()


def prefixed(prefix: str, parameter: Parameter) -> Parameter:
    parts = tuple(prefixed(prefix, part) for part in parameter.parts)
    return replace(parameter, key=f"{prefix}.{parameter.key}", parts=parts)


def with_prefix(prefix: str, values: Values) -> Values:
    return {f"{prefix}.{key}": value for key, value in values.items()}


def without_prefix(values: Values) -> Values:
    return {key.partition(".")[2]: value for key, value in values.items()}


def _own(prefix: str, prior: type[Prior], values: Values, two_blocks: bool) -> Iterator[Parameter]:
    """A prior's parameters and its method's. Lazy, so that a method just read decides which follow it."""
    for parameter in links.parameters(prior).values():
        both = parameter.setting.per_block and two_blocks
        yield from (prefixed(prefix, each) for each in (parameter.by_block if both else [parameter]))
    yield (choice := prefixed(prefix, links.method_choice(prior)))
    method = next(method for method in prior.methods if method.key == choice.value(values))
    yield from (prefixed(prefix, parameter) for parameter in links.parameters(method).values())


def take_prefixed(prefix: str, prior: type[Prior], link: dict[str, str], problems: list[str]) -> Values:
    """Move the parameters with this prefix out of `link`. A bad one joins `problems`."""
    values: Values = {}
    for parameter in _own(prefix, prior, values, two_blocks=True):
        links.take(parameter, link, values, problems)
    return values


def _written(prefix: str, prior: type[Prior], values: Values, two_blocks: bool) -> dict[str, str]:
    parts = [links.changed(parameter, values) for parameter in _own(prefix, prior, values, two_blocks)]
    return {key: text for part in parts for key, text in part.items()}


def others_link(draft: Draft, keys: list[str]) -> dict[str, str]:
    """The settings of the priors named in `keys`, but for the current one, which needs no prefix."""
    link: dict[str, str] = {}
    for key, prior in PRIORS.items():
        if key in keys and prior is not draft.prior:
            link |= _written(key, prior, with_prefix(key, draft.by_prior.get(key, {})), draft.two_blocks)
    return link


def second_setting(draft: Draft, seconds: dict[str, Values]) -> Values:
    """The current prior's second setting, by prefixed key. It starts as the first, with one thing changed."""
    if draft.prior.key not in seconds:
        parameter, value = _contrast(draft.prior)
        first = with_prefix(SECOND, draft.own)
        other = parameter.default if parameter.value(first) == value else value
        seconds[draft.prior.key] = first | {parameter.key: other}
    return seconds[draft.prior.key]


def second_link(draft: Draft, seconds: dict[str, Values]) -> dict[str, str]:
    values, (parameter, _) = second_setting(draft, seconds), _contrast(draft.prior)
    always = {parameter.key: links.as_text(parameter.value(values))}
    return always | _written(SECOND, draft.prior, values, draft.two_blocks)


def contrast(prior: type[Prior]) -> tuple[Parameter, float]:
    """The setting that is most worth changing, and a value far from its default."""
    parameters = {parameter.key: parameter for parameter in links.parameters(prior).values()}
    first = next(iter(parameters.values()))
    key, value = prior.contrast or (first.key, first.default)
    return parameters[key], value


def _contrast(prior: type[Prior]) -> tuple[Parameter, float]:
    """Where the second setting first departs from the first. A link always holds it, even at its default."""
    parameter, value = contrast(prior)
    return prefixed(SECOND, parameter), value
