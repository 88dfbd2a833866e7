"""The posterior over models, one view at a time."""

from bvs_core.parts import Part
from bvs_core.posterior.posterior import Posterior
from bvs_core.scenario import Scenario

from ....state import visit
from ....state.link_parameters.models import ModelsView
from ....ui import widgets
from . import leaders, own_model, prior_and_posterior, variables, without_models

_VIEWS = {
    "top": leaders.table,
    "picture": leaders.picture,
    "size": prior_and_posterior.size,
    "inclusion": variables.inclusion,
    "pairs": variables.pairs,
    "own": own_model.show,
    "hyperparameters": prior_and_posterior.hyperparameters,
}


def show(scenario: Scenario, post: Posterior) -> None:
    if not post.has(Part.MODELS):
        without_models.show(post)
        return
    widgets.buttons(visit.VIEW["models"], visit.current().view, label_visibility="collapsed", wrap=True)
    _VIEWS[visit.shown(ModelsView).models](post)
