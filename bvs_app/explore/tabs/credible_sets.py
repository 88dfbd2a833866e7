"""Groups of variables that probably hold an effect."""

from bvs_core.frames import Frame
from bvs_core.parts import Part
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ...state import visit
from ...state.link_parameters.explore import look_of
from ...ui import widgets
from ...ui.charts import frame_chart

_MEANING = (
    "A credible set holds at least one effect with the stated probability. "
    "It counts only if the data have at least tripled the odds that the prior gave to that. "
    "Its purity is the smallest absolute correlation between its members."
)
_SINGLE_EFFECTS = (
    "Each single effect gives one set: the fewest variables whose probabilities reach the level."
)
_JOINT = (
    "These sets are built from the posterior over models, and SuSiE's from its single effects. "
    "A set's probability is not the sum of its PIPs."
)


def show(scenario: Scenario, post: Posterior) -> None:
    widgets.explained("level", f"{_MEANING} {_SINGLE_EFFECTS if post.has(Part.SINGLE_EFFECTS) else _JOINT}")
    frame_chart(Frame(scenario, post, look_of(visit.current().view)), "sets")
