"""The check that a study has been handed the right kinds of thing."""

from ..datasets.dataset import Dataset
from ..errors import InputError
from ..priors import Prior
from ..scenario import Scenario

_KINDS: dict[str, tuple[type, str]] = {
    "data": (Dataset, "Dataset(X, y)"),
    "prior": (Prior, "PointMass()"),
    "scenario": (Scenario, "Scenario(data=…, prior=…)"),
}


def check_kinds(**arguments: object) -> None:
    """Takes any of `data`, `prior` and `scenario`."""
    for name, given in arguments.items():
        kind, example = _KINDS[name]
        if not isinstance(given, kind):
            raise InputError(
                f"{name} must be a {kind.__name__}, not {type(given).__name__}. Make one with {example}."
            )
