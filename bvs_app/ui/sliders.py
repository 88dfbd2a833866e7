"""The few sliders that stand alone: in Present, and on a phone."""

from typing import Any

from bvs_core.scenario import Scenario

from ..compute import results
from ..state import sliders, visit
from ..state.link_parameters.common import words
from ..state.sliders import Offer
from . import widgets


def offered(scenario: Scenario) -> dict[str, Offer]:
    return sliders.offered(visit.current().draft, scenario, results.dataset(scenario))


def draw(offer: Offer, **options: Any) -> None:
    setting = offer.parameter.setting
    widgets.number(*offer, label=setting.label, help=setting.meaning, **options)


def chosen(offers: dict[str, Offer]) -> list[str]:
    """The visitor's choice, as far as it is on offer; or else the usual ones."""
    here = visit.current()
    return [key for key in words(here.view, "sliders") if key in offers] or sliders.usual_sliders(
        here.draft.prior, offers
    )
