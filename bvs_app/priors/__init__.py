"""The tabs of the Priors page. Only the open one is computed."""

from bvs_core.datasets.dataset import Dataset
from bvs_core.scenario import Scenario

from ..ui import widgets
from . import coefficient, hyperpriors, recipe, shrinkage, whole_model

TABS = {
    "coefficient": ("One coefficient", coefficient.show),
    "draws": ("Draws", recipe.show),
    "model": ("Model size and R²", whole_model.show),
    "hyperpriors": ("Hyperpriors", hyperpriors.show),
    "shrinkage": ("Shrinkage", shrinkage.show),
}


def show_tabs(scenario: Scenario, data: Dataset) -> None:
    chosen, place = widgets.tabs("priors_tab", {key: label for key, (label, _) in TABS.items()})
    with place:
        TABS[chosen][1](scenario, data)
