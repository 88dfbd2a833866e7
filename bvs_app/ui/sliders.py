"""Which settings now have an effect, and the few sliders that stand alone: in Present, and on a phone."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import chain
from typing import Any, NamedTuple

from bvs_core import links
from bvs_core.datasets.simulation import Simulation
from bvs_core.links import Draft, Parameter, Values
from bvs_core.scenario import Scenario

from ..compute import results
from ..state import visit
from ..state.link_parameters.common import words
from ..state.link_parameters.compare import contrast
from . import widgets


class Offer(NamedTuple):
    parameter: Parameter
    values: Values
    shown: float

    def draw(self, **options: Any) -> None:
        setting = self.parameter.setting
        widgets.number(*self, label=setting.label, help=setting.meaning, **options)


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


def offered(scenario: Scenario) -> dict[str, Offer]:
    """The sliders that the prior and the data now have, by link parameter."""
    draft = visit.current().draft
    automatic = draft.prior().resolved(results.dataset(scenario))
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
        if (shown := widgets.number_shown(parameter, values, usual)) is not None
    }


def chosen(offers: dict[str, Offer]) -> list[str]:
    """The visitor's choice, as far as it is on offer; or else the usual ones."""
    wanted, prior = words(visit.current().view, "sliders"), visit.current().draft.prior
    usual = [
        contrast(prior)[0].key,
        *(one.key for one in links.parameters(prior).values() if one.field == prior.size_field),
        "phi",
    ]
    found = [key for key in wanted if key in offers] or [key for key in usual if key in offers]
    return list(dict.fromkeys(found or [*offers][:1]))
