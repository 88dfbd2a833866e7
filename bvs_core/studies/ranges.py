"""The range over which a setting is worth sweeping."""

import math
from collections.abc import Sequence

from ..datasets.dataset import Dataset
from ..posterior.formats import significant
from ..priors import ContinuousMixture, SuSiE
from ..scenario import Scenario
from .sweep_axes import SweepAxis

# Wide enough to see the selection change. The other settings run over their whole sliders.
_USUAL = {
    "pi": (0.001, 0.5),
    "w": (0.001, 0.5),
    "pi_b": (0.1, 1000),
    "tau2": (1e-3, 1e5),
    "epsilon": (1e-7, 0.1),
    "sigma2": (0.1, 10),
    "lam": (1e-5, 1e3),
    "g": (0.1, 1e7),
    "K": (1, 15),
    "n": (20, 1000),
    "phi": (0, 0.24),
    "rho": (0, 0.96),
}
_BETWEEN = 0.005  # parts the range of ε from that of τ², when both turn
_MOST_EXPECTED = 50  # variables in the model; many more make each fit slow


def usual_range(
    axis: SweepAxis, scenario: Scenario, data: Dataset, swept: Sequence[str] = ()
) -> tuple[float, float]:
    """A range that is valid throughout and holds the present value. `swept` are the settings that vary too."""
    assert axis.setting.slider is not None
    least, most, _ = axis.setting.slider
    low, high = _USUAL.get(axis.key, (least, most))
    prior = scenario.prior
    if axis.key in ("pi", "w") and high * data.p > _MOST_EXPECTED:
        low, high = least, significant(_MOST_EXPECTED / data.p, 1)
    elif axis.key == "K":
        high = max(min(high, data.p), 2)
    elif axis.key == "tau2" and isinstance(prior, SuSiE):
        high = 1e3
    elif axis.key == "sigma2" and not scenario.standardize:
        variance = data.working().y_scale ** 2
        low, high = significant(low * variance, 1), significant(high * variance, 1)
    elif axis.key in ("epsilon", "tau2") and isinstance(prior, ContinuousMixture):
        both = {"epsilon", "tau2"} <= {axis.key, *swept}
        between = (
            _BETWEEN
            if 2 * prior.epsilon <= _BETWEEN <= prior.tau2 / 2
            else math.sqrt(prior.epsilon * prior.tau2)
        )
        if axis.key == "epsilon":
            high = min(high, significant((between if both else prior.tau2) / 2, 1))
        else:
            low = max(low, significant((between if both else prior.epsilon) * 2, 1))
    low, high = max(low, least), min(high, most)
    if low >= high:
        low, high = least, most
    now = axis.value(scenario, prior.resolved(data))
    if now is not None:
        low, high = max(min(low, now), least), min(max(high, now), most)
    return low, high
