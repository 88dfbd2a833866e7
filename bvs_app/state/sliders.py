"""Which settings now have an effect, which of them have sliders, and where those can stop."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

from bvs_core import links
from bvs_core.datasets.dataset import Dataset
from bvs_core.datasets.simulation import Simulation
from bvs_core.links import Draft, Parameter, Values
from bvs_core.priors import Prior
from bvs_core.scenario import Scenario
from bvs_core.settings import Slider

from .link_parameters.compare import contrast

_ROUND_NUMBERS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)
_FEWER_ROUND_NUMBERS = (1, 2, 3, 5, 7)


class Offer(NamedTuple):
    parameter: Parameter
    values: Values
    shown: float


@cache
def grid(slider: Slider, whole: bool) -> tuple[float, ...]:
    """A slider's stops: even steps, or round numbers on a logarithmic scale."""
    low, high, step = slider
    if step:
        stops = [round(low + step * i, 10) for i in range(round((high - low) / step) + 1)]
    else:
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        leads = _ROUND_NUMBERS if len(decades) <= 6 else _FEWER_ROUND_NUMBERS
        stops = [float(f"{lead}e{decade}") for decade in decades for lead in leads]
    inside = {low, high, *(stop for stop in stops if low < stop < high)}
    return tuple(sorted({round(stop) if whole else float(stop) for stop in inside}))


def rounded(automatic: float | None) -> float | None:
    return float(f"{automatic:.3g}") if automatic and automatic % 1 else automatic


def number_shown(parameter: Parameter, values: Values, automatic: float | None) -> float | None:
    """Where a setting's slider stands; None if it has none, being estimated or learned."""
    value = parameter.value(values)
    if isinstance(value, str):
        return rounded(automatic) if value == parameter.setting.unset else None
    return value


def by_block(parameter: Parameter, draft: Draft, automatic: Any) -> list[tuple[Parameter, float | None]]:
    """The parameter, or one for each block, with the number that "auto" stands for."""
    usual = automatic if parameter.setting.unset else None
    blocks = parameter.by_block if parameter.setting.per_block and draft.two_blocks else (parameter,)
    return [(each, usual[block] if isinstance(usual, tuple) else usual) for block, each in enumerate(blocks)]


def live_parameters(item: Any, idle: Iterable[str] = ()) -> tuple[list[Parameter], list[Parameter]]:
    """The parameters that now have an effect: those to keep in sight, and the rest."""
    hidden = item.idle() | set(idle)
    used = [parameter for name, parameter in links.parameters(type(item)).items() if name not in hidden]
    return [one for one in used if one.setting.prominent], [one for one in used if not one.setting.prominent]


def _of(parameter: Parameter, part: Parameter) -> Parameter:
    """Away from the sidebar, "shape" has to say whose it is."""
    return replace(
        part, setting=replace(part.setting, name=f"{part.setting.name}, for {parameter.setting.symbol}")
    )


def offered(draft: Draft, scenario: Scenario, data: Dataset) -> dict[str, Offer]:
    """The sliders that the prior and the data now have, by link parameter."""
    automatic = draft.prior().resolved(data)
    found: list[tuple[Parameter, Values, float | None]] = []
    for parameter in chain(*live_parameters(scenario.prior)):
        if parameter.value(draft.own) == links.LEARNED:
            found += [(_of(parameter, part), draft.own, None) for part in parameter.parts]
        else:
            blocks = by_block(parameter, draft, getattr(automatic, parameter.field))
            found += [(each, draft.own, usual) for each, usual in blocks]
    if isinstance(scenario.data, Simulation):
        found += [(parameter, draft.shared, None) for parameter in chain(*live_parameters(scenario.data))]
    return {
        parameter.key: Offer(parameter, values, shown)
        for parameter, values, usual in found
        if parameter.setting.slider and not parameter.setting.most
        if (shown := number_shown(parameter, values, usual)) is not None
    }


def usual_sliders(prior: type[Prior], offers: Iterable[str]) -> list[str]:
    """Those that are most worth moving, as far as they are on offer."""
    sizes = [one.key for one in links.parameters(prior).values() if one.field == prior.size_field]
    return [key for key in dict.fromkeys([contrast(prior)[0].key, *sizes, "phi"]) if key in offers] or [
        *offers
    ][:1]
